//! The rows and columns of a table that hold its entries, apart from its labels and its totals.

use hashbrown::HashSet;

use super::{
    cells::{CellTable, Entry},
    margins, misfits, names,
    row::Row,
    summary::ColumnType,
};
use crate::{
    Argument, Axis, Error, Header, Report, WarningKind,
    cell::value,
    error::{list, show},
    flags::KEEP_TOTALS,
    options::Options,
};

/// Whether the first of these rows names the columns of a matrix.
pub(crate) fn has_header(rows: &[Row], header: Option<Header>) -> bool {
    let Some(top) = rows.first() else { return false };
    let is_distinct = top.filled().collect::<HashSet<_>>().len() == top.filled().count();
    let has_corner =
        top.cell(0).is_empty() && is_distinct && top.filled().count() + 1 == top.filled_width();
    let names_the_rows =
        is_distinct && rows.len() > 2 && (1..rows.len()).all(|at| rows[at].cell(0) == top.cell(at));
    let has_words = top.cells.iter().skip(1).any(|cell| Entry::of(cell) == Entry::Word);
    let is_found =
        has_words || has_corner || names_the_rows || is_one_short(rows) || has_numbered_names(rows);
    header.map_or(is_found, |header| header == Header::Yes)
}

/// The number of first rows that only group the columns of a matrix, as families do above the names
/// of species. Their names repeat, or have gaps where cells were merged.
pub(crate) fn grouping_rows(rows: &[Row]) -> usize {
    let is_word = |cell: &&str| Entry::of(cell) == Entry::Word;
    let words = |row: &Row| row.cells.iter().skip(1).filter(is_word).collect::<HashSet<_>>().len();
    let is_words = |row: &&Row| !row.cells.iter().skip(1).any(|cell| value(cell).is_some());
    let above = rows.iter().take(4).take_while(is_words).count();
    let names_all = |row: &Row| row.width() > 3 && words(row) + 1 >= row.filled_width().max(4);
    let has_entries = |row: &Row| 2 * words(row) < row.width() && !is_words(&row);
    match rows.get(above) {
        Some(first) if has_entries(first) => {
            let is_header =
                |row: &Row| names_all(row) && row.filled_width() >= first.filled_width();
            rows[..above].iter().position(is_header).unwrap_or(0)
        }
        _ => 0,
    }
}

/// Whether the first row lacks the cell above the row names, as R's `write.table` leaves it out.
pub(crate) fn is_one_short(rows: &[Row]) -> bool {
    let [top, next, rest @ ..] = rows else { return false };
    next.width() == top.width() + 1
        && !next.cell(top.width()).is_empty()
        && rest.first().is_none_or(|third| third.width() <= next.width())
}

/// Whether the first row's numbers are names, such as years: they count up, or they rise and are
/// far above every number below them.
pub(crate) fn has_numbered_names(rows: &[Row]) -> bool {
    let [top, below @ ..] = rows else { return false };
    let skip = usize::from(value(top.cell(0)).is_none());
    let Some(names) = top.cells.iter().skip(skip).map(value).collect::<Option<Vec<_>>>() else {
        return false;
    };
    // A square of numbers needs its first row.
    let is_square = rows.len() == names.len();
    let count_up = names.len() > 3 && names.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let entries = below.iter().flat_map(|row| row.cells.iter().skip(skip)).filter_map(value);
    let stand_out = names.len() > 1
        && below.len() > 1
        && names.is_sorted_by(|a, b| a < b)
        && names.iter().all(|year| (1700.0..2100.0).contains(year) && year.fract() == 0.0)
        && 10 * entries.clone().filter(|&entry| entry > 1000.0).count() < entries.count();
    (count_up && !is_square) || stand_out
}

/// What the entries of one row or column add up to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) sum: f64,
    /// A sum with a fixed random weight for each place. That of several lines together is the sum
    /// of theirs, so two agree only if the lines do at every place.
    pub(crate) fingerprint: u64,
    /// The fingerprint that the line would have if each entry that is not zero were 1.
    pub(crate) presences: u64,
    /// The least and the greatest entry that is not zero.
    pub(crate) range: (f64, f64),
    /// The number of entries that are not zero, and of those that are not counts or not 1.
    pub(crate) nonzero: u32,
    pub(crate) not_counts: u32,
    pub(crate) not_ones: u32,
    /// The binary digits in its entries, which measure how unlikely it is to match by chance.
    pub(crate) bits: f32,
}

