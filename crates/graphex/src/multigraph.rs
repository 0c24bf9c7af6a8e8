use crate::{
    Error, Graph, Node,
    graph::{check_edges, count_ends},
};
use crm_core::{Crm, partition};
use rand::Rng;

/// A directed multigraph: a list of ordered pairs, in which repeats and loops count.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Multigraph {
    pub(crate) node_count: usize,
    pub(crate) edges: Vec<[Node; 2]>,
}

impl Multigraph {
    /// The multigraph on nodes `0..node_count` with these edges, in this order.
    ///
    /// # Errors
    /// An edge names a node past `node_count`, or there are more than 2³² − 1 nodes or 2³¹ − 1 edges.
    pub fn from_edges(node_count: usize, edges: Vec<[Node; 2]>) -> Result<Self, Error> {
        check_edges(node_count, &edges)?;
        if i32::try_from(edges.len()).is_err() {
            return Err(Error::Capacity { what: "edge ends", count: 2 * edges.len() });
        }
        Ok(Self { node_count, edges })
    }

    /// An edge-exchangeable multigraph, with no truncation: the two ends of each of its `edges`
    /// edges are independent draws from the normalised CRM. Nodes are numbered in order of
    /// appearance, so its first n edges are a draw of size n.
    ///
    /// # Errors
    /// As [`partition`] of 2 · `edges` items.
    pub fn edge_exchangeable<C: Crm, R: Rng + ?Sized>(
        crm: &C,
        edges: usize,
        rng: &mut R,
    ) -> Result<Self, Error> {
        let ends = partition(crm, edges.saturating_mul(2), rng)?;
        let node_count = ends.iter().max().map_or(0, |&last| last as usize + 1);
        Ok(Self {
            node_count,
            edges: ends.as_chunks().0.iter().map(|pair: &[u32; 2]| pair.map(Node::new)).collect(),
        })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The edges, as [source, target].
    pub fn edges(&self) -> &[[Node; 2]] {
        &self.edges
    }

    /// Each node's number of edge ends, to which a loop adds 2.
    pub fn degrees(&self) -> Vec<u32> {
        count_ends(self.node_count, &self.edges)
    }
}

/// Merges directions and repeats.
impl From<Multigraph> for Graph {
    fn from(multigraph: Multigraph) -> Self {
        Self::from_valid_edges(multigraph.node_count, multigraph.edges)
    }
}
