//! The edges of a file as they are read.

use std::ops::{Deref, DerefMut};

use graphex::Node;

use crate::Error;

/// Below this many edges, repeats are not worth looking for.
const FEW: usize = 1 << 20;

/// A list that fails cleanly when memory runs out, and that does not grow with mere repeats.
/// The first edge stays first.
#[derive(Default)]
pub(crate) struct Edges {
    list: Vec<[Node; 2]>,
    dropped: usize,
}

pub(crate) fn as_integer(&[a, b]: &[Node; 2]) -> u64 {
    u64::from(u32::from(b)) << 32 | u64::from(u32::from(a))
}

impl Edges {
    /// How many edges were pushed.
    pub(crate) fn rows(&self) -> usize {
        self.list.len() + self.dropped
    }

    #[inline]
    pub(crate) fn push(&mut self, edge: [Node; 2]) -> Result<(), Error> {
        if self.list.len() == self.list.capacity() {
            self.make_room()?;
        }
        self.list.push(edge);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), Error> {
        if self.list.len() >= FEW && self.is_mostly_repeats() {
            let (rows, first) = (self.rows(), self.list.swap_remove(0));
            self.list.sort_unstable_by_key(as_integer);
            self.list.dedup();
            self.list.insert(0, first);
            self.dropped = rows - self.list.len();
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

    pub(crate) fn remove_first(&mut self) {
        self.list.remove(0);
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
