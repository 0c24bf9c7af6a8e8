//! Matrix Market entries as edges.

use graphex::Node;

use super::matrix_market_header::{MatrixHeader, Size};
use crate::{
    Delimiter, Error, Labels, Report, Side, WarningKind, edge_list::fast::Scanner, edges::Edges,
    error::show, flags::FORMAT_EDGELIST, labels::parsed::Parsed, options::Options,
    source::text::Text,
};

/// An error about the size line, which an edge list need not keep to.
fn or_as_edge_list(error: fn(u64, String) -> Error, line: u64, message: &str) -> Error {
    let fix = format!("or pass {FORMAT_EDGELIST} to read the entries as they are");
    error(line, format!("{message}, {fix}")).advising([FORMAT_EDGELIST])
}

pub(super) fn read(
    text: &mut Text<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Parsed, Error> {
    let header = MatrixHeader::read(text)?;
    let size = match header.size {
        Some(size) => size,
        None if header.array || text.peek_line()?.is_none() => {
            return Err(Error::truncated(text.line(), "it has no size line; download it again"));
        }
        None => {
            let message = "there is no size line, so a cut in the file would go unnoticed";
            report.warn(WarningKind::DeclaredCount, Some(text.line() + 1), message);
            return super::tabular::read(text, options, report);
        }
    };
    let Size { rows, columns, line, .. } = size;
    if header.symmetric && rows != columns {
        let message =
            format!("a symmetric matrix cannot be {rows} by {columns}; correct the size line");
        return Err(or_as_edge_list(Error::malformed, line, &message));
    }
    let bipartite = rows != columns || (options.bipartite && !header.symmetric);
    let offset = if bipartite { rows } else { 0 };
    options.limits.check_nodes(offset.saturating_add(columns), line)?;
    let mut edges =
        if header.array { array(text, &header, size)? } else { coordinates(text, size, report)? };
    let named = header.labels.len();
    options.limits.check_declared(offset + columns, edges.rows() + named, line)?;
    for edge in edges.iter_mut() {
        edge[1] = Node::new(u32::from(edge[1]) + offset as u32);
    }
    let labels = if named == 0 || bipartite {
        let keys = (1..=offset as u32).chain(1..=columns as u32).collect();
        let mut sides = vec![Side::First; offset as usize];
        sides.resize(if bipartite { (rows + columns) as usize } else { 0 }, Side::Second);
        Labels { keys, sides, ..Labels::default() }
    } else if header.labels.len() as u64 == rows {
        Labels::with_sides(header.labels.iter(), header.sides)?
    } else {
        let count = header.labels.len();
        let message = format!("the comments hold {count} labels for {rows} rows; remove them");
        return Err(Error::malformed(line, message));
    };
    Ok(Parsed { edges, labels })
}

fn is_blank(line: &str) -> bool {
    matches!(line.trim_ascii_start().as_bytes(), [] | [b'%' | b'#', ..])
}

fn coordinates(text: &mut Text<'_>, size: Size, report: &mut Report) -> Result<Edges, Error> {
    let scanner = Scanner::new(Delimiter::SPACE, [0, 1], 2);
    let node =
        |index: u64, count| (1..=count).contains(&index).then(|| Node::new(index as u32 - 1));
    let (mut edges, mut first_zero, mut width) = (Edges::default(), None, 0);
    loop {
        while width == 2
            && let Some(([row, column], length)) = scanner.row(text.window(), &text.limits)
            && let (Some(a), Some(b)) =
                (node(row.into(), size.rows), node(column.into(), size.columns))
        {
            edges.push([a, b])?;
            text.advance(length, 1);
        }
        let Some(line) = text.next_line()? else { break };
        if is_blank(line.text) {
            continue;
        }
        let mut fields = line.text.split([' ', '\t', ',']).filter(|field| !field.is_empty());
        let count = fields.clone().count();
        if count < width.max(2) && line.ending.is_empty() {
            let message = format!("its last entry is {}; download it again", show(line.text));
            return Err(Error::truncated(line.number, message));
        }
        width = count;
        let mut end = |count| node(fields.next()?.parse().ok()?, count);
        let (Some(a), Some(b), ..=4) = (end(size.rows), end(size.columns), count) else {
            let message = format!(
                "{} is not an entry of the {} by {} matrix declared on line {}, whose \
                 indices start at 1; correct it",
                show(line.text),
                size.rows,
                size.columns,
                size.line
            );
            return Err(or_as_edge_list(Error::malformed, line.number, &message));
        };
        edges.push([a, b])?;
        if count > 2 {
            report.unused("value");
            if first_zero.is_none() && fields.all(|value| value.parse() == Ok(0.0)) {
                first_zero = Some(line.number);
            }
        }
    }
    if first_zero.is_some() {
        let message =
            "entries stored with the value 0 were read as edges; remove them if they are not";
        report.warn(WarningKind::Weights, first_zero, message);
    }
    check_count(edges.rows() as u64, size, text.line())?;
    Ok(edges)
}

/// A dense matrix, column by column; a symmetric one from the diagonal down.
fn array(text: &mut Text<'_>, header: &MatrixHeader, size: Size) -> Result<Edges, Error> {
    let top = move |column| if header.symmetric { column + u64::from(header.skew) } else { 0 };
    let mut cells = (0..size.columns).flat_map(|j| (top(j)..size.rows).map(move |i| [i, j]));
    let (mut edges, mut count) = (Edges::default(), 0);
    while let Some(line) = text.next_line()? {
        if is_blank(line.text) {
            continue;
        }
        let mut nonzero = false;
        for (position, value) in line.text.split_ascii_whitespace().enumerate() {
            match value.parse::<f64>() {
                Ok(value) if position < 2 && !value.is_nan() => nonzero |= value != 0.0,
                _ => {
                    let message =
                        format!("{} is not one value of a matrix; correct it", show(line.text));
                    return Err(Error::malformed(line.number, message));
                }
            }
        }
        count += 1;
        if let Some(cell) = cells.next().filter(|_| nonzero) {
            edges.push(cell.map(|i| Node::new(i as u32)))?;
        }
    }
    let entries = (0..size.columns).map(|column| size.rows - top(column)).sum();
    check_count(count, Size { entries, ..size }, text.line())?;
    Ok(edges)
}

fn check_count(count: u64, Size { entries, line, .. }: Size, last: u64) -> Result<(), Error> {
    let cause = format!("line {line} declares {entries} entries but there are {count}");
    match count.cmp(&entries) {
        std::cmp::Ordering::Equal => Ok(()),
        std::cmp::Ordering::Less => {
            Err(or_as_edge_list(Error::truncated, last, &format!("{cause}; download it again")))
        }
        std::cmp::Ordering::Greater => {
            Err(or_as_edge_list(Error::malformed, last, &format!("{cause}; correct the size line")))
        }
    }
}
