use std::io::{self, Write};

use graphex::Node;

use super::{Writer, write_number};
use crate::{Labels, Side, labels::keys::FIRST_TEXT, table::preamble::SIGNATURE};

pub(super) fn write(writer: &Writer<'_>, output: &mut impl Write) -> io::Result<()> {
    let sides = if writer.is_bipartite() { ", bipartite" } else { "" };
    writeln!(output, "{SIGNATURE} {} rows{sides}", writer.row_count())?;
    for comment in &writer.comments {
        writeln!(output, "# {comment}")?;
    }
    for mut row in writer.rows() {
        if writer.labels.and_then(|labels| labels.side(row[0])) == Some(Side::Second) {
            row.reverse();
        }
        write_end(output, row[0], writer.labels)?;
        output.write_all(b"\t")?;
        write_end(output, row[1], writer.labels)?;
        output.write_all(b"\n")?;
    }
    Ok(())
}

#[inline]
fn write_end(output: &mut impl Write, node: Node, labels: Option<&Labels>) -> io::Result<()> {
    let Some(labels) = labels else { return write_number(output, u32::from(node)) };
    let key = labels.keys[node.index()];
    if key < FIRST_TEXT {
        return write_number(output, key);
    }
    let label = labels.texts.label(key);
    let needs_quotes = label.is_empty()
        || label.starts_with([' ', '#', '%', '\u{feff}'])
        || label.ends_with(' ')
        || label.bytes().any(|byte| byte == b'"' || byte.is_ascii_control());
    if needs_quotes {
        write!(output, "\"{}\"", label.replace('"', "\"\""))
    } else {
        output.write_all(label.as_bytes())
    }
}
