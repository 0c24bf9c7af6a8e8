use crate::{Error, Loops};
use crm_core::internal::counts_to_starts;
use graphex::{Graph, Node, Side};
use std::ops::Range;

/// A degree is light only if this many nodes have it, so that they can pool their draws.
const LEAST_CLASS: usize = 32;
const MAX_LIGHT_DEGREE: u32 = 128;
/// Above degree one, a light node's edge to the largest hub has at most this chance of a second count.
const MAX_LIGHT_CHANCE: f64 = 0.125;

/// The graph as the samplers hold it: only the nodes that have a weight, in order of increasing
/// degree, so that the hubs stay in cache together.
#[derive(Debug)]
pub(crate) struct Layout {
    /// Each node's identity in the caller's graph.
    pub nodes: Vec<Node>,
    pub degrees: Vec<u32>,
    /// One for a graph, and two for a two-mode network.
    pub sides: Vec<Tiers>,
    /// Runs of nodes of one tier whose degrees are within half an octave.
    pub grades: Vec<Range<usize>>,
    /// The edges, smaller end first, in tiles.
    pub edges: Vec<[Node; 2]>,
    /// The tiles of cold edges, which have a light end, and then those of hot ones.
    pub tiles: [Vec<Tile>; 2],
    /// The nodes with a loop that counts as data.
    pub observed_loops: Vec<Node>,
    /// Whether nodes have loops that are not observed.
    pub hides_loops: bool,
    /// The places of the nodes whose weight is kept at every draw.
    pub traced: Vec<usize>,
}

/// The nodes of one side: those of the many low degrees, and then the others.
#[derive(Debug, Clone)]
pub(crate) struct Tiers {
    pub light: Range<usize>,
    pub heavy: Range<usize>,
}

/// The edges between two grades, which have similar latent rates.
#[derive(Debug)]
pub(crate) struct Tile {
    pub edges: Range<usize>,
    pub grades: [usize; 2],
}

