//! Everything that is decided about an edge list before its rows are read.

use super::{columns, doubts, head::TableHead};
use crate::{
    Delimiter, Error, Header, Report,
    cell::{entry, is_id_number, is_integer, is_number, value},
    flags::COLUMNS,
    options::Options,
    table::{
        names,
        preamble::Preamble,
        row::{Dialect, Row},
        sample::SampleRows,
    },
};

pub(crate) struct EdgeListPlan {
    pub(crate) dialect: Dialect,
    pub(crate) columns: [usize; 2],
    /// The column that says how often each row counts.
    pub(crate) counts: Option<usize>,
    /// A column that may say so, where rows are counted and no column was named.
    pub(crate) possible_counts: Option<usize>,
    /// The column in which a zero means that the row is no edge.
    pub(crate) nonzero: Option<usize>,
    /// The labels whose rows are left out.
    pub(crate) dropped: Vec<String>,
    /// The number of cells in a row.
    pub(crate) width: usize,
    /// The number of cells without which a row is incomplete.
    pub(crate) least_width: usize,
    pub(crate) header: Option<Row>,
    /// Rows on this line and above are not edges.
    pub(crate) last_skipped: u64,
    /// The first edge, if nothing has yet ruled out that it is a header or a size line.
    pub(crate) doubtful: Option<Row>,
    /// Whether a row that fits the table may start with `#` or `%`.
    pub(crate) marked_labels: bool,
    pub(crate) verbatim: bool,
    pub(crate) escaped: bool,
    /// Whether rows may differ in width.
    pub(crate) ragged: bool,
    /// Whether the user chose the columns.
    pub(crate) is_chosen: bool,
    /// Whether the first rows would do for an adjacency list, should a later one differ in width.
    pub(crate) may_be_list: bool,
}

impl EdgeListPlan {
    pub(crate) fn decide(
        head: &TableHead,
        preamble: &Preamble,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let TableHead { dialect, marked_labels, is_fixed, .. } = *head;
        let (header, names, body) = (head.header.clone(), head.names(), head.body());
        let verbatim = preamble.verbatim;
        let line = head.rows.get(head.titles).map_or(1, |row| row.line);
        let find =
            |column| names::find(column, names).map_err(|cause| Error::malformed(line, cause));
        let counts = options.count_column.as_ref().map(find).transpose()?;
        let nonzero = options.nonzero.as_ref().map(find).transpose()?;
        let mut not_ends = options.drop_columns.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        not_ends.extend(counts.into_iter().chain(nonzero));
        let only_ends = head.only_ends.filter(|ends| !ends.iter().any(|at| not_ends.contains(at)));
        let columns = match &options.columns {
            _ if head.rows.is_empty() => [0, 1],
            Some(columns) => columns::requested(columns, names, line)?,
            None if is_fixed && header.is_none() => [0, 1],
            None => {
                only_ends.map_or_else(|| columns::recognise(names, body, &not_ends, report), Ok)?
            }
        };
        if let Some(at) = columns.into_iter().find(|at| not_ends.contains(at)) {
            let message = format!(
                "column {} is an end of the edges, but was also named for another use; choose the ends with {COLUMNS}",
                at + 1
            );
            return Err(Error::malformed(line, message));
        }
        // Times and years are whole numbers too, but a count is often 1 or near it.
        let may_count = |&at: &usize| {
            let is_small = |cell| matches!(value(cell), Some(..1000.0));
            names.is_some_and(|names| names::is_weight(names.cell(at)))
                || (body.all(at, is_id_number)
                    && body.column(at).any(is_small)
                    && !(at == 0 && body.counts_up(at)))
        };
        let possible_counts =
            body.others(columns).find(may_count).filter(|_| options.multigraph && counts.is_none());
        if !head.rows.is_empty() {
            report.delimiter = Some(dialect.delimiter);
            report.header_line = header.as_ref().map(|header| header.line);
            report.columns = columns.map(|at| names::title(names, at)).into();
            // A frame's user does not think of its unnamed index as a column.
            let is_index =
                |at| at < head.row_names && names.is_none_or(|row| row.cell(at).is_empty());
            let unused =
                body.others(columns).filter(|&at| !not_ends.contains(&at) && !is_index(at));
            unused.for_each(|at| report.unused(&names::title(names, at)));
        }
        if !verbatim && !body.0.is_empty() {
            doubts::check(head, columns, counts.or(nonzero).is_some(), options, report)?;
        }

        let width = header.as_ref().or(body.0.first()).map_or(2, Row::width);
        let ragged = (is_fixed && !verbatim)
            || (head.is_sheet && header.is_some())
            || options.columns.is_some()
            || has_optional_cells(body, width);
        let least_width = match (header.is_some(), dialect.delimiter) {
            (true, Delimiter::SPACE) if !ragged => width,
            (false, _) if !ragged => shortest(body.0.iter().take(1)),
            _ => shortest(body.0.iter()),
        };
        let is_settled = is_fixed
            || names.is_some()
            || head.skipped > head.titles
            || options.header == Some(Header::No);
        let is_ordinary =
            |row: &Row| !is_number(row.cell(0)) && SampleRows(&body.0[1..]).resembles(row);
        let doubtful = body.0.first().filter(|row| !is_settled && !is_ordinary(row)).cloned();
        let may_be_list = header.is_none()
            && body.distinct(0).len() == body.0.len()
            && !body.0.iter().any(|row| row.has_dictionary);
        let last_skipped = head.rows[..head.skipped].last().map_or(0, |row| row.line);
        let mut plan = Self {
            dialect,
            columns,
            counts,
            possible_counts,
            nonzero,
            dropped: options.drop_rows.clone(),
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
        };
        plan.doubtful = plan.doubtful.take().filter(|row| !plan.drops(row) && !plan.is_zero(row));
        Ok(plan)
    }

    /// Whether the user has left out an end of this row.
    pub(crate) fn drops(&self, row: &Row) -> bool {
        self.dropped.iter().any(|label| self.columns.iter().any(|&at| row.cell(at) == label))
    }

    pub(crate) fn is_zero(&self, row: &Row) -> bool {
        self.nonzero.is_some_and(|at| entry(row.cell(at)) == Some(0.0))
    }

    /// Whether only the ends of each row matter, so that the fast paths may read it.
    pub(crate) fn needs_only_ends(&self) -> bool {
        self.counts.or(self.possible_counts).or(self.nonzero).is_none() && self.dropped.is_empty()
    }
}

/// Whether some rows lack a third cell which, not being an id, cannot be an adjacency list's.
fn has_optional_cells(body: SampleRows<'_>, width: usize) -> bool {
    body.0.iter().any(|row| row.width() != width)
        && [0, 1].iter().all(|&at| body.all(at, is_integer))
        && (body.is_fractional(2) || body.is_text(2))
}

fn shortest<'a>(rows: impl Iterator<Item = &'a Row>) -> usize {
    rows.filter(|row| !row.unterminated).map(Row::filled_width).min().unwrap_or(0)
}
