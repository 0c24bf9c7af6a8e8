//! Two-mode networks, whose edges join nodes of two different sets.
//!
//! This file has the network, which is a [`Graph`] with a side for each node. `simulate` draws one from
//! a CRM for each side.

mod simulate;

pub use simulate::TwoModeSimulation;

use crate::{Error, Graph, Node, Subgraph};
use rand::Rng;

/// One of the two node sets of a two-mode network.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Side {
    /// Side 1: the first column of an edge list, or the rows of a matrix.
    First,
    /// Side 2.
    Second,
}

impl Side {
    /// Both sides, in order.
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    /// 0 or 1, for looking the side up in a pair.
    pub const fn index(self) -> usize {
        self as usize
    }
}

/// A two-mode, or bipartite, network: a graph whose every edge joins the two sides.
///
/// ```
/// use graphex::{Side, TwoMode};
///
/// // Two authors, and three papers.
/// let network = TwoMode::from_pairs([(0, 0), (0, 1), (1, 1), (1, 2)])?;
/// assert_eq!(network.degree_counts(Side::First), [0, 0, 2]);
/// assert_eq!(network.degree_counts(Side::Second), [0, 2, 1]);
/// # Ok::<(), graphex::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct TwoMode {
    graph: Graph,
    sides: Vec<Side>,
}

impl TwoMode {
    /// The graph with each node on the side given.
    ///
    /// # Errors
    /// An edge or a loop stays within one side.
    pub fn new(graph: Graph, side: impl Fn(Node) -> Side) -> Result<Self, Error> {
        let sides: Vec<_> = (0..graph.node_count() as u32).map(Node::new).map(side).collect();
        let loops = graph.loops().iter().map(|&node| [node; 2]);
        let mut edges =
            graph.edges().iter().copied().chain(loops).map(|edge| edge.map(Node::index));
        match edges.find(|&[a, b]| sides[a] == sides[b]) {
            Some(ends) => Err(Error::WithinSide { ends }),
            None => Ok(Self { graph, sides }),
        }
    }

    /// The network of these (side 1, side 2) pairs, each side counted from 0. In its
    /// [`graph`](Self::graph), side 2 is numbered after the largest index of side 1.
    ///
    /// # Errors
    /// There are more than 2³² − 1 nodes or edges.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        let mut edges: Vec<_> = pairs.into_iter().map(|(a, b)| [a, b].map(Node::new)).collect();
        let [first, second] =
            [0, 1].map(|end| edges.iter().map(|edge| edge[end].index() + 1).max().unwrap_or(0));
        crate::graph::check_edges(first + second, &[])?;
        edges.iter_mut().for_each(|edge| edge[1] = Node::new((first + edge[1].index()) as u32));
        Ok(Self::in_order([first, second], edges))
    }

    /// From valid edges, where the nodes of side 1 come first.
    pub(crate) fn in_order([first, second]: [usize; 2], edges: Vec<[Node; 2]>) -> Self {
        let sides = [vec![Side::First; first], vec![Side::Second; second]].concat();
        Self { graph: Graph::from_valid_edges(first + second, edges), sides }
    }

    /// The graph of both sides.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Each node's side.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The number of a side's nodes of each degree, indexed by degree up to the largest. Entry 0 is
    /// 0: isolated nodes are not counted.
    pub fn degree_counts(&self, side: Side) -> Vec<usize> {
        let mut degrees = self.graph.degrees();
        let mut sides = self.sides.iter();
        degrees.retain(|_| sides.next() == Some(&side));
        crate::graph::count_by_degree(&degrees)
    }

    /// The p-sample and its complement that [`Graph::split`] gives, each with its nodes' places in
    /// this network. Under the model they are independent, with both sides' η multiplied by p and by
    /// 1 − p.
    ///
    /// # Errors
    /// `p` is not strictly between 0 and 1.
    pub fn split<R: Rng + ?Sized>(
        &self,
        p: f64,
        rng: &mut R,
    ) -> Result<[(Self, Vec<Node>); 2], Error> {
        let split = self.graph.split(p, rng)?;
        Ok([split.train, split.test].map(|Subgraph { graph, original }| {
            let sides = original.iter().map(|node| self.sides[node.index()]).collect();
            (Self { graph, sides }, original)
        }))
    }
}
