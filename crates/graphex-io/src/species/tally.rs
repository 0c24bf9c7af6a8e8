//! Adds up the cells of a table into a count for each species.

use hashbrown::{HashMap, HashSet};

use crate::{
    Axis, Error, Report, WarningKind,
    cell::is_missing,
    error::show,
    flags::{BLANK_AS_ZERO, HEADER_YES, SAMPLES},
    labels::audit,
    memory,
    options::Options,
    report::counted,
    table::{
        cells::{BLANK, CellTable, Entry},
        matrix::{Matrix, is_present},
        whole::WholeNumbers,
    },
};

const NO_NAME: &str = "the name of the species is missing";
const NO_SAMPLE: &str = "the name of the sample is missing";

/// A count for each species. None is zero.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) counts: Vec<u64>,
    /// Empty if the species have none.
    pub(super) labels: Vec<String>,
    /// Each sampling unit with its number of species, if the counts are of units.
    pub(super) units: Vec<(String, u64)>,
    /// If the counts are of units, a unit that has each species, by their places.
    pub(super) found_in: Vec<usize>,
    /// A label that two of the species have, described, and the line of the second.
    pub(super) repeat: Option<(String, u64)>,
    /// Some label that repeats has letters or digits. Marks alone, such as opening and closing
    /// quotes, are often written alike.
    pub(super) repeats_a_name: bool,
}

impl Tally {
    /// `count` is 0 if the unit is already known to have the species, and else 1.
    fn count_presence(&mut self, species: usize, unit: usize, count: u64) {
        self.units[unit].1 += count;
        self.found_in.resize(self.counts.len(), 0);
        self.found_in[species] = unit;
    }

    /// For each unit, the number of its species that no other unit has.
    pub(super) fn uniques(&self) -> Vec<u64> {
        let mut uniques = vec![0; self.units.len()];
        for (&unit, &count) in self.found_in.iter().zip(&self.counts) {
            uniques[unit] += u64::from(count == 1);
        }
        uniques
    }
}

/// Reads the cells of a table as counts.
pub(super) struct CountCells<'a> {
    table: &'a CellTable,
    options: &'a Options,
    numbers: WholeNumbers,
}

impl<'a> CountCells<'a> {
    pub(super) fn new(table: &'a CellTable, options: &'a Options) -> Self {
        Self { table, options, numbers: WholeNumbers::default() }
    }

    /// The count in the cell with this key, row and column. Messages call it `noun`.
    pub(super) fn read(
        &mut self,
        key: u32,
        row: usize,
        at: usize,
        noun: &str,
    ) -> Result<u64, Error> {
        let (table, options, text) = (self.table, self.options, self.table.text(key));
        match table.entry(key) {
            Entry::Missing if options.blank_as_zero => return Ok(0),
            // Where only presence matters, ticks and percentages of cover will do.
            Entry::Mark(x) | Entry::Number(x)
                if options.incidence && !options.spectrum && x >= 0.0 =>
            {
                return Ok(u64::from(x > 0.0));
            }
            _ => {}
        }
        let place = || format!("the {noun} in column {} of {}", at + 1, show(&table.row(row).raw));
        self.numbers.read(&text, table.lines[row], place).map_err(|error| {
            let may_be_header = row == 0 && table.header.is_none() && options.header.is_none();
            if may_be_header && table.width() <= 2 && table.entry(key).value().is_none() {
                error.adding(&format!("if it is the header, pass {HEADER_YES}"), [HEADER_YES])
            } else if is_missing(&text) {
                error.adding(&format!("if it means none, pass {BLANK_AS_ZERO}"), [BLANK_AS_ZERO])
            } else {
                error
            }
        })
    }
}

/// Gives each species its place, and adds to its count.
struct Accumulator<'a> {
    tally: Tally,
    table: &'a CellTable,
    /// The place and the first line of each label, by its key and that of its genus.
    seen: HashMap<[u32; 2], (usize, u64)>,
    /// The column of genera, if the labels are only epithets. Two genera may share one.
    genera: Option<usize>,
    sums_repeats: bool,
    /// No label repeats and none is to be added up, so none need be remembered.
    are_distinct: bool,
}

impl<'a> Accumulator<'a> {
    fn new(matrix: &Matrix<'a>, options: &Options) -> Result<Self, Error> {
        let species = matrix.label_column.map_or(0, |at| matrix.table.summary(at).distinct);
        memory::ensure(96 * species + 16 * matrix.rows.len(), || format!("{species} species"))?;
        let sums_repeats = options.sum_by.is_some() || options.tally.is_some();
        let table = matrix.table;
        let are_epithets = |at| table.cell(0, at).starts_with(char::is_lowercase);
        let is_genus = |&at: &usize| {
            table.name(at).eq_ignore_ascii_case("genus")
                && table.summary(at).filled == table.height()
        };
        let genera = (0..table.width())
            .find(is_genus)
            .filter(|_| matrix.label_column.is_some_and(are_epithets));
        let are_distinct = !sums_repeats && species == table.height();
        let (tally, seen) = Default::default();
        Ok(Self { tally, table, seen, genera, sums_repeats, are_distinct })
    }

