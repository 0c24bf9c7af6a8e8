//! Which rows of a table hold the counts, and how they are cut into cells.

use super::columns::{Table, is_count_name};
use crate::{
    Column, Delimiter, Error, Header, Report, WarningKind,
    cell::{is_missing, is_number},
    error::show,
    flags::COLUMNS,
    options::Options,
    source::text::Text,
    table::{
        dialect, names,
        preamble::Preamble,
        row::{Dialect, LineStart, Row},
        sample::{self, MAX_TITLE_ROWS, SampleRows},
    },
};

pub(super) struct Layout {
    dialect: Dialect,
    /// The column of the labels, or of a spectrum's frequencies.
    pub(super) key: Option<usize>,
    pub(super) count: usize,
    pub(super) width: usize,
    /// Whether the user chose the columns.
    pub(super) is_chosen: bool,
    /// Whether the words of a label are joined again, where blanks also separate the columns.
    has_phrases: bool,
    /// Rows on this line and above hold no counts.
    last_skipped: u64,
}

impl Layout {
    pub(super) fn decide(
        text: &mut Text<'_>,
        options: &Options,
        spectrum: bool,
        count_column: Option<&Column>,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let mut preamble = Preamble::default();
        if let Some(delimiter) = text.peek_line()?.and_then(Preamble::separator) {
            preamble.delimiter = Some(delimiter);
            text.next_line()?;
        }
        let dialect = dialect::recognise(text, &preamble, options, report)?;
        let mut rows = sample::rows(text, dialect)?;
        // Only a first `#word` row can be a header.
        let first = rows.first().map_or(text.line() + 1, |row| row.line);
        let later_width = SampleRows(&rows[rows.len() / 2..]).width();
        rows.retain(|row| !is_comment(row) || (row.line == first && row.width() == later_width));
        let above = rows_above(&rows, dialect.delimiter, options.header);
        if above > 1 {
            let message = format!("the title {} was passed over", show(&rows[0].raw));
            report.warn(WarningKind::SkippedLines, Some(first), message);
        }
        let mut header = above.checked_sub(1).map(|at| rows[at].clone());
        let (last_skipped, rows) = (header.as_ref().map_or(0, |row| row.line), &mut rows[above..]);
        if rows.is_empty() {
            return Err(Error::malformed(first, "the file has no counts; give one on each row"));
        }
        let is_chosen = options.columns.is_some() || (count_column.is_some() && !spectrum);
        let has_phrases =
            !spectrum && !is_chosen && dialect.delimiter == Delimiter::SPACE && are_phrases(rows);
        if has_phrases {
            rows.iter_mut().for_each(join_phrase);
        }
        let body = SampleRows(rows);
        let mut width = body.width();
        if let Some(header) = &mut header {
            if header.width() + 1 == width {
                header.prepend_empty_cell();
            } else if dialect.delimiter != Delimiter::SPACE {
                width = header.width();
            }
        }
        let (header, line) = (header.as_ref(), rows[0].line);
        let find =
            |column| names::find(column, header).map_err(|cause| Error::malformed(line, cause));
        let table = Table { header, body, width: width.min(256) };
        let (key, count) = match (&options.columns, count_column) {
            (Some(columns), _) => (Some(find(&columns.0[0])?), find(&columns.0[1])?),
            _ if spectrum => table.spectrum()?,
            (None, Some(column)) => (table.labels(find(column)?), find(column)?),
            (None, None) => table.counts(report).map(|count| (table.labels(count), count))?,
        };
        if key == Some(count) {
            return Err(Error::malformed(
                line,
                format!("{COLUMNS} names one column twice; name two"),
            ));
        }
        report.delimiter = Some(dialect.delimiter).filter(|_| width > 1);
        report.header_line = header.map(|header| header.line);
        report.columns = vec![table.name(count)];
        Ok(Self { dialect, key, count, width, is_chosen, has_phrases, last_skipped })
    }

    /// Reads the next row that should hold a count.
    pub(super) fn next(&self, text: &mut Text<'_>, row: &mut Row) -> Result<bool, Error> {
        while row.read(text, self.dialect)? {
            if row.line <= self.last_skipped || is_comment(row) {
                continue;
            }
            if self.has_phrases {
                join_phrase(row);
            }
            if row.filled_width() > self.width {
                let message = format!(
                    "{} has more cells than the table's {} (delimiter: {}); quote a label that \
                     holds the delimiter, and write counts as digits alone",
                    show(&row.raw),
                    self.width,
                    self.dialect.delimiter
                );
                return Err(Error::malformed(row.line, message));
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// `#word` is a label, such as a hashtag, if a number stands beside it.
fn is_comment(row: &Row) -> bool {
    row.start == LineStart::Marked && !row.filled().skip(1).any(is_number)
}

/// The number of rows that are titles or the header.
fn rows_above(rows: &[Row], delimiter: Delimiter, header: Option<Header>) -> usize {
    let width = SampleRows(&rows[rows.len() / 2..]).width();
    let is_name = |cell: &str| {
        !is_missing(cell) && !cell.starts_with(|c: char| c.is_ascii_digit()) && !is_number(cell)
    };
    // A row with a gap where the counts are is a species that lacks its count.
    let is_header = |at: usize| {
        let (row, below) = (&rows[at], SampleRows(&rows[at + 1..]));
        let is_short = row.width() + 1 == width
            && (row.raw.starts_with('"') || row.filled().any(is_count_name));
        let is_full = row.width() >= width
            && (0..width.min(256))
                .all(|at| at == 0 || is_name(row.cell(at)) || !below.all(at, is_number));
        let has_corner =
            width > 1 && row.cell(0).is_empty() && below.column(0).all(|cell| !cell.is_empty());
        let is_spaced = delimiter == Delimiter::SPACE && row.filled().any(is_count_name);
        has_corner
            || (row.filled().next().is_some()
                && row.filled().all(is_name)
                && (is_short || is_full || is_spaced))
    };
    let has_number =
        |row: &Row| row.width() >= width && row.filled().any(is_number) && !row.cell(0).is_empty();
    let words = rows.iter().take(MAX_TITLE_ROWS).take_while(|row| !has_number(row)).count();
    // Titles are narrower than the table, so a table of one column can have none.
    let titles = rows[..words].iter().take_while(|row| row.filled_width() < width).count();
    match header {
        Some(Header::No) => 0,
        _ if titles < words && is_header(titles) => titles + 1,
        Some(Header::Yes) => rows.len().min(1),
        None => usize::from(words > 0 && is_header(0)),
    }
}

/// Whether rows are as `Apis mellifera 12`: words, in some row several, and then one number.
fn are_phrases(rows: &[Row]) -> bool {
    let is_phrase = |row: &&Row| !is_number(row.cell(0)) && row.width() > 2;
    let is_table = |at| SampleRows(rows).all(at, is_number);
    rows.iter().any(|row| is_phrase(&row) && !row.raw.starts_with('"'))
        && !(0..SampleRows(rows).width().saturating_sub(1).min(256)).any(is_table)
        && rows.iter().filter(|row| is_number(row.cell(row.width().saturating_sub(1)))).count() * 2
            > rows.len()
        && rows.iter().filter(is_phrase).any(|row| !is_number(row.cell(1)))
}

fn join_phrase(row: &mut Row) {
    let mut words: Vec<_> = row.cells.iter().map(String::from).collect();
    if let Some(count) = words.pop().filter(|_| words.len() > 1) {
        row.cells.clear();
        row.cells.push(&words.join(" "));
        row.cells.push(&count);
    }
}
