//! Recognises an edge list's delimiter.

use super::{
    names,
    row::Row,
    sample::{MAX_TITLE_ROWS, SampleRows},
};
use crate::{
    Argument, Delimiter, Report, WarningKind,
    cell::{is_id_number, is_number},
    flags::DELIMITER,
};

const CANDIDATES: [Delimiter; 4] =
    [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA, Delimiter::PIPE];

/// The evidence for a delimiter, strongest first.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
struct Evidence {
    names_columns: bool,
    gives_numbers: bool,
    rows_split: usize,
    /// Some label occurs in both of the first two columns.
    links_up: bool,
}

pub(super) fn recognise(lines: &[String], report: &mut Report) -> Delimiter {
    let mut found: Vec<_> =
        CANDIDATES.iter().filter_map(|&d| Some((evidence(lines, d)?, d))).collect();
    found.sort_by_key(|&(evidence, _)| std::cmp::Reverse(evidence));
    if has_double_colons(lines, found.first().map(|&(best, _)| best)) {
        return Delimiter::DOUBLE_COLON;
    }
    let Some(&(best, delimiter)) = found.first() else { return Delimiter::SPACE };
    if delimiter == Delimiter::TAB && mixes_blanks(lines) {
        return Delimiter::SPACE;
    }
    let inside_labels = delimiter != Delimiter::TAB
        && !best.names_columns
        && lines.iter().all(|line| is_two_like_words(line, delimiter));
    let spaces_do_better = evidence(lines, Delimiter::SPACE).is_some_and(|spaced| {
        let is_clearer =
            (spaced.names_columns, spaced.gives_numbers) > (best.names_columns, best.gives_numbers);
        (is_clearer && !has_spaced_names(lines, delimiter)) || (inside_labels && spaced > best)
    });
    let is_decimal =
        delimiter == Delimiter::COMMA && lines.iter().all(|line| ends_in_decimal(line));
    if spaces_do_better || is_decimal {
        return Delimiter::SPACE;
    }
    let tied = found.get(1).filter(|&&(next, _)| next == best).map(|&(_, rival)| rival);

    if let Some(rival) = tied.or(inside_labels.then_some(Delimiter::SPACE))
        && delimiter != Delimiter::TAB
    {
        let message = format!(
            "the rows were split at each {delimiter}; if it should be {rival}, pass {DELIMITER}"
        );
        report.advise(WarningKind::Layout, None, message, [Argument::text("delimiter", rival)]);
    }
    delimiter
}

/// Whether `::` separates the cells, and is not inside labels as in `std::fs std::io`.
fn has_double_colons(lines: &[String], best: Option<Evidence>) -> bool {
    let Some(colons) = evidence(lines, Delimiter::DOUBLE_COLON) else { return false };
    let rival = best.max(evidence(lines, Delimiter::SPACE));
    colons.rows_split + 1 >= lines.len() && rival.is_none_or(|rival| colons > rival)
}

/// Whether some rows have spaces where the others have tabs, and no label has a space.
fn mixes_blanks(lines: &[String]) -> bool {
    let (tabbed, spaced): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.contains('\t'));
    let cells = || tabbed.iter().flat_map(|line| line.trim_ascii_end().split('\t'));
    let width = cells().count() / tabbed.len().max(1);
    let is_row = |line: &&String| {
        let words: Vec<_> = line.split_ascii_whitespace().take(256).collect();
        words.len() == width
            && (words.iter().all(|word| is_number(word))
                || cells().any(|cell| words.contains(&cell)))
    };
    cells().all(|cell| !cell.is_empty() && !cell.contains(' ')) && spaced.iter().any(is_row)
}

/// `None` unless the delimiter splits most lines, or finds a header and splits most below it.
fn evidence(lines: &[String], delimiter: Delimiter) -> Option<Evidence> {
    let mut rows = Vec::new();
    let mut in_quotes = false;
    for line in lines {
        // The lines of a value that runs over line ends count for nothing.
        let row = Row::of_line(line, delimiter);
        if (in_quotes || row.is_none()) && line.matches('"').count() % 2 == 1 {
            in_quotes = !in_quotes;
        } else if !in_quotes {
            rows.push(row.unwrap_or_default());
        }
    }
    let header = rows.iter().take(MAX_TITLE_ROWS).position(|row| names::ends(row).is_some());
    let rows = &rows[header.unwrap_or(0)..];
    // `a,` is a row with an empty cell, but in `a b,` the comma separates nothing.
    let is_split = |row: &&Row| {
        row.filled().nth(1).is_some()
            || (row.width() > 1 && !row.filled().any(|cell| cell.contains([' ', '\t', ',', ';'])))
    };
    let rows_split = rows.iter().filter(is_split).count();
    let numeric = rows
        .iter()
        .filter(|row| row.filled().take(2).filter(|cell| is_id_number(cell)).count() == 2);
    let gives_numbers = numeric.count() * 2 > rows.len();
    let (names_columns, links_up) = (header.is_some(), SampleRows(rows).shared(0, 1) > 0);
    (rows_split * 2 > rows.len()).then_some(Evidence {
        names_columns,
        gives_numbers,
        rows_split,
        links_up,
    })
}

/// Whether the delimiter splits every line, and not into cells that start with two numbers.
fn has_spaced_names(lines: &[String], delimiter: Delimiter) -> bool {
    lines.iter().all(|line| line.contains(char::from(delimiter.0)))
        && lines.iter().filter_map(|line| Row::of_line(line, delimiter)).any(|row| {
            let words = row.filled().take(2).flat_map(str::split_ascii_whitespace);
            words.take(3).any(|word| !is_number(word))
        })
}

/// As in `0,0 0,1`.
fn is_two_like_words(line: &str, delimiter: Delimiter) -> bool {
    let parts = |word: &str| word.split(char::from(delimiter.0)).count();
    let words: Vec<_> = line.split_ascii_whitespace().take(3).collect();
    matches!(words[..], [a, b] if parts(a) == parts(b))
}

/// As in `a b 0,5`.
fn ends_in_decimal(line: &str) -> bool {
    matches!(line.split_ascii_whitespace().take(4).collect::<Vec<_>>()[..],
        [a, b, weight] if !a.contains(',') && !b.contains(',') && is_number(weight))
}
