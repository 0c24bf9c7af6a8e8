//! Reads a table's rows as edges between label keys.

use graphex::Node;

use super::{
    fast::Scanner,
    header::is_default_names,
    layout::Layout,
    marked::is_marked_edge,
    record::{Record, Start},
    whole::WholeNumbers,
};
use crate::{
    Argument, Delimiter, Error, Report, WarningKind,
    cell::{is_date, is_integer, is_number, value},
    error::show,
    flags::{COLUMNS, DELIMITER, FORMAT_ADJLIST, columns_at},
    labels::keyed::Keyed,
    marks::ESCAPE,
    report::counted,
    source::text::Text,
};

/// How many rows of text have their labels looked up at once.
const BATCH: usize = 128;

/// Things that are worth one warning, however often they occur.
#[derive(Clone, Copy, PartialEq)]
enum Remark {
    MarkedEdge,
    MarkedComment,
    RepeatedHeader,
    SpansLines,
    Unterminated,
    Cut,
    UnusedCount(usize),
}

#[derive(Default)]
struct Rows {
    keyed: Keyed,
    remarked: Vec<Remark>,
    counts: WholeNumbers,
    /// Whether a bare `#` has been met, as TGF has between its nodes and its edges.
    has_parted: bool,
}

pub(super) fn read(
    text: &mut Text<'_>,
    layout: &Layout,
    report: &mut Report,
) -> Result<Keyed, Error> {
    let scanner = Scanner::new(layout.dialect.delimiter, layout.columns, layout.width);
    let (mut rows, mut record) = (Rows::default(), Record::default());
    loop {
        let more = record.read(text, layout.dialect)?;
        if let Some((line, raw)) = record.rowlike_comment.take()
            && layout.marked_labels
        {
            rows.remark(Remark::MarkedComment, &Record { line, raw, ..Record::default() }, report);
        }
        if !more {
            return Ok(rows.keyed);
        }
        if record.line > layout.last_skipped {
            rows.add(&record, layout, report)?;
            if layout.dialect.wrapper.is_none()
                && layout.counts.or(layout.possible_counts).is_none()
            {
                rows.add_plain(text, &scanner, layout)?;
            }
            rows.keyed.check(&text.limits, text.line())?;
        }
    }
}

