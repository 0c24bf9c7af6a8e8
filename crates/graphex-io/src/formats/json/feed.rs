//! Decoded text for `serde_json`, held to the limits and rid of Python's `NaN` and `Infinity`.

use std::{
    cell::Cell,
    io::{self, Read},
};

use crate::{Error, source::text::Text};

#[derive(Default)]
pub(super) struct Progress {
    pub(super) line: Cell<u64>,
    /// Bytes of the current node, link or other value.
    pub(super) taken: Cell<usize>,
}

pub(super) struct JsonInput<'t, 'a> {
    text: &'t mut Text<'a>,
    progress: &'t Progress,
    /// What is left of a `null` that stands for something else.
    pending: &'static [u8],
    in_string: bool,
    is_escaped: bool,
    after_cr: bool,
    depth: usize,
}

impl<'t, 'a> JsonInput<'t, 'a> {
    pub(super) fn new(text: &'t mut Text<'a>, progress: &'t Progress) -> Self {
        progress.line.set(text.line() + 1);
        Self {
            text,
            progress,
            pending: b"",
            in_string: false,
            is_escaped: false,
            after_cr: false,
            depth: 0,
        }
    }

    fn next(&mut self) -> Result<Option<u8>, Error> {
        if let Some(&byte) = self.pending.split_off_first() {
            return Ok(Some(byte));
        }
        while self.text.window().len() < 16 && self.text.fill()? {}
        let (window, line) = (self.text.window(), self.progress.line.get());
        let Some(&byte) = window.first() else { return Ok(None) };
        let is_word = |word: &&str| window.starts_with(word.as_bytes());
        match byte {
            _ if self.is_escaped => self.is_escaped = false,
            b'"' => self.in_string = !self.in_string,
            _ if self.in_string => self.is_escaped = byte == b'\\',
            b'[' | b'{' => {
                self.depth += 1;
                self.text.limits.check_depth(self.depth, line)?;
            }
            b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                if let Some(word) = ["NaN", "Infinity", "-Infinity"].into_iter().find(is_word) {
                    self.text.advance(word.len(), 0);
                    self.pending = b"ull";
                    return Ok(Some(b'n'));
                }
            }
            _ => {}
        }
        let ends_line = u64::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
        self.after_cr = byte == b'\r';
        self.text.advance(1, ends_line);
        self.progress.line.set(line + ends_line);
        self.progress.taken.update(|taken| taken + 1);
        self.text.limits.check_line(self.progress.taken.get(), line)?;
        Ok(Some(byte))
    }
}

/// One byte at a time, which is how `serde_json` asks, so that the line is always exact.
impl Read for JsonInput<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        Ok(self.next().map_err(io::Error::other)?.map_or(0, |byte| {
            *slot = byte;
            1
        }))
    }
}
