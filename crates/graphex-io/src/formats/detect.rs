//! Recognises a format from the start of the text.

use crate::{
    Error, Format,
    flags::{ENCODING, FORMAT_EDGELIST},
    marks::{SIGNATURE, is_banner},
};

/// SNAP and KONECT are told from other edge lists later, by their comments.
pub(super) fn format(head: &str) -> Result<Format, Error> {
    if head.starts_with(SIGNATURE) {
        return Ok(Format::EdgeList);
    }
    let head = head.to_ascii_lowercase();
    let lines = || head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let is_comment = |line: &&str| {
        line.starts_with(['#', '%'])
            || ["/*", "// ", "```"].iter().any(|mark| line.starts_with(mark))
    };
    let content = || lines().filter(|line| !is_comment(line));
    let first = content().next().unwrap_or("");
    let word = first.split_ascii_whitespace().next().unwrap_or("");
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let unsupported = |what: &str| Err(Error::unsupported(what));

    if lines().take_while(is_comment).chain([first]).any(is_banner) {
        Ok(Format::MatrixMarket)
    } else if matches!(word, "*network" | "*vertices") {
        Ok(Format::Pajek)
    } else if starts(&["<!doctype html", "<html", "<head"]) {
        unsupported("a web page; download the file that the page links to")
    } else if starts(&["<?xml", "<!--", "<!doctype", "<graphml", "<gexf"]) {
        let at = |tag| head.find(tag).unwrap_or(usize::MAX);
        Ok(if at("<gexf").min(at(":gexf ")) < at("<graphml") {
            Format::Gexf
        } else {
            Format::GraphMl
        })
    } else if first == "{"
        || first.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
    {
        Ok(Format::Json)
    } else if is_gml(content()) {
        Ok(Format::Gml)
    } else if starts(&["version https://git-lfs"]) {
        unsupported("a Git LFS pointer; fetch the file itself with `git lfs pull`")
    } else if head.contains('\0') {
        unsupported(&format!(
            "not text: it holds NUL bytes; remove them, or if it is UTF-16 pass {ENCODING}"
        ))
    } else if let Some(name) = foreign(first, word, content()) {
        unsupported(&format!(
            "{name}, which is not read; export an edge list or GraphML, or if it is an edge list \
             pass {FORMAT_EDGELIST}"
        ))
    } else {
        Ok(Format::EdgeList)
    }
}

/// GML opens `graph [` after at most a few lines such as `Creator "…"`.
fn is_gml<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let mut lines = lines.take(20).peekable();
    while let Some(line) = lines.next() {
        let opens = |(at, _): (usize, _)| {
            (at == 0 || line.starts_with("creator ") || line.starts_with("version "))
                && line[at + 5..].trim_start().starts_with('[')
        };
        if line.match_indices("graph").any(opens)
            || (line == "graph" && lines.peek().is_some_and(|next| next.starts_with('[')))
        {
            return true;
        }
    }
    false
}

fn foreign<'a>(
    first: &str,
    word: &str,
    lines: impl Iterator<Item = &'a str>,
) -> Option<&'static str> {
    let packed: String = first.split_ascii_whitespace().flat_map(str::chars).take(8).collect();
    let mut lines = lines.take(100);
    let is_problem = |line: &str| {
        let words: Vec<_> = line.split_ascii_whitespace().take(5).collect();
        let ["p", "edge" | "edges" | "col" | "sp" | "max" | "tw", nodes, _] = words[..] else {
            return false;
        };
        nodes.parse::<u64>().is_ok()
    };
    if first == "[" || ["[{", "[[", "[\"", "[("].iter().any(|p| packed.starts_with(p)) {
        Some("a JSON array")
    } else if matches!(word, "graph" | "digraph" | "strict" | "graph{" | "digraph{")
        && lines.by_ref().take(2).any(|line| line.contains('{') && !line.ends_with("{}"))
    {
        Some("Graphviz DOT")
    } else if first == "dl" || packed.starts_with("dln=") || packed.starts_with("dlnr=") {
        Some("UCINET DL")
    } else if first.starts_with("nodedef>") {
        Some("GDF")
    } else if matches!(word, "c" | "p") && lines.any(is_problem) {
        Some("DIMACS")
    } else {
        None
    }
}
