use std::io::{self, Write};

use graphex::Node;

use super::content::{Content, write_number};
use crate::{
    Labels, Side,
    cell::is_number,
    labels::keys::FIRST_TEXT,
    marks::{ESCAPE, ESCAPED, SIGNATURE},
};

pub(super) fn write(content: &Content<'_>, output: &mut impl Write) -> io::Result<()> {
    let sides = if content.is_bipartite() { ", bipartite" } else { "" };
    let escapes = content.labels.is_some_and(|labels| labels.texts.iter().any(is_formula));
    let escaped = if escapes { ESCAPED } else { "" };
    writeln!(output, "{SIGNATURE} {} rows{sides}{escaped}", content.row_count())?;
    for comment in &content.comments {
        writeln!(output, "# {comment}")?;
    }
    // Keys are fetched a block at a time, so that the cache misses overlap.
    let key = |node: Node| content.labels.map_or(node.into(), |labels| labels.keys[node.index()]);
    let mut rows =
        content.rows().map(|[a, b]| match content.labels.and_then(|labels| labels.side(a)) {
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
            write_end(output, source, content.labels, escapes)?;
            output.write_all(b"\t")?;
            write_end(output, target, content.labels, escapes)?;
            output.write_all(b"\n")?;
        }
    }
}

/// Whether a spreadsheet would run the label. A signed number is only a number.
fn is_formula(label: &str) -> bool {
    label.starts_with(['\t', '\r', '\n'])
        || (label.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !is_number(label))
}

#[inline]
fn write_end(
    output: &mut impl Write,
    key: u32,
    labels: Option<&Labels>,
    escapes: bool,
) -> io::Result<()> {
    let Some(labels) = labels.filter(|_| key >= FIRST_TEXT) else {
        return write_number(output, key);
    };
    let label = labels.texts.label(key);
    let escaped = (escapes && (is_formula(&label) || label.starts_with(ESCAPE)))
        .then(|| format!("{ESCAPE}{label}"));
    let label = escaped.as_deref().unwrap_or(&label);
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
