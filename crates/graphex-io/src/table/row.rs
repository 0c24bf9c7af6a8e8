//! Splits a row into cells. The `csv` crate cannot serve: it does not split at runs of blanks, and
//! it lets an unclosed quote swallow the rest of a file.

use crate::{
    Delimiter, Error,
    cell::{is_integer, is_missing},
    error::show,
    labels::keys::Texts,
    source::text::Text,
};

/// How often one row is split again in search of its closing quote.
const MAX_ATTEMPTS: usize = 64;

/// How a table's lines are cut into cells.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub(crate) delimiter: Delimiter,
    /// Set if each row is the first cell of a CSV row with this delimiter, as when a spreadsheet
    /// opened the file as one column and saved it again.
    pub(crate) wrapper: Option<Delimiter>,
    /// The rows are counts, so their labels may be any token of a text, `"` and `#` included. What
    /// looks like a comment is then returned too, and a stray quote is a character like any other.
    pub(crate) has_counts: bool,
}

/// How a line starts.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum LineStart {
    #[default]
    Plain,
    /// `#word` or `%word`: a comment, or a label such as a hashtag.
    Marked,
    Comment,
}

impl Dialect {
    pub(crate) fn of(delimiter: Delimiter) -> Self {
        Self { delimiter, wrapper: None, has_counts: false }
    }
}

impl LineStart {
    pub(crate) fn of(line: &str) -> Self {
        let line = line.trim_ascii_start();
        match line.as_bytes() {
            // A spreadsheet's `#N/A` or `#REF!` is a broken edge, and must not vanish as a comment.
            [b'#', ..] if line.split([' ', '\t', ',', ';', '|']).next().is_some_and(is_missing) => {
                Self::Plain
            }
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%' | b'!' | b'-' | b'=', ..] => {
                Self::Comment
            }
            [b'#' | b'%', ..] => Self::Marked,
            [b'/', b'/', b' ', ..] | [b'`', b'`', b'`', ..] => Self::Comment,
            _ => Self::Plain,
        }
    }
}

enum QuoteFault {
    Unclosed,
    TextAfterQuote,
}

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(crate) cells: Texts,
    /// The row as written.
    pub(crate) raw: String,
    pub(crate) line: u64,
    pub(crate) start: LineStart,
    /// The last cell is NetworkX's `{…}`.
    pub(crate) has_dictionary: bool,
    pub(crate) spans_lines: bool,
    /// The file stops here with no line end.
    pub(crate) unterminated: bool,
    /// The last comment passed over that holds the delimiter, and its line.
    pub(crate) rowlike_comment: Option<(u64, String)>,
    /// A line with nothing but `#` came just before.
    pub(crate) follows_bare_mark: bool,
}

impl Row {
    /// Reads the next row that is neither blank nor surely a comment.
    pub(crate) fn read(&mut self, text: &mut Text<'_>, dialect: Dialect) -> Result<bool, Error> {
        let Dialect { delimiter, wrapper, has_counts } = dialect;
        let mut raw = std::mem::take(&mut self.raw);
        self.follows_bare_mark = false;
        let ending = loop {
            let Some(line) = text.next_line()? else { return Ok(false) };
            // Joined files have a byte-order mark at each seam, and DOS ended them with Ctrl-Z.
            let content = line.text.trim_start_matches('\u{feff}');
            let outer = wrapper.and_then(|wrapper| Self::of_line(content, wrapper));
            let content = outer.as_ref().map_or(content, |outer| outer.cell(0));
            self.start = LineStart::of(content);
            self.follows_bare_mark |= content == "#";
            if self.start == LineStart::Comment
                && delimiter != Delimiter::SPACE
                && content.as_bytes().contains(&delimiter.0)
            {
                self.rowlike_comment = Some((line.number, content.into()));
            }
            let is_filler = |byte: u8| byte == delimiter.spelling().0 || b" \t\x1a".contains(&byte);
            if (has_counts || self.start != LineStart::Comment) && !content.bytes().all(is_filler) {
                raw.clear();
                raw.push_str(content);
                (self.line, self.unterminated) = (line.number, line.ending.is_empty());
                break ["", "\n", "\r", "\r\n"].into_iter().find(|&ending| ending == line.ending);
            }
        };
        self.spans_lines = false;
        if has_counts && raw.contains('"') && self.has_stray_quote(&raw, text, delimiter)? {
            (self.cells, self.raw) = (Self::unquoted(&raw, delimiter).cells, raw);
            return Ok(true);
        }
        let result = self.split_across_lines(&mut raw, ending.unwrap_or(""), text, delimiter);
        self.raw = raw;
        result.map(|()| true)
    }

