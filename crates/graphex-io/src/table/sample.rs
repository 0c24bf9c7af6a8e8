//! The first rows of a table, from which its layout is decided.

use hashbrown::{HashMap, HashSet};

use super::row::{Dialect, Row};
use crate::{
    Error,
    cell::{is_id_number, is_missing, is_number, whole_float},
    source::text::Text,
};

/// The most rows that may stand above a header.
pub(crate) const MAX_TITLE_ROWS: usize = 30;
pub(crate) const MAX_ROWS: usize = 2000;

/// The first rows, which stay unconsumed.
pub(crate) fn rows(text: &mut Text<'_>, dialect: Dialect) -> Result<Vec<Row>, Error> {
    let (mut sample, complete) = text.sample()?;
    let (mut rows, mut row) = (Vec::new(), Row::default());
    while rows.len() < MAX_ROWS {
        match row.read(&mut sample, dialect) {
            Ok(true) => rows.push(std::mem::take(&mut row)),
            Ok(false) => break,
            // A quoted value may go on past the sample. If not, the full reading fails here too.
            Err(_) if !complete => break,
            Err(error) => return Err(error),
        }
    }
    Ok(rows)
}

/// Questions about the columns of some rows.
#[derive(Clone, Copy)]
pub(crate) struct SampleRows<'a>(pub(crate) &'a [Row]);

impl<'a> SampleRows<'a> {
    pub(crate) fn column(self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.0.iter().map(move |row| row.cell(column))
    }

    /// Whether the column has values, and all pass `test`.
    pub(crate) fn all(self, column: usize, test: fn(&str) -> bool) -> bool {
        let mut values = self.column(column).filter(|cell| !is_missing(cell)).peekable();
        values.peek().is_some() && values.all(test)
    }

    pub(crate) fn is_empty(self, column: usize) -> bool {
        self.column(column).all(str::is_empty)
    }

    /// The columns besides `ends` that hold anything.
    pub(crate) fn others(self, ends: [usize; 2]) -> impl Iterator<Item = usize> {
        let width = self.0.iter().map(Row::width).max().unwrap_or(0);
        (0..width.min(256)).filter(move |at| !ends.contains(at) && !self.is_empty(*at))
    }

    /// The number of distinct pairs of cells in two columns.
    pub(crate) fn pairs(self, a: usize, b: usize) -> usize {
        self.column(a).zip(self.column(b)).collect::<HashSet<_>>().len()
    }

    /// Whether a cell in the first column of any link always has the same cell in its second.
    pub(crate) fn determines(self, links: &[[usize; 2]]) -> bool {
        let mut seen = HashMap::new();
        let mut cells = links.iter().flat_map(|&[a, b]| self.column(a).zip(self.column(b)));
        cells.all(|(a, b)| *seen.entry(a).or_insert(b) == b)
    }

    pub(crate) fn is_text(self, column: usize) -> bool {
        self.all(column, |cell| !is_number(cell))
    }

    pub(crate) fn is_fractional(self, column: usize) -> bool {
        self.all(column, is_number) && !self.all(column, is_id_number)
    }

    /// Whether the column counts 0, 1, 2, … or 1, 2, 3, …
    pub(crate) fn counts_up(self, column: usize) -> bool {
        let values =
            || self.column(column).map(|cell| cell.parse().ok().or_else(|| whole_float(cell)));
        [0, 1].into_iter().any(|first| values().zip(first..).all(|(value, n)| value == Some(n)))
    }

    pub(crate) fn distinct(self, column: usize) -> HashSet<&'a str> {
        self.column(column).filter(|cell| !cell.is_empty()).collect()
    }

    /// The number of values that two columns have in common.
    pub(crate) fn shared(self, a: usize, b: usize) -> usize {
        self.distinct(a).intersection(&self.distinct(b)).count()
    }

    /// Whether one of the first two values of `row` that are not numbers occurs in these rows,
    /// other than in a copy of `row`.
    pub(crate) fn repeat_a_name_of(self, row: &Row) -> bool {
        row.filled().take(2).filter(|cell| !is_number(cell)).any(|name| {
            self.0.iter().any(|other| {
                other.raw != row.raw && other.cells.iter().take(4).any(|cell| cell == name)
            })
        })
    }

    /// Whether the first cell of `row` has digits, and differs from one below only in them.
    pub(crate) fn resembles(self, row: &Row) -> bool {
        let shape = |cell: &str| cell.replace(|c: char| c.is_ascii_digit(), "");
        let (name, stem) = (row.cell(0), shape(row.cell(0)));
        stem != name && self.column(0).chain(self.column(1)).any(|cell| shape(cell) == stem)
    }

    /// The commonest number of cells; of equally common ones, that which occurs first.
    pub(crate) fn width(self) -> usize {
        let mut counts = HashMap::new();
        for row in self.0 {
            *counts.entry(row.width()).or_insert(0) += 1;
        }
        self.0.iter().rev().map(Row::width).max_by_key(|width| counts[width]).unwrap_or(0)
    }
}
