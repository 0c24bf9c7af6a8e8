//! Adjacency and incidence matrices, with or without labels for their rows and columns.

use graphex::Node;
use hashbrown::{HashMap, HashSet};

use crate::{
    Argument, Axis, Error, Labels, Report, Side, WarningKind,
    argument::join,
    edges::Edges,
    error::show,
    flags::{BIPARTITE, BLANK_AS_ZERO, COLUMNS, DELIMITER, TWO_MODE, columns_at},
    labels::{
        keyed::{KeyedEdges, LabelSource},
        parsed::Parsed,
    },
    options::Options,
    report::counted,
    source::text::Text,
    table::{
        cells::{CellTable, Entry},
        matrix::{self, Matrix, is_present},
        row::{Dialect, LineStart, Row},
    },
};

/// The header of a matrix that starts with these rows, and the rows below it.
pub(super) fn split_header<'a>(rows: &'a [Row], options: &Options) -> (Option<Row>, &'a [Row]) {
    if !matrix::has_header(rows, options.header) {
        return (None, rows);
    }
    let mut header = rows[0].clone();
    if matrix::is_one_short(rows) {
        header.prepend_empty_cell();
    }
    (Some(header), &rows[1..])
}

/// Reads the cells of a matrix. `sample` holds its first rows, which `text` has yet to give.
pub(super) fn load(
    text: &mut Text<'_>,
    dialect: Dialect,
    sample: &[Row],
    options: &Options,
    report: &mut Report,
) -> Result<CellTable, Error> {
    let (header, body) = split_header(sample, options);
    let widest = body.iter().map(Row::filled_width).max().unwrap_or(0);
    let width =
        header.as_ref().map_or(widest, |top| top.filled_width().max(widest.min(top.width())));
    let first_line = sample.first().map_or(0, |top| top.line + u64::from(header.is_some()));
    report.delimiter = Some(dialect.delimiter);
    report.header_line = header.as_ref().map(|header| header.line);

    let (mut table, mut row) = (CellTable::new(header, width), Row::default());
    // In a lower triangle each row has one cell more than the last.
    let mut triangle = body.first().map(Row::width).filter(|&cells| cells <= 2 && cells < width);
    while row.read(text, dialect)? {
        if row.line < first_line || (row.start == LineStart::Marked && row.width() != width) {
            continue;
        }
        triangle = triangle.filter(|&cells| cells == row.width()).map(|cells| cells + 1);
        let is_short = row.width() < width && triangle.is_none() && !options.blank_as_zero;
        if row.filled_width() > width || is_short {
            let cells = counted(row.width(), "cell");
            let cause = format!("{} has {cells} where the matrix has {width}", show(&row.raw));
            let is_upper_triangle = table.height() == 1
                && body.windows(2).all(|pair| pair[1].width() + 1 == pair[0].width());
            return Err(match is_short {
                true if is_upper_triangle => Error::malformed(
                    row.line,
                    cause + "; an upper triangle needs empty cells on its left",
                ),
                _ if row.unterminated => Error::truncated(row.line, cause),
                true => Error::malformed(row.line, cause)
                    .adding(&format!("complete the row, or pass {BLANK_AS_ZERO}"), [BLANK_AS_ZERO]),
                false => Error::malformed(row.line, format!("{cause}; check {DELIMITER}")),
            });
        }
        table.push_row(&row, &text.limits)?;
    }
    Ok(table)
}

pub(super) fn read(
    table: &CellTable,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let mut notes = Report::default();
    let mut matrix = Matrix::of(table, options, &mut notes)?;
    matrix.remove_margins(&mut notes);
    if let Some((row, _, key)) = matrix.first_cell(|entry| entry == Entry::Word) {
        let message = format!(
            "{} is not a number, as the entries of an adjacency matrix are; correct it, or name an \
             edge list's ends with {COLUMNS}",
            show(&table.text(key))
        );
        return Err(Error::malformed(table.lines[row], message));
    }
    let (rows, columns) = (matrix.rows.len(), matrix.columns.len());
    let order = columns_as_rows(&matrix);
    let (labels, nodes) = match order {
        _ if options.bipartite => {
            options.limits.check_nodes((rows + columns) as u64, table.top_line())?;
            matrix.doubt_lines(options, report);
            (two_sides(&matrix, &mut notes)?, (rows as u32..).take(columns).collect())
        }
        Some((axis, nodes)) => (Labels::new(matrix.labels(axis))?, nodes),
        None => return Err(not_square(&matrix, options)),
    };
    let mut entries = Vec::new();
    let count: usize = matrix.totals(Axis::Columns).iter().map(|line| line.nonzero as usize).sum();
    crate::memory::ensure(24 * count, || format!("{count} edges"))?;
    matrix.each_cell(is_present, |row, column, _| entries.push([row as u32, column as u32]));
    entries.sort_unstable();
    doubt_entries(&matrix, &entries, options, report);
    report.warnings.extend(notes.warnings);

    let mut edges = Edges::default();
    let mut pairs =
        entries.into_iter().map(|[row, column]| [row, nodes[column as usize]].map(Node::new));
    if !table.is_frame {
        pairs.try_for_each(|pair| edges.push(pair))?;
        return Ok(Parsed { edges, labels });
    }
    report.label_columns.extend(matrix.label_column);
    // A frame's nodes are numbered as its edge list's would be, so both give the same draws.
    let mut keyed = KeyedEdges::default();
    let keys: Vec<_> = labels.iter().map(|label| keyed.key(&label, 1)).collect();
    pairs.try_for_each(|pair| keyed.edges.push(pair.map(|node| keys[node.index()])))?;
    keyed.finish(LabelSource::Exact, options.bipartite, report)
}

