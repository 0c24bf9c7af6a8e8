//! Reads a table's rows as edges between label keys.

use graphex::Node;
use hashbrown::HashSet;

use super::{fast::Scanner, header::is_default_names, marked::is_marked_edge, plan::EdgeListPlan};
use crate::{
    Argument, Delimiter, Error, Report, WarningKind,
    cell::{entry, is_date, is_integer, is_number, value},
    error::show,
    flags::{COLUMNS, DELIMITER, FORMAT_ADJLIST, columns_at},
    labels::keyed::KeyedEdges,
    marks::ESCAPE,
    report::counted,
    source::text::Text,
    table::{
        row::{LineStart, Row},
        whole::WholeNumbers,
    },
};

/// How many rows of text have their labels looked up at once.
const BATCH: usize = 128;

/// Things that are worth one warning, however often they occur.
#[derive(Clone, Copy, PartialEq)]
enum RowWarning {
    MarkedEdge,
    MarkedComment,
    RepeatedHeader,
    SpansLines,
    Unterminated,
    Cut,
    UnusedCount(usize),
}

#[derive(Default)]
pub(crate) struct EdgeRows {
    /// The number of rows that the user left out.
    left_out: usize,
    /// The labels to drop that some row has had.
    met: HashSet<String>,
    pub(crate) keyed: KeyedEdges,
    warned: Vec<RowWarning>,
    counts: WholeNumbers,
    /// Whether a bare `#` has been met, as TGF has between its nodes and its edges.
    has_parted: bool,
}

/// The edges, and the number of rows that the user left out.
pub(crate) fn read(
    text: &mut Text<'_>,
    plan: &EdgeListPlan,
    report: &mut Report,
) -> Result<(KeyedEdges, usize), Error> {
    let scanner = Scanner::new(plan.dialect.delimiter, plan.columns, plan.width);
    let (mut rows, mut row) = (EdgeRows::default(), Row::default());
    loop {
        let more = row.read(text, plan.dialect)?;
        if let Some((line, raw)) = row.rowlike_comment.take()
            && plan.marked_labels
        {
            rows.warn(RowWarning::MarkedComment, &Row { line, raw, ..Row::default() }, report);
        }
        if !more {
            let left_out = rows.left_out;
            return Ok((rows.finish(plan, report), left_out));
        }
        if row.line > plan.last_skipped {
            rows.add(&row, plan, report)?;
            if plan.dialect.wrapper.is_none() && plan.needs_only_ends() {
                rows.add_plain(text, &scanner, plan)?;
            }
            rows.keyed.check(&text.limits, text.line())?;
        }
    }
}

impl EdgeRows {
    /// Takes the rows at the start of the window that need no care.
    fn add_plain(
        &mut self,
        text: &mut Text<'_>,
        scanner: &Scanner,
        plan: &EdgeListPlan,
    ) -> Result<(), Error> {
        let (window, limits) = (text.rest(), &text.limits);
        let header = plan.header.as_ref().map(|header| plan.columns.map(|at| header.cell(at)));
        let is_plain = |ends: &[&str; 2]| {
            Some(ends) != header.as_ref()
                && !(plan.escaped && ends.iter().any(|end| end.starts_with(ESCAPE)))
        };
        let (mut at, mut line, mut batch) = (0, text.line(), Vec::new());
        loop {
            while let Some((ends, length)) = scanner.row(&window.as_bytes()[at..], limits) {
                self.keyed.edges.push(ends.map(Node::new))?;
                (at, line) = (at + length, line + 1);
            }
            batch.clear();
            while batch.len() < BATCH
                && let Some((ends, length)) = scanner.text_row(&window[at..], limits)
                && is_plain(&ends)
            {
                batch.push(ends);
                at += length;
            }
            if batch.is_empty() {
                text.advance(at, line - text.line());
                return Ok(());
            }
            self.keyed.extend(&batch, line)?;
            line += batch.len() as u64;
        }
    }

    /// Whether the rows so far declare a node each, and `edge` joins two of them.
    fn is_tgf(&self, edge: [Node; 2]) -> bool {
        let edges = &self.keyed.edges;
        let ids: HashSet<_> = edges.iter().take(1 << 22).map(|edge| edge[0]).collect();
        ids.len() == edges.rows()
            && ids.len() > 1
            && edge.iter().all(|end| ids.contains(end))
            && edges.iter().all(|[id, label]| id == label || !ids.contains(label))
    }

