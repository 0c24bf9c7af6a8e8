//! The section on the nodes' weights.

use super::page::Page;
use crate::{
    analysis::Analysis,
    folder::stored_fit::StoredFit,
    plot::weights::{self, NodeIntervals},
    words::{of_side, on_side},
};
use graphex::Node;
use graphex_mcmc::diagnostics::Summary;
use std::cmp::Reverse;

/// The nodes in one panel.
const SHOWN: usize = 50;

/// The analyses are all of one data set. Species counts have no such section.
pub(crate) fn section(page: &mut Page, analyses: &[&Analysis]) {
    let has_weights = |stored: &&StoredFit| {
        !stored.posterior.chains().is_empty() && !stored.posterior.traced().is_empty()
    };
    let Some(stored) = analyses.iter().map(|analysis| &analysis.stored).find(has_weights) else {
        return;
    };
    for &side in stored.info().structure.sides {
        page.heading(&of_side("Node weights", side));
        figure(page, stored, analyses, side);
    }
}

fn figure(
    page: &mut Page,
    StoredFit { posterior, data, .. }: &StoredFit,
    analyses: &[&Analysis],
    side: Option<u8>,
) {
    let nodes = &data.nodes;
    let intervals = |&node: &Node| {
        let row = nodes.find(node).filter(|row| row.is_on(side))?;
        let ln_quantiles = analyses
            .iter()
            .filter_map(|analysis| {
                let ln = Summary::new(&analysis.stored.posterior.ln_weights(node)?)?;
                Some((&analysis.style, [ln.lower, ln.median, ln.upper]))
            })
            .collect();
        let prefix =
            row.side.filter(|_| side.is_none()).map_or(String::new(), |side| format!("{side}: "));
        Some(NodeIntervals { label: prefix + nodes.label(row), degree: row.degree, ln_quantiles })
    };
    let mut traced: Vec<_> = posterior.traced().iter().filter_map(intervals).collect();
    traced.sort_by_key(|node| Reverse(node.degree));
    // One node of degree one would stretch the first panel's axis over hundreds of decades.
    let above_one = traced.iter().filter(|node| node.degree > 1).count();
    let count = SHOWN.min(traced.len().div_ceil(2)).min(above_one.max(1));
    let (highest, rest) = traced.split_at(count);
    let lowest = &rest[rest.len().saturating_sub(SHOWN)..];
    let groups = [(highest, "highest"), (lowest, "lowest")]
        .into_iter()
        .filter(|(nodes, _)| !nodes.is_empty());
    let panel = |(nodes, end)| {
        weights::intervals(
            nodes,
            &on_side(&format!("weights-{end}"), side),
            &format!("Weights of the nodes of {end} degree"),
        )
    };
    let mut caption =
        "Posterior medians and 95% intervals of the weights of the nodes of highest degree \
                       (first panel) and of lowest degree (second panel). nodes.csv has every node."
            .to_owned();
    if side.is_some() {
        caption += " Only products of weights are identified, so the unit is that in which λ = 2 and both sides have one total mass.";
    } else if nodes.rows.iter().any(|row| row.side.is_some()) {
        caption += " The number before a label is the node's side.";
    }
    page.figure(2, &groups.map(panel).collect::<Vec<_>>(), &caption);
}
