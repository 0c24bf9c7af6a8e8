//! A graph as the chains share it.

use crate::rows::Rows;
use graphex::{Graph, Node};
use graphex_mcmc::Loops;

/// The nodes that have an edge, numbered in order of increasing degree. That number is a node's *rank*.
#[derive(Debug)]
pub(crate) struct Network {
    /// The rank of each node of the caller's graph, if it has an edge.
    pub ranks: Vec<Option<u32>>,
    /// Each node's observed number of edge ends.
    pub degrees: Vec<u32>,
    /// Each node's neighbours of lower rank, so that every edge is listed once.
    pub below: Rows<u32>,
    pub loops: Vec<NodeLoops>,
}

/// What is known of a node's loops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NodeLoops {
    Unobserved,
    Absent,
    Present,
}

impl Network {
    pub(crate) fn new(graph: &Graph, treatment: Loops) -> Self {
        let observed = if treatment == Loops::Model { graph.loops() } else { &[] };
        let mut degrees = graph.degrees();
        observed.iter().for_each(|node| degrees[node.index()] += 2);
        let mut nodes: Vec<_> = (0..degrees.len()).filter(|&node| degrees[node] > 0).collect();
        nodes.sort_by_key(|&node| degrees[node]);
        let mut ranks = vec![None; degrees.len()];
        (0..u32::MAX).zip(&nodes).for_each(|(rank, &node)| ranks[node] = Some(rank));
        let rank = |node: Node| ranks[node.index()].unwrap_or_default();
        let edges = graph.edges().iter().map(|edge| {
            let [a, b] = edge.map(rank);
            (a.max(b) as usize, a.min(b))
        });
        let unlisted =
            if treatment == Loops::Model { NodeLoops::Absent } else { NodeLoops::Unobserved };
        let mut loops = vec![unlisted; nodes.len()];
        observed.iter().for_each(|&node| loops[rank(node) as usize] = NodeLoops::Present);
        Self {
            below: Rows::grouped(nodes.len(), edges),
            degrees: nodes.iter().map(|&node| degrees[node]).collect(),
            loops,
            ranks,
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.degrees.len()
    }

    /// Each edge, with its end of higher rank first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = [usize; 2]> + Clone {
        let rows = self.below.iter().enumerate();
        rows.flat_map(|(node, others)| others.iter().map(move |&other| [node, other as usize]))
    }
}