impl Rows {
    /// Takes the rows at the start of the window that need no care.
    fn add_plain(
        &mut self,
        text: &mut Text<'_>,
        scanner: &Scanner,
        layout: &Layout,
    ) -> Result<(), Error> {
        let (window, limits) = (text.rest(), &text.limits);
        let header = layout.header.as_ref().map(|header| layout.columns.map(|at| header.cell(at)));
        let is_plain = |ends: &[&str; 2]| {
            Some(ends) != header.as_ref()
                && !(layout.escaped && ends.iter().any(|end| end.starts_with(ESCAPE)))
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
        let ids: hashbrown::HashSet<_> = edges.iter().take(1 << 22).map(|edge| edge[0]).collect();
        ids.len() == edges.rows()
            && ids.len() > 1
            && edge.iter().all(|end| ids.contains(end))
            && edges.iter().all(|[id, label]| id == label || !ids.contains(label))
    }

    fn add(&mut self, row: &Record, layout: &Layout, report: &mut Report) -> Result<(), Error> {
        if row.start == Start::Marked {
            let fits = !layout.verbatim && is_marked_edge(row, layout.width);
            if fits && layout.marked_labels {
                self.remark(Remark::MarkedEdge, row, report);
            } else {
                if !layout.verbatim
                    && (layout.marked_labels || fits)
                    && (!self.keyed.edges.is_empty() || (fits && is_number(row.cell(1))))
                {
                    self.remark(Remark::MarkedComment, row, report);
                }
                return Ok(());
            }
        }
        if layout
            .header
            .as_ref()
            .is_some_and(|header| header.raw == row.raw && !is_default_names(row))
        {
            self.remark(Remark::RepeatedHeader, row, report);
            return Ok(());
        }
        if row.spans_lines && !layout.verbatim {
            self.remark(Remark::SpansLines, row, report);
        }
        if !layout.verbatim && row.width() > 0 && row.filled().next().is_none() {
            return Ok(());
        }
        check_shape(row, layout)?;
        if row.unterminated && layout.verbatim {
            self.remark(Remark::Unterminated, row, report);
        }
        let label = |at| row.cell(at).strip_prefix(ESCAPE).filter(|_| layout.escaped);
        let labels = layout.columns.map(|at| label(at).unwrap_or(row.cell(at)));
        let edge = labels.map(|label| self.keyed.key(label, row.line));
        if row.follows_bare_mark
            && !std::mem::replace(&mut self.has_parted, true)
            && !layout.verbatim
            && self.is_tgf(edge)
        {
            let message = "the rows above the `#` look like the nodes of a TGF file, which is not \
                read; keep only the rows below it";
            return Err(Error::ambiguous(row.line, message));
        }
        if layout.is_chosen && !layout.verbatim && may_be_cut(row, layout) {
            self.remark(Remark::Cut, row, report);
        }
        if let Some(at) = layout.possible_counts.filter(|&at| value(row.cell(at)) != Some(1.0)) {
            self.remark(Remark::UnusedCount(at), row, report);
        }
        match layout.counts {
            Some(at) => self.keyed.edges.push_counted(edge, self.counts.read(row, at, "count")?),
            None => self.keyed.edges.push(edge),
        }
    }

    fn remark(&mut self, remark: Remark, row: &Record, report: &mut Report) {
        if self.remarked.contains(&remark) {
            return;
        }
        self.remarked.push(remark);
        let (kind, what) = match remark {
            Remark::UnusedCount(at) => {
                let column = Argument::number("count-column", at + 1);
                let message = format!(
                    "{} was counted once, as every row was; if column {} holds the counts, pass \
                     {column}",
                    show(&row.raw),
                    at + 1
                );
                return report.advise(WarningKind::Weights, Some(row.line), message, [column]);
            }
            Remark::MarkedEdge => (
                WarningKind::Layout,
                "and rows like it were read as edges; to make a comment, put a space after \
                 its mark",
            ),
            Remark::MarkedComment => (
                WarningKind::SkippedLines,
                "and rows like it were read as comments; to make an edge, quote its label",
            ),
            Remark::RepeatedHeader => {
                (WarningKind::SkippedLines, "repeats the header and was passed over")
            }
            Remark::Unterminated => (
                WarningKind::DeclaredCount,
                "has lost its line end; check that its last label is whole",
            ),
            Remark::Cut => (
                WarningKind::Layout,
                "is not as wide as the table, so a label may have been cut at a space or other \
                 delimiter; quote such labels, or separate the columns by tabs",
            ),
            Remark::SpansLines => (
                WarningKind::Layout,
                "has a quoted value that runs over a line end; check that the quote is meant",
            ),
        };
        report.warn(kind, Some(row.line), format!("{} {what}", show(&row.raw)));
    }
}

/// Whether the row's width suggests that a label of words was split.
fn may_be_cut(row: &Record, layout: &Layout) -> bool {
    let spaced = layout.dialect.delimiter == Delimiter::SPACE;
    let is_uneven = row.filled_width() > layout.width || (spaced && row.width() < layout.width);
    let words =
        || row.filled().filter(|cell| !is_number(cell) && !is_date(cell) && !cell.starts_with('{'));
    let last = layout.columns[0].max(layout.columns[1]);
    (is_uneven || (row.has_dictionary && spaced && row.width() > 3))
        && (0..=last).any(|at| !is_number(row.cell(at)))
        && words().next().is_some()
}

fn check_shape(row: &Record, layout: &Layout) -> Result<(), Error> {
    let shown = || show(&row.raw);
    let spaced = layout.dialect.delimiter == Delimiter::SPACE;
    let lacks_column = layout.columns.iter().any(|&at| at >= row.width());
    if row.unterminated && (lacks_column || row.width() < layout.least_width) {
        let message =
            format!("its last row is only {}; download it again, or complete the row", shown());
        return Err(Error::truncated(row.line, message));
    }
    if let Some(at) = layout
        .columns
        .iter()
        .find(|&&at| at >= row.width() || (row.cell(at).is_empty() && !layout.verbatim))
    {
        let message = format!(
            "{} has nothing in column {} (delimiter: {}); an edge needs two ends, so remove \
             the row, or check {DELIMITER} and {COLUMNS}",
            shown(),
            at + 1,
            layout.dialect.delimiter
        );
        return Err(Error::malformed(row.line, message));
    }
    if !layout.verbatim && row.raw.contains('\0') {
        return Err(Error::malformed(row.line, format!("{} holds a NUL byte; remove it", shown())));
    }
    // Under a header, empty cells at the end of a row may be left out.
    let too_few = row.width() < layout.least_width && (spaced || layout.header.is_none());
    let too_many =
        row.filled_width() > layout.width || (row.has_dictionary && spaced && row.width() > 3);
    if !layout.ragged && (too_few || too_many) {
        let [a, b] = layout.columns;
        let (fix, advice) = if layout.may_be_list && row.filled().all(is_integer) {
            (format!("if this is an adjacency list, pass {FORMAT_ADJLIST}"), Some(FORMAT_ADJLIST))
        } else if (0..=a.max(b)).all(|at| is_number(row.cell(at))) {
            let ends = columns_at([a, b]);
            (format!("to ignore all other cells, pass {ends}"), Some(ends))
        } else {
            let list = if layout.may_be_list {
                format!(", and an adjacency list needs {FORMAT_ADJLIST}")
            } else {
                String::new()
            };
            let advice = layout.may_be_list.then_some(FORMAT_ADJLIST);
            (format!("a label that holds a space or other delimiter needs quotes{list}"), advice)
        };
        let message = format!(
            "{} has {} where the table has {} (delimiter: {}); {fix}",
            shown(),
            counted(row.width(), "cell"),
            if row.has_dictionary { 3 } else { layout.width },
            layout.dialect.delimiter
        );
        return Err(Error::ambiguous(row.line, message).advising(advice));
    }
    Ok(())
}
