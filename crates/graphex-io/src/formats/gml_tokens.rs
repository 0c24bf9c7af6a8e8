//! The tokens of GML.

use std::borrow::Cow;

use crate::{Error, source::text::Text};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    Open,
    Close,
    /// A key or a number.
    Word,
    Quoted,
}

pub(super) struct Tokens<'t, 'a> {
    pub(super) text: &'t mut Text<'a>,
    line: String,
    at: usize,
}

impl<'t, 'a> Tokens<'t, 'a> {
    pub(super) fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, line: String::new(), at: 0 }
    }

    fn next_line(&mut self) -> Result<bool, Error> {
        self.line.clear();
        self.at = 0;
        let Some(line) = self.text.next_line()? else { return Ok(false) };
        self.line.extend([line.text, line.ending]);
        Ok(true)
    }

    /// The next token, with its text put in `value`.
    pub(super) fn next(&mut self, value: &mut String) -> Result<Option<Token>, Error> {
        value.clear();
        loop {
            let rest = self.line[self.at..].trim_ascii_start();
            self.at = self.line.len() - rest.len();
            let (token, length) = match rest.as_bytes().first() {
                None | Some(b'#') => match self.next_line()? {
                    true => continue,
                    false => return Ok(None),
                },
                Some(b'"') => return self.quoted(value).map(|()| Some(Token::Quoted)),
                Some(b'[') => (Token::Open, 1),
                Some(b']') => (Token::Close, 1),
                Some(_) => {
                    let end = rest.find(|c: char| c.is_ascii_whitespace() || "[]\"".contains(c));
                    (Token::Word, end.unwrap_or(rest.len()))
                }
            };
            value.push_str(&rest[..length]);
            self.at += length;
            return Ok(Some(token));
        }
    }

    fn quoted(&mut self, value: &mut String) -> Result<(), Error> {
        let opened = self.text.line();
        self.at += 1;
        loop {
            let rest = &self.line[self.at..];
            let end = rest.find('"');
            value.push_str(&rest[..end.unwrap_or(rest.len())]);
            self.text.limits.check_line(value.len(), opened)?;
            if let Some(end) = end {
                self.at += end + 1;
                if value.contains('&') {
                    *value = unescape(value);
                }
                return Ok(());
            }
            if !self.next_line()? {
                return Err(Error::truncated(
                    opened,
                    "a quote opens here and never closes; download it again",
                ));
            }
        }
    }
}

/// Resolves XML's character references. Any other `&` is text, as in `AT&T`.
fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let reference = part.split_once(';').and_then(|(name, rest)| {
            let resolved = quick_xml::escape::unescape(&format!("&{name};")).map(Cow::into_owned);
            Some(resolved.ok()? + rest)
        });
        plain.push_str(&reference.unwrap_or_else(|| format!("&{part}")));
    }
    plain
}
