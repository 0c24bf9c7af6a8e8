//! The first rows of a table, sorted into titles, names and body.

use super::{
    header::{self, RowsAbove, heads_row_names},
    marked::keep_marked_rows,
    size_line,
};
use crate::{
    Delimiter, Error, Format, Header, Report, WarningKind,
    error::show,
    flags::HEADER_NO,
    options::Options,
    report::counted,
    source::text::Text,
    table::{
        cells::CellTable,
        names,
        preamble::Preamble,
        row::{Dialect, LineStart, Row},
        sample::{self, MAX_ROWS, SampleRows},
    },
};

pub(crate) struct TableHead {
    pub(crate) dialect: Dialect,
    pub(crate) rows: Vec<Row>,
    pub(crate) titles: usize,
    /// The number of rows that are titles, the header or a size line.
    pub(crate) skipped: usize,
    pub(crate) header: Option<Row>,
    /// The names of the columns, where a comment gives them.
    commented: Option<Row>,
    /// Whether a row that fits the table may start with `#` or `%`.
    pub(crate) marked_labels: bool,
    /// The format has no header, and its ends come first.
    pub(crate) is_fixed: bool,
    /// The cells are a workbook's, so none can have been split.
    pub(crate) is_sheet: bool,
    /// The table was given in memory, so no label can have been cut or joined.
    pub(crate) is_frame: bool,
    /// The number of columns at the front that are a frame's index.
    pub(crate) row_names: usize,
    /// The ends of a frame in which no other columns can be meant.
    pub(crate) only_ends: Option<[usize; 2]>,
}

impl TableHead {
    pub(crate) fn read(
        text: &mut Text<'_>,
        dialect: Dialect,
        preamble: &mut Preamble,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let verbatim = preamble.verbatim;
        let mut rows = sample::rows(text, dialect)?;
        let marked_labels = !verbatim && keep_marked_rows(&mut rows, preamble);
        rows.retain(|row| marked_labels || row.start == LineStart::Plain);
        let is_fixed =
            verbatim || preamble.format == Format::Konect || options.format == Some(Format::Konect);
        let mut top = if is_fixed && options.header.is_none() {
            RowsAbove::default()
        } else {
            header::find(&rows, options)
        };
        let commented =
            commented_names(preamble, dialect, SampleRows(&rows[top.titles..]), options)
                .filter(|_| !verbatim);
        if commented.is_some() && options.header == Some(Header::Yes) {
            // The comment may be the header that is meant.
            top = header::find(&rows, &Options { header: None, ..options.clone() });
            if !top.has_header {
                let message = format!(
                    "the comment {} was taken for the header",
                    show(&preamble.last_comment)
                );
                report.warn(WarningKind::Layout, None, message);
            }
        }
        let skipped = rows_to_skip(&rows, top, preamble, options, report);
        let header = top
            .has_header
            .then(|| aligned(&rows[top.titles], SampleRows(&rows[skipped..]), report));
        Ok(Self {
            dialect,
            rows,
            titles: top.titles,
            skipped,
            header,
            commented,
            marked_labels,
            is_fixed,
            is_sheet: text.delimiter.is_some(),
            is_frame: false,
            row_names: 0,
            only_ends: None,
        })
    }

    /// The head of a frame, whose first `row_names` columns are its index.
    pub(crate) fn of_frame(table: &CellTable, row_names: usize) -> Self {
        let body = (0..table.height().min(MAX_ROWS).min(8 + 20_000 / table.width()))
            .map(|row| table.row(row));
        Self {
            dialect: Dialect::of(Delimiter::COMMA),
            rows: table.header.iter().cloned().chain(body).collect(),
            titles: 0,
            skipped: table.header.iter().len(),
            header: table.header.clone(),
            commented: None,
            marked_labels: true,
            is_fixed: false,
            is_sheet: true,
            is_frame: true,
            row_names,
            only_ends: super::frame::only_ends(table, row_names),
        }
    }

    pub(crate) fn names(&self) -> Option<&Row> {
        self.header.as_ref().or(self.commented.as_ref())
    }

    pub(crate) fn body(&self) -> SampleRows<'_> {
        SampleRows(&self.rows[self.skipped..])
    }
}

/// Counts the titles, the header and the size line, and reports all but the header.
fn rows_to_skip(
    rows: &[Row],
    top: RowsAbove,
    preamble: &mut Preamble,
    options: &Options,
    report: &mut Report,
) -> usize {
    if top.titles > 0 {
        let (count, title) = (counted(top.titles, "title row"), show(&rows[0].raw));
        let message =
            format!("{count} passed over, starting with {title}; {HEADER_NO} reads every row");
        report.warn(WarningKind::SkippedLines, Some(rows[0].line), message);
    }
    let skipped = top.titles + usize::from(top.has_header);
    if preamble.verbatim || top.has_header || options.header.is_some() {
        return skipped;
    }
    let Some(declared) = size_line::by_shape(&rows[skipped..], preamble.awaits_size) else {
        return skipped;
    };
    let size = &rows[skipped];
    let message = format!("{} was read as a size line, not an edge", show(&size.raw));
    report.warn(WarningKind::SkippedLines, Some(size.line), message);
    preamble.declared = Some(declared);
    preamble.bipartite |= size.width() == 3 && size.cell(0) != size.cell(1);
    skipped + 1
}

/// The comment just above the table, if it is a list of the columns and not a sentence about them.
fn commented_names(
    preamble: &Preamble,
    dialect: Dialect,
    body: SampleRows<'_>,
    options: &Options,
) -> Option<Row> {
    let is_name = |cell: &str| cell.contains(char::is_alphabetic) && !cell.ends_with(':');
    let mut names = Row::of_line(&preamble.last_comment, dialect.delimiter)
        .filter(|names| names.width() == body.width() && names.filled().all(is_name))?;
    (names.raw, names.line) = (preamble.last_comment.clone(), preamble.last_comment_line);
    (options.columns.is_some()
        || names::ends(&names).is_some()
        || names::twins(&names).next().is_some())
    .then_some(names)
}

/// The header, with an empty name added over R's row names.
fn aligned(header: &Row, body: SampleRows<'_>, report: &mut Report) -> Row {
    let mut aligned = header.clone();
    if heads_row_names(header, body) {
        if !body.0[0].raw.starts_with('"') {
            let message = format!(
                "{} is one cell short, so it was taken for a header and the first column for row \
                 names, as R does; if the row is an edge, pass {HEADER_NO}",
                show(&header.raw)
            );
            report.advise(WarningKind::Layout, Some(header.line), message, [HEADER_NO]);
        }
        aligned.prepend_empty_cell();
    }
    aligned
}
