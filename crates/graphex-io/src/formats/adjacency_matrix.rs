//! Adjacency and incidence matrices, with or without labels for their rows and columns.

use graphex::Node;
use hashbrown::{HashMap, HashSet};

use crate::{
    Error, Header, Labels, Report, Side, WarningKind,
    cell::{entry, is_missing},
    edges::Edges,
    error::show,
    flags::{BIPARTITE, COLUMNS, DELIMITER, columns_at},
    labels::{keys::Texts, parsed::Parsed},
    memory::MemoryWatch,
    options::Options,
    report::counted,
    source::text::Text,
    table::row::{Dialect, LineStart, Row},
};

/// Where the labels are.
struct Margins {
    has_header: bool,
    has_row_labels: bool,
    /// The number of cells in a row, with its label.
    width: usize,
}

impl Margins {
    fn of(rows: &[Row], header: Option<Header>) -> Self {
        let cell = |row: usize, at| rows.get(row).map_or("", |row| row.cell(at));
        let is_word = |cell: &str| entry(cell).is_none() && !is_missing(cell);
        let top = &rows[0];
        let is_short = rows.get(1).is_some_and(|next| {
            next.width() == top.width() + 1 && !next.cell(top.width()).is_empty()
        });
        let is_distinct = top.filled().collect::<HashSet<_>>().len() == top.filled().count();
        let heads_rows =
            is_distinct && rows.len() > 2 && (1..rows.len()).all(|i| cell(i, 0) == top.cell(i));
        let counts_from =
            |first: usize| top.filled().zip(first..).all(|(cell, n)| cell.parse() == Ok(n));
        let has_corner =
            top.cell(0).is_empty() && is_distinct && top.filled().count() + 1 == top.filled_width();
        let is_counting =
            top.width() > 3 && (counts_from(0) || counts_from(1)) && rows.len() != top.width();
        let has_header = header.map_or_else(
            || {
                top.cells.iter().skip(1).any(is_word)
                    || has_corner
                    || is_short
                    || heads_rows
                    || is_counting
            },
            |header| header == Header::Yes,
        );
        let has_row_labels =
            rows.iter().skip(usize::from(has_header)).any(|row| is_word(row.cell(0)))
                || (has_header && (top.cell(0).is_empty() || is_short || heads_rows));
        let width = if has_header {
            top.filled_width() + usize::from(is_short)
        } else {
            rows.iter().map(Row::filled_width).max().unwrap_or(0)
        };
        Self { has_header, has_row_labels, width }
    }
}

/// `sample` holds the matrix's first rows, which `text` has yet to give.
pub(crate) fn read(
    text: &mut Text<'_>,
    dialect: Dialect,
    sample: &[Row],
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let Some(top) = sample.first() else {
        return Ok(Parsed { edges: Edges::default(), labels: Labels::default() });
    };
    let Margins { has_header, has_row_labels, width } = Margins::of(sample, options.header);
    let skip = usize::from(has_row_labels);
    let size = width.saturating_sub(skip);
    report.delimiter = Some(dialect.delimiter);
    report.header_line = has_header.then_some(top.line);

    let (mut edges, mut row_labels, mut rows) = (Edges::default(), Texts::default(), 0);
    let (mut row, mut watch, mut odd) = (Row::default(), MemoryWatch::default(), None);
    while row.read(text, dialect)? {
        if row.line < top.line + u64::from(has_header)
            || (row.start == LineStart::Marked && row.width() != width)
        {
            continue;
        }
        if row.filled_width() > width || row.width() < width {
            let cause = format!(
                "{} has {} where the matrix has {width}",
                show(&row.raw),
                counted(row.width(), "cell")
            );
            return Err(if row.unterminated {
                Error::truncated(row.line, cause)
            } else {
                Error::malformed(
                    row.line,
                    format!("{cause}; complete the row, or check {DELIMITER}"),
                )
            });
        }
        for (column, cell) in (0..).zip(row.cells.iter().skip(skip)) {
            let value = entry(cell);
            if value.is_none() && !is_missing(cell) {
                let message = format!(
                    "{} is not a number, as the entries of an adjacency matrix are; correct it, \
                     or name an edge list's ends with {COLUMNS}",
                    show(cell)
                );
                return Err(Error::malformed(row.line, message));
            }
            if odd.is_none() && value.map_or(!cell.is_empty() && cell != "-", |value| value < 0.0) {
                let reading = if value.is_some() { "edges" } else { "no edge" };
                odd = Some((
                    row.line,
                    format!("entries such as {} were read as {reading}", show(cell)),
                ));
            }
            if value.is_some_and(|value| value != 0.0) {
                edges.push([rows, column].map(Node::new))?;
            }
        }
        if has_row_labels {
            row_labels.push(row.cell(0));
        }
        rows += 1;
        text.limits.check_nodes(rows.into(), row.line)?;
        watch.check(row_labels.bytes().len() + 64 * rows as usize, rows as usize, "rows")?;
    }
    let rows = rows as usize;
    let is_full = size > 3 && 10 * edges.rows() >= 9 * rows * (size - 1);
    if let Some((line, message)) = odd {
        report.warn(WarningKind::Weights, Some(line), message);
    } else if is_full {
        let message = "nearly every entry is an edge; if these are distances or correlations, set \
            to zero those that are no edge";
        report.warn(WarningKind::Weights, None, message);
    }
    if options.format.is_none() && !has_header && !has_row_labels && size <= 4 {
        let message = format!(
            "this was read as an adjacency matrix; if it is an edge list, name its ends \
            with {COLUMNS}"
        );
        report.advise(WarningKind::Layout, Some(top.line), message, [columns_at([0, 1])]);
    }

    let named_rows = has_row_labels.then(|| row_labels.iter().map(String::from).collect());
    let named_columns = has_header.then(|| {
        let names = top.cells.iter().take(top.filled_width());
        names.skip(top.filled_width().saturating_sub(size)).map(String::from).collect()
    });
    let axes = Axes { rows, size, named_rows, named_columns };
    let labels = if options.bipartite {
        options.limits.check_nodes((rows + size) as u64, text.line())?;
        axes.two_kinds(&mut edges)?
    } else {
        axes.one_kind(&mut edges, top.line)?
    };
    Ok(Parsed { edges, labels })
}

