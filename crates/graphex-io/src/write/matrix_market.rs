use std::io::{self, Write};

use percent_encoding::utf8_percent_encode;

use super::{ENCODED, Writer, write_number};
use crate::Side;

/// Starts the comment that holds the next node's label. Users' comments start with `% `.
pub(crate) const LABEL: &str = "%graphex-label=";
pub(crate) const FIRST_SIDE: &str = " side=1";
pub(crate) const SECOND_SIDE: &str = " side=2";

pub(super) fn write(writer: &Writer<'_>, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "%%MatrixMarket matrix coordinate pattern symmetric")?;
    for comment in &writer.comments {
        writeln!(output, "% {comment}")?;
    }
    if let Some(labels) = writer.labels {
        for (index, label) in labels.iter().enumerate() {
            let side = match labels.sides.get(index) {
                Some(Side::First) => FIRST_SIDE,
                Some(Side::Second) => SECOND_SIDE,
                None => "",
            };
            writeln!(output, "{LABEL}{}{side}", utf8_percent_encode(&label, ENCODED))?;
        }
    }
    writeln!(output, "{0} {0} {1}", writer.graph.node_count(), writer.row_count())?;
    // The format stores the lower triangle.
    for [column, row] in writer.rows() {
        write_number(output, row.index() + 1)?;
        output.write_all(b" ")?;
        write_number(output, column.index() + 1)?;
        output.write_all(b"\n")?;
    }
    Ok(())
}
