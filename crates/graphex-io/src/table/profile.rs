//! What the first rows say about each column.

use hashbrown::HashMap;

use super::{names, sample::Body};
use crate::cell::{is_date, is_id_number, is_missing, is_number, value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Words,
    Numbers,
    /// Values that are not ids.
    Other,
}

pub(super) struct Profile<'a> {
    pub(super) at: usize,
    pub(super) name: &'a str,
    pub(super) kind: Kind,
    /// What in its values or its name speaks against this column as an end.
    pub(super) flaw: Option<&'static str>,
    /// How often each value occurs.
    pub(super) values: HashMap<&'a str, f64>,
    /// The least and the greatest number.
    pub(super) range: (f64, f64),
    /// A handful of values make up nearly all rows.
    pub(super) has_few_values: bool,
    /// Equal values stand together.
    pub(super) is_grouped: bool,
    /// Its cells follow from those of another column.
    pub(super) follows: bool,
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
        let is_relation =
            body.all(at, is_sign) || (rows > 4 && body.all(at, names::is_interaction));
        let (kind, flaw) = if is_relation {
            (Kind::Other, Some("holds only signs of a relation"))
        } else if body.all(at, is_date) {
            (Kind::Other, Some("holds dates or times"))
        } else if 10 * numbers.len() <= 9 * values.len() {
            (Kind::Words, None)
        } else if values.keys().any(|cell| is_number(cell) && !is_id_number(cell)) {
            (Kind::Other, Some("holds fractions"))
        } else if at == 0 && rows > 2 && body.counts_up(at) {
            (Kind::Numbers, Some("counts up, as row numbers do"))
        } else if within(6e8, 2.2e9) || within(6e11, 2.2e12) || within(19e6, 21e6) {
            // Unix times from 1989 to 2039 in seconds or milliseconds, and dates as in 20200131.
            (Kind::Numbers, Some("holds dates or times"))
        } else {
            (Kind::Numbers, within(1700.0, 2100.0).then_some("holds years"))
        };
        let flaw = flaw.or(names::is_property(name).then_some("is named like a property"));
        // The effective number of values is the inverse of Simpson's index.
        let effective = (rows as f64).powi(2) / values.values().map(|n| n * n).sum::<f64>();
        let variety = values.len().min((2.0 * effective) as usize);
        let has_few_values = variety <= 16 && 4 * variety <= rows;
        let runs = body.0.chunk_by(|a, b| a.cell(at) == b.cell(at)).count();
        let is_grouped = runs == values.len() && runs < rows;
        Self { at, name, kind, flaw, values, range, has_few_values, is_grouped, follows: false }
    }

    /// Whether nothing speaks against this column as an end.
    pub(super) fn is_like_an_end(&self) -> bool {
        self.flaw.is_none() && !self.has_few_values
    }

    /// The number of values that two columns have in common.
    pub(super) fn shared(&self, other: &Self) -> usize {
        self.values.keys().filter(|value| other.values.contains_key(*value)).count()
    }
}

pub(super) type Pair<'a> = [&'a Profile<'a>; 2];

pub(super) fn positions(pair: Pair<'_>) -> [usize; 2] {
    pair.map(|column| column.at)
}

pub(super) fn pairs<'a>(columns: &'a [Profile<'a>]) -> impl Iterator<Item = Pair<'a>> {
    columns.iter().enumerate().flat_map(|(i, a)| columns[i + 1..].iter().map(move |b| [a, b]))
}

fn is_sign(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_punctuation())
}