    /// Warns if rows that were to be added up differ only in how they spell their species.
    fn doubt_spelling(&self, report: &mut Report) {
        if self.sums_repeats && self.genera.is_none() {
            let labels =
                self.seen.values().map(|&(place, line)| (&*self.tally.labels[place], line));
            audit::warn_of_lookalikes(labels, self.seen.len(), "species", report);
        }
    }

    /// Whether a row that is to be added up by its label has none. A frame may give empty text.
    fn is_unnamed(&self, label: Option<u32>) -> bool {
        self.sums_repeats && label.is_some_and(|key| self.table.text(key).is_empty())
    }

    /// The place of the species of a row, whose label has this key.
    fn place(&mut self, label: Option<u32>, row: usize) -> usize {
        let (next, line) = (self.tally.counts.len(), self.table.lines[row]);
        if let Some(key) = label.filter(|_| self.are_distinct) {
            self.tally.labels.push(self.table.text(key).to_string());
        } else if let Some(key) = label {
            let genus = self.genera.map_or(BLANK, |at| self.table.key(row, at));
            let (place, earlier) = *self.seen.entry([key, genus]).or_insert((next, line));
            let text = self.table.text(key);
            if place < next && self.sums_repeats {
                return place;
            } else if place < next && self.tally.repeat.is_none() {
                let cause = format!("the label {} repeats that of line {earlier}", show(&text));
                self.tally.repeat = Some((cause, line));
            }
            self.tally.repeats_a_name |= place < next && text.contains(char::is_alphanumeric);
            self.tally.labels.push(text.to_string());
        }
        self.tally.counts.push(0);
        next
    }
}

fn add(total: &mut u64, count: u64, line: u64) -> Result<(), Error> {
    *total = total.checked_add(count).ok_or_else(|| too_many(line))?;
    Ok(())
}

pub(super) fn too_many(line: u64) -> Error {
    Error::malformed(line, "the counts add up to 2⁶⁴ or more; check the column")
}

/// Adds the advice to leave out a last row that has a word for its count.
fn or_footer(error: Error, matrix: &Matrix<'_>, row: usize, options: &Options) -> Error {
    let is_word = |&at: &usize| matrix.table.entry(matrix.table.key(row, at)) == Entry::Word;
    let is_last = row > 0 && matrix.rows.last() == Some(&row) && matrix.label_column.is_some();
    if !is_last || !matrix.columns.iter().all(is_word) {
        return error;
    }
    let advice = matrix.dropping(Axis::Rows, &[matrix.rows.len() - 1], options);
    error.adding(&format!("if it is a footer, pass {advice}"), [advice])
}

/// Warns that these rows, if there are any, were passed over.
fn pass_over(table: &CellTable, rows: &[usize], kind: WarningKind, why: &str, report: &mut Report) {
    if let Some(&first) = rows.first() {
        let message = format!("{} passed over: {why}", counted(rows.len(), "row"));
        report.warn(kind, Some(table.lines[first]), message);
    }
}

