use crate::{Error, Graph, Node};
use rand::{Rng, RngExt};

/// Part of a graph, with its nodes numbered afresh in their old order. Every node has an edge or
/// a loop.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subgraph {
    /// The part.
    pub graph: Graph,
    /// For each of its nodes, that node in the whole graph.
    pub original: Vec<Node>,
}

/// A p-sample of a graph and its complement, from [`Graph::split`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// The graph among the nodes picked.
    pub train: Subgraph,
    /// The graph among the other nodes.
    pub test: Subgraph,
}

impl Graph {
    /// The edges and loops among the nodes that `keep` accepts, without the nodes left isolated.
    pub fn subgraph(&self, keep: impl Fn(Node) -> bool) -> Subgraph {
        let loops = self.loops().iter().map(|&node| [node; 2]);
        let mut edges: Vec<_> = self
            .edges()
            .iter()
            .copied()
            .chain(loops)
            .filter(|&[a, b]| keep(a) && keep(b))
            .collect();
        let mut numbers = vec![0; self.node_count()];
        edges.as_flattened().iter().for_each(|node| numbers[node.index()] = 1);
        let mut original = Vec::new();
        for (index, number) in (0..u32::MAX).zip(&mut numbers).filter(|(_, used)| **used == 1) {
            *number = original.len() as u32;
            original.push(Node::new(index));
        }
        edges
            .as_flattened_mut()
            .iter_mut()
            .for_each(|node| *node = Node::new(numbers[node.index()]));
        Subgraph { graph: Self::from_valid_edges(original.len(), edges), original }
    }

    /// p-sampling: picks each node with probability `p`. Edges between the two sides are in neither.
    ///
    /// If this is a Caron–Fox graph of rate η, the two parts are independent Caron–Fox graphs of
    /// rates pη and (1 − p)η.
    ///
    /// # Errors
    /// `p` is not strictly between 0 and 1.
    pub fn split<R: Rng + ?Sized>(&self, p: f64, rng: &mut R) -> Result<Split, Error> {
        crm_core::Error::require("p", p, p > 0.0 && p < 1.0, "strictly between 0 and 1")?;
        let picked: Vec<_> = (0..self.node_count()).map(|_| rng.random_bool(p)).collect();
        Ok(Split {
            train: self.subgraph(|node| picked[node.index()]),
            test: self.subgraph(|node| !picked[node.index()]),
        })
    }
}
