//! What comes before a Matrix Market file's entries: the banner, comments and the size line.

use percent_encoding::percent_decode_str;

use crate::{
    Error, Side,
    cell::integers,
    error::show,
    labels::keys::Texts,
    marks::{FIRST_SIDE, LABEL, SECOND_SIDE, is_banner},
    memory::MemoryWatch,
    source::text::Text,
};

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) rows: u64,
    pub(super) columns: u64,
    pub(super) entries: u64,
    pub(super) line: u64,
}

impl Size {
    fn is_like(self, other: Self) -> bool {
        (self.rows, self.columns, self.entries) == (other.rows, other.columns, other.entries)
    }
}

#[derive(Default)]
pub(super) struct MatrixHeader {
    pub(super) array: bool,
    /// Only one triangle is stored.
    pub(super) symmetric: bool,
    pub(super) skew: bool,

    pub(super) size: Option<Size>,
    /// The labels and sides that this crate's writer puts in comments.
    pub(super) labels: Texts,
    pub(super) sides: Vec<Side>,
}

impl MatrixHeader {
    pub(super) fn read(text: &mut Text<'_>) -> Result<Self, Error> {
        let mut header = Self::default();
        let (mut commented, mut has_banner) = (None::<Size>, false);
        let mut watch = MemoryWatch::default();
        loop {
            let number = text.line() + 1;
            let Some(line) = text.peek_line()?.map(str::trim_ascii) else { break };
            let lower = line.to_ascii_lowercase();
            if let Some(rest) = line.strip_prefix(LABEL) {
                header.label(rest, number)?;
                let count = header.labels.len();
                watch.check(2 * header.labels.bytes().len() + 64 * count, count, "labels")?;
            } else if !has_banner && is_banner(&lower) {
                has_banner = true;
                header.array = lower.contains("array");
                header.symmetric = lower.contains("symmetric") || lower.contains("hermitian");
                header.skew = lower.contains("skew");
            } else if line.is_empty() || line.starts_with(['%', '#']) {
                commented = match integers(line.trim_start_matches(['%', '#'])).as_deref() {
                    // KONECT's order, which Network Repository sometimes keeps.
                    Some(&[entries, rows, columns]) if rows == columns && entries != rows => {
                        Some(Size { rows, columns, entries, line: number })
                    }
                    Some(&[rows, columns, entries]) => {
                        Some(Size { rows, columns, entries, line: number })
                    }
                    _ => commented,
                };
            } else {
                break;
            }
            text.next_line()?;
        }
        let line = text.line() + 1;
        let written = match text.peek_line()?.and_then(integers).as_deref() {
            Some(&[rows, columns]) if header.array => {
                Some(Size { rows, columns, entries: 0, line })
            }
            Some(&[rows, columns, entries]) => Some(Size { rows, columns, entries, line }),
            _ => None,
        };
        header.size = match written {
            Some(size)
                if commented.is_none_or(|other| other.is_like(size))
                    || header.array
                    || fits(size, text)? =>
            {
                text.next_line()?;
                written
            }
            _ => commented,
        };
        Ok(header)
    }

    fn label(&mut self, rest: &str, line: u64) -> Result<(), Error> {
        let (label, side) = match (rest.strip_suffix(FIRST_SIDE), rest.strip_suffix(SECOND_SIDE)) {
            (Some(label), _) => (label, Some(Side::First)),
            (_, Some(label)) => (label, Some(Side::Second)),
            _ => (rest, None),
        };
        let label = percent_decode_str(label).decode_utf8().map_err(|_| {
            Error::malformed(
                line,
                format!("the label {} is not percent-encoded UTF-8", show(label)),
            )
        })?;
        self.labels.push(&label);
        self.sides.extend(side);
        Ok(())
    }
}

/// Whether the next line can be the size of what follows it, rather than a weighted entry under a
/// commented size. A wrong answer cannot pass: the entries are counted in the end.
fn fits(size: Size, text: &mut Text<'_>) -> Result<bool, Error> {
    let (mut sample, complete) = text.sample()?;
    sample.next_line()?;
    let mut count = 0;
    while let Some(line) = sample.next_line()? {
        let mut ends = line.text.split_ascii_whitespace().map(str::parse::<u64>);
        if let (Some(Ok(row)), Some(Ok(column))) = (ends.next(), ends.next()) {
            if row > size.rows || column > size.columns {
                return Ok(false);
            }
            count += 1;
        }
    }
    Ok(count == size.entries || (count < size.entries && !complete))
}
