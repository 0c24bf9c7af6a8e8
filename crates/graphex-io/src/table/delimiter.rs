//! Recognises an edge list's delimiter.

use super::{
    cell::{is_id_number, is_number},
    names,
    record::{Record, Start},
};
use crate::{Delimiter, Error, Report, WarningKind, source::text::Text};

const CANDIDATES: [Delimiter; 4] =
    [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA, Delimiter::PIPE];

/// The evidence for a delimiter, strongest first.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
struct Evidence {
    names_columns: bool,
    gives_numbers: bool,
    rows_split: usize,
}

pub(super) fn recognise(text: &mut Text<'_>, report: &mut Report) -> Result<Delimiter, Error> {
    let lines = lines(text)?;
    let mut found: Vec<_> =
        CANDIDATES.iter().filter_map(|&d| Some((evidence(&lines, d)?, d))).collect();
    found.sort_by_key(|&(evidence, _)| std::cmp::Reverse(evidence));
    let spaced = evidence(&lines, Delimiter::SPACE);
    let Some(&(best, delimiter)) = found.first() else { return Ok(Delimiter::SPACE) };
    if spaced.is_some_and(|spaced| {
        (spaced.names_columns, spaced.gives_numbers) > (best.names_columns, best.gives_numbers)
            && (delimiter != Delimiter::TAB || !best.gives_numbers)
            && !has_spaced_names(&lines, delimiter)
    }) || (delimiter == Delimiter::COMMA && lines.iter().all(|line| ends_in_decimal_comma(line)))
    {
        return Ok(Delimiter::SPACE);
    }
    if let Some(&(_, rival)) =
        found.get(1).filter(|&&(next, _)| next == best && delimiter != Delimiter::TAB)
    {
        let message = format!(
            "the rows were split at each {delimiter}; if it should be {rival}, pass --delimiter"
        );
        report.warn(WarningKind::Layout, None, message);
    }
    Ok(delimiter)
}

/// The first lines that are not comments, without any NetworkX dictionary.
fn lines(text: &mut Text<'_>) -> Result<Vec<String>, Error> {
    let (mut sample, _) = text.sample()?;
    let (mut plain, mut marked) = (Vec::new(), Vec::new());
    while plain.len() < 200
        && let Some(line) = sample.next_line()?
    {
        let dictionary = line.text.find("{'").filter(|_| line.text.ends_with('}'));
        let row = &line.text[..dictionary.unwrap_or(line.text.len())];
        match Start::of(row) {
            Start::Plain if !row.trim_ascii().is_empty() => plain.push(row.to_owned()),
            Start::Marked => marked.push(row.to_owned()),
            _ => {}
        }
    }
    Ok(if plain.is_empty() { marked } else { plain })
}

/// `None` unless the delimiter splits most lines, or finds a header and splits most below it.
fn evidence(lines: &[String], delimiter: Delimiter) -> Option<Evidence> {
    // A line whose quotes do not pair up is part of a longer row, and counts for nothing.
    let whole = lines.iter().filter(|line| line.matches('"').count() % 2 == 0);
    let rows: Vec<_> =
        whole.map(|line| Record::of_line(line, delimiter).unwrap_or_default()).collect();
    let header =
        rows.iter().take(super::header::MAX_TITLE_ROWS).position(|row| names::ends(row).is_some());
    let rows = &rows[header.unwrap_or(0)..];
    // A tab at the end of each line separates nothing.
    let is_split = |row: &&Record| {
        row.filled().nth(1).is_some()
            || (row.width() > 1
                && delimiter != Delimiter::TAB
                && row.cells.iter().all(|cell| !cell.contains([' ', '\t', ',', ';'])))
    };
    let rows_split = rows.iter().filter(is_split).count();
    let numeric = rows
        .iter()
        .filter(|row| row.filled().take(2).filter(|cell| is_id_number(cell)).count() == 2);
    let gives_numbers = numeric.count() * 2 > rows.len();
    let names_columns = header.is_some();
    (rows_split * 2 > rows.len()).then_some(Evidence { names_columns, gives_numbers, rows_split })
}

/// Whether the delimiter splits every line, the first cells being names with spaces in them and
/// not runs of numbers.
fn has_spaced_names(lines: &[String], delimiter: Delimiter) -> bool {
    lines.iter().all(|line| line.contains(char::from(delimiter.0)))
        && lines.iter().filter_map(|line| Record::of_line(line, delimiter)).any(|row| {
            row.cell(0).split(' ').take(2).any(|word| !word.is_empty() && !is_number(word))
        })
}

/// As in `a b 0,5`.
fn ends_in_decimal_comma(line: &str) -> bool {
    matches!(line.split_ascii_whitespace().take(4).collect::<Vec<_>>()[..],
        [a, b, weight] if !a.contains(',') && !b.contains(',') && is_number(weight))
}
