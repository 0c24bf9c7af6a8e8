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
    /// An edge of a two-mode network does not join the two sides.
    #[error("nodes {} and {} are joined, but are on the same side", ends[0], ends[1])]
    WithinSide {
        /// The indices of its ends.
        ends: [usize; 2],
    },
    /// A graph has more nodes or edges than 32-bit indices can number.
    #[error("{count} {what} is more than the {} that a graph can hold", u32::MAX)]
    Capacity {
        /// `"nodes"` or `"edges"`.
        what: &'static str,
        /// How many were asked for.
        count: usize,
    },
    /// A simulation would pass its [limit](crate::Simulator::max_edges).
    #[error(
        "the graph would have about {edges:.3e} edges or more, counting repeats, and the limit is {limit}"
    )]
    TooManyEdges {
        /// A lower estimate of the number of multigraph edges.
        edges: f64,
        /// The limit.
        limit: u64,
    },
    /// The system has no memory for the atoms of a [truncated](crate::Simulator::truncated) simulation.
    #[error("there is no memory for {atoms} atoms, at 20 bytes each; truncate at fewer")]
    Memory {
        /// How many were asked for.
        atoms: usize,
    },
    /// The CRM's total mass has an infinite mean, so a graph's mean size is infinite.
    #[error("the total mass has an infinite mean, so the graph's size has one too")]
    InfiniteMean,
    /// An argument is outside its domain, or the CRM failed.
    #[error(transparent)]
    Crm(#[from] crm_core::Error),
}
