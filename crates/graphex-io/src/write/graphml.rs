use std::io::{self, Write};

use graphex::Node;
use percent_encoding::utf8_percent_encode;

use super::content::{Content, ENCODED};
use crate::{Side, marks::ENCODED_LABEL};

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// Tabs and line ends are escaped too, or a parser would turn them into spaces.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => {
                escaped += &format!("&#{};", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

pub(super) fn write(content: &Content<'_>, output: &mut impl Write) -> io::Result<()> {
    let encoded = content.labels.filter(|labels| {
        labels.is_bipartite() || labels.iter().any(|label| label.contains(is_forbidden))
    });
    let id = |node: Node| match content.labels.and_then(|labels| labels.get(node)) {
        Some(_) if encoded.is_some() => format!("n{}", node.index()),
        Some(label) => escape(&label),
        None => node.index().to_string(),
    };
    writeln!(output, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(output, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    if !content.comments.is_empty() {
        let lines: Vec<_> =
            content.comments.iter().map(|line| escape(&line.replace(is_forbidden, " "))).collect();
        writeln!(output, "  <desc>{}</desc>", lines.join("\n"))?;
    }
    if encoded.is_some() {
        writeln!(
            output,
            r#"  <key id="label" for="node" attr.name="{ENCODED_LABEL}" attr.type="string"/>"#
        )?;
    }
    if content.is_bipartite() {
        writeln!(output, r#"  <key id="side" for="node" attr.name="bipartite" attr.type="int"/>"#)?;
    }
    writeln!(output, r#"  <graph edgedefault="undirected">"#)?;
    for node in (0..content.graph.node_count() as u32).map(Node::new) {
        write!(output, r#"    <node id="{}">"#, id(node))?;
        if let Some(label) = encoded.and_then(|labels| labels.get(node)) {
            write!(output, r#"<data key="label">{}</data>"#, utf8_percent_encode(&label, ENCODED))?;
        }
        if let Some(side) = encoded.and_then(|labels| labels.side(node)) {
            write!(output, r#"<data key="side">{}</data>"#, u8::from(side == Side::Second))?;
        }
        writeln!(output, "</node>")?;
    }
    for [source, target] in content.rows() {
        writeln!(output, r#"    <edge source="{}" target="{}"/>"#, id(source), id(target))?;
    }
    writeln!(output, "  </graph>\n</graphml>")
}
