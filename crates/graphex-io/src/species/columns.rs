//! What a table's description says about where its species and its counts are.

use super::spectrum;
use crate::{
    Argument, Axis, Error, Report,
    cell::is_number,
    flags::{SPECIES_IN_COLUMNS, SPECIES_IN_ROWS, SPECTRUM},
    options::Options,
    table::{
        cells::CellTable,
        matrix::{Matrix, kept_columns},
        names,
        summary::ColumnType,
    },
};

/// With fewer rows than this, counts may well run 1, 2, 3 or all lie near 2000.
const TELLING_ROWS: usize = 5;

/// The columns of a table, sorted by what they could hold.
pub(super) struct ColumnRoles<'a> {
    pub(super) table: &'a CellTable,
    pub(super) options: &'a Options,
    /// All but those that the options drop.
    pub(super) kept: Vec<usize>,
    /// Those that hold numbers, mostly, so that a bad cell is blamed on its row.
    pub(super) numeric: Vec<usize>,
    /// The numeric ones that could be counts: whole numbers that are not ids, years or the like.
    pub(super) counts: Vec<usize>,
    /// Those that hold words, or are named for species.
    pub(super) labels: Vec<usize>,
}

impl<'a> ColumnRoles<'a> {
    pub(super) fn of(table: &'a CellTable, options: &'a Options) -> Result<Self, Error> {
        let kept = kept_columns(table, options)?;
        let taken = [&options.sum_by, &options.label_column, &options.sample_column];
        let taken = taken.into_iter().flatten().map(|column| table.find(column));
        let taken = taken.collect::<Result<Vec<_>, _>>()?;
        let is_numeric = |&at: &usize| {
            let summary = table.summary(at);
            let is_free = !table.is_row_names(at) && !taken.contains(&at);
            is_free && summary.numbers > 0 && 2 * summary.numbers >= summary.filled
        };
        let numeric: Vec<_> = kept.iter().copied().filter(is_numeric).collect();
        // Species may go by numbers, in one column that is named for them.
        let is_named = |&at: &usize| {
            let name = table.name(at);
            names::species_sign(name) > 0
                && !names::mentions_counts(name)
                && !name.contains(|c: char| c.is_ascii_digit())
        };
        let named: Vec<_> = kept.iter().copied().filter(is_named).take(3).collect();
        let is_code = |at| kept.len() < 12 && named == [at];
        let may_count = |&at: &usize| {
            let (summary, name) = (table.summary(at), table.name(at));
            let are_years = summary.range.0 >= 1700.0 && summary.range.1 <= 2100.0;
            if table.height() >= TELLING_ROWS && (summary.counts_up || are_years) {
                false
            } else if names::mentions_counts(name) {
                2 * summary.counts >= summary.filled
            } else {
                10 * summary.counts >= 9 * summary.filled
                    && !names::is_covariate(name)
                    && !is_code(at)
            }
        };
        let counts = numeric.iter().copied().filter(may_count).collect();
        let is_label = |&at: &usize| {
            let summary = table.summary(at);
            is_code(at)
                || (summary.distinct > 0
                    && summary.numbers < summary.filled.max(1)
                    && !is_numeric(&at))
        };
        let labels = kept.iter().copied().filter(is_label).collect();
        Ok(Self { table, options, kept, numeric, counts, labels })
    }

    /// How much a column looks like the names of species, by its own name and by its cells. It is
    /// negative for the names of samples or records.
    pub(super) fn species_score(&self, at: usize) -> i32 {
        let cells = self.table.runs(at).map(|run| self.table.text(run.1).to_string());
        let is_date = self.table.summary(at).kind == ColumnType::Dates;
        2 * names::species_sign(self.table.name(at)) + labels_score(cells) - i32::from(is_date)
    }

