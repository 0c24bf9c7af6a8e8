//! The report's figures, with their captions.

use super::page::Page;
use crate::{
    number::grouped,
    plot::{
        degrees,
        draws::{self, MAX_POINTS, Series},
        weights::{self, NodeIntervals},
    },
    summary::Analysis,
};
use graphex::Node;
use graphex_mcmc::{Degrees, diagnostics::Summary};
use std::cmp::Reverse;

/// The nodes in one panel of weights.
const SHOWN: usize = 50;

pub(super) fn draws(page: &mut Page, Analysis { summary, posterior, .. }: &Analysis) {
    let mut all = Vec::new();
    for (name, estimate) in &summary.parameters {
        let ids = posterior.chains().iter().map(|chain| chain.id);
        let chains = ids.zip(posterior.values(name).unwrap_or_default()).collect();
        all.push(Series { model: summary.settings.model, name, estimate, chains });
    }
    let limit = grouped(MAX_POINTS as u64);
    let panels: Vec<_> =
        all.iter().flat_map(|series| [draws::trace(series), draws::marginal(series)]).collect();
    let mut caption = "Traces after warm-up, and marginal posteriors. Converged chains overlap and do not drift. \
                       An axis is logarithmic where the draws span more than a decade.".to_owned();
    if posterior.chains().iter().any(|chain| chain.draws.len() > MAX_POINTS) {
        caption += &format!(" The traces are thinned to at most {limit} draws each.");
    }
    page.figure(2, &panels, &caption);

    // w_star comes last, and is paired only where the parameters are few.
    let paired = if all.len() > 3 { &all[..all.len() - 1] } else { &all };
    let pairs = paired
        .iter()
        .enumerate()
        .flat_map(|(k, first)| paired[k + 1..].iter().map(|second| draws::pair(first, second)));
    let panels: Vec<_> = pairs.collect();
    if !panels.is_empty() {
        page.figure(
            3,
            &panels,
            &format!("Joint posteriors of pairs, from at most {limit} evenly spaced draws."),
        );
    }
}

/// The analyses are all of one graph.
pub(super) fn weights(page: &mut Page, analyses: &[&Analysis]) {
    let Some(Analysis { posterior, nodes, .. }) =
        analyses.iter().find(|a| !a.posterior.chains().is_empty())
    else {
        return;
    };
    let intervals = |&node: &Node| {
        let row = nodes.find(node)?;
        let quantiles = |analysis: &&Analysis| {
            let ln = Summary::new(&analysis.posterior.ln_weights(node)?)?;
            Some((analysis.summary.settings.model, [ln.lower, ln.median, ln.upper]))
        };
        let side = row.side.map_or(String::new(), |side| format!("{side}: "));
        let ln_quantiles = analyses.iter().filter_map(quantiles).collect();
        Some(NodeIntervals { label: side + nodes.label(row), degree: row.degree, ln_quantiles })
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
            &format!("weights-{end}"),
            &format!("Weights of the nodes of {end} degree"),
        )
    };
    let mut caption =
        "Posterior medians and 95% intervals of the weights of the nodes of highest degree \
                       (first panel) and of lowest degree (second panel). nodes.csv has every node."
            .to_owned();
    if nodes.rows.iter().any(|row| row.side.is_some()) {
        caption += " The number before a label is the node's side.";
    }
    page.heading("Node weights");
    page.figure(2, &groups.map(panel).collect::<Vec<_>>(), &caption);
}

pub(super) fn degrees(page: &mut Page, observed: &Degrees, analyses: &[&Analysis]) {
    let bands = analyses.iter().filter_map(|Analysis { summary, .. }| {
        Some((summary.settings.model, &summary.predictive.as_ref()?.check.as_ref()?.degrees[..]))
    });
    let bands: Vec<_> = bands.collect();
    let caption = if bands.is_empty() {
        "The observed degree distribution. There is no predictive band."
    } else {
        "The observed degree distribution over the median and pointwise 95% band of the predictive \
         graphs. Degrees are pooled in ranges that each grow by half. A band that meets the lower \
         axis goes on below it, and a range with no observed node has no point."
    };
    page.figure(1, &[degrees::distribution(observed, &bands)], caption);
}
