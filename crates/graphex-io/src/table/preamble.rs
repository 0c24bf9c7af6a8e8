//! The comments above an edge list, where SNAP, KONECT and this crate say what follows.

use super::row::LineStart;
use crate::{
    Delimiter, Error, Format,
    cell::integers,
    marks::{ESCAPED, SIGNATURE, is_banner},
    source::text::Text,
};

/// A number of rows that a file declares.
#[derive(Clone, Copy)]
pub(crate) struct DeclaredRows {
    pub(crate) rows: u64,
    pub(crate) line: u64,
}

#[derive(Default)]
pub(crate) struct Preamble {
    pub(crate) format: Format,
    pub(crate) verbatim: bool,
    pub(crate) escaped: bool,
    pub(crate) bipartite: bool,
    pub(crate) declared: Option<DeclaredRows>,
    /// From Excel's `sep=;`.
    pub(crate) delimiter: Option<Delimiter>,
    /// The last comment without its marker, which may name the columns.
    pub(crate) last_comment: String,
    pub(crate) last_comment_line: u64,
    /// The line of the stamp that NetworkX puts on adjacency lists.
    pub(crate) adjacency_stamp: Option<u64>,
    /// A Matrix Market banner came, and no commented size line after it.
    pub(crate) awaits_size: bool,
}

impl Preamble {
    pub(crate) fn read(text: &mut Text<'_>) -> Result<Self, Error> {
        let mut preamble = Self::default();
        loop {
            let number = text.line() + 1;
            let Some(line) = text.peek_line()? else { break };
            if !preamble.take(line, number) {
                break;
            }
            text.next_line()?;
        }
        Ok(preamble)
    }

    /// The delimiter that Excel's `sep=;` names.
    pub(crate) fn separator(line: &str) -> Option<Delimiter> {
        line.trim_matches('"').strip_prefix("sep=")?.parse().ok()
    }

    /// Learns from a line, and says whether it belongs to the preamble.
    fn take(&mut self, text: &str, line: u64) -> bool {
        if let Some(rest) = text.strip_prefix(SIGNATURE) {
            let rows = rest.split_ascii_whitespace().next().and_then(|word| word.parse().ok());
            self.declared = rows.map(|rows| DeclaredRows { rows, line });
            (self.verbatim, self.bipartite) = (true, rest.contains("bipartite"));
            self.escaped = rest.contains(ESCAPED);
            return true;
        }
        if let Some(delimiter) = Self::separator(text) {
            self.delimiter = Some(delimiter);
            return true;
        }
        let (start, text) = (LineStart::of(text), text.trim_ascii());
        if !self.verbatim && is_banner(&text.to_ascii_lowercase()) {
            self.awaits_size = true;
            return true;
        }
        if start == LineStart::Plain || self.verbatim {
            return start != LineStart::Plain || text.is_empty();
        }
        let comment = text.trim_start_matches(['#', '%']).trim_ascii();
        let lower = comment.to_ascii_lowercase();
        let words: Vec<_> =
            lower.split([' ', '\t', ',']).filter(|word| !word.is_empty()).take(8).collect();
        let is_konect = text.starts_with('%');
        match (&words[..], integers(comment).as_deref()) {
            (&[kind @ ("sym" | "asym" | "bip"), ..], _) if is_konect => {
                (self.format, self.bipartite) = (Format::Konect, kind == "bip");
            }
            (_, Some(&[rows, _, _] | &[rows, _])) if self.format == Format::Konect => {
                self.declared.get_or_insert(DeclaredRows { rows, line });
            }
            (_, Some([_, _, _])) => self.awaits_size = false,
            (&["nodes:", _, "edges:", rows, ..], _) => {
                self.format = Format::Snap;
                self.declared = rows.parse().ok().map(|rows| DeclaredRows { rows, line });
            }
            (&["gmt", _, _, _, _, _], _) => self.adjacency_stamp = Some(line),
            // `#word` may be a label, unless it cannot be a row.
            _ if start == LineStart::Marked => {
                return words.len() < 2 && !comment.contains([';', '|']);
            }
            _ => {}
        }
        (self.last_comment, self.last_comment_line) = (comment.into(), line);
        true
    }
}
