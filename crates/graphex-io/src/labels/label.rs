use std::{fmt, ops::Deref};

/// One node's label. It dereferences to `str`, and allocates nothing.
#[derive(Clone, Copy)]
pub struct Label<'a>(Repr<'a>);

#[derive(Clone, Copy)]
enum Repr<'a> {
    Text(&'a str),
    Digits { bytes: [u8; 10], len: usize },
}

impl<'a> Label<'a> {
    pub(crate) fn text(text: &'a str) -> Self {
        Self(Repr::Text(text))
    }

    pub(crate) fn number(number: u32) -> Self {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number).as_bytes();
        let mut bytes = [0; 10];
        bytes[..digits.len()].copy_from_slice(digits);
        Self(Repr::Digits { bytes, len: digits.len() })
    }

    /// The label's text.
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Text(text) => text,
            Repr::Digits { bytes, len } => {
                str::from_utf8(&bytes[..*len]).expect("digits are ASCII")
            }
        }
    }
}

impl Deref for Label<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Label<'_> {
    fn as_ref(&self) -> &str {
        self
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Label<'_> {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl Eq for Label<'_> {}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
