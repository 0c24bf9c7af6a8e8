//! The edges of a file as they are read.

use std::ops::{Deref, DerefMut};

use graphex::Node;

use crate::{Error, memory, preview::PREVIEW_ROWS};

/// Below this many edges, repeats are not worth looking for.
const FEW: usize = 1 << 20;

/// A list that fails cleanly when memory runs out, and that does not grow with mere repeats.
/// The first few edges stay first.
#[derive(Default)]
pub(crate) struct Edges {
    list: Vec<[Node; 2]>,
    /// What the first edges of the list count for. Each later one counts once.
    counts: Vec<u64>,
    /// The number of rows that were merged into others, and so are not in the list.
    merged: usize,
    /// The number of rows whose count is zero.
    zeros: usize,
}

pub(crate) fn as_integer(&[a, b]: &[Node; 2]) -> u64 {
    u64::from(u32::from(b)) << 32 | u64::from(u32::from(a))
}

impl Edges {
    /// How many edges were pushed.
    pub(crate) fn rows(&self) -> usize {
        self.list.len() + self.merged
    }

    #[inline]
    pub(crate) fn push(&mut self, edge: [Node; 2]) -> Result<(), Error> {
        if self.list.len() == self.list.capacity() {
            self.make_room()?;
        }
        self.list.push(edge);
        Ok(())
    }

    /// Adds a row that stands for `count` interactions.
    pub(crate) fn push_counted(&mut self, edge: [Node; 2], count: u64) -> Result<(), Error> {
        self.push(edge)?;
        let short = |_| Error::Memory { what: format!("more than {} counts", self.list.len()) };
        self.counts.try_reserve(self.list.len() - self.counts.len()).map_err(short)?;
        self.counts.resize(self.list.len() - 1, 1);
        self.counts.push(count);
        self.zeros += usize::from(count == 0);
        Ok(())
    }

    /// Each distinct ordered pair with the sum of its counts, in order. This reorders the list.
    pub(crate) fn totals(&mut self) -> Result<Vec<([Node; 2], u64)>, Error> {
        let (counted, single) = self.list.split_at_mut(self.counts.len());
        single.sort_unstable_by_key(as_integer);
        let runs = single.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        let length = counted.len() + runs.clone().count();
        memory::ensure(24 * length, || format!("the counts of {length} pairs"))?;
        let mut totals = Vec::with_capacity(length);
        totals.extend(counted.iter().copied().zip(self.counts.iter().copied()).chain(runs));
        totals.sort_unstable();
        totals.dedup_by(|later, kept| {
            (later.0 == kept.0).then(|| kept.1 = kept.1.saturating_add(later.1)).is_some()
        });
        Ok(totals)
    }

    /// Removes the rows whose count is zero, and says how many they were.
    pub(crate) fn remove_zeros(&mut self) -> usize {
        let rows = self.rows() - self.zeros;
        let mut counts = self.counts.iter();
        self.list.retain(|_| counts.next() != Some(&0));
        self.counts.retain(|&count| count > 0);
        self.merged = rows - self.list.len();
        std::mem::take(&mut self.zeros)
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), Error> {
        if self.list.len() >= FEW && self.is_mostly_repeats() {
            let (rows, zeros) = (self.rows(), self.zeros);
            let first: Vec<_> = (0..PREVIEW_ROWS).map(|_| self.remove_first()).collect();
            let totals = self.totals()?;
            self.list.clear();
            self.counts.clear();
            for (edge, count) in first.into_iter().chain(totals) {
                self.list.push(edge);
                self.counts.push(count);
            }
            self.zeros = zeros;
            self.merged = rows - self.list.len();
        }
        let count = self.list.len();
        let short = |_| Error::Memory { what: format!("more than {count} edges") };
        self.list.try_reserve(count.max(64)).map_err(short)
    }

    /// Estimates the number of distinct edges from those whose hash is among the lowest 1/1024.
    fn is_mostly_repeats(&self) -> bool {
        let hashes = self.list.iter().map(|edge| {
            let mixed = (as_integer(edge) ^ 0x5555).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mut sample = hashbrown::HashSet::new();
        hashes.filter(|hash| hash >> 54 == 0).for_each(|hash| _ = sample.insert(hash));
        sample.len() * 1024 < self.list.len() / 8
    }

    pub(crate) fn remove_first(&mut self) -> ([Node; 2], u64) {
        let count = if self.counts.is_empty() { 1 } else { self.counts.remove(0) };
        self.zeros -= usize::from(count == 0);
        (self.list.remove(0), count)
    }

    pub(crate) fn into_list(self) -> Vec<[Node; 2]> {
        self.list
    }
}

impl Deref for Edges {
    type Target = [[Node; 2]];

    fn deref(&self) -> &Self::Target {
        &self.list
    }
}

impl DerefMut for Edges {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.list
    }
}
