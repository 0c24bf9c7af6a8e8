//! Gives equal labels equal keys.
//!
//! With millions of labels, each look-up waits on main memory. The table is open-addressed here,
//! and not `hashbrown`'s, so that a batch can fetch all its slots at once and the waits overlap.

use std::{hash::BuildHasher, hint::black_box};

use hashbrown::DefaultHashBuilder;

use super::keys::{FIRST_TEXT, Texts, is_plain_number};
use crate::{Error, memory::MemoryWatch};

/// Labels up to this length lie whole in their slots.
const SHORT: usize = 11;
/// Marks the `tail` of a longer label.
const LONG: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// A short label's first eight bytes, or a long one's offset in the texts above 24 bits of
    /// its length.
    head: u64,
    /// A short label's other bytes and its length, or [`LONG`] and 31 bits of the hash.
    tail: u32,
    /// Zero in an empty slot.
    key: u32,
}

/// A label made ready for the table.
#[derive(Clone, Copy)]
struct Probe<'a> {
    label: &'a str,
    hash: usize,
    /// Its key is set if the label is a number that is its own key.
    slot: Slot,
}

#[derive(Default)]
pub(crate) struct Interner {
    pub(crate) texts: Texts,
    /// A power of two of them, at most half full.
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
    watch: MemoryWatch,
}

const LENGTH_BITS: u32 = 24;
const MAX_LENGTH: usize = (1 << LENGTH_BITS) - 1;

impl Interner {
    pub(crate) fn key(&mut self, label: &str) -> u32 {
        self.reserve(1);
        self.resolve(self.probe(label))
    }

    /// Appends the key of each label to `keys`.
    pub(crate) fn keys(&mut self, labels: &[&str], keys: &mut Vec<u32>) {
        self.reserve(labels.len());
        let mut probes = Vec::with_capacity(labels.len());
        for label in labels {
            probes.push(self.probe(label));
        }
        let home = |probe: &Probe<'_>| &self.slots[probe.hash & (self.slots.len() - 1)];
        black_box(probes.iter().fold(0, |sum, probe| sum ^ home(probe).key));
        let long = probes.iter().filter(|probe| probe.slot.tail >= LONG).map(home);
        // A comparison loads 32 bytes, which may lie in two cache lines.
        let byte = |at: u64| self.texts.bytes().get(at as usize).copied().unwrap_or(0);
        let starts = long.map(|slot| slot.head >> LENGTH_BITS);
        black_box(starts.fold(0, |sum, at| sum ^ byte(at) ^ byte(at + 31)));
        for probe in probes {
            keys.push(self.resolve(probe));
        }
    }

    pub(crate) fn into_texts(self) -> Texts {
        self.texts
    }

    /// Checks that there is memory for more labels, and for `others` nodes that are not here.
    pub(crate) fn check_memory(&mut self, others: usize) -> Result<(), Error> {
        let count = self.texts.len();
        self.watch.check(
            self.texts.bytes().len() + 64 * count + 32 * others,
            count.max(others),
            "labels",
        )
    }

    #[inline(always)]
    fn probe<'a>(&self, label: &'a str) -> Probe<'a> {
        let bytes = label.as_bytes();
        if is_plain_number(label)
            && let Ok(number @ ..FIRST_TEXT) = label.parse()
        {
            return Probe {
                label,
                hash: 0,
                slot: Slot { key: FIRST_TEXT | number, ..Slot::default() },
            };
        }
        if bytes.len() > SHORT {
            let hash = self.hasher.hash_one(label);
            let slot = Slot { head: 0, tail: LONG | (hash >> 33) as u32, key: 0 };
            return Probe { label, hash: hash as usize, slot };
        }
        // Three loads that overlap cover 4 to 11 bytes with no branch on the length.
        let middle = &bytes[bytes.len().saturating_sub(4).min(4)..];
        let (head, rest) = match (bytes.first_chunk(), middle.first_chunk(), bytes.last_chunk()) {
            (Some(&first), Some(&middle), Some(&last)) => {
                let [first, middle, last] = [first, middle, last].map(u32::from_le_bytes);
                (u64::from(first) << 32 | u64::from(middle), last >> 8)
            }
            _ => (bytes.iter().fold(0, |head, &byte| head << 8 | u64::from(byte)), 0),
        };
        let tail = rest | (bytes.len() as u32) << 24;
        Probe {
            label,
            hash: self.hasher.hash_one((head, tail)) as usize,
            slot: Slot { head, tail, key: 0 },
        }
    }

    #[inline(always)]
    fn resolve(&mut self, probe: Probe<'_>) -> u32 {
        if probe.slot.key != 0 {
            return probe.slot.key - FIRST_TEXT;
        }
        let at = self.find(probe);
        if self.slots[at].key == 0 {
            self.slots[at] = filled(probe, self.texts.len(), self.texts.bytes().len());
            self.texts.push(probe.label);
        }
        self.slots[at].key
    }

    /// The label's slot, or the empty one where it belongs.
    #[inline(always)]
    fn find(&self, Probe { label, hash, slot: wanted }: Probe<'_>) -> usize {
        let is_same = |slot: Slot| match (wanted.tail, slot.head as usize & MAX_LENGTH) {
            (..LONG, _) => slot.head == wanted.head,
            (_, MAX_LENGTH) => self.texts.label(slot.key) == label,
            (_, length) => {
                &self.texts.bytes()[(slot.head >> LENGTH_BITS) as usize..][..length]
                    == label.as_bytes()
            }
        };
        let mask = self.slots.len() - 1;
        let mut at = hash & mask;
        loop {
            let slot = self.slots[at];
            if slot.key == 0 || (slot.tail == wanted.tail && is_same(slot)) {
                return at;
            }
            at = (at + 1) & mask;
        }
    }

    #[inline]
    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.texts.len() + more);
        if needed > self.slots.len() {
            self.rebuild(needed.next_power_of_two().max(16));
        }
    }

    #[cold]
    fn rebuild(&mut self, size: usize) {
        let mut slots = std::mem::take(&mut self.slots);
        slots.clear();
        slots.resize(size, Slot::default());
        let mut offset = 0;
        for start in (0..self.texts.len()).step_by(64) {
            let indices = start..self.texts.len().min(start + 64);
            let probes: Vec<_> = indices.map(|index| self.probe(self.texts.get(index))).collect();
            black_box(probes.iter().fold(0, |sum, probe| sum ^ slots[probe.hash & (size - 1)].key));
            for (index, probe) in (start..).zip(probes) {
                let mut at = probe.hash & (size - 1);
                while slots[at].key != 0 {
                    at = (at + 1) & (size - 1);
                }
                slots[at] = filled(probe, index, offset);
                offset += probe.label.len();
            }
        }
        self.slots = slots;
    }
}

/// The slot of the text with this index and offset.
fn filled(Probe { label, slot, .. }: Probe<'_>, index: usize, offset: usize) -> Slot {
    let place = (offset as u64) << LENGTH_BITS | label.len().min(MAX_LENGTH) as u64;
    let head = if slot.tail < LONG { slot.head } else { place };
    Slot { head, key: FIRST_TEXT | index as u32, ..slot }
}
