//! Which columns of a table hold the counts and the labels.

use crate::{
    Error, Report, WarningKind,
    cell::{is_integer, is_missing, is_number, value},
    error::{list, show},
    flags::{COLUMNS, COUNT_COLUMN, SPECTRUM},
    table::{
        names::{self, simplify},
        row::Row,
        sample::SampleRows,
    },
};

const COUNTS: [&str; 12] = [
    "count",
    "counts",
    "n",
    "abundance",
    "freq",
    "frequency",
    "individuals",
    "reads",
    "size",
    "occurrences",
    "number",
    "x",
];

pub(super) fn is_count_name(name: &str) -> bool {
    COUNTS.contains(&simplify(name).as_str())
}

pub(super) struct Table<'a> {
    pub(super) header: Option<&'a Row>,
    pub(super) body: SampleRows<'a>,
    pub(super) width: usize,
}

impl Table<'_> {
    pub(super) fn name(&self, at: usize) -> String {
        names::title(self.header, at)
    }

    fn is_distinct(&self, at: usize) -> bool {
        self.body.distinct(at).len() == self.body.0.len()
    }

    fn is_index(&self, at: usize) -> bool {
        self.header
            .is_some_and(|header| at == 0 && self.width > 1 && names::is_index(header.cell(0)))
    }

    /// The columns that hold numbers, mostly, so that a bad cell is blamed on its row.
    fn numeric(&self) -> Vec<usize> {
        let is_numeric = |&at: &usize| {
            let cells = || self.body.column(at).filter(|cell| !is_missing(cell));
            let numbers = cells().filter(|cell| is_number(cell)).count();
            numbers > 0 && 2 * numbers >= cells().count()
        };
        (0..self.width).filter(|&at| !self.is_index(at)).filter(is_numeric).collect()
    }

    /// The first column of words that tells the rows apart, or else the first other column.
    pub(super) fn labels(&self, count: usize) -> Option<usize> {
        let numeric = self.numeric();
        let others = || (0..self.width).filter(|&at| at != count && !self.body.is_empty(at));
        let words =
            || others().filter(|&at| !numeric.contains(&at) && !self.body.all(at, is_number));
        let ids = || others().find(|&at| self.is_distinct(at));
        words().find(|&at| self.is_distinct(at)).or_else(|| words().next()).or_else(ids)
    }

    pub(super) fn counts(&self, report: &mut Report) -> Result<usize, Error> {
        let (numeric, first) = (self.numeric(), self.header.unwrap_or(&self.body.0[0]));
        let name = |at: usize| self.header.map_or("", |header| header.cell(at));
        let named: Vec<_> = numeric.iter().copied().filter(|&at| is_count_name(name(at))).collect();
        let is_id = |at| simplify(name(at)).ends_with("id") || simplify(name(at)) == "rank";
        let has_words = (0..self.width)
            .any(|at| !numeric.contains(&at) && !self.is_index(at) && !self.body.is_empty(at));
        let count = match (&numeric[..], &named[..]) {
            ([], _) => return Ok(self.width.saturating_sub(1)),
            (&[count], _) => return Ok(count),
            (_, &[count]) => count,
            (&[id, count], _)
                if self.is_distinct(id)
                    && self.body.all(id, is_integer)
                    && (!has_words || id == 0 || is_id(id)) =>
            {
                count
            }
            _ => {
                let names: Vec<_> = numeric.iter().map(|&at| self.name(at)).collect();
                let message = format!(
                    "the columns {} all hold numbers; give one count on each row, or choose its \
                     column with {COUNT_COLUMN}",
                    list(&names)
                );
                return Err(Error::ambiguous(first.line, message));
            }
        };
        if let [a, b] = numeric[..]
            && !is_id(a)
            && !is_id(b)
        {
            let values: Vec<_> = self.body.column(a).map(value).collect();
            let is_spectrum = !has_words
                && (values.is_sorted() || values.iter().rev().is_sorted())
                && self.is_distinct(a);
            let read =
                format!("column {} was read as one count per species", show(&self.name(count)));
            if is_spectrum {
                let message = format!(
                    "{read}, but the file looks like a spectrum; if its rows are a frequency and a \
                     number of species, pass {SPECTRUM}"
                );
                report.advise(WarningKind::Spectrum, Some(first.line), message, [SPECTRUM]);
            } else if named.len() != 1 {
                let message = format!(
                    "{read}, and column {} as labels; {COUNT_COLUMN} chooses, and {SPECTRUM} reads \
                     frequencies and numbers of species",
                    show(&self.name(a))
                );
                report.warn(WarningKind::Layout, Some(first.line), message);
            }
        }
        Ok(count)
    }

    /// The columns of the frequency and of the number of species.
    pub(super) fn spectrum(&self) -> Result<(Option<usize>, usize), Error> {
        let filled: Vec<_> = (0..self.width).filter(|&at| !self.body.is_empty(at)).collect();
        let name = |at: usize| simplify(self.header.map_or("", |header| header.cell(at)));
        let numeric = self.numeric();
        let columns = if filled.len() == 2 { filled } else { numeric };
        match columns[..] {
            [a, b]
                if name(a).contains("species")
                    && !name(b).contains("species")
                    && !name(a).contains("per")
                    && matches!(name(b).as_str(), "frequency" | "abundance") =>
            {
                Ok((Some(b), a))
            }
            [a, b] => Ok((Some(a), b)),
            _ => {
                let first = self.header.unwrap_or(&self.body.0[0]);
                let message = format!(
                    "{} is not the two columns of a spectrum, a frequency and a number of species; \
                     choose them with {COLUMNS}, or leave out {SPECTRUM}",
                    show(&first.raw)
                );
                Err(Error::ambiguous(first.line, message))
            }
        }
    }
}
