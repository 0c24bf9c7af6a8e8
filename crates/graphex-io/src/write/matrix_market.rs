use std::io::{self, Write};

use percent_encoding::utf8_percent_encode;

use super::content::{Content, ENCODED, write_number};
use crate::{
    Side,
    marks::{FIRST_SIDE, LABEL, SECOND_SIDE},
};

pub(super) fn write(content: &Content<'_>, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "%%MatrixMarket matrix coordinate pattern symmetric")?;
    for comment in &content.comments {
        writeln!(output, "% {comment}")?;
    }
    if let Some(labels) = content.labels {
        for (index, label) in labels.iter().enumerate() {
            let side = match labels.sides.get(index) {
                Some(Side::First) => FIRST_SIDE,
                Some(Side::Second) => SECOND_SIDE,
                None => "",
            };
            writeln!(output, "{LABEL}{}{side}", utf8_percent_encode(&label, ENCODED))?;
        }
    }
    writeln!(output, "{0} {0} {1}", content.graph.node_count(), content.row_count())?;
    // The format stores the lower triangle.
    for [column, row] in content.rows() {
        write_number(output, row.index() + 1)?;
        output.write_all(b" ")?;
        write_number(output, column.index() + 1)?;
        output.write_all(b"\n")?;
    }
    Ok(())
}
