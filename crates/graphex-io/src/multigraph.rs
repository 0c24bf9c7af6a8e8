//! How often each pair of nodes occurs, for readers that are asked to keep that.

use graphex::{Graph, Node};

use crate::{
    Error, Format, Report, WarningKind, edges::Edges, flags::COUNT_COLUMN, options::Options,
    report::counted,
};

/// Refuses the formats whose rows are not interactions, and warns of those where they may not be.
pub(crate) fn check_format(options: &Options, report: &mut Report) -> Result<(), Error> {
    let format = report.format;
    match format {
        Format::EdgeList | Format::Snap | Format::Konect => Ok(()),
        Format::AdjacencyMatrix | Format::MatrixMarket => Err(Error::Unsupported(format!(
            "the entries of this {format} are not read as counts, since a matrix may hold each \
             pair twice; write a row for each pair with its count, and name that column with \
             {COUNT_COLUMN}"
        ))),
        _ if options.count_column.is_some() => Err(Error::Unsupported(format!(
            "{COUNT_COLUMN} is for edge lists, and this is {format}; export the edges and their \
             counts as CSV"
        ))),
        _ => {
            let message = format!(
                "each edge that this {format} file lists was counted once; any weights were not \
                 read, so if they are the counts, export them as CSV and pass {COUNT_COLUMN}"
            );
            report.warn(WarningKind::Weights, None, message);
            Ok(())
        }
    }
}

/// The total of each ordered pair, in order. Rows with a count of zero are removed from `edges`.
pub(crate) fn totals(
    edges: &mut Edges,
    report: &mut Report,
) -> Result<Vec<([Node; 2], u64)>, Error> {
    let zeros = edges.remove_zeros();
    if zeros > 0 {
        let message =
            format!("{} passed over: a count of zero is no interaction", counted(zeros, "row"));
        report.warn(WarningKind::ZeroCounts, None, message);
    }
    let totals = edges.totals()?;
    let total_of =
        |pair| totals.binary_search_by_key(&pair, |entry| entry.0).map(|at| totals[at].1);
    let mut pairs = totals.iter().filter(|([a, b], _)| a != b).peekable();
    if pairs.peek().is_some() && pairs.all(|&([a, b], total)| total_of([b, a]) == Ok(total)) {
        let message = "every pair occurs equally often in both directions, and the two were added; \
            if the file lists each interaction twice, keep one direction";
        report.warn(WarningKind::Weights, None, message);
    } else if !totals.is_empty() && totals.iter().all(|&(_, total)| total == 1) {
        let message = "no pair occurs twice in the same direction; if repeats were merged when \
            the file was made, it no longer has the counts";
        report.warn(WarningKind::Weights, None, message);
    }
    Ok(totals)
}

/// The count of each of the graph's edges, and then of each of its loops.
pub(crate) fn counts(graph: &Graph, totals: &[([Node; 2], u64)]) -> Result<Vec<u64>, Error> {
    let sum = totals.iter().fold(0_u64, |sum, entry| sum.saturating_add(entry.1));
    if sum >= 1 << 63 {
        return Err(Error::Mismatch("the counts add up to 2⁶³ or more; check the column".into()));
    }
    let total_of =
        |pair| totals.binary_search_by_key(&pair, |entry| entry.0).map_or(0, |at| totals[at].1);
    let edges = graph.edges().iter().map(|&[a, b]| total_of([a, b]) + total_of([b, a]));
    Ok(edges.chain(graph.loops().iter().map(|&node| total_of([node; 2]))).collect())
}
