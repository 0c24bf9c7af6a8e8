//! Everything that is decided about an edge list before its rows are read.

use super::{
    columns, doubts, names,
    opening::Opening,
    preamble::Preamble,
    record::{Dialect, Record},
    sample::Body,
};
use crate::{
    Delimiter, Error, Header, Report,
    cell::{is_integer, is_number},
    options::Options,
};

pub(super) struct Layout {
    pub(super) dialect: Dialect,
    pub(super) columns: [usize; 2],
    /// The number of cells in a row.
    pub(super) width: usize,
    /// The number of cells without which a row is incomplete.
    pub(super) least_width: usize,
    pub(super) header: Option<Record>,
    /// Rows on this line and above are not edges.
    pub(super) last_skipped: u64,
    /// The first edge, if nothing has yet ruled out that it is a header or a size line.
    pub(super) doubtful: Option<Record>,
    /// Whether a row that fits the table may start with `#` or `%`.
    pub(super) marked_labels: bool,
    pub(super) verbatim: bool,
    pub(super) escaped: bool,
    /// Whether rows may differ in width.
    pub(super) ragged: bool,
    /// Whether the user chose the columns.
    pub(super) is_chosen: bool,
    /// Whether the first rows would do for an adjacency list, should a later one differ in width.
    pub(super) may_be_list: bool,
}

impl Layout {
    pub(super) fn decide(
        opening: &Opening,
        preamble: &Preamble,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let Opening { dialect, marked_labels, is_fixed, .. } = *opening;
        let (header, names, body) = (opening.header.clone(), opening.names(), opening.body());
        let verbatim = preamble.verbatim;
        let columns = match &options.columns {
            _ if opening.rows.is_empty() => [0, 1],
            Some(columns) => columns::requested(columns, names, opening.rows[opening.titles].line)?,
            None if is_fixed && header.is_none() => [0, 1],
            None => columns::recognise(names, body, report)?,
        };
        if !opening.rows.is_empty() {
            report.delimiter = Some(dialect.delimiter);
            report.header_line = header.as_ref().map(|header| header.line);
            report.columns = columns.map(|at| names::title(names, at)).into();
            body.others(columns).for_each(|at| report.unused(&names::title(names, at)));
        }
        if !verbatim && !body.0.is_empty() {
            doubts::check(opening, columns, options, report)?;
        }

        let width = header.as_ref().or(body.0.first()).map_or(2, Record::width);
        let ragged = (is_fixed && !verbatim)
            || (opening.is_sheet && header.is_some())
            || options.columns.is_some()
            || has_optional_cells(body, width);
        let least_width = match (header.is_some(), dialect.delimiter) {
            (true, Delimiter::SPACE) if !ragged => width,
            (false, _) if !ragged => shortest(body.0.iter().take(1)),
            _ => shortest(body.0.iter()),
        };
        let is_settled = is_fixed
            || names.is_some()
            || opening.skipped > opening.titles
            || options.header == Some(Header::No);
        let is_ordinary =
            |row: &Record| !is_number(row.cell(0)) && Body(&body.0[1..]).resembles(row);
        let doubtful = body.0.first().filter(|row| !is_settled && !is_ordinary(row)).cloned();
        let may_be_list = header.is_none()
            && body.distinct(0).len() == body.0.len()
            && !body.0.iter().any(|row| row.has_dictionary);
        let last_skipped = opening.rows[..opening.skipped].last().map_or(0, |row| row.line);
        Ok(Self {
            dialect,
            columns,
            width,
            least_width,
            header,
            last_skipped,
            doubtful,
            marked_labels,
            verbatim,
            escaped: preamble.escaped,
            ragged,
            may_be_list,
            is_chosen: options.columns.is_some(),
        })
    }
}

/// Whether some rows lack a third cell which, not being an id, cannot be an adjacency list's.
fn has_optional_cells(body: Body<'_>, width: usize) -> bool {
    body.0.iter().any(|row| row.width() != width)
        && [0, 1].iter().all(|&at| body.all(at, is_integer))
        && (body.is_fractional(2) || body.is_text(2))
}

fn shortest<'a>(rows: impl Iterator<Item = &'a Record>) -> usize {
    rows.filter(|row| !row.unterminated).map(Record::filled_width).min().unwrap_or(0)
}
