//! Everything that is decided about a table before its rows are read.

use super::{
    cell::{is_id_number, is_integer, value},
    columns,
    dialect::Dialect,
    header::{self, Top},
    names,
    preamble::{Declared, Preamble},
    record::{Record, Start},
    sample::{self, Body},
};
use crate::{
    Delimiter, Error, Format, Header, Reader, Report, WarningKind, error::show, report::counted,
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
    /// Whether rows may differ in width.
    pub(super) ragged: bool,
}

impl Layout {
    pub(super) fn decide(
        text: &mut Text<'_>,
        preamble: &mut Preamble,
        options: &Reader,
        report: &mut Report,
    ) -> Result<Self, Error> {
        let verbatim = preamble.verbatim;
        let dialect = Dialect::recognise(text, preamble, options, report)?;
        let delimiter = dialect.delimiter;
        let mut rows = sample::rows(text, dialect)?;
        let marked_labels = !verbatim && keep_marked_rows(&mut rows, preamble);
        rows.retain(|row| marked_labels || row.start == Start::Plain);
        let is_konect = preamble.format == Format::Konect || options.format == Some(Format::Konect);
        let known = verbatim || is_konect;
        let top = if known && options.header.is_none() {
            Top::default()
        } else {
            header::find(&rows, options)
        };
        let mut skipped = top.titles + usize::from(top.has_header);
        if top.titles > 0 {
            let (count, title) = (counted(top.titles, "title row"), show(&rows[0].raw));
            let message =
                format!("{count} passed over, starting with {title}; --header no reads every row");
            report.warn(WarningKind::SkippedLines, Some(rows[0].line), message);
        }
        if !verbatim
            && options.header.is_none()
            && let Some(declared) = size_line(&rows[skipped..], preamble.awaits_size)
        {
            let message =
                format!("{} was read as a size line, not an edge", show(&rows[skipped].raw));
            report.warn(WarningKind::SkippedLines, Some(declared.line), message);
            preamble.declared = Some(declared);
            preamble.bipartite |= rows[skipped].cell(0) != rows[skipped].cell(1);
            skipped += 1;
        }
        let body = Body(&rows[skipped..]);
        let header = top.has_header.then(|| columns::aligned(&rows[top.titles], body, report));
        let commented = Record::of_line(&preamble.last_comment, delimiter).filter(|names| {
            names.width() == body.width()
                && (names::ends(names).is_some() || options.columns.is_some())
        });
        let names = header.as_ref().or(commented.as_ref());
        let line = rows.get(top.titles).map_or(text.line(), |row| row.line);
        let columns = match (&options.columns, preamble.adjacency_stamp) {
            (Some(columns), _) if !rows.is_empty() => columns::requested(columns, names, line)?,
            (_, Some(line)) => {
                let message = "this is the stamp of a NetworkX adjacency list, which is not read; use \
                               write_edgelist, or pass --columns 1,2 if each row is one edge";
                return Err(Error::ambiguous(line, message));
            }
            _ if verbatim || (is_konect && header.is_none()) => [0, 1],
            _ => columns::recognise(names, body, report)?,
        };
        let width = header.as_ref().or(body.0.first()).map_or(2, Record::width);
        // Cells that are not ids cannot be an adjacency list's, so some rows may lack them.
        let optional_extras = body.0.iter().any(|row| row.width() != width)
            && [0, 1].iter().all(|&at| body.all(at, is_integer))
            && (body.is_fractional(2) || body.is_text(2));
        let ragged = is_konect || optional_extras || options.columns.is_some();
        let may_vary = ragged || (header.is_some() && delimiter != Delimiter::SPACE);
        let whole_rows = body
            .0
            .iter()
            .take(if may_vary { usize::MAX } else { 1 })
            .filter(|row| !row.unterminated);
        let least_width = match (&header, delimiter) {
            (Some(_), Delimiter::SPACE) if !ragged => width,
            _ => whole_rows.map(Record::filled_width).min().unwrap_or(0),
        };
        if !rows.is_empty() {
            report.delimiter = Some(delimiter);
            report.header_line = header.as_ref().map(|header| header.line);
            describe(columns, names, body, report);
        }
        let may_doubt = !known && skipped == top.titles && options.header != Some(Header::No);
        Ok(Self {
            dialect,
            columns,
            width,
            last_skipped: rows[..skipped].last().map_or(0, |row| row.line),
            doubtful: body.0.first().filter(|_| may_doubt && commented.is_none()).cloned(),
            header,
            marked_labels,
            verbatim,
            ragged,
            least_width,
        })
    }
}

/// Drops the `#word` rows that are comments, and says whether such rows can be edges at all.
fn keep_marked_rows(rows: &mut Vec<Record>, preamble: &mut Preamble) -> bool {
    if let Some(first) =
        rows.first().filter(|row| row.start == Start::Marked && names::ends(row).is_some())
    {
        preamble.last_comment = first.raw.trim_ascii_start()[1..].into();
    }
    let plain: Vec<_> = rows.iter().filter(|row| row.start == Start::Plain).cloned().collect();
    let width = Body(if plain.is_empty() { rows } else { &plain }).width();
    let numeric = plain.iter().filter(|row| is_id_number(row.cell(0))).count();
    let is_table = rows.len() > 1 || width == 2;
    let all_marked_fit = is_table && rows.iter().all(|row| row.width() == width && width > 1);
    let keep =
        if plain.is_empty() { all_marked_fit } else { numeric == 0 || numeric + 1 < plain.len() };
    rows.retain(|row| row.start == Start::Plain || is_marked_edge(row, width));
    keep
}

pub(super) fn is_marked_edge(row: &Record, width: usize) -> bool {
    row.width() == width && names::ends(row).is_none()
}

/// A first row `rows columns entries` that a banner announced, or that is over rows of two ids.
fn size_line(rows: &[Record], expected: bool) -> Option<Declared> {
    let (first, below) =
        rows.split_first().filter(|(first, below)| first.width() == 3 && !below.is_empty())?;
    let [a, b, entries] = [0, 1, 2].map(|at| first.cell(at).parse::<u64>().ok());
    let within = |cell: &str, bound| is_integer(cell) && cell.parse().ok() <= bound;
    let fits = a == b
        && below
            .iter()
            .all(|row| row.width() == 2 && within(row.cell(0), a) && within(row.cell(1), b));
    (a.and(b).is_some() && (expected || fits))
        .then_some(Declared { rows: entries?, line: first.line })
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
                "column {} holds {}; every row was read as an edge, so remove any that stand for none",
                show(&name(at)),
                show(row.cell(at))
            );
            report.warn(WarningKind::Weights, Some(row.line), message);
        }
    }
}
