//! The figures of a graph's report, with their captions.

use crate::{
    analysis::Analysis,
    folder::record::Record,
    html::page::Page,
    plot::{
        degrees, intensity,
        weights::{self, NodeIntervals},
    },
};
use graphex::Node;
use graphex_mcmc::{Degrees, diagnostics::Summary};
use std::cmp::Reverse;

/// The nodes in one panel of weights.
const SHOWN: usize = 50;

/// The analyses are all of one graph.
pub(crate) fn weights(page: &mut Page, analyses: &[&Analysis]) {
    let Some(Analysis { record: Record { posterior, nodes, .. }, .. }) =
        analyses.iter().find(|a| !a.record.posterior.chains().is_empty())
    else {
        return;
    };
    let intervals = |&node: &Node| {
        let row = nodes.find(node)?;
        let ln_quantiles = analyses
            .iter()
            .filter_map(|analysis| {
                let ln = Summary::new(&analysis.record.posterior.ln_weights(node)?)?;
                Some((&analysis.style, [ln.lower, ln.median, ln.upper]))
            })
            .collect();
        let side = row.side.map_or(String::new(), |side| format!("{side}: "));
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

pub(crate) fn degrees(page: &mut Page, observed: &Degrees, analyses: &[&Analysis]) {
    let bands = analyses.iter().filter_map(|Analysis { summary, style, .. }| {
        Some((style, &summary.predictive.as_ref()?.check.as_ref()?.degrees[..]))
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

/// The analyses are all of one graph.
pub(crate) fn intensity(page: &mut Page, analyses: &[&Analysis]) {
    let shown: Vec<_> =
        analyses.iter().filter(|analysis| !analysis.summary.intensity.is_empty()).collect();
    let Some(first) = shown.first() else { return };
    let models: Vec<_> =
        shown.iter().map(|analysis| (&analysis.style, &analysis.summary.intensity[..])).collect();
    let caption = "The posterior median and pointwise 95% band of the Lévy intensity ρ. A weight is shown as \
                   the degree that it gives on average, counting repeated edges. The points are the fitted \
                   graph's nodes per unit of ln degree. They follow the intensity only roughly: chance blurs \
                   low degrees, and a hub's repeated edges are merged. Below degree 1 and past the last point \
                   the band shows the model's assumptions, not the data.";
    page.heading("Intensity");
    let observed = density(&first.record.nodes.degrees());
    page.figure(1, &[intensity::bands(&models, &observed, "an expected degree")], caption);
}

/// Nodes per unit of ln degree, in ranges that each grow by about a quarter.
fn density(degrees: &Degrees) -> Vec<[f64; 2]> {
    let next = |first: usize| first + first.div_ceil(4);
    let firsts = std::iter::successors(Some(1), |&first| Some(next(first)));
    let point = |first: usize| {
        let [low, high] = [first, next(first)].map(|degree| degree as f64 - 0.5);
        let count = degrees.share(first, next(first) - 1) * degrees.nodes() as f64;
        [(low * high).sqrt(), count / (high / low).ln()]
    };
    firsts
        .take_while(|&first| first <= degrees.max_degree())
        .map(point)
        .filter(|point| point[1] > 0.0)
        .collect()
}
