//! Everything that is decided about a table before its rows are read.

use super::{
    columns, dialect,
    header::{self, Top},
    marked::keep_marked_rows,
    names,
    preamble::Preamble,
    record::{Dialect, Record, Start},
    sample::{self, Body},
    size_line,
};
use crate::{
    Delimiter, Error, Format, Header, Report, WarningKind,
    cell::{is_integer, is_number, value},
    error::show,
    options::Options,
    report::counted,
    source::text::Text,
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
}

impl Layout {
    pub(super) fn decide(
        text: &mut Text<'_>,
        preamble: &mut Preamble,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let verbatim = preamble.verbatim;
        let dialect = dialect::recognise(text, preamble, options, report)?;
        let mut rows = sample::rows(text, dialect)?;
        let marked_labels = !verbatim && keep_marked_rows(&mut rows, preamble);
        rows.retain(|row| marked_labels || row.start == Start::Plain);

        // These files have no header, and their ends come first.
        let is_fixed =
            verbatim || preamble.format == Format::Konect || options.format == Some(Format::Konect);
        let top = if is_fixed && options.header.is_none() {
            Top::default()
        } else {
            header::find(&rows, options)
        };
        let (above, body) = rows.split_at(rows_to_skip(&rows, top, preamble, options, report));
        let body = Body(body);
        let header = top.has_header.then(|| columns::aligned(&rows[top.titles], body, report));
        let commented = (header.is_none() && !verbatim)
            .then(|| commented_names(preamble, dialect.delimiter, body, options, report))
            .flatten();
        let names = header.as_ref().or(commented.as_ref());

        let columns = match (&options.columns, preamble.adjacency_stamp) {
            _ if rows.is_empty() => [0, 1],
            (Some(columns), _) => columns::requested(columns, names, rows[top.titles].line)?,
            (None, Some(line)) => return Err(Error::ambiguous(line, ADJACENCY_STAMP)),
            _ if is_fixed && header.is_none() => [0, 1],
            _ => columns::recognise(names, body, report)?,
        };
        if !rows.is_empty() {
            report.delimiter = Some(dialect.delimiter);
            report.header_line = header.as_ref().map(|header| header.line);
            describe(columns, names, body, report);
        }

        let width = header.as_ref().or(body.0.first()).map_or(2, Record::width);
        let ragged =
            (is_fixed && !verbatim) || options.columns.is_some() || has_optional_cells(body, width);
        let least_width = match (header.is_some(), dialect.delimiter) {
            (true, Delimiter::SPACE) if !ragged => width,
            (false, _) if !ragged => shortest(body.0.iter().take(1)),
            _ => shortest(body.0.iter()),
        };
        let is_settled = is_fixed
            || names.is_some()
            || above.len() > top.titles
            || options.header == Some(Header::No);
        let is_ordinary =
            |row: &Record| !is_number(row.cell(0)) && Body(&body.0[1..]).resembles(row);
        let doubtful = body.0.first().filter(|row| !is_settled && !is_ordinary(row)).cloned();
        let last_skipped = above.last().map_or(0, |row| row.line);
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
        })
    }
}

const ADJACENCY_STAMP: &str = "this is the stamp of a NetworkX adjacency list, which is not read; \
    use write_edgelist, or pass --columns 1,2 if each row is one edge";

/// Counts the titles, the header and the size line, and reports all but the header.
fn rows_to_skip(
    rows: &[Record],
    top: Top,
    preamble: &mut Preamble,
    options: &Options,
    report: &mut Report,
) -> usize {
    if top.titles > 0 {
        let (count, title) = (counted(top.titles, "title row"), show(&rows[0].raw));
        let message =
            format!("{count} passed over, starting with {title}; --header no reads every row");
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
    delimiter: Delimiter,
    body: Body<'_>,
    options: &Options,
    report: &mut Report,
) -> Option<Record> {
    let is_name = |cell: &str| cell.contains(char::is_alphabetic) && !cell.ends_with(':');
    let names = Record::of_line(&preamble.last_comment, delimiter)
        .filter(|names| names.width() == body.width() && names.filled().all(is_name))?;
    if options.columns.is_none() {
        let [a, b] = names::ends(&names)?;
        if a.max(b) > 1 && delimiter == Delimiter::SPACE {
            let message = format!(
                "columns {} and {} were read, as the comment {} suggests; --columns chooses others",
                a + 1,
                b + 1,
                show(&preamble.last_comment)
            );
            report.warn(WarningKind::Layout, None, message);
        }
    }
    Some(names)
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

/// Reports the columns used and unused, and weights that may mean "no edge".
fn describe(columns: [usize; 2], names: Option<&Record>, body: Body<'_>, report: &mut Report) {
    let name = |at: usize| match names.map_or("", |names| names.cell(at)) {
        "" => (at + 1).to_string(),
        name => name.into(),
    };
    let width = body.0.iter().map(Record::width).max().unwrap_or(0);
    report.columns = columns.map(name).into();
    for at in (0..width.min(256)).filter(|at| !columns.contains(at) && !body.is_empty(*at)) {
        report.unused(&name(at));
        if names.map_or(at == 2, |names| names::is_weight(names.cell(at)))
            && let Some(row) =
                body.0.iter().find(|row| value(row.cell(at)).is_some_and(|weight| weight <= 0.0))
        {
            let message = format!(
                "column {} holds {}; every row was read as an edge, so remove any that \
                 stand for none",
                show(&name(at)),
                show(row.cell(at))
            );
            report.warn(WarningKind::Weights, Some(row.line), message);
        }
    }
}