impl Tiers {
    /// For nodes of these increasing degrees from the place `start`, with neighbours up to `largest`.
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

/// The nodes that have a weight, with their degrees, by side and then in order of increasing degree.
/// There is one list for a one-mode graph.
pub(crate) fn ranked_nodes(
    graph: &Graph,
    sides: Option<&[Side]>,
    loops: Loops,
) -> Vec<Vec<(u32, Node)>> {
    let mut ranked: Vec<_> =
        graph.degrees().into_iter().zip((0..u32::MAX).map(Node::new)).collect();
    ranked.retain(|(degree, node)| {
        *degree > 0 || (loops == Loops::Model && graph.loops().binary_search(node).is_ok())
    });
    ranked.sort_unstable();
    let Some(sides) = sides else { return vec![ranked] };
    let (first, second) =
        ranked.into_iter().partition(|(_, node)| sides[node.index()] == Side::First);
    vec![first, second]
}

/// Of each side, the nodes of highest degree, highest first, and then those of lowest: 100 in all.
pub(crate) fn default_traces(ranked: &[Vec<(u32, Node)>]) -> Vec<Node> {
    let each = 50 / ranked.len();
    let of_side = |side: &Vec<(u32, Node)>| {
        let (low, high) = side.split_at(side.len().saturating_sub(each));
        high.iter().rev().chain(low.iter().take(each)).map(|&(_, node)| node).collect::<Vec<_>>()
    };
    ranked.iter().flat_map(of_side).collect()
}

/// Sorts the edges into cold and hot tiles, given each node's place and grade.
fn tile(
    graph: &Graph,
    places: &[(Node, u8)],
    is_heavy: &[bool],
) -> (Vec<[Node; 2]>, [Vec<Tile>; 2]) {
    let count = is_heavy.len();
    let tiled = graph.edges().iter().map(|edge| {
        let [(a, grade_a), (b, grade_b)] = edge.map(|node| places[node.index()]);
        let [low, high] = [grade_a.min(grade_b), grade_a.max(grade_b)].map(usize::from);
        let heat = usize::from(is_heavy[low] & is_heavy[high]);
        ([a.min(b), a.max(b)], (heat * count + low) * count + high)
    });
    let mut starts = vec![0; 2 * count * count];
    tiled.clone().for_each(|(_, tile)| starts[tile] += 1);
    counts_to_starts(&mut starts);
    let (mut edges, mut ends) = (vec![[Node::new(0); 2]; graph.edges().len()], starts.clone());
    for (edge, tile) in tiled {
        edges[ends[tile]] = edge;
        ends[tile] += 1;
    }
    let mut tiles = [Vec::new(), Vec::new()];
    for (k, (start, end)) in starts.into_iter().zip(ends).enumerate().filter(|(_, (a, b))| a < b) {
        tiles[k / count / count]
            .push(Tile { edges: start..end, grades: [k / count % count, k % count] });
    }
    (edges, tiles)
}

impl Layout {
    /// From the graph and its [`ranked_nodes`].
    pub(crate) fn new(
        graph: &Graph,
        ranked: Vec<Vec<(u32, Node)>>,
        loops: Loops,
    ) -> Result<Self, Error> {
        let hides_loops = ranked.len() == 1 && loops == Loops::Ignore;
        let observed = if loops == Loops::Model { graph.loops() } else { &[] };
        let sizes: Vec<_> = ranked.iter().map(Vec::len).collect();
        let hubs: Vec<_> = ranked.iter().map(|side| side.last().map_or(0, |hub| hub.0)).collect();
        let (degrees, nodes): (Vec<_>, Vec<_>) = ranked.into_iter().flatten().unzip();
        if nodes.is_empty() {
            return Err(Error::EmptyGraph);
        }
        let (mut sides, mut grades, mut start) = (Vec::new(), Vec::new(), 0);
        for (size, &largest) in sizes.into_iter().zip(hubs.iter().rev()) {
            let own = &degrees[start..start + size];
            let tiers = Tiers::new(start, own, largest, !observed.is_empty());
            let half_octave = |degree: &u32| u64::from(*degree).pow(2).checked_ilog2();
            for tier in [tiers.light.clone(), tiers.heavy.clone()] {
                for grade in degrees[tier].chunk_by(|a, b| half_octave(a) == half_octave(b)) {
                    grades.push(start..start + grade.len());
                    start += grade.len();
                }
            }
            sides.push(tiers);
        }
        // Each node's place, and its grade: there are at most 66 on a side.
        let mut places = vec![(Node::new(0), 0); graph.node_count()];
        for (grade, ranks) in (0..=u8::MAX).zip(&grades) {
            ranks
                .clone()
                .for_each(|rank| places[nodes[rank].index()] = (Node::new(rank as u32), grade));
        }
        let is_heavy =
            |grade: &Range<usize>| sides.iter().any(|side| side.heavy.contains(&grade.start));
        let (edges, tiles) = tile(graph, &places, &grades.iter().map(is_heavy).collect::<Vec<_>>());
        let observed_loops = observed.iter().map(|node| places[node.index()].0).collect();
        let traced = Vec::new();
        Ok(Self {
            nodes,
            degrees,
            sides,
            grades,
            edges,
            tiles,
            observed_loops,
            hides_loops,
            traced,
        })
    }

    /// The number of nodes and edges.
    pub(crate) fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    pub(crate) fn cold_edges(&self) -> &[[Node; 2]] {
        &self.edges[..self.tiles[0].last().map_or(0, |tile| tile.edges.end)]
    }

    #[cfg(test)]
    pub(crate) fn of_graph(graph: &Graph, loops: Loops) -> Result<Self, Error> {
        Self::new(graph, ranked_nodes(graph, None, loops), loops)
    }

    /// Where each of the caller's nodes is held.
    pub(crate) fn ranks_of(&self, nodes: &[Node]) -> Result<Vec<usize>, Error> {
        let mut ranks: std::collections::HashMap<_, _> =
            nodes.iter().map(|&node| (node, None)).collect();
        for (rank, node) in self.nodes.iter().enumerate() {
            ranks.entry(*node).and_modify(|slot| *slot = Some(rank));
        }
        nodes
            .iter()
            .map(|node| ranks[node].ok_or(Error::NotTraceable { node: node.index() }))
            .collect()
    }
}