/// The options that a table needs besides being read as a matrix.
pub(super) fn advice(table: &CellTable, options: &Options) -> Vec<Argument> {
    let mut report = Report::default();
    match read(table, options, &mut report) {
        Err(error) => error.advice(),
        Ok(_) => report.warnings.into_iter().flat_map(|warning| warning.advice).collect(),
    }
}

fn doubt_entries(
    matrix: &Matrix<'_>,
    entries: &[[u32; 2]],
    options: &Options,
    report: &mut Report,
) {
    let table = matrix.table;
    let (rows, columns) = (matrix.rows.len(), matrix.columns.len());
    let mut odd = matrix.first_cell(|entry| entry.value().is_some_and(|value| value < 0.0));
    if !options.blank_as_zero {
        // A file's empty cells are zeros as people leave them, but a frame's are NaN or NA.
        for &at in &matrix.columns {
            let is_odd = |key| {
                table.entry(key) == Entry::Missing
                    && (table.is_frame || !matches!(&*table.text(key), "" | "-"))
            };
            let run = table
                .runs(at)
                .find(|run| is_odd(run.1) && matrix.rows.binary_search(&run.0.start).is_ok());
            odd = odd.into_iter().chain(run.map(|(rows, key)| (rows.start, at, key))).min();
        }
    }
    if let Some((row, _, key)) = odd {
        let message = match (table.entry(key), &*table.text(key)) {
            (Entry::Missing, "") => "missing entries were read as no edge".into(),
            (Entry::Missing, text) => {
                format!("entries such as {} were read as no edge", show(text))
            }
            (_, text) => format!("entries such as {} were read as edges", show(text)),
        };
        report.warn(WarningKind::Weights, Some(table.lines[row]), message);
    } else if columns > 3 && 10 * entries.len() >= 9 * rows * (columns - 1) {
        let message = "nearly every entry is an edge; if these are distances or correlations, set \
            to zero those that are no edge";
        report.warn(WarningKind::Weights, None, message);
    }
    let is_bare = !matrix.has_labels(Axis::Rows) && !matrix.has_labels(Axis::Columns);
    if options.format.is_none() && is_bare && columns <= 4 {
        let message = format!(
            "this was read as an adjacency matrix; if it is an edge list, name its ends with {COLUMNS}"
        );
        report.advise(WarningKind::Layout, Some(table.top_line()), message, [columns_at([0, 1])]);
    }
    let has_both_triangles =
        entries.iter().any(|[a, b]| a < b) && entries.iter().any(|[a, b]| a > b);
    if !has_both_triangles || !matrix.labels(Axis::Rows).eq(matrix.labels(Axis::Columns)) {
        return;
    }
    match entries.iter().all(|&[a, b]| entries.binary_search(&[b, a]).is_ok()) {
        true if options.bipartite => {
            let message = "the matrix is symmetric, but its rows and columns were read as two sets \
                of nodes; if it is the adjacency matrix of both sides, keep only the block that joins them";
            report.warn(WarningKind::Layout, None, message);
        }
        false if !options.bipartite && table.is_frame => {
            let message = format!(
                "the matrix is not symmetric, so an entry in either direction is an edge; pass \
                 {TWO_MODE} if its rows and columns are two sets of nodes"
            );
            report.warn(WarningKind::Layout, None, message);
        }
        _ => {}
    }
}

