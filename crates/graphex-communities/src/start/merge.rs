//! Reducing clusters to a given number.

use super::louvain::ClusterGraph;
use std::collections::{BTreeMap, BinaryHeap};

struct Cluster {
    volume: f64,
    /// The edges within it.
    inner: f64,
    links: BTreeMap<usize, f64>,
    /// The clusters that it was made of. It has none once it is gone.
    parts: Vec<usize>,
}

/// Merges or drops clusters, always in the way that costs least, until at most `wanted` are left.
/// Returns what became of each.
///
/// The cost is in the log likelihood of a block model where each cluster has a density of its own.
/// Its density between clusters is the one observed, times `between`.
pub(super) fn reduce(graph: &ClusterGraph, wanted: usize, between: f64) -> Vec<Option<u16>> {
    let mut clusters: Vec<_> = (graph.links.iter().zip(&graph.volumes).enumerate())
        .map(|(index, (links, &volume))| {
            let links: BTreeMap<_, _> =
                links.iter().map(|&(other, edges)| (other as usize, f64::from(edges))).collect();
            let inner = 0.5 * (volume - links.values().sum::<f64>());
            Cluster { volume, inner, links, parts: vec![index] }
        })
        .collect();
    let ends = graph.volumes.iter().sum::<f64>().max(1.0);
    let outer = 1.0 - 2.0 * clusters.iter().map(|cluster| cluster.inner).sum::<f64>() / ends;
    let density = (between * outer).max(0.01);
    let worth = |inner: f64, volume: f64| {
        let expected = density * volume * volume / (2.0 * ends);
        if inner > 0.0 { inner * (inner / expected).ln() - inner + expected } else { expected }
    };
    // A move of a cluster with itself drops it. The sizes tell when a move is out of date.
    let offer = |clusters: &[Cluster], a: usize, b: usize| {
        let (x, y) = (&clusters[a], &clusters[b]);
        let with_other = x.links.get(&b).map_or(0.0, |edges| {
            worth(x.inner + y.inner + edges, x.volume + y.volume) - worth(y.inner, y.volume)
        });
        let gain = with_other - worth(x.inner, x.volume);
        ((gain * 1e6) as i64, [a, b], [x.parts.len(), y.parts.len()])
    };
    let offers = |clusters: &[Cluster], a: usize| -> Vec<_> {
        clusters[a].links.keys().chain([&a]).map(|&b| offer(clusters, a, b)).collect()
    };
    let mut moves: BinaryHeap<_> = (0..clusters.len()).flat_map(|a| offers(&clusters, a)).collect();
    let mut left = clusters.len();
    while left > wanted
        && let Some((_, pair, sizes)) = moves.pop()
    {
        if pair.map(|index| clusters[index].parts.len()) != sizes {
            continue;
        }
        left -= 1;
        let [gone, kept] = if sizes[0] < sizes[1] { pair } else { [pair[1], pair[0]] };
        let parts = std::mem::take(&mut clusters[gone].parts);
        for (other, edges) in std::mem::take(&mut clusters[gone].links) {
            clusters[other].links.remove(&gone);
            if other == kept {
                clusters[kept].inner += edges;
            } else if gone != kept {
                *clusters[other].links.entry(kept).or_default() += edges;
                *clusters[kept].links.entry(other).or_default() += edges;
            }
        }
        if gone != kept {
            clusters[kept].volume += clusters[gone].volume;
            clusters[kept].inner += clusters[gone].inner;
            clusters[kept].parts.extend(parts);
            moves.extend(offers(&clusters, kept));
        }
    }
    let mut labels = vec![None; clusters.len()];
    for (label, cluster) in (0..u16::MAX).zip(clusters.iter().filter(|c| !c.parts.is_empty())) {
        cluster.parts.iter().for_each(|&part| labels[part] = Some(label));
    }
    labels
}
