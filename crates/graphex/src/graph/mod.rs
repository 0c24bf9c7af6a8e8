//! The one-mode graph, in which repeated edges are merged.
//!
//! This file has the type itself, a sorted list of edges, which `radix` sorts. `stats` measures a
//! graph's degrees and components, `triangles` its transitivity, and `subgraph` takes parts of it, such as a p-sample.

mod radix;
mod stats;
mod subgraph;
mod triangles;

pub use stats::Stats;
pub(crate) use stats::count_by_degree;
pub use subgraph::{Split, Subgraph};

use crate::{Error, Node};
use radix::sort_edges;

/// An immutable undirected graph without repeated edges, at 8 bytes an edge.
///
/// Loops are kept apart from the other edges, and count in no degree. A node may be isolated.
///
/// ```
/// let graph = graphex::Graph::from_pairs([(0, 1), (1, 0), (1, 2), (2, 2)])?;
/// assert_eq!(graph.edge_count(), 2);
/// assert_eq!(graph.loops().len(), 1);
/// assert_eq!(graph.degrees(), [1, 2, 1]);
/// # Ok::<(), graphex::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked"))]
pub struct Graph {
    node_count: usize,
    edges: Vec<[Node; 2]>,
    loops: Vec<Node>,
}

impl Graph {
    /// The graph on nodes `0..node_count` with these edges. Directions and repeats are merged.
    ///
    /// # Errors
    /// An edge names a node past `node_count`, or there are more than 2³² − 1 nodes or edges.
    ///
    /// # Complexity
    /// Linear time, and 8 more bytes per edge while it runs.
    pub fn from_edges(node_count: usize, edges: Vec<[Node; 2]>) -> Result<Self, Error> {
        check_edges(node_count, &edges)?;
        Ok(Self::from_valid_edges(node_count, edges))
    }

    pub(crate) fn from_valid_edges(node_count: usize, mut edges: Vec<[Node; 2]>) -> Self {
        edges.iter_mut().for_each(|edge| *edge = [edge[0].min(edge[1]), edge[0].max(edge[1])]);
        sort_edges(&mut edges, node_count);
        edges.dedup();
        let mut loops = Vec::new();
        edges.retain(|&[a, b]| {
            if a == b {
                loops.push(a);
            }
            a != b
        });
        edges.shrink_to_fit();
        Self { node_count, edges, loops }
    }

    /// The graph with these edges, on the nodes from 0 to the largest index named.
    ///
    /// # Errors
    /// As [`Graph::from_edges`].
    pub fn from_pairs(pairs: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        let edges: Vec<_> = pairs.into_iter().map(|(a, b)| [a, b].map(Node::new)).collect();
        let largest = edges.as_flattened().iter().max();
        Self::from_edges(largest.map_or(0, |node| node.index() + 1), edges)
    }

    /// The number of nodes, isolated ones included. [`Stats::nodes`](crate::Stats::nodes) counts
    /// those with a neighbour.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The number of edges, loops aside.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The edges that are not loops, each with its smaller node first, in increasing order.
    pub fn edges(&self) -> &[[Node; 2]] {
        &self.edges
    }

    /// The nodes that have a loop, in increasing order.
    pub fn loops(&self) -> &[Node] {
        &self.loops
    }

    /// Each node's number of neighbours other than itself.
    pub fn degrees(&self) -> Vec<u32> {
        count_ends(self.node_count, &self.edges)
    }
}

pub(crate) fn count_ends(node_count: usize, edges: &[[Node; 2]]) -> Vec<u32> {
    let mut degrees = vec![0; node_count];
    for node in edges.as_flattened() {
        degrees[node.index()] += 1;
    }
    degrees
}

pub(crate) fn check_edges(node_count: usize, edges: &[[Node; 2]]) -> Result<(), Error> {
    for (what, count) in [("nodes", node_count), ("edges", edges.len())] {
        if u32::try_from(count).is_err() {
            return Err(Error::Capacity { what, count });
        }
    }
    match edges.as_flattened().iter().copied().map(u32::from).max() {
        Some(node) if node as usize >= node_count => {
            Err(Error::NodeOutOfRange { node: node as usize, node_count })
        }
        _ => Ok(()),
    }
}

/// A deserialised graph before its invariants are restored.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    node_count: usize,
    edges: Vec<[Node; 2]>,
    loops: Vec<Node>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Graph {
    type Error = Error;

    fn try_from(mut raw: Unchecked) -> Result<Self, Error> {
        raw.edges.extend(raw.loops.iter().map(|&node| [node, node]));
        Self::from_edges(raw.node_count, raw.edges)
    }
}