/// The labels of the rows and then of the columns. One that repeats on its side gets its number.
fn two_sides(matrix: &Matrix<'_>, report: &mut Report) -> Result<Labels, Error> {
    let (mut labels, mut sides, mut renamed) = (Vec::new(), Vec::new(), None);
    for (axis, side) in [(Axis::Rows, Side::First), (Axis::Columns, Side::Second)] {
        let mut taken = HashSet::new();
        for (mut label, number) in matrix.labels(axis).zip(1..) {
            while !taken.insert(label.clone()) {
                label += &format!(" [{number}]");
                renamed.get_or_insert(label.clone());
            }
            labels.push(label);
            sides.push(side);
        }
    }
    if let Some(label) = renamed {
        let message = format!(
            "some rows or columns share a name; each was read as a node of its own, as in {}",
            show(&label)
        );
        report.warn(WarningKind::Labels, None, message);
    }
    Labels::with_sides(labels, sides)
}

/// If the rows and the columns are the same nodes: the axis that labels them, and each column's row.
fn columns_as_rows(matrix: &Matrix<'_>) -> Option<(Axis, Vec<u32>)> {
    let size = Some(matrix.rows.len()).filter(|&rows| rows == matrix.columns.len())?;
    let in_order = |axis| Some((axis, (0..size as u32).collect()));
    let Some(label_column) = matrix.label_column else { return in_order(Axis::Columns) };
    let mut index: HashMap<_, _> = matrix.labels(Axis::Rows).zip(0..).collect();
    let by_name =
        matrix.labels(Axis::Columns).map(|name| index.remove(&name)).collect::<Option<_>>();
    // R's `make.names` puts an X before a digit, and points for spaces; its default names are V1, V2.
    let mangled = |name: String| {
        name.trim_start_matches(['X', 'V']).replace(|c: char| !c.is_alphanumeric(), ".")
    };
    let are_alike =
        || matrix.labels(Axis::Rows).map(mangled).eq(matrix.labels(Axis::Columns).map(mangled));
    match by_name.filter(|_| matrix.has_labels(Axis::Columns)) {
        Some(nodes) => Some((Axis::Rows, nodes)),
        None if !matrix.has_labels(Axis::Columns) || are_alike() => in_order(Axis::Rows),
        // Every frame has row numbers, whether or not they mean anything.
        None if matrix.table.is_frame && matrix.table.summary(label_column).numbers_the_rows() => {
            in_order(Axis::Columns)
        }
        None => None,
    }
}

/// Why a matrix is not one of a single kind of node, with the options that read it.
fn not_square(matrix: &Matrix<'_>, options: &Options) -> Error {
    let [rows, columns] =
        [Axis::Rows, Axis::Columns].map(|axis| matrix.labels(axis).collect::<Vec<_>>());
    let strays = |ours: &[String], theirs: &[String]| {
        let theirs: HashSet<_> = theirs.iter().collect();
        Vec::from_iter((0..ours.len()).filter(|&place| !theirs.contains(&ours[place])))
    };
    let (stray_rows, stray_columns) = (strays(&rows, &columns), strays(&columns, &rows));
    let are_named = matrix.has_labels(Axis::Rows) && matrix.has_labels(Axis::Columns);
    let example = stray_rows.first().filter(|_| are_named);
    let example =
        example.map_or(String::new(), |&row| format!(" (no column is {})", show(&rows[row])));
    let message = format!(
        "this looks like an adjacency matrix, but its {} rows and {} columns are not the same \
         nodes{example}; if they are of two kinds, pass {BIPARTITE}. Otherwise the file is cut \
         short, or is an edge list whose ends need naming with {COLUMNS}",
        rows.len(),
        columns.len()
    );
    let error = Error::ambiguous(matrix.table.top_line(), message);
    let are_few = |strays: &[usize], all: &[String]| 4 * strays.len() <= all.len();
    // Two kinds of node that are both numbered from 1 share most of their labels too.
    let is_word = |label: &String| Entry::of(label) == Entry::Word;
    let are_words = rows.iter().any(is_word)
        || (stray_rows.is_empty() && stray_columns.iter().all(|&place| is_word(&columns[place])));
    if are_named && are_words && are_few(&stray_rows, &rows) && are_few(&stray_columns, &columns) {
        let strays = [(Axis::Rows, stray_rows), (Axis::Columns, stray_columns)];
        let strays = strays.iter().filter(|(_, places)| !places.is_empty());
        let advice: Vec<_> =
            strays.map(|(axis, places)| matrix.dropping(*axis, places, options)).collect();
        return error
            .adding(&format!("to read the nodes that are both, pass {}", join(&advice)), advice);
    }
    let mut report = Report::default();
    matrix.doubt_lines(options, &mut report);
    match report.warnings.pop() {
        Some(doubt) => {
            let fix =
                format!("some of it is unlike the rest, which {} leaves out", join(&doubt.advice));
            error.advising([BIPARTITE]).adding(&fix, doubt.advice)
        }
        None => error.advising([BIPARTITE]),
    }
}
