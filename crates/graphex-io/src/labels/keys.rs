//! A label as 32 bits: a plain number below 2³¹ is its own key, and any other label is
//! [`FIRST_TEXT`] plus its place in a table.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Label;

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

/// A label's length and first bytes. Kept in the table, it spares short labels two cache misses.
type Prefix = [u8; 12];

fn prefix(label: &str) -> Prefix {
    let mut prefix = [label.len().min(255) as u8; 12];
    prefix[1..].iter_mut().zip(label.bytes()).for_each(|(slot, byte)| *slot = byte);
    prefix
}

/// Gives equal labels equal keys.
#[derive(Default)]
pub(crate) struct Interner {
    pub(crate) texts: Texts,
    table: HashTable<(Prefix, u32)>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    pub(crate) fn key(&mut self, label: &str) -> u32 {
        if is_plain_number(label)
            && let Ok(number @ ..FIRST_TEXT) = label.parse()
        {
            return number;
        }
        let Self { texts, table, hasher } = self;
        let (prefix, is_whole) = (prefix(label), label.len() < size_of::<Prefix>());
        let entry = table.entry(
            hasher.hash_one(label),
            |&(other, index)| other == prefix && (is_whole || texts.get(index as usize) == label),
            |&(_, index)| hasher.hash_one(texts.get(index as usize)),
        );
        let entry = entry.or_insert_with(|| {
            texts.push(label);
            (prefix, texts.len() as u32 - 1)
        });
        FIRST_TEXT | entry.get().1
    }
}
