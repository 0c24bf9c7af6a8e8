//! Tables that describe a network, but not by a row per edge.

use hashbrown::HashSet;

use crate::{
    Delimiter, Error, Format,
    cell::{entry, is_integer, is_missing, is_number},
    edge_list::head::TableHead,
    error::show,
    flags::{FORMAT_ADJLIST, FORMAT_MATRIX},
    options::Options,
    table::{names, preamble::Preamble, row::Row, sample::SampleRows},
};

/// A table of more numeric columns than this is taken for a matrix.
const WIDEST: usize = 16;

/// Whether it is still open what kind of table this is.
pub(super) fn is_open(head: &TableHead, options: &Options) -> bool {
    options.columns.is_none()
        && options.format != Some(Format::AdjacencyMatrix)
        && !(head.is_fixed && head.header.is_none())
}

/// The table's format, if its shape alone shows that it is not an edge list.
pub(crate) fn recognise(
    head: &TableHead,
    preamble: &Preamble,
    options: &Options,
) -> Result<Option<Format>, Error> {
    let (header, body) = (head.header.as_ref(), head.body());
    let Some(top) = header.or(body.0.first()).filter(|_| is_open(head, options)) else {
        return Ok(None);
    };
    let refuse =
        |cause: &str| Err(Error::ambiguous(top.line, format!("{}: {cause}", show(&top.raw))));
    if let Some(line) = preamble.adjacency_stamp {
        let message =
            format!("this is the stamp of a NetworkX adjacency list; pass {FORMAT_ADJLIST}");
        return Err(Error::ambiguous(line, message).advising([FORMAT_ADJLIST]));
    }
    if head.names().and_then(names::ends).is_some() {
        return Ok(None);
    }
    let is_blank_separated = [Delimiter::SPACE, Delimiter::TAB].contains(&head.dialect.delimiter);
    if is_transposed(header, body) {
        refuse(
            "this looks like an edge list on its side, with a column per edge; write it transposed",
        )
    } else if is_matrix(header, body) {
        match options.format {
            None => Ok(Some(Format::AdjacencyMatrix)),
            Some(_) => {
                refuse(&format!("this looks like an adjacency matrix; pass {FORMAT_MATRIX}"))
                    .map_err(|error| error.advising([FORMAT_MATRIX]))
            }
        }
    } else if header.is_none() && body.0.len() < 3 && body.width() > 256 && !is_adjacency_list(body)
    {
        refuse(
            "this row is too long for an edge; if the table has a column per edge, write it \
             transposed",
        )
    } else if options.format.is_none()
        && header.is_none()
        && is_blank_separated
        && is_sif(&head.rows)
    {
        Ok(Some(Format::Sif))
    } else if is_adjacency_list(body) && header.is_none() {
        refuse(&format!("this looks like an adjacency list; pass {FORMAT_ADJLIST}"))
            .map_err(|error| error.advising([FORMAT_ADJLIST]))
    } else {
        Ok(None)
    }
}

/// Two long rows of one kind, as PyTorch Geometric's `edge_index` is. A third may hold weights.
fn is_transposed(header: Option<&Row>, body: SampleRows<'_>) -> bool {
    let (rows, width) = (body.0, body.width());
    let is_counting =
        |row: &Row| row.filled().skip(1).zip(1_usize..).all(|(cell, n)| cell.parse() == Ok(n));
    let rows = &rows[usize::from(header.is_none() && rows.len() > 2 && is_counting(&rows[0]))..];
    let cells = |row: usize| rows[row].cells.iter().skip(1);
    let ends = || rows.iter().take(2).flat_map(|row| row.cells.iter().skip(1));
    let are_ids = || ends().all(is_integer) && ends().collect::<HashSet<_>>().len() > 2;
    let are_words = || {
        let sources: HashSet<_> = cells(0).collect();
        width > 8 && !ends().any(is_number) && cells(1).any(|cell| sources.contains(cell))
    };
    header.is_none_or(is_counting)
        && (rows.len() == 2 || (rows.len() == 3 && width > WIDEST))
        && width > 4
        && rows.iter().all(|row| row.width() == width)
        && (are_ids() || are_words())
}