    /// The column most like the names of species, among those that pass `test`. Of equals it is the
    /// one with the most distinct cells, and then the first.
    fn likeliest_labels(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        let rank = |&at: &usize| (self.species_score(at), self.table.summary(at).distinct);
        self.labels.iter().copied().filter(|&at| test(at)).rev().max_by_key(rank)
    }

    /// The labels that go with these counts: words that tell the rows apart, any words, or ids.
    pub(super) fn labels_for(&self, counts: usize) -> Option<usize> {
        let is_distinct = |at: usize| at != counts && self.table.summary(at).is_distinct;
        let words = || self.labels.iter().copied().filter(|at| !self.numeric.contains(at));
        (words().find(|&at| is_distinct(at)))
            .or_else(|| self.likeliest_labels(|at| at != counts && !self.numeric.contains(&at)))
            .or_else(|| self.kept.iter().copied().find(|&at| is_distinct(at)))
    }

    /// A column that names species, some of them on several rows, and that is more like their names
    /// than the column `rival` is.
    pub(super) fn repeated_species(&self, rival: Option<usize>) -> Option<usize> {
        let repeats = |at: usize| {
            let summary = self.table.summary(at);
            Some(at) != rival && summary.distinct < summary.filled && !self.counts.contains(&at)
        };
        let found = self.likeliest_labels(repeats)?;
        let least = rival.map_or(0, |at| self.species_score(at).max(-1) + 1);
        (self.species_score(found) >= least).then_some(found)
    }

    /// Whether a column's name or its values are those of counts, which unlike lengths and weights
    /// are often 0 or 1.
    pub(super) fn is_like_counts(&self, at: usize) -> bool {
        let name = self.table.name(at);
        self.is_often_small(at) || name.is_empty() || names::mentions_counts(name)
    }

    fn is_often_small(&self, at: usize) -> bool {
        let summary = self.table.summary(at);
        let small = summary.ones + summary.absences - (self.table.height() - summary.filled);
        10 * small >= summary.filled
    }

    /// The only column that holds rare species, where the others are lengths, positions or the like.
    fn only_rare(&self) -> Option<usize> {
        let used =
            || self.counts.iter().copied().filter(|&at| self.table.summary(at).range.1 > 1.0);
        let is_measure = |at: usize| self.table.summary(at).range.0 > 20.0;
        let found = used().find(|&at| self.is_often_small(at))?;
        let has_measures = used().count() > 1 && self.table.height() >= TELLING_ROWS;
        (has_measures && used().all(|at| at == found || is_measure(at))).then_some(found)
    }

    /// The options that read a table with several rows for each species. They sum a column that
    /// looks like counts, and otherwise count the rows.
    pub(super) fn long_reading(&self, species: usize, chosen: Option<usize>) -> Vec<Argument> {
        let table = self.table;
        let is_named = |&at: &usize| names::mentions_counts(table.name(at));
        let counts = || self.counts.iter().copied().filter(|&at| at != species);
        let column = |name, at| Argument::label(name, table.reference(at));
        let samples: Vec<_> = counts().filter(|&at| self.is_like_counts(at)).collect();
        match chosen.or_else(|| counts().find(is_named)) {
            Some(counts) => vec![column("sum-by", species), column("count-column", counts)],
            None if samples.len() > 1 => vec![species_in(Axis::Rows), column("sum-by", species)],
            None => match samples.first() {
                Some(&counts) => vec![column("sum-by", species), column("count-column", counts)],
                None => vec![column("tally", species)],
            },
        }
    }

