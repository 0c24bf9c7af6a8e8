//! Doubts about a table's first row that only the whole table can settle.

use super::{header::is_default_names, plan::EdgeListPlan, size_line};
use crate::{
    Delimiter, Error, Report, WarningKind,
    cell::is_number,
    edges::Edges,
    error::show,
    flags::{HEADER_NO, HEADER_YES},
    table::row::LineStart,
};

/// With this many rows below it, a first row that states their number does not do so by chance.
const CONVINCING_ROWS: u64 = 10;

/// Removes the first edge if it is a size line, and refuses it if it may be one or a header.
/// `edges` hold label keys. A size line also counts the `left_out` rows, which the user dropped.
pub(crate) fn settle(
    edges: &mut Edges,
    left_out: usize,
    plan: &EdgeListPlan,
    report: &mut Report,
) -> Result<(), Error> {
    let (Some(row), [first, rest @ ..]) = (&plan.doubtful, &edges[..]) else { return Ok(()) };
    if rest.is_empty() || row.has_dictionary {
        return Ok(());
    }
    let shown = show(&row.raw);
    let mut warn =
        |kind, message: String, other| report.advise(kind, Some(row.line), message, [other]);
    let refuse = |cause: &str| {
        let fix = format!("pass {HEADER_YES} to skip it or {HEADER_NO} to read it as an edge");
        Err(Error::ambiguous(row.line, format!("{cause}; {fix}")).advising([HEADER_YES]))
    };
    let below = edges.rows() + left_out - 1;
    if size_line::by_count(row, rest, below) {
        let [a, b] = *first;
        let convincing = below as u64 >= CONVINCING_ROWS;
        let is_odd = if row.width() == 2 { b > a } else { a == b };
        if is_odd && (convincing || row.width() == 3) {
            warn(
                WarningKind::SkippedLines,
                format!("{shown} was read as a size line; {HEADER_NO} reads it as an edge"),
                HEADER_NO,
            );
            edges.remove_first();
        } else if is_odd || convincing {
            return refuse(&format!("{shown} may be an edge or the numbers of nodes and edges"));
        } else {
            warn(
                WarningKind::Layout,
                format!("{shown} was read as an edge; if it is a size line, pass {HEADER_YES}"),
                HEADER_YES,
            );
        }
    } else if plan.dialect.delimiter != Delimiter::SPACE
        && plan.dialect.delimiter != Delimiter::TAB
        && is_default_names(row)
    {
        let message = format!(
            "{shown} was read as an edge; if these are pandas' column names, pass {HEADER_YES}"
        );
        warn(WarningKind::Layout, message, HEADER_YES);
    } else if !row.filled().any(is_number)
        && !rest.as_flattened().iter().any(|end| first.contains(end))
    {
        let mut ends = rest.as_flattened().to_vec();
        ends.sort_unstable();
        let cause = format!("{shown} may be a header or an edge, since neither name occurs again");
        if ends.windows(2).any(|pair| pair[0] == pair[1])
            && (row.start == LineStart::Plain || !row.cell(1).starts_with('#'))
        {
            return refuse(&cause);
        }
        warn(
            WarningKind::Layout,
            format!("{cause}; it was read as an edge, and {HEADER_YES} skips it"),
            HEADER_YES,
        );
    }
    Ok(())
}
