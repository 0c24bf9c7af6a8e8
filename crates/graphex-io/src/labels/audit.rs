//! Checks on an edge list's labels as a whole, where nothing but spelling says which node is which.

use std::hash::BuildHasher;

use graphex::Node;
use hashbrown::{DefaultHashBuilder, HashSet};
use unicode_normalization::UnicodeNormalization;

use super::{
    Labels,
    interner::Interner,
    keys::{FIRST_TEXT, Texts},
};
use crate::{
    Argument, Error, Report, WarningKind,
    cell::{self, is_integer},
    error::show,
    report::counted,
};

/// Warns of an id that went through a float, and says whether there is one.
pub(crate) fn warn_of_rounding(texts: &Texts, lines: &[u64], report: &mut Report) -> bool {
    let Some(index) = texts.iter().position(cell::is_rounded) else { return false };
    let message = format!(
        "the id {} has been rounded, so different nodes may have become one; export the ids as text",
        show(texts.get(index))
    );
    report.warn(WarningKind::Labels, Some(lines[index]), message);
    true
}

/// Respells floats (`1.0`, `1e+05`) as whole numbers, if every label is a whole number.
/// `lines` holds the line on which each text label first occurs.
pub(crate) fn respell_floats<'a>(
    ends: impl Iterator<Item = &'a mut Node>,
    texts: &mut Texts,
    lines: &mut Vec<u64>,
    report: &mut Report,
) {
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
    for end in ends {
        if let Some(index) = u32::from(*end).checked_sub(FIRST_TEXT) {
            *end = Node::new(keys[index as usize]);
        }
    }
    (*texts, *lines, report.float_ids) = (respelled.into_texts(), new_lines, true);
}

/// Finds labels that are unlikely to name nodes, and labels that are likely to name the same one.
pub(crate) fn check(
    labels: &Labels,
    lines: &[u64],
    may_refuse: bool,
    report: &mut Report,
) -> Result<(), Error> {
    let texts = || labels.texts.iter().zip(lines.iter().copied());
    let words = || texts().filter(|(text, _)| !is_integer(text) && !cell::is_rounded(text));
    let placeholder = |text: &str| cell::is_missing(text) || cell::is_total(text);
    let word_count = words().count();
    if let Some((text, line)) = words().find(|(text, _)| placeholder(text)) {
        let cause = format!("{} looks like a missing value or a total, not a node", show(text));
        let advice = Argument::list(
            "drop-rows",
            words().map(|word| word.0).filter(|text| placeholder(text)),
        );
        if may_refuse
            && words().all(|(text, _)| placeholder(text) || cell::is_number(text))
            && words().filter(|(text, _)| placeholder(text)).count() < labels.len()
        {
            return Err(Error::ambiguous(line, cause + "; remove such rows, or rename the node")
                .advising([advice]));
        }
        report.advise(WarningKind::Labels, Some(line), cause + "; it was read as a node", [advice]);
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
    // A code stands out where no other label is negative.
    let negatives: Vec<_> =
        texts().filter(|(text, _)| text.starts_with('-') && is_integer(text)).take(3).collect();
    let is_code = |text: &str| text == "-1" || text[1..].bytes().all(|digit| digit == b'9');
    if let [(text, line), ..] = negatives[..]
        && negatives.iter().all(|(text, _)| is_code(text))
    {
        let message = format!(
            "{} may be a code for a missing value; it was read as a node, so if it is a code, \
             remove its rows",
            show(text)
        );
        let advice = Argument::list("drop-rows", negatives.iter().map(|code| code.0));
        report.advise(WarningKind::Labels, Some(line), message, [advice]);
    }
    warn_of_lookalikes(words(), word_count, "nodes", report);
    Ok(())
}

/// Warns of labels that are nearly the same. Each comes with its line.
pub(crate) fn warn_of_lookalikes<'a>(
    words: impl Iterator<Item = (&'a str, u64)> + Clone,
    count: usize,
    noun: &str,
    report: &mut Report,
) {
    let (hasher, mut folded) = (DefaultHashBuilder::default(), String::new());
    let mut hash = |text| hasher.hash_one(fold(text, &mut folded));
    // Most files have no such labels, which the hashes alone show.
    let mut hashes = Vec::with_capacity(count);
    hashes.extend(words.clone().map(|(text, _)| hash(text)));
    hashes.sort_unstable();
    let repeated: HashSet<_> =
        hashes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
    if repeated.is_empty() {
        return;
    }
    let hashed = words.map(|(text, line)| (hash(text), line, text));
    let mut hashed: Vec<_> = hashed.filter(|entry| repeated.contains(&entry.0)).collect();
    hashed.sort_unstable();
    let pairs = hashed.chunk_by(|a, b| a.0 == b.0).flat_map(|group| {
        let (_, _, first) = group[0];
        let is_alike =
            move |text| fold(first, &mut String::new()) == fold(text, &mut String::new());
        group[1..]
            .iter()
            .filter(move |other| is_alike(other.2))
            .map(move |&(_, line, text)| (line, first, text))
    });
    if let Some((line, first, second)) = pairs.clone().min() {
        let message = format!(
            "{} and {} differ only in case, spacing, quotes, dashes, a full stop or Unicode form \
             ({} in all); they were read as different {noun}, so spell them alike if they are one",
            show(first),
            show(second),
            counted(pairs.count(), "such pair")
        );
        report.warn(WarningKind::Labels, Some(line), message);
    }
}

fn fold<'a>(text: &str, folded: &'a mut String) -> &'a str {
    let visible = |c: &char| !c.is_whitespace() && !matches!(c, '\u{ad}' | '\u{200b}' | '\u{feff}');
    let plain = |c| match c {
        '‘' | '’' | '‚' | '‛' | '′' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' => '"',
        '\u{2010}'..='\u{2015}' | '−' => '-',
        _ => c,
    };
    let text = text.trim_end_matches('.');
    folded.clear();
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        folded.push_str(text);
        folded.make_ascii_lowercase();
    } else if text.is_ascii() {
        folded.extend(text.chars().filter(visible).map(|c| c.to_ascii_lowercase()));
    } else {
        folded.extend(text.chars().map(plain).nfkc().filter(visible).flat_map(char::to_lowercase));
    }
    folded
}
