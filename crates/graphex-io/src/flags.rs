//! The readers' options, for messages to name.

use std::borrow::Cow;

use crate::{Argument, ArgumentValue};

pub(crate) const BIPARTITE: Argument = Argument::switch("bipartite");
pub(crate) const BLANK_AS_ZERO: Argument = Argument::switch("blank-as-zero");
pub(crate) const COLUMNS: Argument = Argument::named("columns");
pub(crate) const COUNT_COLUMN: Argument = Argument::named("count-column");
pub(crate) const DELIMITER: Argument = Argument::named("delimiter");
pub(crate) const EITHER_ORDER: Argument = Argument::switch("either-order");
pub(crate) const ENCODING: Argument = Argument::named("encoding");
pub(crate) const FORMAT: Argument = Argument::named("format");
pub(crate) const FORMAT_ADJLIST: Argument = format("adjlist");
pub(crate) const FORMAT_EDGELIST: Argument = format("edgelist");
pub(crate) const FORMAT_MATRIX: Argument = format("matrix");
pub(crate) const HEADER: Argument = Argument::named("header");
pub(crate) const HEADER_NO: Argument = Argument::yes_no("header", false);
pub(crate) const HEADER_YES: Argument = Argument::yes_no("header", true);
pub(crate) const MAX_LINE_BYTES: Argument = Argument::named("max-line-bytes");
pub(crate) const MAX_NODES: Argument = Argument::named("max-nodes");
pub(crate) const MAX_UNPACKED_BYTES: Argument = Argument::named("max-unpacked-bytes");
pub(crate) const MEMBER: Argument = Argument::named("member");
pub(crate) const SAMPLE_COLUMN: Argument = Argument::named("sample-column");
pub(crate) const SPECIES_IN: Argument = Argument::named("species-in");
pub(crate) const SPECTRUM: Argument = Argument::switch("spectrum");
pub(crate) const SUM_BY: Argument = Argument::named("sum-by");
pub(crate) const TALLY: Argument = Argument::named("tally");
pub(crate) const TWO_MODE: Argument = Argument::switch("two-mode");

const fn format(name: &'static str) -> Argument {
    Argument::new("format", ArgumentValue::Text(Cow::Borrowed(name)))
}

/// The option that chooses these two columns, which are counted from 0.
pub(crate) fn columns_at([a, b]: [usize; 2]) -> Argument {
    Argument::text("columns", format_args!("{},{}", a + 1, b + 1))
}
