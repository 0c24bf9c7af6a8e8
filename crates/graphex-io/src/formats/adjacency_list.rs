//! Adjacency lists and SIF, whose rows are a node and then its neighbours.

use crate::{
    Delimiter, Error, Format, Header, Report, WarningKind,
    cell::{is_id_number, is_number},
    error::show,
    labels::{
        keyed::{KeyedEdges, LabelSource},
        parsed::Parsed,
    },
    options::Options,
    source::text::Text,
    table::{
        names,
        row::{Dialect, LineStart, Row},
    },
};

pub(crate) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let is_sif = report.format == Format::Sif;
    let given = text.delimiter.or(options.delimiter);
    let head = text.head()?;
    let lines = || {
        head.split(['\n', '\r'])
            .filter(|line| LineStart::of(line) == LineStart::Plain && !line.trim_ascii().is_empty())
    };
    // As in `1: 2 3`. The last line of the sample may be cut.
    let has_colons =
        !is_sif && lines().take(lines().count().max(2) - 1).all(|line| after_colon(line).is_some());
    let marks = [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA];
    let splits = |mark: &Delimiter| {
        let rows = || {
            lines()
                .map(|line| after_colon(line).filter(|_| has_colons).map_or(line, |(_, rest)| rest))
        };
        let count = |mark| {
            rows()
                .filter(|line| Row::of_line(line, mark).is_some_and(|row| row.width() > 1))
                .count()
        };
        let is_spaced = |cell: &str| cell.contains(' ') && cell.split(' ').all(is_number);
        count(*mark) > 0
            && (is_sif || 2 * count(*mark) > count(Delimiter::SPACE))
            && !rows().any(|line| line.split(char::from(mark.0)).any(|cell| is_spaced(cell.trim())))
    };
    let delimiter = given
        .or_else(|| marks.into_iter().take(if is_sif { 1 } else { 3 }).find(splits))
        .unwrap_or(Delimiter::SPACE);
    report.delimiter = Some(delimiter);

    let (mut keyed, mut row) = (KeyedEdges::default(), Row::default());
    let (mut is_first, mut odd) = (true, None);
    while row.read(text, Dialect::of(delimiter))? {
        if row.start == LineStart::Marked {
            odd.get_or_insert((
                row.line,
                format!(
                    "{} was read as a comment; to make it a node, quote its label",
                    show(&row.raw)
                ),
            ));
            continue;
        }
        let is_header = |row: &Row| {
            options.header.map_or_else(|| is_header(row), |header| header == Header::Yes)
        };
        if std::mem::take(&mut is_first) && is_header(&row) {
            report.header_line = Some(row.line);
            continue;
        }
        let rest = after_colon(&row.raw)
            .filter(|_| has_colons)
            .and_then(|(node, rest)| Some((node, Row::of_line(rest, delimiter)?)));
        let (node, others, skip) = match &rest {
            Some((node, others)) => (*node, others, 0),
            None => (row.cell(0), &row, 1 + usize::from(is_sif)),
        };
        let is_list = |cell: &str| cell.starts_with(['[', '{']);
        let fault = if node.is_empty() {
            Some("has no node in its first cell")
        } else if is_sif && row.filled_width() == 2 {
            Some("has a type of interaction but no target")
        } else {
            (!is_list(node) && others.filled().any(is_list))
                .then_some("has brackets where plain neighbours should be")
        };
        if let Some(fault) = fault {
            return Err(Error::malformed(
                row.line,
                format!("{} {fault}; correct the row", show(&row.raw)),
            ));
        }
        let (source, before) = (keyed.key(node, row.line), keyed.edges.rows());
        for cell in others.cells.iter().skip(skip).filter(|cell| !cell.is_empty()) {
            if odd.is_none() && is_number(cell) && !is_id_number(cell) {
                odd = Some((
                    row.line,
                    format!("{} was read as a neighbour, but may be a weight", show(cell)),
                ));
            }
            let target = keyed.key(cell, row.line);
            keyed.edges.push([source, target])?;
        }
        if keyed.edges.rows() == before {
            keyed.lone.push([source; 2])?;
        }
        keyed.check(&text.limits, row.line)?;
    }
    if let Some((line, message)) = odd {
        report.warn(WarningKind::Layout, Some(line), message);
    }
    if is_sif {
        report.unused("interaction");
    }
    let parsed = keyed.finish(LabelSource::Text, options.bipartite, report)?;
    options.limits.check_nodes(parsed.labels.len() as u64, text.line())?;
    Ok(parsed)
}

fn is_header(row: &Row) -> bool {
    let second = names::simplify(row.cell(1));
    names::ends(row).is_some() || ["neighbors", "neighbours", "targets"].contains(&second.as_str())
}

/// The node before a colon that ends a word, and the rest of the line.
fn after_colon(line: &str) -> Option<(&str, &str)> {
    let (node, rest) = line.split_once(':')?;
    (rest.is_empty() || rest.starts_with([' ', '\t']) || is_number(node))
        .then(|| (node.trim_ascii(), rest))
}
