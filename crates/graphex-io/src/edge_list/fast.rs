//! The fast paths: rows whose cells need no care, with plain numbers or any text as their ends.
//! Whatever they decline goes to the general splitter, so they only have to be right when they accept.

use crate::{Delimiter, Limits, labels::keys::FIRST_TEXT};

pub(crate) struct Scanner {
    delimiter: u8,
    columns: [usize; 2],
    width: usize,
}

impl Scanner {
    pub(crate) fn new(delimiter: Delimiter, columns: [usize; 2], width: usize) -> Self {
        Self { delimiter: delimiter.0, columns, width: width.max(columns[0].max(columns[1]) + 1) }
    }

    /// The two ends and the length of the row at the start of `bytes`, line end included.
    #[inline]
    pub(crate) fn row(&self, bytes: &[u8], limits: &Limits) -> Option<([u32; 2], usize)> {
        let bare =
            (self.width == 2 && self.columns == [0, 1]).then(|| self.bare_pair(bytes)).flatten();
        bare.filter(|&(_, length)| length <= limits.line_bytes)
            .or_else(|| self.any_row(bytes, limits))
    }

    /// As [`row`](Self::row), for ends of any text. Cells may be quoted, but hold no quote.
    #[inline]
    pub(crate) fn text_row<'a>(
        &self,
        text: &'a str,
        limits: &Limits,
    ) -> Option<([&'a str; 2], usize)> {
        let bytes = text.as_bytes();
        // Comments, and the first byte of a byte-order mark.
        if matches!(bytes.first()?, b'%' | b'/' | b'`' | 0xef) {
            return None;
        }
        let spaced = self.delimiter == b' ';
        let (mut ends, mut at) = ([""; 2], 0);
        for column in 0..self.width {
            if column > 0 {
                let byte = *bytes.get(at)?;
                (byte == self.delimiter || (spaced && byte == b'\t')).then_some(())?;
                at += 1;
            }
            let (start, end) = match *bytes.get(at)? {
                b' ' | b'#' | b'{' => return None,
                b'"' => (at + 1, at + 1 + cell_length(&bytes[at + 1..], b'"')?),
                _ => (at, at + cell_length(&bytes[at..], self.delimiter)?),
            };
            let is_quoted = start > at;
            (if is_quoted {
                bytes[end] == b'"'
            } else {
                end == start && !spaced || end > start && bytes[end - 1] != b' '
            })
            .then_some(())?;
            at = end + usize::from(is_quoted);
            if column == self.columns[0] || column == self.columns[1] {
                ends[usize::from(column == self.columns[1])] =
                    text.get(start..end).filter(|end| !end.is_empty())?;
            }
        }
        match bytes[at..] {
            _ if at > limits.line_bytes => None,
            [b'\n', ..] => Some((ends, at + 1)),
            [b'\r', b'\n', ..] => Some((ends, at + 2)),
            _ => None,
        }
    }

    /// The commonest row: two numbers, one separator and a line feed.
    #[inline(always)]
    fn bare_pair(&self, bytes: &[u8]) -> Option<([u32; 2], usize)> {
        let bytes: &[u8; 32] = bytes.first_chunk()?;
        let (source, first) = number(bytes)?;
        let (target, second) = number(bytes.get(first + 1..)?)?;
        let (separator, end) = (*bytes.get(first)?, first + 1 + second);
        let is_separator =
            separator == self.delimiter || (separator, self.delimiter) == (b'\t', b' ');
        (is_separator && *bytes.get(end)? == b'\n').then_some(([source, target], end + 1))
    }

    fn any_row(&self, bytes: &[u8], limits: &Limits) -> Option<([u32; 2], usize)> {
        let spaced = self.delimiter == b' ';
        let is_blank = |byte: u8| byte == b' ' || (byte == b'\t' && self.delimiter != b'\t');
        let (mut ends, mut at) = ([0; 2], 0);
        for column in 0..self.width {
            if column > 0 {
                let byte = *bytes.get(at)?;
                (byte == self.delimiter || (spaced && byte == b'\t')).then_some(())?;
                at += 1;
            }
            while is_blank(*bytes.get(at)?) {
                at += 1;
            }
            let rest = &bytes[at..];
            if column == self.columns[0] || column == self.columns[1] {
                let (value, length) = number(rest)?;
                ends[usize::from(column == self.columns[1])] = value;
                at += length;
            } else {
                let is_plain = |byte: u8| byte > b'%' && byte < b'{' && byte != self.delimiter;
                let length = rest.iter().position(|&byte| !is_plain(byte))?;
                at += (length > 0).then_some(length)?;
            }
        }
        while is_blank(*bytes.get(at)?) {
            at += 1;
        }
        match bytes[at..] {
            _ if at > limits.line_bytes => None,
            [b'\n', ..] => Some((ends, at + 1)),
            [b'\r', b'\n', ..] => Some((ends, at + 2)),
            _ => None,
        }
    }
}

const EACH: u64 = 0x0101_0101_0101_0101;

/// The offset of the first `stop` or control character. Sixteen bytes are searched at a time, so
/// that labels of around eight cause no mispredicted branch.
#[inline(always)]
fn cell_length(bytes: &[u8], stop: u8) -> Option<usize> {
    // The lowest byte of `word` that is below `bound` gets its top bit set, and no lower one does.
    let below = |word: u64, bound: u64| word.wrapping_sub(EACH * bound) & !word & (EACH * 0x80);
    let stops = |word: u64| below(word, 0x20) | below(word ^ (EACH * u64::from(stop)), 1);
    bytes.as_chunks().0.iter().enumerate().find_map(|(index, &chunk)| {
        let words = u128::from_le_bytes(chunk);
        let found = u128::from(stops((words >> 64) as u64)) << 64 | u128::from(stops(words as u64));
        (found != 0).then(|| 16 * index + found.trailing_zeros() as usize / 8)
    })
}

/// The plain number below 2³¹ that `bytes` starts with, and its length. Eight digits are handled
/// as one word, which spares a mispredicted branch at the end of every number.
#[inline(always)]
fn number(bytes: &[u8]) -> Option<(u32, usize)> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ (EACH * b'0' as u64);
    // A byte's top bit is set if it is above 9. A carry only disturbs bytes after such a one.
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let mut length = others.trailing_zeros() as usize / 8;
    if length == 0 || (bytes[0] == b'0' && length > 1) {
        return None;
    }
    // Pad with leading zeros, then join neighbours into pairs, fours and eight.
    let mut value = digits << (64 - 8 * length);
    value = (value * 10 + (value >> 8)) & 0x00ff_00ff_00ff_00ff;
    value = (value * 100 + (value >> 16)) & 0x0000_ffff_0000_ffff;
    value = (value * 10_000 + (value >> 32)) & 0xffff_ffff;
    while (8..11).contains(&length) && bytes.get(length)?.is_ascii_digit() {
        value = value * 10 + u64::from(bytes[length] - b'0');
        length += 1;
    }
    (value < u64::from(FIRST_TEXT)).then_some((value as u32, length))
}
