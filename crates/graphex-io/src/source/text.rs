//! A window on decoded text, read by lines that end in LF, CRLF or CR.

use std::io::Read;

use super::decode::{DecodeFault, Decoder};
use crate::{Delimiter, Encoding, Error, Limits, Report, WarningKind, flags::ENCODING};

/// How much text a format or layout is recognised from.
const SAMPLE: usize = 64 << 10;
const SAMPLE_LINES: u64 = 8;

pub(crate) struct Line<'a> {
    pub(crate) number: u64,
    pub(crate) text: &'a str,
    /// Empty on a last line that has no line end.
    pub(crate) ending: &'a str,
}

pub(crate) struct Text<'a> {
    decoder: Option<Decoder<'a>>,
    buffer: String,
    start: usize,
    ended: bool,
    /// Lines consumed.
    line: u64,
    pub(crate) limits: Limits,
    /// Set if the text was made from cells, as from a workbook.
    pub(crate) delimiter: Option<Delimiter>,
}

impl<'a> Text<'a> {
    pub(crate) fn new(
        input: &'a mut dyn Read,
        encoding: Option<Encoding>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let decoder = Some(Decoder::new(input, encoding.map(|encoding| encoding.0))?);
        Ok(Self {
            decoder,
            buffer: String::new(),
            start: 0,
            ended: false,
            line: 0,
            limits,
            delimiter: None,
        })
    }

    /// The number of the last line consumed.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// The text that is decoded but not yet consumed.
    #[inline]
    pub(crate) fn window(&self) -> &[u8] {
        &self.buffer.as_bytes()[self.start..]
    }

    /// The window, which must start at a character.
    pub(crate) fn rest(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// Consumes `bytes` of the window, in which `lines` lines end.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.line += lines;
    }

    /// Widens the window, and says whether the input had more.
    pub(crate) fn fill(&mut self) -> Result<bool, Error> {
        let Some(decoder) = self.decoder.as_mut().filter(|_| !self.ended) else { return Ok(false) };
        let consumed = self.buffer.floor_char_boundary(self.start);
        self.buffer.drain(..consumed);
        self.start -= consumed;
        self.ended = decoder.append(&mut self.buffer).map_err(|fault| match fault {
            DecodeFault::Io(error) => error.into(),
            DecodeFault::Bytes(message) => {
                let line = self.line + 1 + count_lines(&self.buffer.as_bytes()[self.start..]);
                Error::Encoding { line, message }
            }
        })?;
        Ok(true)
    }

    /// The offsets in the window at which the first line end from `from` on starts and stops.
    fn line_end(&mut self, from: usize) -> Result<(usize, usize), Error> {
        let mut searched = from;
        loop {
            let window = self.window();
            let found = memchr::memchr2(b'\n', b'\r', &window[searched..]);
            searched = found.map_or(window.len(), |at| searched + at);
            if searched - from > self.limits.line_bytes {
                let line = self.line + 1 + count_lines(&window[..from]);
                self.limits.check_line(searched - from, line)?;
            }
            let ending = match window[searched..] {
                [b'\r', b'\n', ..] => 2,
                [b'\n', ..] | [b'\r', _, ..] => 1,
                _ if self.ended => window.len() - searched,
                _ => {
                    self.fill()?;
                    continue;
                }
            };
            return Ok((searched, searched + ending));
        }
    }

    /// The next line, left unconsumed.
    pub(crate) fn peek_line(&mut self) -> Result<Option<&str>, Error> {
        let (end, next) = self.line_end(0)?;
        Ok((next > 0).then(|| &self.buffer[self.start..][..end]))
    }

    pub(crate) fn next_line(&mut self) -> Result<Option<Line<'_>>, Error> {
        let (end, next) = self.line_end(0)?;
        if next == 0 {
            return Ok(None);
        }
        self.advance(next, 1);
        let (text, ending) = self.buffer[self.start - next..self.start].split_at(end);
        Ok(Some(Line { number: self.line, text, ending }))
    }

    /// The start of the unconsumed text, which may stop within a line.
    pub(crate) fn head(&mut self) -> Result<&str, Error> {
        while self.window().len() <= SAMPLE && self.fill()? {}
        let window = &self.buffer[self.start..];
        Ok(&window[..window.floor_char_boundary(SAMPLE)])
    }

    /// A copy of the next lines to look ahead in, and whether they are all that is left.
    pub(crate) fn sample(&mut self) -> Result<(Text<'static>, bool), Error> {
        let from = self.head()?.len();
        let (_, mut end) = self.line_end(from)?;
        // The rows of a wide matrix are long, and it takes a few to know one.
        for _ in count_lines(&self.window()[..end])..SAMPLE_LINES {
            end = self.line_end(end)?.1;
        }
        let buffer = self.buffer[self.start..][..end].to_owned();
        let complete = self.ended && end == self.window().len();
        let Self { line, limits, delimiter, .. } = *self;
        Ok((
            Text { decoder: None, buffer, start: 0, ended: true, line, limits, delimiter },
            complete,
        ))
    }

    /// Moves to the first line that is not blank, which there must be.
    pub(super) fn skip_blank_lines(&mut self) -> Result<(), Error> {
        loop {
            let head = self.head()?;
            if head.is_empty() {
                return Err(Error::Empty);
            }
            let blank = &head.as_bytes()[..head.len() - head.trim_ascii_start().len()];
            let lines = count_lines(blank) + u64::from(blank.len() == head.len());
            if lines == 0 {
                return Ok(());
            }
            for _ in 0..lines {
                if self.peek_line()?.is_some_and(|line| !line.trim_ascii().is_empty()) {
                    return Ok(());
                }
                self.next_line()?;
            }
        }
    }

    pub(super) fn report_encoding(&self, report: &mut Report) {
        let Some(decoder) = &self.decoder else { return };
        report.encoding = decoder.name().into();
        if decoder.is_assumed() {
            let message = format!(
                "the file is not UTF-8 and was read as windows-1252; if the labels look \
                           wrong, name its code page with {ENCODING}"
            );
            report.warn(WarningKind::Encoding, None, message);
        }
    }
}

/// The number of line ends in `bytes`.
pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .count() as u64
}
