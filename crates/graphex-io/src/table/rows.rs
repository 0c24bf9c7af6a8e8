//! Reads a table's rows as edges between label keys.

use graphex::Node;

use super::{
    fast::Scanner,
    header::is_default_names,
    layout::Layout,
    marked::is_marked_edge,
    record::{Record, Start},
};
use crate::{
    Delimiter, Error, Report, WarningKind,
    cell::is_number,
    error::show,
    labels::{keys::Interner, numbering::count_numbers},
    marks::ESCAPE,
    report::counted,
    source::text::Text,
};

/// Things that are worth one warning, however often they occur.
#[derive(Clone, Copy)]
enum Remark {
    MarkedEdge,
    MarkedComment,
    RepeatedHeader,
    SpansLines,
    Unterminated,
}

#[derive(Default)]
pub(super) struct Rows {
    /// Label keys, kept as `Node`s so that they can be renumbered in place.
    pub(super) edges: Vec<[Node; 2]>,
    pub(super) interner: Interner,
    /// The line on which each text label first occurs.
    pub(super) lines: Vec<u64>,
    remarked: [bool; 5],
}

impl Rows {
    pub(super) fn read(
        text: &mut Text<'_>,
        layout: &Layout,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let limits = text.limits;
        let scanner = Scanner::new(layout.dialect.delimiter, layout.columns, layout.width);
        let (mut rows, mut record) = (Self::default(), Record::default());
        // Numeric ids are counted only when there could be too many, and then at each doubling.
        let mut next_count = limits.nodes / 2 + 1;
        loop {
            let more = record.read(text, layout.dialect)?;
            if let Some((line, raw)) = record.rowlike_comment.take()
                && layout.marked_labels
            {
                rows.remark(
                    Remark::MarkedComment,
                    &Record { line, raw, ..Record::default() },
                    report,
                );
            }
            if !more {
                return Ok(rows);
            }
            if record.line <= layout.last_skipped {
                continue;
            }
            rows.add(&record, layout, report)?;
            let (window, mut at, before) = (text.window(), 0, rows.edges.len());
            while let Some((ends, length)) = scanner.row(&window[at..], &limits) {
                rows.edges.push(ends.map(Node::new));
                at += length;
            }
            text.advance(at, (rows.edges.len() - before) as u64);
            let mut nodes = rows.interner.texts.len();
            if rows.edges.len() >= next_count {
                nodes += count_numbers(&rows.edges);
                next_count = 2 * rows.edges.len();
            }
            limits.check_nodes(nodes as u64, text.line())?;
        }
    }

    fn add(&mut self, row: &Record, layout: &Layout, report: &mut Report) -> Result<(), Error> {
        if row.start == Start::Marked {
            let fits = !layout.verbatim && is_marked_edge(row, layout.width);
            if fits && layout.marked_labels {
                self.remark(Remark::MarkedEdge, row, report);
            } else {
                if !layout.verbatim
                    && (layout.marked_labels || fits)
                    && (!self.edges.is_empty() || (fits && is_number(row.cell(1))))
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
        self.edges.push(labels.map(|label| Node::new(self.interner.key(label))));
        self.lines.resize(self.interner.texts.len(), row.line);
        Ok(())
    }

    fn remark(&mut self, remark: Remark, row: &Record, report: &mut Report) {
        if std::mem::replace(&mut self.remarked[remark as usize], true) {
            return;
        }
        let (kind, what) = match remark {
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
            Remark::SpansLines => (
                WarningKind::Layout,
                "has a quoted value that runs over a line end; check that the quote is meant",
            ),
        };
        report.warn(kind, Some(row.line), format!("{} {what}", show(&row.raw)));
    }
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
             the row, \
             or check --delimiter and --columns",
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
        let message = format!(
            "{} has {} where the table has {} (delimiter: {}). An adjacency list is not \
             read, and a \
             label that holds the delimiter needs quotes; to ignore all other cells, \
             pass --columns {},{}",
            shown(),
            counted(row.width(), "cell"),
            if row.has_dictionary { 3 } else { layout.width },
            layout.dialect.delimiter,
            layout.columns[0] + 1,
            layout.columns[1] + 1
        );
        return Err(Error::ambiguous(row.line, message));
    }
    Ok(())
}
