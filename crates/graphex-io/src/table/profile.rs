//! What the first rows say about one column.

use hashbrown::HashMap;

use super::{names, sample::Body};
use crate::cell::{is_date, is_id_number, is_missing, is_number, value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Words,
    Numbers,
    /// Whole numbers that seem to be something other than ids, and why.
    Seldom(&'static str),
    /// Values that are not ids, and why.
    Never(&'static str),
}

pub(super) struct Profile<'a> {
    pub(super) at: usize,
    pub(super) name: &'a str,
    pub(super) kind: Kind,
    /// How often each value occurs.
    pub(super) values: HashMap<&'a str, f64>,
    /// The least and the greatest number.
    pub(super) range: (f64, f64),
    /// A handful of values make up nearly all rows.
    pub(super) has_few_values: bool,
    /// Equal values stand together.
    pub(super) is_grouped: bool,
}

impl<'a> Profile<'a> {
    pub(super) fn of(at: usize, name: &'a str, body: Body<'a>) -> Self {
        let (rows, mut values) = (body.0.len(), HashMap::new());
        for cell in body.column(at).filter(|cell| !is_missing(cell)) {
            *values.entry(cell).or_insert(0.0) += 1.0;
        }
        let numbers: Vec<_> = values.keys().filter_map(|cell| value(cell)).collect();
        let range =
            numbers.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let within = |low, high| low <= range.0 && range.1 <= high;
        // Such as `->`, or the `pp` of SIF.
        let kind = if body.all(at, is_sign) || (rows > 4 && body.all(at, names::is_interaction)) {
            Kind::Never("holds only signs of a relation")
        } else if body.all(at, is_date) {
            Kind::Never("holds dates or times")
        } else if 10 * numbers.len() <= 9 * values.len() {
            Kind::Words
        } else if values.keys().any(|cell| is_number(cell) && !is_id_number(cell)) {
            Kind::Never("holds fractions")
        } else if at == 0 && rows > 2 && body.counts_up(at) {
            Kind::Seldom("counts up, as row numbers do")
        } else if within(1700.0, 2100.0) {
            Kind::Seldom("holds years")
        } else if within(6e8, 2.2e9) || within(6e11, 2.2e12) || within(19e6, 21e6) {
            // Unix times from 1989 to 2039 in seconds or milliseconds, and dates as in 20200131.
            Kind::Seldom("holds dates or times")
        } else {
            Kind::Numbers
        };
        // The effective number of values is the inverse of Simpson's index.
        let effective = (rows as f64).powi(2) / values.values().map(|n| n * n).sum::<f64>();
        let variety = values.len().min((2.0 * effective) as usize);
        let has_few_values = variety <= 16 && 4 * variety <= rows;
        let runs = body.0.chunk_by(|a, b| a.cell(at) == b.cell(at)).count();
        let is_grouped = runs == values.len() && runs < rows;
        Self { at, name, kind, values, range, has_few_values, is_grouped }
    }

    /// What in its values or its name speaks against this column as an end.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Seldom(why) | Kind::Never(why) => Some(why),
            _ => names::is_property(self.name).then_some("is named like a property"),
        }
    }

    /// The number of values that two columns have in common.
    pub(super) fn shared(&self, other: &Self) -> usize {
        self.values.keys().filter(|value| other.values.contains_key(*value)).count()
    }
}

fn is_sign(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_punctuation())
}
