//! Chooses the two columns that hold the ends of the edges.

use super::{
    adjacency::matrix_or_list,
    header::{heads_row_names, is_default_names},
    names,
    record::Record,
    sample::Body,
};
use crate::{
    Columns, Error, Report, WarningKind,
    cell::{is_id_number, is_number},
    error::show,
};

/// Columns past these are not compared with one another.
const COMPARED: usize = 8;
/// With fewer rows, a column that counts up may well be chance.
const CONVINCING_ROWS: usize = 8;

/// The header, with an empty name added over R's row names.
pub(super) fn aligned(header: &Record, body: Body<'_>, report: &mut Report) -> Record {
    let mut aligned = header.clone();
    if heads_row_names(header, body) {
        if !body.0[0].raw.starts_with('"') {
            let message = format!(
                "{} is one cell short, so the first column was taken for row names, as R \
                 does; if it \
                 holds nodes, pass --columns 1,2",
                show(&header.raw)
            );
            report.warn(WarningKind::Layout, Some(header.line), message);
        }
        aligned.cells.clear();
        [""].into_iter().chain(header.cells.iter()).for_each(|name| aligned.cells.push(name));
    }
    aligned
}

pub(super) fn requested(
    columns: &Columns,
    header: Option<&Record>,
    line: u64,
) -> Result<[usize; 2], Error> {
    match (names::find(&columns.0[0], header), names::find(&columns.0[1], header)) {
        (Ok(a), Ok(b)) if a != b => Ok([a, b]),
        (Err(message), _) | (_, Err(message)) => Err(Error::malformed(line, message)),
        _ => Err(Error::malformed(line, "--columns names one column twice; name two")),
    }
}

/// The columns that the header names as ends, or else the first two that could be.
pub(super) fn recognise(
    header: Option<&Record>,
    body: Body<'_>,
    report: &mut Report,
) -> Result<[usize; 2], Error> {
    if let Some((header, ends)) = header.and_then(|header| Some((header, names::ends(header)?))) {
        let doubt = if names::twins(header).is_some_and(|(twins, _)| twins < ends) {
            Some("the header names two pairs of columns; --columns chooses one")
        } else {
            body.echoes(header)
                .then_some("this header's names are also labels; --header no reads it as an edge")
        };
        if let Some(doubt) = doubt {
            report.warn(
                WarningKind::Layout,
                Some(header.line),
                format!("{}: {doubt}", show(&header.raw)),
            );
        }
        return Ok(ends);
    }
    let Some(first) = header.or(body.0.first()) else { return Ok([0, 1]) };
    let refuse = |cause: &str| {
        let message = format!(
            "{}: {cause}; if two columns do hold the ends of the edges, name them with \
             --columns, as in 1,2",
            show(&first.raw)
        );
        Err(Error::ambiguous(first.line, message))
    };
    if let Some(kind) = matrix_or_list(header, body) {
        return refuse(&format!(
            "this looks like {kind}, which is not read; write one edge per row"
        ));
    }
    if let Some((ends, _)) = header.and_then(names::twins) {
        return Ok(ends);
    }
    let width = header.map_or(body.width(), Record::width);
    let is_index = |at: usize| {
        header.is_some_and(|header| {
            let name = header.cell(at);
            width - at > 2
                && (names::is_index(name) || (names::may_be_index(name) && body.counts_up(at)))
        })
    };
    let is_void =
        |at: usize| body.is_empty(at) && header.is_none_or(|header| header.cell(at).is_empty());
    let mut open: Vec<_> =
        (0..width.min(64)).filter(|&at| !is_index(at) && !is_void(at)).take(COMPARED).collect();
    let has_meaning = |header: &&Record| open.len() > 2 || !is_default_names(header);
    let mut doubt =
        header.filter(has_meaning).map(|_| "the header does not say which columns hold the ends");
    if let [index, a, b, ..] = open[..]
        && body.0.len() > 1
        && body.counts_up(index)
    {
        let numeric = body.all(a, is_id_number) && body.all(b, is_id_number);
        if body.is_text(a) && body.is_text(b) {
            open.remove(0);
            doubt = Some("the first column was taken for row numbers");
        } else if numeric && body.shared(a, b) > 0 && body.0.len() >= CONVINCING_ROWS {
            return refuse("the first column counts up, so it may hold row numbers and not nodes");
        } else if numeric && body.0.len() > 2 {
            doubt = Some("the first column counts up, as row numbers would");
        }
    }
    let [a, b, ref rest @ ..] = open[..] else { return Ok([0, 1]) };
    if header.is_some_and(|header| [a, b].iter().any(|&at| names::is_attribute(header.cell(at)))) {
        return refuse("the first two columns are not both named like nodes");
    }
    if body.is_fractional(a) || body.is_fractional(b) {
        if !rest.is_empty() {
            return refuse("one of the first two columns holds fractions, as weights would");
        }
        doubt = Some("some ids are fractions, as weights would be");
    }
    if body.all(a, |cell| cell.starts_with(['(', '[']) && !cell.contains([')', ']'])) {
        return refuse("the labels have brackets that the delimiter splits; quote them");
    }
    let is_mixed = body.is_text(a) != body.is_text(b);
    // Small weights coincide with ids, so numbers need more in common than words do.
    let is_better = |&(x, y): &(usize, usize)| {
        let (shared, size) = (body.shared(x, y), |at| body.distinct(at).len());
        let is_broad = size(a) >= CONVINCING_ROWS || 2 * shared >= size(x).max(size(y));
        shared > 0 && (body.is_text(y) || is_mixed || (shared >= CONVINCING_ROWS && is_broad))
    };
    let mut others =
        rest.iter().flat_map(|&y| open.iter().take_while(move |&&x| x < y).map(move |&x| (x, y)));
    if body.shared(a, b) == 0
        && let Some((x, y)) = others.find(is_better)
    {
        return refuse(&format!(
            "columns {} and {} share values but the first two do not",
            x + 1,
            y + 1
        ));
    }
    if !first.has_dictionary && rest.iter().any(|&at| body.is_text(at)) && !body.all(b, is_number) {
        doubt = doubt.or(Some("more than two columns hold text"));
    }
    if is_mixed && !rest.is_empty() {
        doubt = doubt.or(Some("one of the first two columns holds words and the other numbers"));
    }
    if let Some(doubt) = doubt {
        let message = format!(
            "{}: {doubt}; columns {} and {} were read as nodes of one kind (--columns chooses, and \
             --bipartite keeps two kinds apart)",
            show(&first.raw),
            a + 1,
            b + 1
        );
        report.warn(WarningKind::Layout, Some(first.line), message);
    }
    Ok([a, b])
}