    /// Whether a line's quotes do not pair up, although it and the next are whole rows as they stand.
    fn has_stray_quote(
        &mut self,
        line: &str,
        text: &mut Text<'_>,
        delimiter: Delimiter,
    ) -> Result<bool, Error> {
        let is_escaped = delimiter == Delimiter::SPACE && line.contains("\\\"");
        if self.split(line, delimiter, false).is_ok()
            || (is_escaped && self.split(line, delimiter, true).is_ok())
        {
            return Ok(false);
        }
        let has_count = |row: &Self| row.width() > 1 && row.filled().any(is_integer);
        let row = Self::unquoted(line, delimiter);
        let next = text.peek_line()?.map(|line| Self::unquoted(line, delimiter));
        let is_alike = |next: Self| {
            has_count(&next) && (delimiter == Delimiter::SPACE || next.width() == row.width())
        };
        Ok(self.start == LineStart::Comment || (has_count(&row) && next.is_none_or(is_alike)))
    }

    fn split_across_lines(
        &mut self,
        raw: &mut String,
        ending: &str,
        text: &mut Text<'_>,
        delimiter: Delimiter,
    ) -> Result<(), Error> {
        let first_length = raw.len();
        let mut ending = std::borrow::Cow::Borrowed(ending);
        'attempts: for _ in 0..MAX_ATTEMPTS {
            match self.split(raw, delimiter, false) {
                Ok(()) => return Ok(()),
                // R's `write.table` escapes a quote with a backslash.
                Err(_)
                    if !self.spans_lines
                        && delimiter == Delimiter::SPACE
                        && raw.contains("\\\"")
                        && self.split(raw, delimiter, true).is_ok() =>
                {
                    return Ok(());
                }
                Err(_) if self.start == LineStart::Marked => {
                    self.cells.clear();
                    return Ok(());
                }
                Err(QuoteFault::TextAfterQuote) => break,
                Err(QuoteFault::Unclosed) => self.spans_lines = true,
            }
            loop {
                let limits = text.limits;
                let Some(line) = text.next_line()? else { break 'attempts };
                raw.extend([&*ending, line.text]);
                ending = line.ending.to_owned().into();
                limits.check_line(raw.len(), self.line)?;
                if line.text.matches('"').count() % 2 == 1 {
                    break;
                }
            }
        }
        let message = format!(
            "a quote in {} is not closed where its cell ends; close it, and double any \
             quote inside",
            show(&raw[..first_length])
        );
        Err(Error::malformed(self.line, message))
    }

    /// The cells of a line in which quotes mean nothing.
    pub(crate) fn unquoted(line: &str, delimiter: Delimiter) -> Self {
        match delimiter {
            Delimiter::SPACE => Self::of_cells(line.split_ascii_whitespace(), 0),
            Delimiter::DOUBLE_COLON => Self::of_cells(line.split("::").map(str::trim_ascii), 0),
            _ => Self::of_cells(line.split(char::from(delimiter.0)).map(str::trim_ascii), 0),
        }
    }

