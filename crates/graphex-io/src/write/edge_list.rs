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
    // Keys are fetched a block at a time, so that the cache misses overlap.
    let key = |node: Node| writer.labels.map_or(node.into(), |labels| labels.keys[node.index()]);
    let mut rows =
        writer.rows().map(|[a, b]| match writer.labels.and_then(|labels| labels.side(a)) {
            Some(Side::Second) => [key(b), key(a)],
            _ => [key(a), key(b)],
        });
    let mut block = Vec::new();
    loop {
        block.clear();
        block.extend(rows.by_ref().take(1024));
        if block.is_empty() {
            return Ok(());
        }
        for &[source, target] in &block {
            write_end(output, source, writer.labels)?;
            output.write_all(b"\t")?;
            write_end(output, target, writer.labels)?;
            output.write_all(b"\n")?;
        }
    }
}

#[inline]
fn write_end(output: &mut impl Write, key: u32, labels: Option<&Labels>) -> io::Result<()> {
    let Some(labels) = labels.filter(|_| key >= FIRST_TEXT) else {
        return write_number(output, key);
    };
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
