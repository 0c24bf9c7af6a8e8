//! Rows that start with `#word` or `%word`, which are comments in some files and edges in others.

use crate::{
    cell::is_id_number,
    table::{
        names,
        preamble::Preamble,
        row::{LineStart, Row},
        sample::SampleRows,
    },
};

/// Drops the `#word` rows that are comments, and says whether such rows can be edges at all.
pub(crate) fn keep_marked_rows(rows: &mut Vec<Row>, preamble: &mut Preamble) -> bool {
    let plain: Vec<_> = rows.iter().filter(|row| row.start == LineStart::Plain).cloned().collect();
    let width = SampleRows(if plain.is_empty() { rows } else { &plain }).width();
    let numeric = plain.iter().filter(|row| is_id_number(row.cell(0))).count();
    let is_table = rows.len() > 1 || width == 2;
    let all_marked_fit = is_table && rows.iter().all(|row| row.width() == width && width > 1);
    let keep =
        if plain.is_empty() { all_marked_fit } else { numeric == 0 || numeric + 1 < plain.len() };
    // The last such row above the table may name its columns.
    let above = rows.iter().take_while(|row| row.start == LineStart::Marked);
    let named = above.clone().find(|row| names::ends(row).is_some());
    if let Some(row) = named.or(above.last().filter(|_| !keep)) {
        preamble.last_comment = row.raw.trim_ascii_start()[1..].into();
        preamble.last_comment_line = row.line;
    }
    rows.retain(|row| row.start == LineStart::Plain || is_marked_edge(row, width));
    keep
}

pub(crate) fn is_marked_edge(row: &Row, width: usize) -> bool {
    row.width() == width && names::ends(row).is_none()
}
