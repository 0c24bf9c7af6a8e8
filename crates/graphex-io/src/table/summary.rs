//! The description of a column: its type, its range and its distinct values.

use super::cells::{BLANK, CellTable, Entry};
use crate::cell::{is_date, is_id_number};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ColumnType {
    Dates,
    /// A tenth or more of its distinct values are not numbers, or it has no values.
    Words,
    WholeNumbers,
    Fractions,
}

pub(crate) struct ColumnSummary {
    pub(crate) kind: ColumnType,
    /// The number of cells that are not missing.
    pub(crate) filled: usize,
    /// The number of cells that hold words, and so could not be entries of a matrix.
    pub(crate) words: usize,
    pub(crate) numbers: usize,
    /// The number of cells that could be counts: whole numbers that are not negative.
    pub(crate) counts: usize,
    /// The number of cells that are zero, false or missing.
    pub(crate) absences: usize,
    pub(crate) ones: usize,
    /// The least and the greatest number.
    pub(crate) range: (f64, f64),
    /// The number of distinct cells, blanks aside.
    pub(crate) distinct: usize,
    /// Every row has a cell, and no two have the same.
    pub(crate) is_distinct: bool,
    /// Its cells are numbers that only rise or only fall.
    pub(crate) is_sorted: bool,
    /// Each cell is one more than the cell above.
    pub(crate) counts_up: bool,
}

impl ColumnSummary {
    pub(crate) fn of(table: &CellTable, at: usize) -> Self {
        let mut keys: Vec<_> =
            table.runs(at).map(|run| run.1).filter(|&key| key != BLANK).collect();
        keys.sort_unstable();
        keys.dedup();
        let cells = |holds: fn(Entry) -> bool| {
            let runs = table.runs(at).filter(|run| holds(table.entry(run.1)));
            runs.map(|(rows, _)| rows.len()).sum::<usize>()
        };
        let number = |key| match table.entry(key) {
            Entry::Number(number) => Some(number),
            _ => None,
        };
        let numbers = cells(|entry| matches!(entry, Entry::Number(_)));
        let values = || table.runs(at).filter_map(|run| number(run.1));
        let range = values().fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        let (is_distinct, are_numbers) = (keys.len() == table.height(), numbers == table.height());
        let distinct = keys.len();

        keys.retain(|&key| table.entry(key) != Entry::Missing);
        let numeric = || keys.iter().filter(|&&key| number(key).is_some());
        let kind = if !keys.is_empty() && keys.iter().all(|&key| is_date(&table.text(key))) {
            ColumnType::Dates
        } else if 10 * numeric().count() <= 9 * keys.len() {
            ColumnType::Words
        } else if numeric().all(|&key| is_id_number(&table.text(key))) {
            ColumnType::WholeNumbers
        } else {
            ColumnType::Fractions
        };
        Self {
            kind,
            filled: cells(|entry| entry != Entry::Missing),
            words: cells(|entry| entry == Entry::Word),
            numbers,
            counts: cells(
                |entry| matches!(entry, Entry::Number(x) if x >= 0.0 && x.fract() == 0.0),
            ),
            absences: cells(|entry| entry == Entry::Missing || entry.value() == Some(0.0)),
            ones: cells(|entry| entry.value() == Some(1.0)),
            range,
            distinct,
            is_distinct,
            is_sorted: are_numbers
                && (values().is_sorted() || values().is_sorted_by(|a, b| a >= b)),
            counts_up: are_numbers
                && is_distinct
                && range.0.fract() == 0.0
                && values().zip(0..).all(|(value, step)| value == range.0 + f64::from(step)),
        }
    }

    /// Whether most of its cells are words.
    pub(crate) fn is_text(&self) -> bool {
        2 * self.words > self.filled
    }

    /// Whether it counts 0, 1, 2, … or 1, 2, 3, …
    pub(crate) fn numbers_the_rows(&self) -> bool {
        self.counts_up && matches!(self.range.0, 0.0 | 1.0)
    }
}
