//! XML events from decoded text, with line numbers and a bound on each event's size.

use std::io::{self, BufRead, Read};

use quick_xml::{
    XmlVersion,
    events::{BytesStart, Event},
};

use crate::{
    Error,
    error::one_line,
    source::text::{Text, count_lines},
};

pub(super) struct Xml<'t, 'a>(quick_xml::Reader<XmlInput<'t, 'a>>);

impl<'t, 'a> Xml<'t, 'a> {
    pub(super) fn new(text: &'t mut Text<'a>) -> Self {
        let mut reader =
            quick_xml::Reader::from_reader(XmlInput { text, taken: 0, after_cr: false });
        reader.config_mut().expand_empty_elements = true;
        Self(reader)
    }

    /// The next event, and the line on which it starts.
    pub(super) fn next<'b>(&mut self, buffer: &'b mut Vec<u8>) -> Result<(Event<'b>, u64), Error> {
        buffer.clear();
        self.0.get_mut().taken = 0;
        let line = self.0.get_ref().text.line() + 1;
        let event = self.0.read_event_into(buffer).map_err(|error| match error {
            quick_xml::Error::Io(shared) => match std::sync::Arc::try_unwrap(shared) {
                Ok(error) => error.into(),
                Err(shared) => Error::Io(io::Error::new(shared.kind(), shared)),
            },
            quick_xml::Error::Syntax(cause) if self.0.get_ref().text.window().is_empty() => {
                Error::truncated(line, format!("{cause}; download it again"))
            }
            cause => invalid(line, cause),
        })?;
        let feed = self.0.get_ref();
        feed.text.limits.check_line(feed.taken, line)?;
        Ok((event, line))
    }
}

pub(super) fn invalid(line: u64, cause: impl std::fmt::Display) -> Error {
    let cause = one_line(cause);
    Error::malformed(line, format!("the XML is not well formed ({cause}); export it again"))
}

pub(super) fn attribute(
    tag: &BytesStart<'_>,
    name: &str,
    line: u64,
) -> Result<Option<String>, Error> {
    let found = tag.try_get_attribute(name).map_err(|cause| invalid(line, cause))?;
    let value =
        found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map(String::from));
    value.transpose().map_err(|cause| invalid(line, cause))
}

pub(super) fn required(tag: &BytesStart<'_>, name: &str, line: u64) -> Result<String, Error> {
    attribute(tag, name, line)?.ok_or_else(|| {
        let element = tag.local_name().into_inner();
        Error::malformed(line, format!("this <{element}> has no `{name}`; add it"))
    })
}

struct XmlInput<'t, 'a> {
    text: &'t mut Text<'a>,
    /// Bytes consumed by the current event.
    taken: usize,
    after_cr: bool,
}

impl BufRead for XmlInput<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.limits.check_line(self.taken, self.text.line() + 1).map_err(io::Error::other)?;
        while self.text.window().is_empty() && self.text.fill().map_err(io::Error::other)? {}
        Ok(self.text.window())
    }

    fn consume(&mut self, count: usize) {
        let bytes = &self.text.window()[..count];
        let lines = count_lines(bytes) - u64::from(self.after_cr && bytes.starts_with(b"\n"));
        self.after_cr = bytes.last().map_or(self.after_cr, |&last| last == b'\r');
        self.taken += count;
        self.text.advance(count, lines);
    }
}

impl Read for XmlInput<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
