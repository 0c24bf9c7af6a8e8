//! Where a chain starts: a partition of the nodes into as many clusters as there are colours.
//!
//! A chain seldom leaves the mode that it first finds, so the start matters. `louvain` finds
//! clusters, at a resolution that gives enough of them, and `merge` reduces them to the number
//! wanted. Each chain has a random start of its own, so that their agreement means something.

mod louvain;
mod merge;

use crate::{Number, network::Network};
use louvain::ClusterGraph;
use rand::Rng;

/// The search for enough clusters raises the resolution at most this many times.
const MAX_TRIES: usize = 6;

/// How a chain is started.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Start {
    clusters: usize,
    /// The resolution is not raised to get clusters of fewer edges than this, on average.
    least_edges: usize,
    /// A cluster counts towards the number sought if it has this fraction of an equal share of the ends.
    least_volume: f64,
    /// The fraction of the edges between clusters that merging takes for background, and not for overlap.
    between: f64,
    /// The first half of warm-up takes the concentration from the first of these to the second, so
    /// that nodes can change colour freely at first.
    cooling: [f64; 2],
}

impl Start {
    /// A fixed number starts from the graph's plainest clusters, however unequal they are. A chain
    /// can empty a colour but seldom fills one, so a learnt number starts from many even clusters.
    pub(crate) fn of(number: Number) -> Self {
        match number {
            Number::Fixed(clusters) => Self {
                clusters,
                least_edges: 8,
                least_volume: 0.05,
                between: 0.3,
                cooling: [1.0, 0.1],
            },
            Number::AtMost(clusters) => Self {
                clusters,
                least_edges: 30,
                least_volume: 0.3,
                between: 1.0,
                cooling: [1.0, 0.5],
            },
        }
    }

    /// The value that the concentration is held at, if any, when this fraction of warm-up is done.
    pub(crate) fn concentration(self, warmed: f64) -> Option<f64> {
        let [first, last] = self.cooling;
        (warmed < 0.5).then(|| first * (last / first).powf(2.0 * warmed))
    }

    /// Each node's cluster, if it is in one.
    pub(crate) fn partition(self, network: &Network, rng: &mut impl Rng) -> Vec<Option<u16>> {
        if self.clusters == 1 {
            return vec![Some(0); network.node_count()];
        }
        let nodes = ClusterGraph::of_nodes(network);
        let edges = network.below.items().len();
        let sought = (edges / self.least_edges).clamp(1, self.clusters);
        let least = self.least_volume * 2.0 * edges as f64 / sought as f64;
        let mut resolution = 1.0;
        let (mut found, mut labels) = nodes.cluster(resolution, rng);
        for _ in 0..MAX_TRIES {
            let sizeable = found.volumes.iter().filter(|&&volume| volume >= least).count();
            if sizeable >= sought || found.volumes.len() == network.node_count() {
                break;
            }
            resolution *= (sought as f64 / sizeable as f64).clamp(1.3, 10.0).powf(1.5);
            (found, labels) = nodes.cluster(resolution, rng);
        }
        let merged = merge::reduce(&found, self.clusters, self.between);
        labels.iter().map(|&label| merged[label as usize]).collect()
    }
}
