//! Pairs of columns that describe the nodes of another pair, as `group1,group2` do.

use super::candidate::{Candidate, Pair, pairs, positions};
use crate::table::sample::SampleRows;

/// Marks each pair whose cells follow from another pair's: as the groups of nodes that recur, or as
/// other names for the nodes of the `usual` pair. A pair that `is_declared` as the ends keeps them.
pub(crate) fn mark(
    columns: &mut [Candidate<'_>],
    body: SampleRows<'_>,
    usual: [usize; 2],
    is_declared: bool,
) {
    let size = |[a, b]: Pair<'_>| a.values.len() + b.values.len();
    let recurs = |column: &&Candidate<'_>| 10 * column.values.len() <= 9 * body.0.len();
    let is_usual = |pair: Pair<'_>| pair.iter().all(|column| usual.contains(&column.at));
    let is_kept = |column: &&Candidate<'_>| is_declared && usual.contains(&column.at);
    let mut found = Vec::new();
    // In `node layer node layer`, as multiplex networks are written, the two layers mostly agree.
    for run in columns.windows(4).filter(|_| !is_declared) {
        let [a, b, c, d] = run else { continue };
        let agree = body.0.iter().filter(|row| row.cell(b.at) == row.cell(d.at)).count();
        let are_layers = b.has_few_values && d.has_few_values && 4 * agree > 3 * body.0.len();
        if are_layers && a.shared(c) > b.values.len().max(d.values.len()) {
            found.extend([b.at, d.at].map(|at| (at, true, true)));
        }
    }
    for nodes in pairs(columns).filter(|nodes| nodes.iter().all(|node| node.flaw.is_none())) {
        // One set of nodes has the same groups at either end, which shows even if one end is new.
        let are_pooled = nodes[0].shared(nodes[1]) > 0 && !nodes.iter().all(recurs);
        let is_tested = nodes.iter().all(recurs) || (are_pooled && nodes.iter().any(recurs));
        for pair in pairs(columns).filter(|pair| !pair.iter().any(is_kept)) {
            let links = [[nodes[0].at, pair[0].at], [nodes[1].at, pair[1].at]];
            let are_groups = is_tested && size(pair) < size(nodes);
            if (are_groups || (size(pair) == size(nodes) && is_usual(nodes)))
                && pair[1].at - pair[0].at == nodes[1].at - nodes[0].at
                && pair[0].kind == pair[1].kind
                && positions(pair).iter().all(|at| !positions(nodes).contains(at))
                && links.chunks(1 + usize::from(are_pooled)).all(|links| body.determines(links))
            {
                // Genes group their transcripts, so fine groups that come first may be the ends.
                let is_coarse = 3 * size(pair) <= size(nodes);
                let is_later = pair[0].at > nodes[0].at;
                let yields = is_coarse || is_later || (is_declared && is_usual(nodes));
                found.extend(positions(pair).map(|at| (at, yields, is_coarse)));
            }
        }
    }
    for column in columns {
        for &(_, yields, is_coarse) in found.iter().filter(|entry| entry.0 == column.at) {
            column.flaw = column.flaw.or(yields.then_some("describes the nodes of another column"));
            (column.follows, column.has_few_values) = (true, column.has_few_values || is_coarse);
        }
    }
}
