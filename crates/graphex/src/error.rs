/// Why a graph could not be built or simulated.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An edge names a node that the graph does not have.
    #[error("an edge names node {node}, but the graph has only {node_count} nodes")]
    NodeOutOfRange {
        /// The index in the edge.
        node: usize,
        /// The number of nodes.
        node_count: usize,
    },
    /// A graph has more nodes or edges than 32-bit indices can number.
    #[error("{count} {what} is more than the {} that a graph can hold", u32::MAX)]
    Capacity {
        /// `"nodes"` or `"edges"`.
        what: &'static str,
        /// How many were asked for.
        count: usize,
    },
}