/// A matrix's rows and `size` columns, which become its nodes.
struct Axes {
    rows: usize,
    size: usize,
    named_rows: Option<Vec<String>>,
    named_columns: Option<Vec<String>>,
}

impl Axes {
    /// Numbers the columns after the rows.
    fn two_kinds(self, edges: &mut Edges) -> Result<Labels, Error> {
        let Self { rows, size, named_rows, named_columns } = self;
        edges.iter_mut().for_each(|edge| edge[1] = Node::new((rows + edge[1].index()) as u32));
        let first = named_rows.unwrap_or_else(|| numbered(rows));
        let second = named_columns.unwrap_or_else(|| numbered(size));
        let sides = [vec![Side::First; rows], vec![Side::Second; size]].concat();
        Labels::with_sides(first.iter().chain(&second), sides)
    }

    /// Gives each column the number of its row.
    fn one_kind(self, edges: &mut Edges, line: u64) -> Result<Labels, Error> {
        let Self { rows, size, named_rows, named_columns } = self;
        let order = match (&named_rows, &named_columns) {
            _ if rows != size => None,
            (Some(rows), Some(columns)) => columns_as_rows(rows, columns),
            _ => Some((0..size as u32).collect()),
        };
        let Some(order) = order else {
            let columns: HashSet<_> = named_columns.iter().flatten().collect();
            let stray = named_rows
                .iter()
                .flatten()
                .find(|row| !columns.is_empty() && !columns.contains(row));
            let example =
                stray.map_or(String::new(), |row| format!(" (no column is {})", show(row)));
            let message = format!(
                "this looks like an adjacency matrix, but its {rows} rows and {size} columns are not \
                 the same nodes{example}; if they are of two kinds, pass {BIPARTITE}. Otherwise the \
                 file is cut short, or is an edge list whose ends need naming with {COLUMNS}"
            );
            return Err(Error::ambiguous(line, message).advising([BIPARTITE]));
        };
        edges.iter_mut().for_each(|edge| edge[1] = Node::new(order[edge[1].index()]));
        Labels::new(named_rows.or(named_columns).unwrap_or_else(|| numbered(size)))
    }
}

fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|n| n.to_string()).collect()
}

/// The row of each column, if they have the same labels in any order.
fn columns_as_rows(rows: &[String], columns: &[String]) -> Option<Vec<u32>> {
    // R's `make.names` puts an X before a digit, and points for spaces; its default names are V1, V2.
    let mangled = |name: &str| {
        name.trim_start_matches(['X', 'V']).replace(|c: char| !c.is_alphanumeric(), ".")
    };
    let mut index: HashMap<_, _> = rows.iter().zip(0..).collect();
    let by_name: Option<_> = columns.iter().map(|name| index.remove(name)).collect();
    by_name.or_else(|| {
        rows.iter()
            .zip(columns)
            .all(|(row, column)| mangled(row) == mangled(column))
            .then(|| (0..rows.len() as u32).collect())
    })
}
