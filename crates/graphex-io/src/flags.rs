//! The readers' options, for messages to name.

use std::borrow::Cow;

use crate::{Argument, ArgumentValue};

macro_rules! flags {
    ($($name:ident = $argument:expr;)*) => {
        $(pub(crate) const $name: Argument = $argument;)*
        /// All that a warning may name besides its advice.
        pub(crate) const ALL: &[Argument] = &[$($name),*];
    };
}

flags! {
    BIPARTITE = Argument::switch("bipartite");
    BLANK_AS_ZERO = Argument::switch("blank-as-zero");
    COLUMNS = Argument::named("columns");
    COUNT_COLUMN = Argument::named("count-column");
    DELIMITER = Argument::named("delimiter");
    DROP_COLUMNS = Argument::named("drop-columns");
    DROP_ROWS = Argument::named("drop-rows");
    EITHER_ORDER = Argument::switch("either-order");
    ENCODING = Argument::named("encoding");
    FORMAT = Argument::named("format");
    FORMAT_ADJLIST = text("format", "adjlist");
    FORMAT_EDGELIST = text("format", "edgelist");
    FORMAT_MATRIX = text("format", "matrix");
    HEADER = Argument::named("header");
    HEADER_NO = Argument::yes_no("header", false);
    HEADER_YES = Argument::yes_no("header", true);
    KEEP_TOTALS = Argument::switch("keep-totals");
    LABEL_COLUMN = Argument::named("label-column");
    MAX_LINE_BYTES = Argument::named("max-line-bytes");
    MAX_NODES = Argument::named("max-nodes");
    MAX_UNPACKED_BYTES = Argument::named("max-unpacked-bytes");
    MEMBER = Argument::named("member");
    NONZERO = Argument::named("nonzero");
    SAMPLES = Argument::named("samples");
    SAMPLE_COLUMN = Argument::named("sample-column");
    SPECIES_IN = Argument::named("species-in");
    SPECIES_IN_COLUMNS = text("species-in", "columns");
    SPECIES_IN_ROWS = text("species-in", "rows");
    SPECTRUM = Argument::switch("spectrum");
    SUM_BY = Argument::named("sum-by");
    TALLY = Argument::named("tally");
    TWO_MODE = Argument::switch("two-mode");
}

const fn text(name: &'static str, value: &'static str) -> Argument {
    Argument::new(name, ArgumentValue::Text(Cow::Borrowed(value)))
}

/// The option that chooses these two columns, which are counted from 0.
pub(crate) fn columns_at([a, b]: [usize; 2]) -> Argument {
    Argument::text("columns", format_args!("{},{}", a + 1, b + 1))
}
