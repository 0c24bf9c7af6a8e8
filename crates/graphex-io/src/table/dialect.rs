//! Recognises how a table's lines are cut into cells.

use super::{
    delimiter, names,
    preamble::Preamble,
    row::{Dialect, LineStart, Row},
};
use crate::{
    Argument, Delimiter, Error, Report, WarningKind,
    cell::{is_id_number, is_number},
    error::show,
    flags::DELIMITER,
    options::Options,
    source::text::Text,
};

pub(crate) fn recognise(
    text: &mut Text<'_>,
    preamble: &Preamble,
    options: &Options,
    report: &mut Report,
) -> Result<Dialect, Error> {
    let mut lines = lines(text)?;
    let occurs =
        |delimiter: &Delimiter| lines.iter().any(|line| line.contains(char::from(delimiter.0)));
    let is_as_written = preamble.verbatim && text.head()?.contains(['\t', '"']);
    let known = text.delimiter.or(options.delimiter).or(preamble.delimiter.filter(occurs));
    if let Some(delimiter) = known.or(is_as_written.then_some(Delimiter::TAB)) {
        return Ok(Dialect::of(delimiter));
    }
    let mut wrappers = [Delimiter::COMMA, Delimiter::SEMICOLON].into_iter();
    let (wrapper, inner) = wrappers.find_map(|outer| Some((outer, unwrap(&lines, outer)?))).unzip();
    if let (Some(outer), Some(inner)) = (wrapper, inner) {
        let message = format!(
            "each row was taken from the first cell of its line, so {} was read as {}; pass \
                 {DELIMITER} if that is wrong",
            show(&lines[0]),
            show(&inner[0])
        );
        report.advise(WarningKind::Layout, None, message, [Argument::text("delimiter", outer)]);
        lines = inner;
    }
    Ok(Dialect { wrapper, ..Dialect::of(delimiter::recognise(&lines, report)) })
}

/// The first lines that are not comments, without any NetworkX dictionary.
pub(crate) fn lines(text: &mut Text<'_>) -> Result<Vec<String>, Error> {
    let (mut sample, _) = text.sample()?;
    let (mut plain, mut marked) = (Vec::new(), Vec::new());
    while plain.len() < 200
        && let Some(line) = sample.next_line()?
    {
        let dictionary = line.text.find("{'").filter(|_| line.text.ends_with('}'));
        let row = &line.text[..dictionary.unwrap_or(line.text.len())];
        match LineStart::of(row) {
            LineStart::Plain if !row.trim_ascii().is_empty() => plain.push(row.to_owned()),
            LineStart::Marked => marked.push(row.to_owned()),
            _ => {}
        }
    }
    Ok(if plain.is_empty() { marked } else { plain })
}

/// The first cell of each line, if these are the rows: nothing else is on the lines, or the cells
/// start with two ids or with the names of an edge's ends.
fn unwrap(lines: &[String], outer: Delimiter) -> Option<Vec<String>> {
    let rows = lines.iter().map(|line| Row::of_line(line, outer)).collect::<Option<Vec<_>>>()?;
    let inner: Vec<_> = rows.iter().map(|row| row.cell(0).to_owned()).collect();
    let words = |cell: &str| Row::of_line(cell, Delimiter::SPACE).unwrap_or_default();
    let starts_with_ids = |cell: &String| {
        let words = words(cell);
        is_id_number(words.cell(0)) && is_id_number(words.cell(1))
    };
    let has_header = names::ends(&words(inner.first()?)).is_some();
    let is_cut = rows.iter().all(|row| row.width() > 1 && !is_number(row.cell(1)));
    let is_alone = rows.iter().all(|row| row.filled_width() == 1);
    let is_quoted = lines
        .iter()
        .zip(&inner)
        .all(|(line, cell)| line.starts_with('"') && !cell.starts_with('"'));

    let splits = inner.iter().all(|cell| cell.contains([' ', '\t', ',', ';']));
    let is_table = || has_header || inner.iter().all(starts_with_ids);
    (splits && ((is_alone && (is_cut || is_quoted)) || (is_cut && is_table()))).then_some(inner)
}
