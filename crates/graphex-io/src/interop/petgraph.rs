use graphex::{Graph, Node};
use petgraph::{
    graph::{NodeIndex, UnGraph},
    visit::{EdgeRef, IntoEdgeReferences, NodeIndexable},
};

use crate::{Error, write::content::rows};

/// The graph as `petgraph`'s, loops included, with the same node indices. Needs the feature
/// `petgraph`.
///
/// ```
/// let graph = graphex::Graph::from_pairs([(0, 1), (1, 2), (2, 2)])?;
/// let other = graphex_io::to_petgraph(&graph);
/// assert_eq!(petgraph::algo::connected_components(&other), 1);
/// assert_eq!(graphex_io::from_petgraph(&other)?, graph);
/// # Ok::<(), graphex_io::Error>(())
/// ```
///
/// # Panics
/// If edges and loops together are more than `petgraph`'s 32-bit indices can number.
pub fn to_petgraph(graph: &Graph) -> UnGraph<(), ()> {
    let mut other =
        UnGraph::with_capacity(graph.node_count(), graph.edge_count() + graph.loops().len());
    for _ in 0..graph.node_count() {
        other.add_node(());
    }
    other.extend_with_edges(
        rows(graph).map(|[a, b]| (NodeIndex::new(a.index()), NodeIndex::new(b.index()))),
    );
    other
}

/// Any of `petgraph`'s graphs, with the same node indices and with directions and repeats merged.
/// A vacant index becomes an isolated node. Needs the feature `petgraph`.
///
/// # Errors
/// [`Error::Graph`] if there are more than 2³² − 1 nodes or edges.
pub fn from_petgraph(graph: impl IntoEdgeReferences + NodeIndexable) -> Result<Graph, Error> {
    // An index that does not fit in 32 bits implies a node count that `from_edges` refuses.
    let node = |id| Node::new(graph.to_index(id) as u32);
    let edges = graph.edge_references().map(|edge| [node(edge.source()), node(edge.target())]);
    Ok(Graph::from_edges(graph.node_bound(), edges.collect())?)
}
