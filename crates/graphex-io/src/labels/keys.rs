//! A label as 32 bits: a plain number below 2³¹ is its own key, and any other label is
//! [`FIRST_TEXT`] plus its place in a table.

use super::label::Label;

pub(crate) const FIRST_TEXT: u32 = 1 << 31;

/// Whether `label` is digits with no leading zero, so that its value gives its spelling back.
pub(crate) fn is_plain_number(label: &str) -> bool {
    matches!(label.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
        && label.bytes().all(|byte| byte.is_ascii_digit())
}

/// Strings stored end to end.
#[derive(Debug, Clone, Default)]
pub(crate) struct Texts {
    bytes: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The strings, joined.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.bytes.as_bytes()
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.bytes[start..self.ends[index]]
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(crate) fn push(&mut self, text: &str) {
        self.bytes.push_str(text);
        self.ends.push(self.bytes.len());
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    pub(crate) fn label(&self, key: u32) -> Label<'_> {
        match key.checked_sub(FIRST_TEXT) {
            Some(index) => Label::text(self.get(index as usize)),
            None => Label::number(key),
        }
    }
}
