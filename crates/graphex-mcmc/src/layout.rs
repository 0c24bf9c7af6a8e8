use crate::{Error, Loops};
use graphex::{Graph, Node, Side};

/// The graph as the samplers hold it: only the nodes that have a weight, in order of increasing
/// degree, so that the hubs stay in cache together.
#[derive(Debug)]
pub(crate) struct Layout {
    /// Each node's identity in the caller's graph.
    pub nodes: Vec<Node>,
    pub degrees: Vec<u32>,
    /// The edges, smaller end first, grouped by the rough degrees of both ends. Edges that are
    /// close in this order have similar latent rates.
    pub edges: Vec<[Node; 2]>,
    /// The nodes with a loop that counts as data.
    pub observed_loops: Vec<Node>,
    /// Whether nodes have loops that are not observed.
    pub hides_loops: bool,
    /// How many nodes are on side 1 of a two-mode network, and come before those of side 2.
    pub first_side: usize,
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

impl Layout {
    /// From the graph and its [`ranked_nodes`].
    pub(crate) fn new(
        graph: &Graph,
        ranked: Vec<Vec<(u32, Node)>>,
        loops: Loops,
    ) -> Result<Self, Error> {
        let (first_side, hides_loops) =
            (ranked[0].len(), ranked.len() == 1 && loops == Loops::Ignore);
        let (degrees, nodes): (Vec<_>, Vec<_>) = ranked.into_iter().flatten().unzip();
        if nodes.is_empty() {
            return Err(Error::EmptyGraph);
        }
        // Each node's rank, and its degree in half octaves.
        const GRADES: usize = 65;
        let mut places = vec![(Node::new(0), 0); graph.node_count()];
        for ((rank, node), &degree) in (0..u32::MAX).zip(&nodes).zip(&degrees) {
            places[node.index()] =
                (Node::new(rank), u64::from(degree).pow(2).checked_ilog2().unwrap_or(0) as u8);
        }
        let tiled = graph.edges().iter().map(|edge| {
            let [(a, grade_a), (b, grade_b)] = edge.map(|node| places[node.index()]);
            (
                [a.min(b), a.max(b)],
                GRADES * usize::from(grade_a.min(grade_b)) + usize::from(grade_a.max(grade_b)),
            )
        });
        let (mut slots, mut total) = (vec![0; GRADES * GRADES], 0);
        tiled.clone().for_each(|(_, tile)| slots[tile] += 1);
        slots.iter_mut().for_each(|slot| total += std::mem::replace(slot, total));
        let mut edges = vec![[Node::new(0); 2]; total];
        for (edge, tile) in tiled {
            edges[slots[tile]] = edge;
            slots[tile] += 1;
        }
        let observed = graph.loops().iter().filter(|_| loops == Loops::Model);
        Ok(Self {
            nodes,
            degrees,
            edges,
            observed_loops: observed.map(|node| places[node.index()].0).collect(),
            hides_loops,
            first_side,
        })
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