/// Some rows and columns of a table. A "line" is either, and its "place" is its index among them.
#[derive(Clone)]
pub(crate) struct Matrix<'a> {
    pub(crate) table: &'a CellTable,
    pub(crate) label_column: Option<usize>,
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
    /// The user has said that no line is a margin.
    pub(crate) keeps_totals: bool,
}

impl<'a> Matrix<'a> {
    /// These columns of the table, in the rows that the options do not drop.
    pub(crate) fn new(
        table: &'a CellTable,
        label_column: Option<usize>,
        columns: Vec<usize>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (rows, keeps_totals) = ((0..table.height()).collect(), options.keep_totals);
        let mut matrix = Self { table, label_column, rows, columns, keeps_totals };
        if !options.drop_rows.is_empty() {
            let dropped = matrix.places_of(Axis::Rows, &options.drop_rows)?;
            matrix.remove(Axis::Rows, &dropped);
        }
        Ok(matrix)
    }

    /// All of the table that can be entries. Rows and columns of words are left out, with a warning.
    pub(crate) fn of(
        table: &'a CellTable,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let mut columns = kept_columns(table, options)?;
        let label_column = match options.label_column.as_ref().or(options.sum_by.as_ref()) {
            Some(column) => Some(table.find(column)?),
            None => find_labels(table, &columns),
        };
        columns.retain(|&at| Some(at) != label_column && !table.is_row_names(at));
        let mut matrix = Self::new(table, label_column, columns, options)?;
        let is_text = |&place: &usize| table.summary(matrix.columns[place]).is_text();
        let text: Vec<_> = (0..matrix.columns.len()).filter(is_text).collect();
        matrix.pass_over(Axis::Columns, &text, "words, not entries", "", report);

        let mut words = vec![0; matrix.rows.len()];
        matrix.each_cell(|entry| entry == Entry::Word, |row, _, _| words[row] += 1);
        let is_text = |&row: &usize| words[row] > 1 && 2 * words[row] > matrix.columns.len();
        let text: Vec<_> = (0..words.len()).filter(is_text).collect();
        matrix.pass_over(Axis::Rows, &text, "words, not entries", "", report);
        Ok(matrix)
    }

    pub(crate) fn lines(&self, axis: Axis) -> &[usize] {
        if axis == Axis::Rows { &self.rows } else { &self.columns }
    }

    pub(crate) fn has_labels(&self, axis: Axis) -> bool {
        if axis == Axis::Rows { self.label_column.is_some() } else { self.table.header.is_some() }
    }

    /// A line's label, or else its number from 1.
    pub(crate) fn label(&self, axis: Axis, place: usize) -> String {
        let at = self.lines(axis)[place];
        match (axis, self.label_column) {
            (Axis::Rows, Some(labels)) => self.table.cell(at, labels).to_string(),
            (Axis::Columns, _) if self.has_labels(axis) => self.table.name(at).into(),
            (Axis::Columns, Some(labels)) if labels < at => at.to_string(),
            _ => (at + 1).to_string(),
        }
    }

    pub(crate) fn labels(&self, axis: Axis) -> impl Iterator<Item = String> + Clone {
        (0..self.lines(axis).len()).map(move |place| self.label(axis, place))
    }

    /// The places of the lines with these labels, each of which some line must have.
    pub(crate) fn places_of(&self, axis: Axis, labels: &[String]) -> Result<Vec<usize>, Error> {
        let wanted: HashSet<_> = labels.iter().collect();
        let found = self.labels(axis).enumerate().filter(|(_, label)| wanted.contains(label));
        let (places, found): (_, HashSet<_>) = found.unzip();
        let Some(label) = labels.iter().find(|&label| !found.contains(label)) else {
            return Ok(places);
        };
        let known: Vec<_> = self.labels(axis).take(12).collect();
        let (label, known) = (show(label), list(&known));
        let message = format!("none of the {axis} has the label {label}; the first are {known}");
        Err(Error::malformed(self.table.top_line(), message))
    }

    pub(crate) fn remove(&mut self, axis: Axis, places: &[usize]) {
        let (places, mut place) = (places.iter().copied().collect::<HashSet<_>>(), 0..);
        let lines = if axis == Axis::Rows { &mut self.rows } else { &mut self.columns };
        lines.retain(|_| place.next().is_some_and(|place| !places.contains(&place)));
    }