    /// The options for the likeliest way to read a table that is not simply a count on each row.
    pub(super) fn likeliest_reading(&self) -> Vec<Argument> {
        let axis = self.species_axis();
        // The repeated words of a wide table are more often a habitat than a species.
        let is_long = |&species: &usize| match self
            .counts
            .iter()
            .filter(|&&at| self.is_like_counts(at))
            .count()
        {
            0 | 1 => true,
            _ => {
                axis == Axis::Rows
                    && (self.species_score(species) > 0 || self.distinct_labels().is_none())
            }
        };
        if spectrum::is_likely(self) {
            vec![SPECTRUM]
        } else if let Some(species) = self.repeated_species(self.distinct_labels()).filter(is_long)
        {
            self.long_reading(species, None)
        } else if let Some(at) = self.only_rare().filter(|_| axis == Axis::Rows) {
            vec![Argument::label("count-column", self.table.reference(at))]
        } else if self.counts.len() > 1 || (self.numeric.is_empty() && self.kept.len() > 3) {
            vec![species_in(axis)]
        } else if let Some(&at) = self.counts.first().or(self.numeric.last()) {
            vec![Argument::label("count-column", self.table.reference(at))]
        } else {
            let labels = self.likeliest_labels(|_| true);
            Vec::from_iter(labels.map(|at| Argument::label("tally", self.table.reference(at))))
        }
    }

    fn distinct_labels(&self) -> Option<usize> {
        self.likeliest_labels(|at| self.table.summary(at).is_distinct)
    }

    /// Whether the species of a matrix are more likely its rows or its columns. The labels decide.
    /// Failing that, species differ more in their totals than samples do, and are more numerous.
    pub(super) fn species_axis(&self) -> Axis {
        let Ok(mut matrix) = Matrix::of(self.table, self.options, &mut Report::default()) else {
            return Axis::Rows;
        };
        let named = self.likeliest_labels(|at| self.species_score(at) > 0);
        let of_rows = named.or(matrix.label_column);
        let of_rows =
            of_rows.map_or(-i32::from(self.table.header.is_some()), |at| self.species_score(at));
        matrix.columns.retain(|at| self.counts.binary_search(at).is_ok());
        let names = matrix.columns.iter().map(|&at| self.table.name(at).to_owned());
        let of_columns = labels_score(names);
        let spread = |axis| {
            let sums: Vec<_> =
                matrix.totals(axis).iter().map(|line| line.sum.abs().ln_1p()).collect();
            let mean = sums.iter().sum::<f64>() / sums.len() as f64;
            sums.iter().map(|sum| (sum - mean).powi(2)).sum::<f64>() / sums.len() as f64
        };
        let (rows, columns) = (matrix.rows.len(), matrix.columns.len());
        let are_rows = match (spread(Axis::Rows), spread(Axis::Columns)) {
            _ if rows == 1 => false,
            _ if of_rows != of_columns => of_rows > of_columns,
            (a, b) if rows.min(columns) >= TELLING_ROWS && a.max(b) > 1.25 * a.min(b) => a > b,
            _ => rows >= columns,
        };
        if are_rows { Axis::Rows } else { Axis::Columns }
    }

    /// The column most like the names of samples.
    pub(super) fn sample_column(&self, species: usize) -> Option<usize> {
        let others =
            self.kept.iter().copied().filter(|at| *at != species && !self.counts.contains(at));
        others
            .filter(|&at| !self.table.summary(at).is_distinct)
            .min_by_key(|&at| self.species_score(at))
    }
}

/// 1 if most of the first labels are like names of species, −1 if like those of samples, as `plot4` and `S4` are, or if they
/// are numbers, and otherwise 0.
fn labels_score(labels: impl Iterator<Item = String>) -> i32 {
    let sign = |label: String| match names::is_species_name(&label) {
        true => 1,
        false => -i32::from(
            names::species_sign(&label) < 0 || is_number(label.trim_start_matches(['S', 's'])),
        ),
    };
    let signs: Vec<_> = labels.filter(|label| !label.is_empty()).take(100).map(sign).collect();
    let sum: i32 = signs.iter().sum();
    if 2 * sum.unsigned_abs() as usize > signs.len() { sum.signum() } else { 0 }
}

pub(super) fn species_in(axis: Axis) -> Argument {
    if axis == Axis::Rows { SPECIES_IN_ROWS } else { SPECIES_IN_COLUMNS }
}