/// Reads a matrix of one column if it `has_counts`, and otherwise counts its rows.
pub(super) fn by_row(
    matrix: &Matrix<'_>,
    has_counts: bool,
    options: &Options,
    report: &mut Report,
) -> Result<Tally, Error> {
    let table = matrix.table;
    let samples = options.sample_column.as_ref().map(|column| table.find(column)).transpose()?;
    let mut rows = Matrix { label_column: samples, ..matrix.clone() };
    if samples.is_some() && !options.samples.is_empty() {
        rows.rows = rows
            .places_of(Axis::Rows, &options.samples)?
            .iter()
            .map(|&place| rows.rows[place])
            .collect();
    }
    let unit_column = samples.filter(|_| options.incidence);
    let mut unplaced = Vec::new();
    if let Some(at) = unit_column {
        unplaced.extend(rows.rows.extract_if(.., |row| table.cell(*row, at).is_empty()));
    }
    let (mut sums, mut cells) =
        (Accumulator::new(matrix, options)?, CountCells::new(table, options));
    let (mut zeros, mut unnamed) = (Vec::new(), Vec::new());
    let (mut units, mut present) = (HashMap::new(), HashSet::new());
    let mut watch = memory::MemoryWatch::default();
    for &row in &rows.rows {
        let mut count = match matrix.columns.first().filter(|_| has_counts) {
            Some(&at) => (cells.read(table.key(row, at), row, at, "count"))
                .map_err(|error| or_footer(error, matrix, row, options))?,
            None => 1,
        };
        let unit = unit_column.map(|at| {
            *units.entry(table.key(row, at)).or_insert_with(|| {
                sums.tally.units.push((table.cell(row, at).to_string(), 0));
                sums.tally.units.len() - 1
            })
        });
        let label = matrix.label_column.map(|at| table.key(row, at));
        if count == 0 {
            zeros.push(row);
        } else if sums.is_unnamed(label) {
            unnamed.push(row);
        } else {
            let place = sums.place(label, row);
            if let Some(unit) = unit {
                count = present.insert((place, unit)).into();
                sums.tally.count_presence(place, unit, count);
                watch.check(24 * present.len(), present.len(), "presences")?;
            }
            add(&mut sums.tally.counts[place], count, table.lines[row])?;
        }
    }
    sums.doubt_spelling(report);
    if !sums.sums_repeats {
        let why = "a species with a count of zero was not seen";
        pass_over(table, &zeros, WarningKind::ZeroCounts, why, report);
    }
    pass_over(table, &unnamed, WarningKind::SkippedLines, NO_NAME, report);
    pass_over(table, &unplaced, WarningKind::SkippedLines, NO_SAMPLE, report);
    let doubtful = sums.tally.units.iter().find(|unit| is_missing(&unit.0));
    if let Some((label, _)) = doubtful.filter(|_| options.samples.is_empty()) {
        let message = format!(
            "{} was counted as a unit; if it marks a missing sample, remove its rows, or name the \
             others with {SAMPLES}",
            show(label)
        );
        report.warn(WarningKind::Misfit, None, message);
    }
    let mut gaps = table.lines.windows(2).filter(|pair| pair[1] > pair[0] + 1);
    if let Some(pair) = gaps.next().filter(|_| table.width() == 1 && has_counts) {
        let rows = counted(1 + gaps.count(), "row");
        let message = format!("{rows} passed over: check that no count is missing there");
        report.warn(WarningKind::SkippedLines, Some(pair[0] + 1), message);
    }
    Ok(sums.tally)
}

/// Sums the samples of a matrix whose species lie along `axis`.
pub(super) fn pooled(
    matrix: &Matrix<'_>,
    axis: Axis,
    options: &Options,
    report: &mut Report,
) -> Result<Tally, Error> {
    let (table, mut cells) = (matrix.table, CountCells::new(matrix.table, options));
    let is_bad =
        |entry| entry == Entry::Word || (entry == Entry::Missing && !options.blank_as_zero);
    if let Some((row, at, key)) = matrix.first_cell(is_bad) {
        cells.read(key, row, at, "count")?;
    }
    // Each line's species has its place once it has been seen, and the rows must come in order.
    let mut sums = Accumulator::new(matrix, options)?;
    let (mut places, mut unnamed) = (vec![None; matrix.lines(axis).len()], Vec::new());
    for (line, _) in matrix.totals(axis).iter().enumerate().filter(|line| line.1.nonzero > 0) {
        places[line] = Some(if axis == Axis::Rows {
            let row = matrix.rows[line];
            let label = matrix.label_column.map(|at| table.key(row, at));
            if sums.is_unnamed(label) {
                unnamed.push(row);
                continue;
            }
            sums.place(label, row)
        } else {
            sums.tally.labels.extend(matrix.has_labels(axis).then(|| matrix.label(axis, line)));
            sums.place(None, 0)
        });
    }
    sums.doubt_spelling(report);
    let mut tally = sums.tally;
    if options.incidence {
        tally.units = matrix.labels(axis.across()).map(|label| (label, 0)).collect();
    }
    // Cells come column by column, so the rows of one species meet a unit one after another.
    let (mut result, mut last_unit) = (Ok(()), vec![usize::MAX; tally.counts.len()]);
    matrix.each_cell(is_present, |row, column, key| {
        let (line, unit) = if axis == Axis::Rows { (row, column) } else { (column, row) };
        let (Some(place), Ok(())) = (places[line], &result) else { return };
        let (row, at) = (matrix.rows[row], matrix.columns[column]);
        result = cells.read(key, row, at, "count").and_then(|mut count| {
            if options.incidence {
                count = u64::from(std::mem::replace(&mut last_unit[place], unit) != unit);
                tally.count_presence(place, unit, count);
            }
            add(&mut tally.counts[place], count, table.lines[row])
        });
    });
    result?;
    pass_over(table, &unnamed, WarningKind::SkippedLines, NO_NAME, report);
    let unseen = places.iter().filter(|place| place.is_none()).count() - unnamed.len();
    if unseen > 0 {
        let message =
            format!("{unseen} species with a count of zero were not seen, and were dropped");
        report.warn(WarningKind::ZeroCounts, None, message);
    }
    Ok(tally)
}
