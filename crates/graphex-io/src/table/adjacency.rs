//! Tables that describe a network, but not by a row per edge.

use super::{record::Record, sample::Body};
use crate::cell::{is_number, value};

/// A table of more numeric columns than this is taken for a matrix.
const WIDEST: usize = 16;

/// What the table looks like, if not an edge list.
pub(super) fn matrix_or_list(header: Option<&Record>, body: Body<'_>) -> Option<&'static str> {
    const MATRIX: &str = "an adjacency matrix";
    let (rows, width) = (body.0, body.width());
    // Row labels are words, or stand under an empty corner.
    let skip =
        usize::from(body.is_text(0) || header.is_some_and(|header| header.cell(0).is_empty()));
    let size = width.saturating_sub(skip);
    let cells =
        || rows.iter().flat_map(|row| row.cells.iter().skip(skip)).filter(|cell| !cell.is_empty());
    let lengths: hashbrown::HashSet<_> = rows.iter().map(Record::filled_width).collect();
    if let Some(header) = header
        && rows.len() > 1
        && (rows.len() > 2 || body.is_text(0))
        && (1..).zip(body.column(0)).all(|(at, label)| header.cell(at) == label)
        && (body.is_text(0)
            || size > 3
            || (0..rows.len()).all(|i| value(rows[i].cell(i + 1)) == Some(0.0)))
    {
        return Some(MATRIX);
    }
    if size >= 3 && cells().all(is_number) && lengths.len() < 3 {
        let entry = |i: usize, j: usize| value(rows[i].cell(j + skip)).unwrap_or(0.0);
        let is_binary = cells().all(|cell| matches!(value(cell), Some(0.0 | 1.0)));
        let is_square = || {
            rows.len() == size
                && ((0..size).all(|i| entry(i, i) == 0.0)
                    || (size > 3 && (0..size).all(|i| (0..i).all(|j| entry(i, j) == entry(j, i)))))
        };
        if size > WIDEST || (is_binary && (rows.len() > 2 || size > 3)) || is_square() {
            return Some(MATRIX);
        }
        if header.is_none() && rows.len() == 2 && size > 4 {
            return Some("an edge list on its side");
        }
    }
    let one_row_per_node = body.distinct(0).len() == rows.len();
    (header.is_none()
        && lengths.len() > 2
        && one_row_per_node
        && !rows.iter().any(|row| row.has_dictionary))
    .then_some("an adjacency list")
}
