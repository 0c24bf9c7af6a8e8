//! The tokens of GML.

use super::quoting::unescape;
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
            let end = closing_quote(rest, self.text.line() == opened);
            value.push_str(&rest[..end.unwrap_or(rest.len())].replace("\\\"", "\""));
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

/// How many quotes and tokens are looked at to find where a string ends.
const LOOKAHEAD: usize = 32;

/// GML has no quotes inside strings, but some programs write them, bare or after a backslash. So
/// a string ends at the first quote after which the line goes on as GML, or else the first bare one.
///
/// A quote after a backslash may also close a string that ends in one, such as `"C:\"`. That is
/// taken to happen only on the string's first line, and only to the first such quote.
fn closing_quote(line: &str, is_first_line: bool) -> Option<usize> {
    let quotes = || memchr::memchr_iter(b'"', line.as_bytes());
    let is_bare = |&at: &usize| !line[..at].ends_with('\\');
    let first_escaped = quotes().take(LOOKAHEAD).find(|at| !is_bare(at)).filter(|&at| {
        is_first_line && line[at + 1..].chars().next().is_none_or(|c| c.is_whitespace() || c == ']')
    });
    let mut may_close =
        quotes().take(LOOKAHEAD).filter(|at| is_bare(at) || Some(*at) == first_escaped);
    may_close.find(|&at| goes_on_as_gml(&line[at + 1..])).or_else(|| quotes().find(is_bare))
}

/// Whether the next few tokens are keys with values, and brackets.
fn goes_on_as_gml(mut rest: &str) -> bool {
    let mut wants_value = false;
    for _ in 0..6 {
        rest = rest.trim_ascii_start();
        let length = match (rest.as_bytes().first(), wants_value) {
            (None, _) => return true,
            (Some(b'#'), _) => {
                return rest.bytes().take(256).filter(|&byte| byte == b'"').count() % 2 == 0;
            }
            (Some(b']'), false) | (Some(b'['), true) => 1,
            // Another string starts where one should.
            (Some(b'"'), true) => return !rest[1..].trim_ascii().is_empty(),
            (Some(first), _) => {
                let length = rest
                    .bytes()
                    .take(256)
                    .take_while(|byte| byte.is_ascii_alphanumeric() || b"_+-.".contains(byte))
                    .count();
                let is_key = first.is_ascii_alphabetic() || *first == b'_';
                if length == 0 || rest[length..].starts_with('"') || !(wants_value || is_key) {
                    return false;
                }
                length
            }
        };
        wants_value = !wants_value && !rest.starts_with(']');
        rest = &rest[length..];
    }
    true
}