    fn add(&mut self, row: &Row, plan: &EdgeListPlan, report: &mut Report) -> Result<(), Error> {
        if row.start == LineStart::Marked {
            let fits = !plan.verbatim && is_marked_edge(row, plan.width);
            if fits && plan.marked_labels {
                self.warn(RowWarning::MarkedEdge, row, report);
            } else {
                if !plan.verbatim
                    && (plan.marked_labels || fits)
                    && (!self.keyed.edges.is_empty() || (fits && is_number(row.cell(1))))
                {
                    self.warn(RowWarning::MarkedComment, row, report);
                }
                return Ok(());
            }
        }
        if plan
            .header
            .as_ref()
            .is_some_and(|header| header.raw == row.raw && !is_default_names(row))
        {
            self.warn(RowWarning::RepeatedHeader, row, report);
            return Ok(());
        }
        if row.spans_lines && !plan.verbatim {
            self.warn(RowWarning::SpansLines, row, report);
        }
        if !plan.verbatim && row.width() > 0 && row.filled().next().is_none() {
            return Ok(());
        }
        if plan.drops(row) {
            return self.push(row, plan, report);
        }
        check_shape(row, plan)?;
        if row.unterminated && plan.verbatim {
            self.warn(RowWarning::Unterminated, row, report);
        }
        if row.follows_bare_mark
            && !std::mem::replace(&mut self.has_parted, true)
            && !plan.verbatim
            && {
                let edge = plan.columns.map(|at| self.keyed.key(row.cell(at), row.line));
                self.is_tgf(edge)
            }
        {
            let message = "the rows above the `#` look like the nodes of a TGF file, which is not \
                read; keep only the rows below it";
            return Err(Error::ambiguous(row.line, message));
        }
        if plan.is_chosen && !plan.verbatim && may_be_cut(row, plan) {
            self.warn(RowWarning::Cut, row, report);
        }
        self.push(row, plan, report)
    }

    /// Adds the edge of a row that is known to be whole, unless the user leaves it out.
    pub(crate) fn push(
        &mut self,
        row: &Row,
        plan: &EdgeListPlan,
        report: &mut Report,
    ) -> Result<(), Error> {
        if plan.drops(row) || plan.is_zero(row) {
            let ends = plan.columns.map(|at| row.cell(at));
            self.met.extend(
                plan.dropped.iter().filter(|label| ends.contains(&label.as_str())).cloned(),
            );
            self.left_out += 1;
            return Ok(());
        }
        let place =
            |noun, at: usize| format!("the {noun} in column {} of {}", at + 1, show(&row.raw));
        if let Some(at) = plan.nonzero.filter(|&at| entry(row.cell(at)).is_none()) {
            let message =
                format!("{} is not a number; correct or remove the row", place("weight", at));
            return Err(Error::malformed(row.line, message));
        }
        if let Some(at) = plan.possible_counts.filter(|&at| value(row.cell(at)) != Some(1.0)) {
            self.warn(RowWarning::UnusedCount(at), row, report);
        }
        let label = |at| row.cell(at).strip_prefix(ESCAPE).filter(|_| plan.escaped);
        let edge =
            plan.columns.map(|at| self.keyed.key(label(at).unwrap_or(row.cell(at)), row.line));
        let Some(at) = plan.counts else { return self.keyed.edges.push(edge) };
        let count = self.counts.read(row.cell(at), row.line, || place("count", at))?;
        self.keyed.edges.push_counted(edge, count)
    }

    pub(crate) fn finish(self, plan: &EdgeListPlan, report: &mut Report) -> KeyedEdges {
        if let Some(label) = plan.dropped.iter().find(|&label| !self.met.contains(label)) {
            let message =
                format!("no edge has the end {}, so none was dropped for it", show(label));
            report.warn(WarningKind::UnusedOption, None, message);
        }
        self.keyed
    }

