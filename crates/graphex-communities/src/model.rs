//! What is to be fitted, and the run that fits it.

use crate::{CommunityChains, Number, chain::ColourChain, network::Network};
use crm_core::Family;
use graphex::Graph;
use graphex_mcmc::{
    Error, Model, Posterior, Sampler,
    internal::{loops_of, sample_with_edges},
};

/// The draws of a model with communities. The two parts have the same chains and draws.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CommunityPosterior {
    /// The CRM's parameters.
    pub crm: Posterior,
    /// The communities.
    pub communities: CommunityChains,
}

/// A model of a graph with overlapping communities, on any family of CRMs.
///
/// [`graphex::Communities`] describes the model. The concentration has the prior Gamma(1, 1), and the
/// background's chance a uniform one. The model pairs the ends of each community, so it is
/// conditioned on each having an even number, and that chance is taken into the prior.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct CommunityModel<F> {
    pub(crate) degrees: Model<F>,
    pub(crate) number: Number,
}

impl<F: Family> CommunityModel<F> {
    /// Adds communities to a [model of a graph](Model::new), which keeps its priors and its
    /// treatment of loops.
    ///
    /// # Errors
    /// The number is out of range.
    pub fn new(degrees: Model<F>, number: Number) -> Result<Self, Error> {
        Ok(Self { degrees, number: number.check()? })
    }

    /// Samples the posterior, with the sampler's seed, chains, threads and observer. It traces no node.
    ///
    /// 100 warm-up steps and 100 draws are usually enough. By default a draw is two sweeps, or one
    /// above 100,000 edges. Each chain has one thread. A run that is stopped returns its draws so far.
    ///
    /// # Complexity
    /// A sweep is linear in the edges, and depends little on the number of communities.
    ///
    /// # Errors
    /// As [`Sampler::run`], or [`Error::Cancelled`] if the run was stopped before its first draw.
    pub fn sample(&self, sampler: &Sampler, graph: &Graph) -> Result<CommunityPosterior, Error> {
        let network = Network::new(graph, loops_of(&self.degrees));
        let thin = if graph.edge_count() > 100_000 { 1 } else { 2 };
        let (crm, chains) =
            sample_with_edges(sampler, &self.degrees, &network.degrees, thin, |rng| {
                Ok(ColourChain::start(&network, self.number, rng))
            })?;
        if chains.is_empty() {
            return Err(Error::Cancelled);
        }
        Ok(CommunityPosterior { crm, communities: CommunityChains { chains, number: self.number } })
    }
}
