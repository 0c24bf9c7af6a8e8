use crate::{Error, Simulation, Simulator, Subgraph};
use crm_core::{Crm, validate::positive};
use rand::{Rng, RngExt};

/// The growing family of graphs Gₜ for t up to a size, from [`Simulator::growing`].
///
/// Each atom has a location θ on the half-line, and Gₜ is the graph among the atoms with θ ≤ t.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GrowingGraph {
    /// The last graph of the family.
    pub last: Simulation,
    /// The location θ of each of its nodes.
    pub locations: Vec<f64>,
    /// Its size t.
    pub size: f64,
}

impl GrowingGraph {
    /// The graph Gₜ.
    ///
    /// # Errors
    /// `t` is not between 0 and the size simulated.
    pub fn at(&self, t: f64) -> Result<Subgraph, Error> {
        crm_core::Error::require(
            "t",
            t,
            (0.0..=self.size).contains(&t),
            "between 0 and the size simulated",
        )?;
        Ok(self.last.graph.subgraph(|node| self.locations[node.index()] <= t))
    }
}

impl Simulator {
    /// Draws the family Gₜ for t up to `size`. G₁ has the law of [`graph`](Self::graph).
    ///
    /// # Errors
    /// `size` is not positive and finite, or as [`graph`](Self::graph).
    pub fn growing<C: Crm, R: Rng + ?Sized>(
        &self,
        crm: &C,
        size: f64,
        rng: &mut R,
    ) -> Result<GrowingGraph, Error> {
        let last = self.graph(&crm.rate(positive("size", size)?)?, rng)?;
        let locations =
            last.ln_weights.iter().map(|_| size * (1.0 - rng.random::<f64>())).collect();
        Ok(GrowingGraph { last, locations, size })
    }
}
