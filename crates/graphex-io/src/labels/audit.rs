//! Checks on an edge list's labels as a whole, where nothing but spelling says which node is which.

use std::hash::BuildHasher;

use graphex::Node;
use hashbrown::{DefaultHashBuilder, HashMap};
use unicode_normalization::UnicodeNormalization;

use super::{
    Labels,
    keys::{FIRST_TEXT, Interner},
};
use crate::{
    Error, Report, WarningKind,
    cell::{self, is_integer},
    error::show,
    report::counted,
};

/// Respells floats (`1.0`, `1e+05`) as whole numbers, if every label is a whole number.
/// `lines` holds the line on which each text label first occurs.
pub(crate) fn respell_floats(
    edges: &mut [[Node; 2]],
    interner: &mut Interner,
    lines: &mut Vec<u64>,
    report: &mut Report,
) {
    let texts = &interner.texts;
    if let Some(index) = texts.iter().position(cell::is_rounded) {
        let message = format!(
            "the id {} has been rounded, so different nodes may have become one; export the \
             ids as text",
            show(texts.get(index))
        );
        return report.warn(WarningKind::Labels, Some(lines[index]), message);
    }
    let numeric = |text| is_integer(text) || cell::whole_float(text).is_some();
    if texts.iter().all(is_integer) || !texts.iter().all(numeric) {
        return;
    }
    let (mut respelled, mut new_lines) = (Interner::default(), Vec::new());
    let mut keys = Vec::with_capacity(texts.len());
    for (text, &line) in texts.iter().zip(lines.iter()) {
        keys.push(match cell::whole_float(text) {
            Some(number) => respelled.key(itoa::Buffer::new().format(number)),
            None => respelled.key(text),
        });
        new_lines.resize(respelled.texts.len(), line);
    }
    for end in edges.as_flattened_mut() {
        if let Some(index) = u32::from(*end).checked_sub(FIRST_TEXT) {
            *end = Node::new(keys[index as usize]);
        }
    }
    (*interner, *lines, report.float_ids) = (respelled, new_lines, true);
}

/// Finds labels that are unlikely to name nodes, and labels that are likely to name the same one.
pub(crate) fn check(labels: &Labels, lines: &[u64], report: &mut Report) -> Result<(), Error> {
    let texts = || labels.texts.iter().zip(lines.iter().copied());
    let words = || texts().filter(|(text, _)| !is_integer(text) && !cell::is_rounded(text));
    let placeholder = |text: &str| cell::is_missing(text) || cell::is_total(text);
    let word_count = words().count();
    if let Some((text, line)) = words().find(|(text, _)| placeholder(text)) {
        let cause = format!("{} looks like a missing value or a total, not a node", show(text));
        if words().all(|(text, _)| placeholder(text) || cell::is_number(text))
            && words().filter(|(text, _)| placeholder(text)).count() < labels.len()
        {
            return Err(Error::ambiguous(line, cause + "; remove such rows, or rename the node"));
        }
        report.warn(WarningKind::Labels, Some(line), cause + "; it was read as a node");
    } else if let Some((text, line)) = words().next()
        && word_count * 2 < labels.len()
        && !labels.is_bipartite()
    {
        let message = format!(
            "the ids are whole numbers but for {}, such as {}; check that these are nodes",
            counted(word_count, "label"),
            show(text)
        );
        report.warn(WarningKind::Labels, Some(line), message);
    }
    if let Some((text, line)) = words().find(|(text, _)| text.contains(char::is_control)) {
        let message = format!("the label {} holds a control character; it was kept", show(text));
        report.warn(WarningKind::Labels, Some(line), message);
    }
    warn_of_lookalikes(words(), report);
    Ok(())
}

fn warn_of_lookalikes<'a>(words: impl Iterator<Item = (&'a str, u64)>, report: &mut Report) {
    let hasher = DefaultHashBuilder::default();
    let mut seen = HashMap::new();
    let mut pairs = words.filter_map(|(text, line)| {
        let folded = fold(text);
        let other = *seen.entry(hasher.hash_one(&folded)).or_insert(text);
        (other != text && fold(other) == folded).then_some((other, text, line))
    });
    if let Some((first, second, line)) = pairs.next() {
        let message = format!(
            "{} and {} differ only in case, spacing, a full stop or Unicode form ({} in all); they \
             were read as different nodes, so spell them alike if they are one",
            show(first),
            show(second),
            counted(1 + pairs.count(), "such pair")
        );
        report.warn(WarningKind::Labels, Some(line), message);
    }
}

fn fold(text: &str) -> String {
    let visible = |c: &char| !c.is_whitespace() && !matches!(c, '\u{200b}' | '\u{feff}');
    let text = text.trim_end_matches('.');
    if text.is_ascii() {
        text.chars().filter(visible).map(|c| c.to_ascii_lowercase()).collect()
    } else {
        text.nfkc().filter(visible).flat_map(char::to_lowercase).collect()
    }
}
