//! A network as the samplers hold it: only the nodes that have a weight, numbered in order of
//! increasing degree, so that the hubs stay in cache together. A node's number is its *rank*.

use super::edge_groups::{Bin, GroupedEdges, Tier, bin_of};
use crate::{Error, Loops, Sampler};
use graphex::{Graph, Node, Side};
use std::ops::Range;

/// A degree is light only if this many nodes have it, so that they can pool their draws.
const LEAST_CLASS: usize = 32;
const MAX_LIGHT_DEGREE: u32 = 128;
/// Above degree one, a light node's edge to the largest hub has at most this chance of a second count.
const MAX_LIGHT_CHANCE: f64 = 0.125;

/// A network's nodes by rank, and its edges between ranks.
#[derive(Debug)]
pub(crate) struct RankedGraph {
    /// Each node's identity in the caller's graph.
    pub nodes: Vec<Node>,
    pub degrees: Vec<u32>,
    /// One for a graph, and two for a two-mode network.
    pub sides: Vec<SideRanks>,
    pub(super) bins: Vec<Bin>,
    /// The edges whose counts are hidden.
    pub(super) edges: GroupedEdges,
    /// The ranks of the nodes with a loop that counts as data.
    pub observed_loops: Vec<usize>,
    /// Whether nodes have loops that are not observed.
    pub hides_loops: bool,
    /// The ranks of the nodes whose weight is kept at every draw.
    pub traced: Vec<usize>,
}

/// Which weights a sweep draws, and so which counts it then updates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    All,
    /// The heavy nodes, and the heavy edges.
    Heavy,
    /// The heavy nodes and those traced, to record a draw.
    HeavyAndTraced,
}

/// The nodes of one side: those of the many low degrees, and then the others.
#[derive(Debug, Clone)]
pub(crate) struct SideRanks {
    pub light: Range<usize>,
    pub heavy: Range<usize>,
}

/// What a network hides of its multigraph, by the caller's numbers for the nodes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct HiddenCounts<'a> {
    /// The pairs that are known to have met, but not how often.
    pub pairs: &'a [[Node; 2]],
    /// The nodes that are known to have a loop, but not how many.
    pub loops: &'a [Node],
    /// Whether any node may have loops that are not observed.
    pub hides_loops: bool,
}

impl<'a> HiddenCounts<'a> {
    /// Those of a one-mode graph.
    pub(crate) fn of_graph(graph: &'a Graph, loops: Loops) -> Self {
        let observed = if loops == Loops::Model { graph.loops() } else { &[] };
        Self { pairs: graph.edges(), loops: observed, hides_loops: loops == Loops::Ignore }
    }
}

impl SideRanks {
    /// For nodes of these increasing degrees from the rank `start`, with neighbours up to `largest`.
    fn new(start: usize, degrees: &[u32], largest: u32, has_loops: bool) -> Self {
        let ends: f64 = degrees.iter().copied().map(f64::from).sum();
        let limit = (MAX_LIGHT_CHANCE * 2.0 * ends / f64::from(largest)) as u32;
        let classes = degrees.chunk_by(|a, b| a == b).filter(|class| class[0] > 0);
        let last = classes.take_while(|class| class.len() >= LEAST_CLASS).last();
        // A loop puts a node in the pool of two degrees more.
        let top = last.map_or(0, |class| class[0].saturating_sub(2 * u32::from(has_loops)));
        let top = top.min(limit.clamp(1, MAX_LIGHT_DEGREE));
        // Thinning watches the last node, so it must be drawn at every sweep.
        let others = &degrees[..degrees.len().saturating_sub(1)];
        let split = start + others.partition_point(|&degree| top > 0 && degree <= top);
        Self { light: start..split, heavy: split..start + degrees.len() }
    }

    pub(crate) fn all(&self) -> Range<usize> {
        self.light.start..self.heavy.end
    }
}

/// For each side, the nodes that have a weight, with their degrees, in order of increasing degree.
#[derive(Debug)]
pub(crate) struct Ranking(Vec<Vec<(u32, Node)>>);

impl Ranking {
    /// From every node's degree. A node of degree 0 has a weight only if it is in the sorted `loops`.
    pub(crate) fn new(degrees: Vec<u32>, loops: &[Node]) -> Self {
        let mut ranked: Vec<_> = degrees.into_iter().zip((0..u32::MAX).map(Node::new)).collect();
        ranked.retain(|(degree, node)| *degree > 0 || loops.binary_search(node).is_ok());
        ranked.sort_unstable();
        Self(vec![ranked])
    }

