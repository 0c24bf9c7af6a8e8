//! What the first rows say about one column.

use hashbrown::HashMap;

use super::{names, sample::Body};
use crate::cell::{is_date, is_id_number, is_missing, is_number, value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Words,
    Numbers,
    RowNumbers,
    Years,
    /// Times as whole numbers.
    Stamps,
    Dates,
    Fractions,
    /// Such as `->`, or the `pp` of SIF.
    Signs,
}

pub(super) struct Profile<'a> {
    pub(super) at: usize,
    pub(super) name: &'a str,
    pub(super) kind: Kind,
    /// How often each value occurs.
    pub(super) values: HashMap<&'a str, f64>,
    /// The least and the greatest number.
    pub(super) range: (f64, f64),
    /// The number of values or, if a few make up nearly all rows, twice their effective number.
    pub(super) variety: usize,
    /// Equal values stand together.
    pub(super) is_grouped: bool,
}

impl<'a> Profile<'a> {
    pub(super) fn of(at: usize, name: &'a str, body: Body<'a>) -> Self {
        let mut values = HashMap::new();
        let cells = body.column(at).filter(|cell| !is_missing(cell));
        cells.for_each(|cell| *values.entry(cell).or_insert(0.0) += 1.0);
        let numbers = values.keys().filter_map(|cell| value(cell));
        let range = numbers.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        let within = |low, high| low <= range.0 && range.1 <= high;
        let kind = match () {
            _ if body.all(at, |cell| cell.bytes().all(|byte| byte.is_ascii_punctuation())) => {
                Kind::Signs
            }
            _ if body.all(at, names::is_interaction) && values.len() < 3 && body.0.len() > 4 => {
                Kind::Signs
            }
            _ if body.all(at, is_date) => Kind::Dates,
            _ if 10 * values.keys().filter(|cell| is_number(cell)).count() <= 9 * values.len() => {
                Kind::Words
            }
            _ if values.keys().any(|cell| is_number(cell) && !is_id_number(cell)) => {
                Kind::Fractions
            }
            _ if body.0.len() > 2 && body.counts_up(at) => Kind::RowNumbers,
            _ if within(1700.0, 2100.0) => Kind::Years,
            // Unix times from 1989 to 2039 in seconds or milliseconds, and dates as in 20200131.
            _ if values.len() > 4
                && (within(6e8, 2.2e9) || within(6e11, 2.2e12) || within(19e6, 21e6)) =>
            {
                Kind::Stamps
            }
            _ => Kind::Numbers,
        };
        let effective =
            values.values().sum::<f64>().powi(2) / values.values().map(|n| n * n).sum::<f64>();
        let variety = values.len().min((2.0 * effective) as usize);
        let runs = body.0.chunk_by(|a, b| a.cell(at) == b.cell(at)).count();
        let is_grouped = runs == values.len() && runs < body.0.len();
        Self { at, name, kind, values, range, variety, is_grouped }
    }

    /// The points against this column as an end, with the reason.
    pub(super) fn fault(&self) -> (f64, &'static str) {
        match self.kind {
            Kind::Fractions => (6.0, "holds fractions"),
            Kind::Signs => (6.0, "holds only signs of a relation"),
            Kind::Stamps | Kind::Dates => (4.0, "holds dates or times"),
            Kind::Years => (3.0, "holds years"),
            Kind::RowNumbers => (3.0, "counts up, as row numbers do"),
            _ if names::is_property(self.name) => (3.0, "is named like a property"),
            _ => (0.0, ""),
        }
    }

    pub(super) fn is_sound(&self) -> bool {
        self.fault().0 == 0.0
    }

    /// The number of values that two columns have in common.
    pub(super) fn shared(&self, other: &Self) -> usize {
        self.values.keys().filter(|value| other.values.contains_key(*value)).count()
    }

    /// The number of rows in which two unrelated columns would be equal.
    pub(super) fn chance_loops(&self, other: &Self, rows: usize) -> f64 {
        let products =
            self.values.iter().filter_map(|(value, n)| Some(n * other.values.get(value)?));
        products.sum::<f64>() / rows as f64
    }

    /// From 0 to 1, how much two columns look like draws from one set of nodes. Words seldom agree
    /// by chance. Numbers do, so theirs must agree in the main, in value or in range.
    pub(super) fn kinship(&self, other: &Self, rows: usize) -> f64 {
        let shared = self.shared(other) as f64;
        let sizes = [self, other].map(|column| column.values.len().max(1) as f64);
        let ((a, b), (c, d)) = (self.range, other.range);
        let overlap = (b.min(d) - a.max(c) + 1.0) / (b.max(d) - a.min(c) + 1.0);
        let numeric = overlap.max(shared / sizes[0].max(sizes[1])) * (rows as f64 / 16.0).min(1.0);
        match (self.kind, other.kind) {
            (Kind::Words, Kind::Words) if shared > 0.0 => {
                0.5 + 0.5 * shared / sizes[0].min(sizes[1])
            }
            (Kind::Words | Kind::Signs | Kind::Dates, _)
            | (_, Kind::Words | Kind::Signs | Kind::Dates) => shared / sizes[0].max(sizes[1]),
            (Kind::RowNumbers, _) | (_, Kind::RowNumbers) => 0.5 * numeric,
            _ => numeric,
        }
    }
}