    /// Calls `visit` with the row's place, the column's place and the key of each cell that is
    /// `wanted`, column by column.
    pub(crate) fn each_cell(
        &self,
        wanted: impl Fn(Entry) -> bool,
        mut visit: impl FnMut(usize, usize, u32),
    ) {
        for (column, &at) in self.columns.iter().enumerate() {
            for (rows, key) in self.table.runs(at).filter(|run| wanted(self.table.entry(run.1))) {
                let place = |row| match self.rows.len() == self.table.height() {
                    true => row,
                    false => self.rows.partition_point(|&kept| kept < row),
                };
                (place(rows.start)..place(rows.end)).for_each(|row| visit(row, column, key));
            }
        }
    }

    /// The row of the table, the column and the key of the topmost cell that is `wanted`.
    pub(crate) fn first_cell(&self, wanted: impl Fn(Entry) -> bool) -> Option<(usize, usize, u32)> {
        let first_in = |&at: &usize| {
            let mut runs = self.table.runs(at).filter(|run| wanted(self.table.entry(run.1)));
            runs.find_map(|(rows, key)| {
                let row = *self.rows.get(self.rows.partition_point(|&kept| kept < rows.start))?;
                rows.contains(&row).then_some((row, at, key))
            })
        };
        self.columns.iter().filter_map(first_in).min()
    }

    /// Calls `visit` with the place on `axis`, the place across it and the value of each entry that
    /// is not zero.
    pub(crate) fn each_value(&self, axis: Axis, mut visit: impl FnMut(usize, usize, f64)) {
        self.each_cell(is_present, |row, column, key| {
            let value = self.table.entry(key).value().unwrap_or(0.0);
            if axis == Axis::Rows { visit(row, column, value) } else { visit(column, row, value) }
        });
    }

