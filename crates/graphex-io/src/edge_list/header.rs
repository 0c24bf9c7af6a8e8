//! Finds the titles and the header above a table's first edge.

use crate::{
    Header,
    cell::{is_date, is_id_number, is_integer, is_missing, is_number, is_truth},
    options::Column,
    options::Options,
    table::{
        names,
        row::Row,
        sample::{MAX_TITLE_ROWS, SampleRows},
    },
};

/// The rows above the edges: first the titles, then perhaps a header.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowsAbove {
    pub(crate) titles: usize,
    pub(crate) has_header: bool,
}

pub(crate) fn find(rows: &[Row], options: &Options) -> RowsAbove {
    if options.header == Some(Header::No) || rows.is_empty() {
        return RowsAbove::default();
    }
    let candidates = rows.len().min(MAX_TITLE_ROWS);
    let named = (0..candidates).find(|&at| {
        let above_are_titles = || {
            rows[..at]
                .iter()
                .all(|row| !is_numeric(row) && !SampleRows(&rows[at + 1..]).repeat_a_name_of(row))
        };
        is_requested(&rows[at], options)
            || (is_named(&rows[at], SampleRows(&rows[at + 1..])) && above_are_titles())
    });
    if let Some(titles) = named {
        return RowsAbove { titles, has_header: true };
    }
    // Titles are a small part of a file, so the later rows show what its edges look like.
    let later = SampleRows(&rows[(rows.len() / 2).min(MAX_TITLE_ROWS)..]);
    let width = later.width();
    let numeric = later.0.iter().rev().take_while(|row| is_numeric(row)).count() * 2
        > later.0.len()
        || later.0.iter().all(is_numeric);
    let is_title = |at: usize| {
        let (row, below) = (&rows[at], SampleRows(&rows[at + 1..]));
        let is_count = at == 0 && row.width() == 1 && is_integer(row.cell(0));
        let has_words = row.raw.contains(char::is_alphabetic);
        let is_lone = width > 1 && row.filled().nth(1).is_none() && (has_words || is_count);
        let is_prose =
            has_words && !is_data(row) && !is_missing(row.cell(0)) && !below.repeat_a_name_of(row);
        let next = rows.get(at + 1);
        let is_set_apart =
            next.is_some_and(|next| next.line > row.line + 1) && row.width() != width;
        let tops_words = numeric && next.is_some_and(|next| !is_data(next));
        let is_misfit = numeric && row.width() != width && !heads_row_names(row, below);
        next.is_some()
            && ((is_lone && !below.repeat_a_name_of(row))
                || (is_prose
                    && (row.cell(0).ends_with(':') || is_set_apart || tops_words || is_misfit)))
    };
    let titles = (0..candidates).find(|&at| !is_title(at)).unwrap_or(0);
    // Words above numbers are titles only if the numbers do start.
    let reaches_numbers = rows[titles..].iter().take(2).any(is_numeric);
    let titles = if numeric && !reaches_numbers { 0 } else { titles };
    let has_header = options.header == Some(Header::Yes)
        || stands_out(&rows[titles], SampleRows(&rows[titles + 1..]));
    RowsAbove { titles, has_header }
}

/// Whether the row is an edge of numbers, or a matrix's row with its name.
fn is_data(row: &Row) -> bool {
    is_numeric(row) || (row.filled().count() > 4 && row.filled().skip(1).all(is_number))
}

/// Whether the row starts with two numbers.
fn is_numeric(row: &Row) -> bool {
    row.filled().take(2).filter(|cell| is_number(cell)).count() == 2
}

fn is_requested(row: &Row, options: &Options) -> bool {
    let mut columns =
        options.columns.iter().flat_map(|columns| &columns.0).chain(&options.count_column);
    let names: Vec<_> = columns
        .by_ref()
        .filter_map(|column| match column {
            Column::Name(name) => Some(name),
            Column::Position(_) => None,
        })
        .collect();
    !names.is_empty() && names.iter().all(|name| names::position(row, name).is_some())
}

/// Whether the row's own words make it a header.
fn is_named(row: &Row, below: SampleRows<'_>) -> bool {
    if row.has_dictionary || row.filled().any(is_number) {
        // Other columns may be named by years.
        return !row.has_dictionary && names::ends(row).is_some() && !below.repeat_a_name_of(row);
    }
    let is_sibling = |cell: &str, stem: &str| {
        names::simplify(cell)
            .strip_prefix(stem)
            .is_some_and(|rest| rest.len() == 1 || is_number(rest))
    };
    names::ends(row).is_some()
        || names::twins(row).next().is_some_and(|(columns, stem)| {
            !below.0.is_empty()
                && !below.repeat_a_name_of(row)
                && !columns.iter().any(|&at| below.column(at).any(|cell| is_sibling(cell, &stem)))
        })
}

/// Whether the row is one cell short of all below it, which start with R's row names.
pub(crate) fn heads_row_names(row: &Row, below: SampleRows<'_>) -> bool {
    let is_quoted = |row: &Row| row.raw.starts_with('"');
    // Unquoted, the extra cell might instead be a weight that the header leaves out.
    let are_row_numbers = || {
        below.all(0, is_integer)
            && !below.is_fractional(2)
            && (below.counts_up(0) || below.is_text(1) || below.shared(1, 2) > below.shared(0, 1))
    };
    !below.0.is_empty()
        && (!row.filled().any(is_number) || (is_default_names(row) && row.raw.starts_with(' ')))
        && below.0.iter().all(|other| other.width() == row.width() + 1)
        && !below.is_empty(row.width())
        && below.distinct(0).len() == below.0.len()
        && ((is_quoted(row) && below.0.iter().all(is_quoted)) || are_row_numbers())
}

/// Whether the row is 0, 1, …: the names that pandas gives columns that have none.
pub(crate) fn is_default_names(row: &Row) -> bool {
    row.filled().count() > 1 && row.filled().zip(0_usize..).all(|(cell, n)| cell.parse() == Ok(n))
}

/// Whether the row differs in kind from the rows below it.
fn stands_out(row: &Row, below: SampleRows<'_>) -> bool {
    if below.0.is_empty() || row.has_dictionary {
        return false;
    }
    if heads_row_names(row, below) {
        return true;
    }
    // The empty corner over an index column, or over the row labels of a matrix.
    if row.cell(0).is_empty() && row.filled().count() > 1 && !below.is_empty(0) {
        let is_words = !row.filled().any(is_number) && !below.repeat_a_name_of(row);
        return is_words || is_default_names(row) || row.cell(1) == below.0[0].cell(0);
    }
    if is_default_names(row) {
        let columns = 0..row.width().min(8);
        return (below.is_text(0) && below.is_text(1))
            || (row.width() > 2
                && columns
                    .into_iter()
                    .any(|at| below.all(at, |cell| !is_id_number(cell) || cell.contains('.'))));
    }
    let over_numbers = |at| {
        !is_missing(row.cell(at))
            && !is_date(row.cell(at))
            && !is_truth(row.cell(at))
            && below.all(at, |cell| is_number(cell) || is_date(cell) || is_truth(cell))
    };
    !row.filled().any(is_number)
        && !below.repeat_a_name_of(row)
        && (0..row.width().min(64)).any(over_numbers)
}
