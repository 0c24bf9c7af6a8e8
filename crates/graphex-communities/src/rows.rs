//! A list of short lists, held in one allocation.

use crm_numerics::counting::counts_to_starts;
use std::ops::Index;

/// The rows of a sparse matrix, or the neighbours of each node.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows<T> {
    /// Where each row starts, and where the last ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Rows<T> {
    /// Sorts items into the rows that they name, keeping their order within a row.
    pub(crate) fn grouped(rows: usize, items: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut starts = vec![0; rows + 1];
        items.clone().for_each(|(row, _)| starts[row] += 1);
        counts_to_starts(&mut starts);
        let (mut next, mut sorted) = (starts.clone(), vec![T::default(); starts[rows]]);
        for (row, item) in items {
            sorted[next[row]] = item;
            next[row] += 1;
        }
        Self { starts, items: sorted }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len());
    }

    pub(crate) fn shrunk(mut self) -> Self {
        self.starts.shrink_to_fit();
        self.items.shrink_to_fit();
        self
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// The items of all rows.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.starts[row]..self.starts[row + 1]]
    }
}

/// Sums by key, for keys below a bound, that are emptied in time linear in the keys used.
#[derive(Debug)]
pub(crate) struct Tally {
    sums: Vec<f64>,
    keys: Vec<usize>,
}

impl Tally {
    pub(crate) fn new(keys: usize) -> Self {
        Self { sums: vec![0.0; keys], keys: Vec::new() }
    }

    /// Adds an amount, if it is positive.
    #[inline]
    pub(crate) fn add(&mut self, key: usize, amount: f64) {
        if amount > 0.0 {
            if self.sums[key] == 0.0 {
                self.keys.push(key);
            }
            self.sums[key] += amount;
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: usize) -> f64 {
        self.sums[key]
    }

    /// Takes out each key with its sum, in the order first added. It must be run to its end.
    #[inline]
    pub(crate) fn drain(&mut self) -> impl Iterator<Item = (usize, f64)> {
        self.keys.drain(..).map(|key| (key, std::mem::take(&mut self.sums[key])))
    }
}