    /// A row that was never text. Messages quote it with commas.
    pub(crate) fn of_cells(cells: impl IntoIterator<Item = impl AsRef<str>>, line: u64) -> Self {
        let mut row = Self::default();
        row.refill(cells, line);
        row
    }

    pub(crate) fn refill(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>, line: u64) {
        self.cells.clear();
        self.raw.clear();
        self.line = line;
        cells.into_iter().for_each(|cell| self.push_cell(cell.as_ref()));
    }

    pub(crate) fn push_cell(&mut self, cell: &str) {
        self.raw.extend([if self.width() > 0 { "," } else { "" }, cell]);
        self.cells.push(cell);
    }

    /// The cells of one line, or `None` if its quotes do not pair up.
    pub(crate) fn of_line(line: &str, delimiter: Delimiter) -> Option<Self> {
        let mut row = Self::default();
        row.split(line, delimiter, false).ok().map(|()| row)
    }

    fn split(
        &mut self,
        row: &str,
        delimiter: Delimiter,
        backslashes: bool,
    ) -> Result<(), QuoteFault> {
        let spaced = delimiter == Delimiter::SPACE;
        let is_blank = |c: char| c == ' ' || (c == '\t' && delimiter != Delimiter::TAB);
        let (_, length) = delimiter.spelling();
        let cell_end = |text: &str| {
            if length == 2 {
                return text.find("::").unwrap_or(text.len());
            }
            let is_end = |byte| byte == delimiter.0 || (spaced && byte == b'\t');
            text.bytes().position(is_end).unwrap_or(text.len())
        };
        self.cells.clear();
        self.has_dictionary = false;
        let mut rest = row.trim_end_matches(is_blank);
        loop {
            rest = rest.trim_start_matches(is_blank);
            let past_ends = self.cells.len() >= 2;
            if past_ends && spaced && rest.starts_with('#') {
                return Ok(());
            }
            let mut end = cell_end(rest);
            if past_ends && (rest.starts_with("{'") || rest == "{}") && rest.ends_with('}') {
                (end, self.has_dictionary) = (rest.len(), true);
            }
            let mut cell = std::borrow::Cow::Borrowed(rest[..end].trim_end_matches(is_blank));
            if let Some(quoted) = rest.strip_prefix('"') {
                let close = closing_quote(quoted, backslashes).ok_or(QuoteFault::Unclosed)?;
                let after = &quoted[close + 1..];
                if after[..cell_end(after)].chars().all(is_blank) {
                    let (inner, escape) =
                        (&quoted[..close], if backslashes { "\\\"" } else { "\"\"" });
                    cell = if inner.contains('"') {
                        inner.replace(escape, "\"").into()
                    } else {
                        inner.into()
                    };
                    end = close + 2 + cell_end(after);
                } else if spaced || close + 2 > end || self.spans_lines {
                    // Otherwise the quotes are part of the text, as in `"Red" Adair`.
                    return Err(QuoteFault::TextAfterQuote);
                }
            }
            self.cells.push(&cell);
            match rest.get(end + length..) {
                Some(next) => rest = next,
                None => return Ok(()),
            }
        }
    }

    /// Puts an empty name over R's row names.
    pub(crate) fn prepend_empty_cell(&mut self) {
        let cells = std::mem::take(&mut self.cells);
        [""].into_iter().chain(cells.iter()).for_each(|cell| self.cells.push(cell));
    }

    /// The cell, which is empty past the end of the row.
    pub(crate) fn cell(&self, column: usize) -> &str {
        if column < self.cells.len() { self.cells.get(column) } else { "" }
    }

    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The width without the empty cells at the end.
    pub(crate) fn filled_width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

fn closing_quote(text: &str, backslashes: bool) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if backslashes && bytes[..at].ends_with(b"\\") {
            at += 1;
        } else if !backslashes && bytes.get(at + 1) == Some(&b'"') {
            at += 2;
        } else {
            return Some(at);
        }
    }
}