fn is_matrix(header: Option<&Row>, body: SampleRows<'_>) -> bool {
    let rows = body.0;
    // Row labels are words, or stand under an empty corner.
    let has_words = body.all(0, |cell| entry(cell).is_none());
    let skip = usize::from(has_words || header.is_some_and(|header| header.cell(0).is_empty()));
    let size = header.map_or(body.width(), Row::width).saturating_sub(skip);
    let cells =
        || rows.iter().flat_map(|row| row.cells.iter().skip(skip)).filter(|cell| !is_missing(cell));
    let at = |i: usize, j: usize| entry(rows[i].cell(j + skip)).unwrap_or(0.0);
    let names_rows = |top: &Row, rows: &[Row]| {
        let names: HashSet<_> = top.cells.iter().skip(1).collect();
        let has_words = SampleRows(rows).all(0, |cell| entry(cell).is_none());
        rows.len() > 1
            && (rows.len() > 2 || has_words)
            && SampleRows(rows).distinct(0).len() == rows.len()
            && rows.iter().all(|row| {
                names.contains(row.cell(0))
                    && row.filled().skip(1).all(|cell| is_missing(cell) || entry(cell).is_some())
            })
            && (has_words
                || top.width() > 4
                || rows.iter().enumerate().all(|(i, row)| entry(row.cell(i + 1)) == Some(0.0)))
    };
    let is_labelled = match (header, rows) {
        (Some(header), _) => names_rows(header, rows),
        (None, [top, rest @ ..]) => {
            top.width() >= rows.len()
                && (top.width() > 4 || !top.filled().any(is_number))
                && names_rows(top, rest)
        }
        _ => false,
    };
    // Under pandas' default names, the numbers start on the second row.
    let counts = header.is_none()
        && rows.len() == size + 1
        && size > 3
        && (0..size).all(|j| at(0, j) == j as f64);
    let is_binary = || {
        cells()
            .skip(if counts { size } else { 0 })
            .all(|cell| matches!(entry(cell), Some(0.0 | 1.0)))
    };
    let is_square = || {
        let at = |i, j| at(i + usize::from(counts), j);
        rows.len() == size + usize::from(counts)
            && ((0..size).all(|i| at(i, i) == 0.0)
                || (size > 3 && (0..size).all(|i| (0..i).all(|j| at(i, j) == at(j, i)))))
    };
    is_labelled
        || (size >= 3
            && cells().all(|cell| entry(cell).is_some())
            && cells().next().is_some()
            && rows.iter().map(Row::width).collect::<HashSet<_>>().len() < 3
            && !is_adjacency_list(body)
            && (size > WIDEST || (is_binary() && (rows.len() > 2 || size > 3)) || is_square()))
}

/// Rows of a node, one of a few words that are not nodes, and more nodes.
fn is_sif(rows: &[Row]) -> bool {
    let body = SampleRows(rows);
    let types = body.distinct(1);
    let nodes =
        || rows.iter().flat_map(|row| row.cells.iter().take(1).chain(row.cells.iter().skip(2)));
    let targets = || rows.iter().flat_map(|row| row.cells.iter().skip(2));
    let are_known = types.iter().all(|name| names::is_interaction(name));
    let is_mixed = body.all(0, is_number) != body.all(2, is_number);
    let are_few = || {
        types.len() <= 16
            && rows.len() >= 8
            && 3 * types.len() <= targets().collect::<HashSet<_>>().len()
            && 4 * types.len() <= rows.len()
            && !is_mixed
            && !types.iter().any(|name| name.contains(|c: char| c.is_ascii_digit()))
            && (!body.all(2, is_number) || body.shared(0, 2) > 0)
    };
    // Unknown types are told from a second end by what stands around them.
    let stand_between = || {
        types.len() == 1
            || body.shared(0, 2) > 0
            || (types.iter().all(|name| !name.contains(char::is_uppercase))
                && nodes()
                    .all(|node| node.contains(|c: char| c.is_uppercase() || c.is_ascii_digit())))
    };
    let may_be_header = |top: &Row| {
        body.column(1).skip(1).all(|cell| cell != top.cell(1))
            && !SampleRows(&rows[1..]).repeat_a_name_of(top)
    };
    !types.is_empty()
        && body.is_text(1)
        && rows.iter().all(|row| row.filled_width() != 2 && !row.has_dictionary)
        && !nodes().any(|node| types.contains(node) || (node.contains('.') && is_number(node)))
        && !has_trailing_column(body)
        && (are_known || (are_few() && stand_between() && !may_be_header(&rows[0])))
}

/// Whether the cells after the third are a column of their own, such as a weight, and not targets.
fn has_trailing_column(body: SampleRows<'_>) -> bool {
    let is_weighted = !body.all(2, is_number) && body.all(3, is_number);
    is_weighted
        || (body.0.len() > 2
            && body.0.iter().all(|row| row.filled_width() > 3 && row.width() == body.0[0].width()))
}

/// A row for each node, of many lengths, and with one kind of cell throughout.
fn is_adjacency_list(body: SampleRows<'_>) -> bool {
    let lengths: HashSet<_> = body.0.iter().map(Row::filled_width).collect();
    let has_gap = |row: &Row| row.filled().count() < row.filled_width();
    let repeats = |row: &Row| 2 * row.filled().collect::<HashSet<_>>().len() < row.filled_width();
    lengths.len() > 2
        && body.distinct(0).len() == body.0.len()
        && !body.0.iter().any(|row| row.has_dictionary || has_gap(row) || repeats(row))
}
