use std::{cmp::Reverse, fmt};

use crate::error::escape_controls;

/// The number of rows that a preview shows.
pub(crate) const PREVIEW_ROWS: usize = 5;

/// A glimpse of what was read, in which a misreading is easy to see.
///
/// It displays its largest nodes or species, as in `Total (4,120), Apis (31), Bombus (12)`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Preview {
    /// The three nodes with the most edges or the three commonest species, each with that number.
    /// Empty if the species have no labels.
    pub largest: Vec<(String, u64)>,
    /// What each cell of the rows was taken for, such as `species` and `count`.
    pub headings: Vec<String>,
    /// The first five edges, species or bins of a spectrum, as they were understood.
    pub rows: Vec<Vec<String>>,
}

impl Preview {
    pub(crate) fn new(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        let headings = headings.iter().map(ToString::to_string).collect();
        Self { largest: Vec::new(), headings, rows: rows.take(PREVIEW_ROWS).collect() }
    }

    /// Keeps the largest of these sizes. Of equal ones it keeps the first.
    pub(crate) fn with_largest(self, sizes: &[u64], label: impl Fn(usize) -> String) -> Self {
        let mut best = Vec::with_capacity(4);
        for (index, &size) in sizes.iter().enumerate().filter(|entry| *entry.1 > 0) {
            if best.len() < 3 || Reverse(size) < best.last().map_or(Reverse(0), |&(last, _)| last) {
                best.push((Reverse(size), index));
                best.sort_unstable();
                best.truncate(3);
            }
        }
        let largest = best.into_iter().map(|(size, index)| (label(index), size.0)).collect();
        Self { largest, ..self }
    }
}

impl fmt::Display for Preview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (label, size)) in self.largest.iter().enumerate() {
            let mut digits = size.to_string();
            for at in (1..digits.len()).rev().skip(2).step_by(3) {
                digits.insert(at, ',');
            }
            let shown = &label[..label.floor_char_boundary(60)];
            let cut = if shown.len() < label.len() { "…" } else { "" };
            let comma = if index > 0 { ", " } else { "" };
            write!(f, "{comma}{}{cut} ({digits})", escape_controls(shown))?;
        }
        Ok(())
    }
}
