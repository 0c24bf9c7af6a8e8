//! Cells that hold several nodes where an edge list has one.

use hashbrown::HashSet;

use crate::{
    cell::is_number,
    error::show,
    table::{names, row::Row, sample::SampleRows},
};

/// Finds cells that hold several nodes.
pub(crate) fn find(names: Option<&Row>, body: SampleRows<'_>, ends: [usize; 2]) -> Option<String> {
    let labels: HashSet<_> = ends.iter().flat_map(|&at| body.column(at)).collect();
    let is_bracketed = |cell: &str| {
        [("[", "]"), ("{", "}"), ("c(", ")")]
            .iter()
            .any(|(open, close)| cell.starts_with(open) && cell.ends_with(close))
    };
    let has_brackets =
        |at| 2 * body.column(at).filter(|cell| is_bracketed(cell)).count() > body.0.len();
    ends.iter().find_map(|&at| {
        let mut cells: Vec<_> = body.distinct(at).into_iter().collect();
        cells.sort_unstable();
        let bracketed =
            cells.iter().find(|cell| is_bracketed(cell) && cell.contains([',', ' ', ';']));
        let bracketed = bracketed.filter(|cell| {
            (has_brackets(at) || cell.starts_with("c(")) && !ends.into_iter().all(has_brackets)
        });
        let separated = || {
            [';', '|', ',', ' '].into_iter().find_map(|mark| separated_list(&cells, mark, &labels))
        };
        Some(describe(names, at, "holds", bracketed.copied().or_else(separated)?))
    })
}

/// Finds cells that start with two labels in a row. Where labels hold spaces, such a cell may be
/// a list or only a longer name.
pub(crate) fn find_run_on(
    names: Option<&Row>,
    body: SampleRows<'_>,
    ends: [usize; 2],
) -> Option<String> {
    const MAX_WORDS: usize = 8;
    let labels: HashSet<_> = ends.iter().flat_map(|&at| body.column(at)).collect();
    let label_ends = |text: &str| -> Vec<usize> {
        let ends = text.match_indices(' ').map(|(end, _)| end).chain([text.len()]);
        ends.take(MAX_WORDS).filter(|&end| end > 0 && labels.contains(&text[..end])).collect()
    };
    let runs_on = |cell: &&str| {
        label_ends(cell).into_iter().any(|end| !label_ends(cell[end..].trim_start()).is_empty())
    };
    ends.iter().find_map(|&at| {
        let cells = body.distinct(at);
        let lists: Vec<_> = cells.iter().copied().filter(runs_on).collect();
        let example = lists.iter().min_by_key(|cell| (cell.len(), **cell))?;
        (lists.len() > 1 && 5 * lists.len() >= cells.len())
            .then(|| describe(names, at, "may hold", example))
    })
}

fn describe(names: Option<&Row>, at: usize, verb: &str, example: &str) -> String {
    format!(
        "column {} {verb} lists, such as {}; write a row for each item, as pandas' explode and \
         tidyr's separate_rows do",
        show(&names::title(names, at)),
        show(example)
    )
}

/// A cell whose parts are nodes: they are labels in their own right, or the cells vary in length
/// as lists do and names such as `Lee, Ann` do not.
fn separated_list<'a>(cells: &[&'a str], mark: char, labels: &HashSet<&str>) -> Option<&'a str> {
    let parts = |cell: &'a str| cell.split(mark).map(str::trim).filter(|part| !part.is_empty());
    let long: Vec<_> = cells.iter().copied().filter(|cell| parts(cell).nth(1).is_some()).collect();
    let known =
        long.iter().flat_map(|cell| parts(cell)).filter(|part| labels.contains(part)).count();
    let all: Vec<_> = long.iter().flat_map(|cell| parts(cell)).collect();
    let lengths: HashSet<_> = long.iter().map(|cell| parts(cell).count()).collect();
    let recur = 4 * all.iter().collect::<HashSet<_>>().len() <= 3 * all.len();
    let are_labels =
        3 * known >= all.len() && (lengths.len() > 2 || (known == all.len() && mark != ' '));
    let vary = recur
        && match mark {
            ' ' => all.iter().all(|part| is_number(part)) && lengths.len() > 2,
            ',' => lengths.len() > 2 && all.len() * 2 > 5 * long.len(),
            _ => lengths.len() > 2,
        };
    let is_wordy = mark == ' '
        && 10 * known < 9 * all.len()
        && !vary
        && all.iter().any(|part| !part.contains(|c: char| c.is_ascii_digit()));
    (long.len() > 1 && 5 * long.len() >= cells.len() && (are_labels || vary) && !is_wordy)
        .then(|| long[0])
}