    pub(crate) fn totals(&self, axis: Axis) -> Vec<Totals> {
        let mut totals = vec![Totals::default(); self.lines(axis).len()];
        self.each_value(axis, |place, across, value| {
            let line = &mut totals[place];
            let mixed = (across as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let weight = (mixed ^ mixed >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1;
            let millionths = (value.trunc() as i64 as u64)
                .wrapping_mul(1_000_000)
                .wrapping_add((value.fract() * 1e6).round() as i64 as u64);
            line.fingerprint = line.fingerprint.wrapping_add(millionths.wrapping_mul(weight));
            line.presences = line.presences.wrapping_add(weight.wrapping_mul(1_000_000));
            let (least, greatest) = if line.nonzero == 0 { (value, value) } else { line.range };
            line.range = (least.min(value), greatest.max(value));
            line.sum += value;
            line.nonzero += 1;
            line.not_counts += u32::from(value < 0.0 || value.fract() != 0.0);
            line.not_ones += u32::from(value != 1.0);
            line.bits += (value.abs() as f32 + 1.0).log2();
        });
        totals
    }

    /// Removes the lines that are surely sums of others, and says so.
    pub(crate) fn remove_margins(&mut self, report: &mut Report) {
        // Subtotals hide a grand total, and a margin on one axis may hide that on the other.
        for _ in 0..3 {
            let size = self.rows.len() + self.columns.len();
            for axis in [Axis::Rows, Axis::Columns] {
                let sure = margins::find(self, axis).sure;
                self.pass_over(
                    axis,
                    &sure,
                    &format!("the sum of other {axis}"),
                    &format!("; {KEEP_TOTALS} reads such {axis}"),
                    report,
                );
            }
            if size == self.rows.len() + self.columns.len() {
                break;
            }
        }
    }

    /// Removes lines for what they hold, and says so.
    fn pass_over(
        &mut self,
        axis: Axis,
        places: &[usize],
        holding: &str,
        fix: &str,
        report: &mut Report,
    ) {
        let Some(&first) = places.first() else { return };
        let verbs = if places.len() == 1 { ["holds", "was"] } else { ["hold", "were"] };
        let message = format!(
            "{} {} {holding}, and {} passed over{fix}",
            self.describe(axis, places),
            verbs[0],
            verbs[1]
        );
        report.warn(WarningKind::SkippedLines, Some(self.line_of(axis, first)), message);
        self.remove(axis, places);
    }

    /// Warns once of all the lines that may be margins or that are unlike the rest, so that one
    /// piece of advice leaves them all out.
    pub(crate) fn doubt_lines(&self, options: &Options, report: &mut Report) {
        let (mut rest, mut causes, mut advice) = (self.clone(), Vec::new(), Vec::new());
        let mut line = None;
        // A covariate would make its row look odd, so the columns go first.
        for axis in [Axis::Columns, Axis::Rows] {
            let mut found = misfits::find(&rest, axis);
            found.extend(
                margins::find(&rest, axis)
                    .possible
                    .into_iter()
                    .map(|place| (place, "may be a total of the others")),
            );
            found.sort_by_key(|entry| entry.0);
            found.dedup_by_key(|entry| entry.0);
            let Some(&(first, _)) = found.first() else { continue };
            line.get_or_insert(rest.line_of(axis, first));
            for group in found.chunk_by(|a, b| a.1 == b.1).take(6) {
                let places: Vec<_> = group.iter().map(|entry| entry.0).collect();
                let each = if places.len() > 1 { "each of " } else { "" };
                causes.push(format!("{each}{} {}", rest.describe(axis, &places), group[0].1));
            }
            let places: Vec<_> = found.iter().map(|entry| entry.0).collect();
            advice.push(rest.dropping(axis, &places, options));
            rest.remove(axis, &places);
        }
        if !advice.is_empty() {
            let message = format!(
                "{}; this was read with the rest, so leave out what does not belong with {}",
                causes.join("; "),
                crate::argument::join(&advice)
            );
            report.advise(WarningKind::Misfit, line, message, advice);
        }
    }

    /// The option that drops these lines, besides those that `options` drop.
    pub(crate) fn dropping(&self, axis: Axis, places: &[usize], options: &Options) -> Argument {
        if axis == Axis::Rows {
            let labels = places.iter().map(|&place| self.label(axis, place));
            return Argument::list("drop-rows", options.drop_rows.iter().cloned().chain(labels));
        }
        let names = places.iter().map(|&place| self.table.reference(self.columns[place]));
        let earlier = options.drop_columns.iter().map(ToString::to_string);
        Argument::list("drop-columns", earlier.chain(names))
    }

    fn describe(&self, axis: Axis, places: &[usize]) -> String {
        let name = |&place: &usize| match axis {
            Axis::Rows => self.label(axis, place),
            Axis::Columns => self.table.title(self.columns[place]),
        };
        let noun = axis.to_string();
        let noun = if places.len() == 1 { noun.trim_end_matches('s') } else { &noun };
        format!("the {noun} {}", list(&places.iter().map(name).collect::<Vec<_>>()))
    }

    fn line_of(&self, axis: Axis, place: usize) -> u64 {
        if axis == Axis::Rows { self.table.lines[self.rows[place]] } else { self.table.top_line() }
    }
}

/// Whether the entry is neither zero nor missing nor a word.
pub(crate) fn is_present(entry: Entry) -> bool {
    entry.value().is_some_and(|value| value != 0.0)
}

/// The columns that the options do not drop, without the empty and unnamed ones at either side.
pub(crate) fn kept_columns(table: &CellTable, options: &Options) -> Result<Vec<usize>, Error> {
    let dropped = options.drop_columns.iter().map(|column| table.find(column));
    let dropped = dropped.collect::<Result<HashSet<_>, _>>()?;
    let is_used = |&at: &usize| !table.name(at).is_empty() || table.summary(at).distinct > 0;
    // With no header, an empty first column may be that of an upper triangle.
    let start = (0..table.width()).find(is_used).filter(|_| table.header.is_some()).unwrap_or(0);
    let end = (0..table.width()).rfind(is_used).map_or(0, |last| last + 1);
    Ok((start..end).filter(|at| !dropped.contains(at)).collect())
}

/// The column that names a matrix's rows, if one does.
fn find_labels(table: &CellTable, columns: &[usize]) -> Option<usize> {
    let &first = columns.first()?;
    let summary = table.summary(first);
    let is_name = |at: &&usize| {
        let summary = table.summary(**at);
        summary.is_distinct && (summary.is_text() || summary.kind == ColumnType::Dates)
    };
    let names = columns.iter().take(4).find(is_name).copied();
    if summary.words > 0 {
        return if summary.is_distinct { Some(first) } else { names.or(Some(first)) };
    }
    let repeats_the_header = table.height() > 1
        && summary.is_distinct
        && table.keys(first).zip(first + 1..).all(|(key, at)| table.text(key) == table.name(at));
    let are_ids = summary.is_distinct
        && summary.kind == ColumnType::WholeNumbers
        && table.height() != columns.len()
        && ((summary.counts_up && table.height() > 4 && table.header.is_some())
            || names::is_id(table.name(first)));
    let is_unnamed = table.header.is_some() && names::is_index(table.name(first));
    match names {
        // Row numbers give way to real names, as in a frame that was saved with its index.
        Some(_) if summary.numbers_the_rows() || !is_unnamed => names,
        _ => (is_unnamed || repeats_the_header || are_ids).then_some(first),
    }
}
