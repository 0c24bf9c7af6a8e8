//! First rows that give the size of the network: `nodes edges`, or `rows columns entries`.

use graphex::Node;

use crate::{
    labels::keys::FIRST_TEXT,
    table::{preamble::DeclaredRows, row::Row, sample::SampleRows},
};

fn numbers(row: &Row) -> Option<Vec<usize>> {
    row.cells.iter().map(|cell| cell.parse().ok()).collect()
}

/// A size line known by its shape, whatever its count: a banner announced it, or it bounds the ids
/// below it and is unlike their rows.
pub(crate) fn by_shape(rows: &[Row], announced: bool) -> Option<DeclaredRows> {
    let (first, below) = rows.split_first()?;
    let all_have = |width| below.iter().all(|row| row.width() == width);
    let (bound, count, is_unlike) = match numbers(first)?[..] {
        [_, _, count] if announced => {
            return Some(DeclaredRows { rows: count as u64, line: first.line });
        }
        [rows, columns, count] if rows == columns => (rows, count, all_have(2)),
        [nodes, count] => (nodes, count, below.len() > 2 && all_have(3)),
        _ => return None,
    };
    let mut ids = SampleRows(below).column(0).chain(SampleRows(below).column(1));
    let is_size = is_unlike
        && !below.is_empty()
        && ids.all(|id| id.parse().is_ok_and(|id: usize| id <= bound));
    is_size.then_some(DeclaredRows { rows: count as u64, line: first.line })
}

/// Whether the row states the number of edges below it, and bounds their ids.
pub(crate) fn by_count(row: &Row, rest: &[[Node; 2]], below: usize) -> bool {
    let within = |a: usize, b: usize| {
        a.max(b) < FIRST_TEXT as usize
            && rest.iter().all(|edge| edge[0].index() <= a && edge[1].index() <= b)
    };
    match numbers(row).unwrap_or_default()[..] {
        [nodes, count] => count == below && within(nodes, nodes),
        [rows, columns, count] => count == below && within(rows, columns),
        _ => false,
    }
}
