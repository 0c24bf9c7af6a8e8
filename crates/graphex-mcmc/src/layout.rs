use crate::{Error, Loops};
use graphex::{Graph, Node};

/// The graph as the samplers hold it: only the nodes that have a weight, in order of increasing
/// degree. An edge's smaller end is then read in sequence, and its larger end is mostly a hub that
/// stays in cache.
#[derive(Debug)]
pub(crate) struct Layout {
    /// Each node's identity in the caller's graph.
    pub nodes: Vec<Node>,
    pub degrees: Vec<u32>,
    pub graph: Graph,
    pub loops: Loops,
}

/// The nodes that have a weight, with their degrees, in order of increasing degree.
pub(crate) fn ranked_nodes(graph: &Graph, loops: Loops) -> Vec<(u32, Node)> {
    let mut ranked: Vec<_> =
        graph.degrees().into_iter().zip((0..u32::MAX).map(Node::new)).collect();
    ranked.retain(|(degree, node)| {
        *degree > 0 || (loops == Loops::Model && graph.loops().binary_search(node).is_ok())
    });
    ranked.sort_unstable();
    ranked
}

impl Layout {
    pub(crate) fn new(graph: &Graph, loops: Loops) -> Result<Self, Error> {
        let (degrees, nodes): (Vec<_>, Vec<_>) = ranked_nodes(graph, loops).into_iter().unzip();
        if nodes.is_empty() {
            return Err(Error::EmptyGraph);
        }
        let mut ranks = vec![Node::new(0); graph.node_count()];
        for (rank, node) in (0..u32::MAX).zip(&nodes) {
            ranks[node.index()] = Node::new(rank);
        }
        let observed_loops = if loops == Loops::Model { graph.loops() } else { &[] };
        let edges =
            graph.edges().iter().copied().chain(observed_loops.iter().map(|&node| [node; 2]));
        let graph = Graph::from_edges(
            nodes.len(),
            edges.map(|edge| edge.map(|node| ranks[node.index()])).collect(),
        )?;
        Ok(Self { nodes, degrees, graph, loops })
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