    fn warn(&mut self, warning: RowWarning, row: &Row, report: &mut Report) {
        if self.warned.contains(&warning) {
            return;
        }
        self.warned.push(warning);
        let (kind, what) = match warning {
            RowWarning::UnusedCount(at) => {
                let column = Argument::number("count-column", at + 1);
                let message = format!(
                    "{} was counted once, as every row was; if column {} holds the counts, pass \
                     {column}",
                    show(&row.raw),
                    at + 1
                );
                return report.advise(WarningKind::Weights, Some(row.line), message, [column]);
            }
            RowWarning::MarkedEdge => (
                WarningKind::Layout,
                "and rows like it were read as edges; to make a comment, put a space after \
                 its mark",
            ),
            RowWarning::MarkedComment => (
                WarningKind::SkippedLines,
                "and rows like it were read as comments; to make an edge, quote its label",
            ),
            RowWarning::RepeatedHeader => {
                (WarningKind::SkippedLines, "repeats the header and was passed over")
            }
            RowWarning::Unterminated => (
                WarningKind::DeclaredCount,
                "has lost its line end; check that its last label is whole",
            ),
            RowWarning::Cut => (
                WarningKind::Layout,
                "is not as wide as the table, so a label may have been cut at a space or other \
                 delimiter; quote such labels, or separate the columns by tabs",
            ),
            RowWarning::SpansLines => (
                WarningKind::Layout,
                "has a quoted value that runs over a line end; check that the quote is meant",
            ),
        };
        report.warn(kind, Some(row.line), format!("{} {what}", show(&row.raw)));
    }
}

/// Whether the row's width suggests that a label of words was split.
fn may_be_cut(row: &Row, plan: &EdgeListPlan) -> bool {
    let spaced = plan.dialect.delimiter == Delimiter::SPACE;
    let is_uneven = row.filled_width() > plan.width || (spaced && row.width() < plan.width);
    let words =
        || row.filled().filter(|cell| !is_number(cell) && !is_date(cell) && !cell.starts_with('{'));
    let last = plan.columns[0].max(plan.columns[1]);
    (is_uneven || (row.has_dictionary && spaced && row.width() > 3))
        && (0..=last).any(|at| !is_number(row.cell(at)))
        && words().next().is_some()
}

fn check_shape(row: &Row, plan: &EdgeListPlan) -> Result<(), Error> {
    let shown = || show(&row.raw);
    let spaced = plan.dialect.delimiter == Delimiter::SPACE;
    let lacks_column = plan.columns.iter().any(|&at| at >= row.width());
    if row.unterminated && (lacks_column || row.width() < plan.least_width) {
        let message =
            format!("its last row is only {}; download it again, or complete the row", shown());
        return Err(Error::truncated(row.line, message));
    }
    if let Some(at) = plan
        .columns
        .iter()
        .find(|&&at| at >= row.width() || (row.cell(at).is_empty() && !plan.verbatim))
    {
        let message = format!(
            "{} has nothing in column {} (delimiter: {}); an edge needs two ends, so remove \
             the row, or check {DELIMITER} and {COLUMNS}",
            shown(),
            at + 1,
            plan.dialect.delimiter
        );
        return Err(Error::malformed(row.line, message).advising([Argument::list(
            "drop-rows",
            plan.dropped.iter().map(String::as_str).chain([""]),
        )]));
    }
    if !plan.verbatim && row.raw.contains('\0') {
        return Err(Error::malformed(row.line, format!("{} holds a NUL byte; remove it", shown())));
    }
    // Under a header, empty cells at the end of a row may be left out.
    let too_few = row.width() < plan.least_width && (spaced || plan.header.is_none());
    let too_many =
        row.filled_width() > plan.width || (row.has_dictionary && spaced && row.width() > 3);
    if !plan.ragged && (too_few || too_many) {
        let [a, b] = plan.columns;
        let (fix, advice) = if plan.may_be_list && row.filled().all(is_integer) {
            (format!("if this is an adjacency list, pass {FORMAT_ADJLIST}"), Some(FORMAT_ADJLIST))
        } else if (0..=a.max(b)).all(|at| is_number(row.cell(at))) {
            let ends = columns_at([a, b]);
            (format!("to ignore all other cells, pass {ends}"), Some(ends))
        } else {
            let list = if plan.may_be_list {
                format!(", and an adjacency list needs {FORMAT_ADJLIST}")
            } else {
                String::new()
            };
            let advice = plan.may_be_list.then_some(FORMAT_ADJLIST);
            (format!("a label that holds a space or other delimiter needs quotes{list}"), advice)
        };
        let message = format!(
            "{} has {} where the table has {} (delimiter: {}); {fix}",
            shown(),
            counted(row.width(), "cell"),
            if row.has_dictionary { 3 } else { plan.width },
            plan.dialect.delimiter
        );
        return Err(Error::ambiguous(row.line, message).advising(advice));
    }
    Ok(())
}
