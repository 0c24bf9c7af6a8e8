//! A network's edges, in groups whose hidden counts have similar rates.
//!
//! A sweep reads every group, so its time on a large graph is that of fetching them from memory. An
//! edge therefore takes only four bytes: each end is an offset from a rank that its group holds.

use crm_numerics::counting::counts_to_starts;
use graphex::Node;
use std::ops::Range;

/// The ranks that an offset can reach.
const SPAN: usize = 1 << u16::BITS;

/// Whether a node or an edge is light or heavy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    Light,
    Heavy,
}

/// A run of nodes of one tier, whose degrees have the same [`bin_of`].
#[derive(Debug)]
pub(super) struct Bin {
    pub ranks: Range<usize>,
    pub tier: Tier,
}

/// Tells degrees apart by factors of √2. Hubs have most of the repeats, so their bins are half as wide.
pub(super) fn bin_of(degree: u32) -> Option<u32> {
    u128::from(degree).pow(if degree > 400 { 4 } else { 2 }).checked_ilog2()
}

/// Some of the edges between two bins.
#[derive(Debug, Clone)]
pub(super) struct EdgeGroup {
    /// Their places in [`GroupedEdges::offsets`].
    pub edges: Range<usize>,
    pub bins: [usize; 2],
    /// The rank from which each end is counted.
    pub origins: [usize; 2],
}

/// The edges between ranks, smaller end first.
#[derive(Debug)]
pub(super) struct GroupedEdges {
    pub offsets: Vec<[u16; 2]>,
    /// The groups of each [`Tier`].
    pub groups: [Vec<EdgeGroup>; 2],
}

impl GroupedEdges {
    /// Sorts the edges by their tier, and then by their ends' bins. `nodes` has the node of each rank.
    pub(super) fn new(pairs: &[[Node; 2]], nodes: &[Node], bins: &[Bin]) -> Self {
        // Each node's rank, and its bin: there are at most 114 on a side.
        let mut places = vec![(0, 0); nodes.iter().max().map_or(0, |last| last.index() + 1)];
        for (number, bin) in (0..=u8::MAX).zip(bins) {
            for rank in bin.ranks.clone() {
                places[nodes[rank].index()] = (rank as u32, number);
            }
        }
        let count = bins.len();
        let keyed = pairs.iter().map(|edge| {
            let [a, b] = edge.map(|node| places[node.index()]);
            let [low, high] = [a.1.min(b.1), a.1.max(b.1)].map(usize::from);
            let tier = bins[low].tier.min(bins[high].tier) as usize;
            ([a.0.min(b.0), a.0.max(b.0)], (tier * count + low) * count + high)
        });
        let mut starts = vec![0; 2 * count * count];
        keyed.clone().for_each(|(_, key)| starts[key] += 1);
        counts_to_starts(&mut starts);
        let (mut edges, mut ends) = (vec![[0; 2]; pairs.len()], starts.clone());
        for (edge, key) in keyed {
            edges[ends[key]] = edge;
            ends[key] += 1;
        }
        let mut grouped =
            Self { offsets: Vec::with_capacity(pairs.len()), groups: [vec![], vec![]] };
        for (key, (start, end)) in starts.into_iter().zip(ends).enumerate() {
            let pair = [key / count % count, key % count];
            grouped.push(key / (count * count), pair, bins, &mut edges[start..end]);
        }
        grouped
    }

    /// Adds the edges between a pair of bins: one group, or several if a bin is wider than [`SPAN`].
    fn push(&mut self, tier: usize, pair: [usize; 2], bins: &[Bin], edges: &mut [[u32; 2]]) {
        let firsts = pair.map(|bin| bins[bin].ranks.start);
        let origins_of = |edge: &[u32; 2]| {
            [0, 1].map(|end| edge[end] as usize - (edge[end] as usize - firsts[end]) % SPAN)
        };
        edges.sort_unstable_by_key(origins_of);
        for group in edges.chunk_by(|a, b| origins_of(a) == origins_of(b)) {
            let (start, origins) = (self.offsets.len(), origins_of(&group[0]));
            let offsets = |edge: &[u32; 2]| [0, 1].map(|k| (edge[k] as usize - origins[k]) as u16);
            self.offsets.extend(group.iter().map(offsets));
            let edges = start..self.offsets.len();
            self.groups[tier].push(EdgeGroup { edges, bins: pair, origins });
        }
    }

    /// The ranks at the ends of each edge of a tier.
    pub(super) fn ranks(&self, tier: Tier) -> impl Iterator<Item = [usize; 2]> {
        self.groups[tier as usize].iter().flat_map(|group| {
            let ranks = |edge: &[u16; 2]| [0, 1].map(|k| group.origins[k] + usize::from(edge[k]));
            self.offsets[group.edges.clone()].iter().map(ranks)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::rng;
    use rand::RngExt;

    #[test]
    fn every_edge_is_kept_between_bins_that_no_offset_spans() {
        let (count, mut rng) = (5 * SPAN as u32, rng());
        let nodes: Vec<_> = (0..count).rev().map(Node::new).collect();
        let bins = [(0..3 * SPAN + 7, Tier::Light), (3 * SPAN + 7..5 * SPAN, Tier::Heavy)];
        let bins = bins.map(|(ranks, tier)| Bin { ranks, tier });
        let pair = |_| [(); 2].map(|()| Node::new(rng.random_range(0..count)));
        let pairs: Vec<_> = (0..20_000).map(pair).collect();
        let edges = GroupedEdges::new(&pairs, &nodes, &bins);
        let ranks = pairs.iter().map(|pair| pair.map(|node| nodes.len() - 1 - node.index()));
        let mut expected: Vec<_> = ranks.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        expected.sort_unstable();
        let (light, heavy): (Vec<_>, Vec<_>) =
            expected.into_iter().partition(|[a, _]| bins[0].ranks.contains(a));
        for (tier, expected) in [(Tier::Light, light), (Tier::Heavy, heavy)] {
            let mut found: Vec<_> = edges.ranks(tier).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