    /// The same nodes, parted by their sides.
    pub(crate) fn by_side(self, sides: &[Side]) -> Self {
        let nodes = self.0.into_iter().flatten();
        let (first, second) = nodes.partition(|(_, node)| sides[node.index()] == Side::First);
        Self(vec![first, second])
    }

    /// The nodes that a run will trace. By default they are each side's nodes of highest degree,
    /// highest first, and then those of lowest: 100 in all.
    pub(crate) fn traced(&self, sampler: &Sampler) -> Vec<Node> {
        let each = 50 / self.0.len();
        let of_side = |side: &Vec<(u32, Node)>| {
            let (low, high) = side.split_at(side.len().saturating_sub(each));
            high.iter()
                .rev()
                .chain(low.iter().take(each))
                .map(|&(_, node)| node)
                .collect::<Vec<_>>()
        };
        sampler.traced.clone().unwrap_or_else(|| self.0.iter().flat_map(of_side).collect())
    }
}

impl RankedGraph {
    /// The network for a run of this sampler, whose settings are checked before the edges are sorted.
    pub(crate) fn for_run(
        ranking: Ranking,
        edges: HiddenCounts,
        sampler: &Sampler,
    ) -> Result<Self, Error> {
        let traced = ranking.traced(sampler);
        sampler.check(traced.len())?;
        let graph = Self::new(ranking, edges)?;
        Ok(Self { traced: ranks_of(&graph.nodes, &traced)?, ..graph })
    }

    /// The network with no node traced.
    pub(crate) fn new(Ranking(ranked): Ranking, hidden: HiddenCounts) -> Result<Self, Error> {
        let sizes: Vec<_> = ranked.iter().map(Vec::len).collect();
        let hubs: Vec<_> = ranked.iter().map(|side| side.last().map_or(0, |hub| hub.0)).collect();
        let (degrees, nodes): (Vec<_>, Vec<_>) = ranked.into_iter().flatten().unzip();
        if nodes.is_empty() {
            return Err(Error::EmptyGraph);
        }
        let (mut sides, mut bins, mut start) = (Vec::new(), Vec::new(), 0);
        // A side's neighbours are on the other side, if there is one.
        for (size, &largest) in sizes.into_iter().zip(hubs.iter().rev()) {
            let own = &degrees[start..start + size];
            let side = SideRanks::new(start, own, largest, !hidden.loops.is_empty());
            for (tier, ranks) in [(Tier::Light, &side.light), (Tier::Heavy, &side.heavy)] {
                for bin in degrees[ranks.clone()].chunk_by(|a, b| bin_of(*a) == bin_of(*b)) {
                    bins.push(Bin { ranks: start..start + bin.len(), tier });
                    start += bin.len();
                }
            }
            sides.push(side);
        }
        let observed_loops = ranks_of(&nodes, hidden.loops)?;
        Ok(Self {
            edges: GroupedEdges::new(hidden.pairs, &nodes, &bins),
            observed_loops,
            hides_loops: hidden.hides_loops,
            traced: Vec::new(),
            nodes,
            degrees,
            sides,
            bins,
        })
    }

    /// The number of nodes and edges.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len() + self.edge_count()
    }

    /// The number of edges whose counts are hidden.
    pub(crate) fn edge_count(&self) -> usize {
        self.edges.offsets.len()
    }

    #[cfg(test)]
    pub(crate) fn untraced(graph: &Graph, loops: Loops) -> Result<Self, Error> {
        let edges = HiddenCounts::of_graph(graph, loops);
        Self::new(Ranking::new(graph.degrees(), edges.loops), edges)
    }
}

/// The rank of each of the `wanted` nodes, given the node of each rank.
fn ranks_of(nodes: &[Node], wanted: &[Node]) -> Result<Vec<usize>, Error> {
    let mut ranks = vec![None; nodes.iter().max().map_or(0, |last| last.index() + 1)];
    (0..u32::MAX).zip(nodes).for_each(|(rank, node)| ranks[node.index()] = Some(rank));
    let rank_of = |node: &Node| {
        let rank = ranks.get(node.index()).copied().flatten();
        rank.map(|rank| rank as usize).ok_or(Error::NotTraceable { node: node.index() })
    };
    wanted.iter().map(rank_of).collect()
}
