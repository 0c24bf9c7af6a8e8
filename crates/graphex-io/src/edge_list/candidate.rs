//! What the description of a column says for and against it as an end of the edges.

use hashbrown::HashMap;

use crate::{
    cell::is_missing,
    table::{
        names,
        sample::SampleRows,
        summary::{ColumnSummary, ColumnType},
    },
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum IdKind {
    Words,
    Numbers,
    /// Values that are not ids.
    Other,
}

pub(crate) struct Candidate<'a> {
    pub(crate) at: usize,
    pub(crate) name: &'a str,
    pub(crate) kind: IdKind,
    /// What in its values or its name speaks against this column as an end.
    pub(crate) flaw: Option<&'static str>,
    /// How often each value occurs.
    pub(crate) values: HashMap<&'a str, f64>,
    /// The least and the greatest number.
    pub(crate) range: (f64, f64),
    /// A handful of values make up nearly all rows.
    pub(crate) has_few_values: bool,
    /// Equal values stand together.
    pub(crate) is_grouped: bool,
    /// Its cells follow from those of another column.
    pub(crate) follows: bool,
}

impl<'a> Candidate<'a> {
    pub(crate) fn of(
        at: usize,
        name: &'a str,
        summary: &ColumnSummary,
        body: SampleRows<'a>,
    ) -> Self {
        let (rows, range, mut values) = (body.0.len(), summary.range, HashMap::new());
        for cell in body.column(at).filter(|cell| !is_missing(cell)) {
            *values.entry(cell).or_insert(0.0) += 1.0;
        }
        let within = |low, high| low <= range.0 && range.1 <= high;
        // Such as `->`, or the `pp` of SIF.
        let is_relation =
            body.all(at, is_sign) || (rows > 4 && body.all(at, names::is_interaction));
        let (kind, flaw) = if is_relation {
            (IdKind::Other, Some("holds only signs of a relation"))
        } else if summary.kind == ColumnType::Dates {
            (IdKind::Other, Some("holds dates or times"))
        } else if summary.kind == ColumnType::Words {
            (IdKind::Words, None)
        } else if summary.kind == ColumnType::Fractions {
            (IdKind::Other, Some("holds fractions"))
        } else if at == 0 && rows > 2 && summary.numbers_the_rows() {
            (IdKind::Numbers, Some("counts up, as row numbers do"))
        } else if within(6e8, 2.2e9) || within(6e11, 2.2e12) || within(19e6, 21e6) {
            // Unix times from 1989 to 2039 in seconds or milliseconds, and dates as in 20200131.
            (IdKind::Numbers, Some("holds dates or times"))
        } else {
            (IdKind::Numbers, within(1700.0, 2100.0).then_some("holds years"))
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
    pub(crate) fn is_like_an_end(&self) -> bool {
        self.flaw.is_none() && !self.has_few_values
    }

    /// The number of values that two columns have in common.
    pub(crate) fn shared(&self, other: &Self) -> usize {
        self.values.keys().filter(|value| other.values.contains_key(*value)).count()
    }
}

pub(crate) type Pair<'a> = [&'a Candidate<'a>; 2];

pub(crate) fn positions(pair: Pair<'_>) -> [usize; 2] {
    pair.map(|column| column.at)
}

pub(crate) fn pairs<'a>(columns: &'a [Candidate<'a>]) -> impl Iterator<Item = Pair<'a>> {
    columns.iter().enumerate().flat_map(|(i, a)| columns[i + 1..].iter().map(move |b| [a, b]))
}

fn is_sign(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_punctuation())
}
