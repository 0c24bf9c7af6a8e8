//! What a chain returns. To restore stored chains, fill in these types from their `Default`.

use graphex::Node;

/// One posterior draw.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Draw {
    /// The parameters, in the order of [`Model::estimated`](crate::Model::estimated).
    pub values: Vec<f64>,
    /// Other quantities, in the order of [`Model::derived`](crate::Model::derived).
    pub derived: Vec<f64>,
    /// w_*, the total weight of the atoms that are not nodes. For species it is their share.
    /// For presence and absence it is the expected number of new features in the next unit.
    pub w_star: f64,
    /// The total weight of the nodes. For other data it is the counterpart of `w_star` for the species
    /// or features seen.
    pub w_sum: f64,
    /// ln w of each [traced](crate::Posterior::traced) node.
    pub ln_weights: Vec<f64>,
    /// The log density that the parameters were last drawn from, up to terms that depend on the
    /// latent variables. It is for watching a chain, not for comparing models.
    pub ln_density: f64,
    /// The sweeps or iterations since the previous draw.
    pub sweeps: usize,
    /// How many proposals in those were rejected because their density could not be computed.
    pub failures: usize,
    /// For the Hamiltonian sampler, the mean acceptance probability in those of the weights, the
    /// indices and the parameters.
    pub acceptance: Option<[f64; 3]>,
}

/// One node's posterior weight, in single precision to halve the memory of large graphs.
///
/// Nodes of a common low degree pool their draws, as those of one latent degree are exchangeable.
/// Other nodes' figures are from their own draws: the interval's ends are then sample quantiles of
/// ln w within blocks of at most 600 draws of a chain. Ends are averaged over blocks and chains.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NodeWeight {
    /// The node.
    pub node: Node,
    /// The mean of w.
    pub mean: f32,
    /// The standard deviation of w.
    pub sd: f32,
    /// The 2.5% quantile of ln w. For a node of degree one, w itself may be too small for an `f64`.
    pub ln_lower: f32,
    /// The 97.5% quantile of ln w.
    pub ln_upper: f32,
}

/// Every node's weight over the draws of one chain.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct WeightSummary {
    /// How many draws it covers.
    pub draws: usize,
    /// The nodes that have a weight, in order of increasing degree.
    pub nodes: Vec<NodeWeight>,
    /// The mean and standard deviation of each of those nodes' index s. It is empty unless the
    /// sampler keeps s in its state, as the Hamiltonian one does for a mixture.
    pub indices: Vec<[f32; 2]>,
}

/// One chain's output.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Chain {
    /// Its number, from 1. With the seed, this fixes its random stream.
    pub id: usize,
    /// Its draws after warm-up.
    pub draws: Vec<Draw>,
    /// Its summary of every node's weight; `None` for data that have no nodes, and for a chain restored
    /// without one.
    pub weights: Option<WeightSummary>,
}
