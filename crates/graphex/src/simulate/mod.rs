//! Random graphs from a CRM.
//!
//! A simulation first finds how many edge ends fall on each atom, and then pairs the ends at random.
//! This file finds them exactly, and `truncated` by the paper's approximation. `ends` has what the two
//! share, with the limit on edges. `growing` gives each node a location, to make a family of graphs.
//! `communities` colours the ends, and pairs those of one colour.

mod communities;
mod ends;
mod growing;
mod truncated;

pub use communities::{Communities, CommunitySimulation};
pub(crate) use ends::Ends;
pub use growing::GrowingGraph;
pub use truncated::Leftover;

use crate::{Error, Graph, Multigraph, Node};
use crm_core::{Crm, series::Hits};
use crm_numerics::counting::expand_shuffled;
use ends::EdgeLimit;
use rand::Rng;

/// A simulated graph or multigraph, with the weights that made it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation<G = Graph> {
    /// The graph. Every node has an edge or a loop.
    pub graph: G,
    /// Each node's true ln w.
    pub ln_weights: Vec<f64>,
    /// w_*, the total weight of the atoms that are not nodes.
    pub w_star: f64,
}

/// Draws a Caron–Fox graph with the default [`Simulator`].
///
/// # Errors
/// As [`Simulator::graph`].
pub fn simulate<C: Crm, R: Rng + ?Sized>(crm: &C, rng: &mut R) -> Result<Simulation, Error> {
    Simulator::new().graph(crm, rng)
}

/// Draws Caron–Fox graphs from any CRM, with no truncation.
///
/// # Model
/// Atoms i ≠ j are joined with probability 1 − e^{−2wᵢwⱼ}, and i has a loop with probability
/// 1 − e^{−wᵢ²}. Equivalently, a multigraph has Poisson(W²) directed edges, for the total mass W,
/// whose ends are independent draws from the normalised measure.
///
/// # Method
/// Each atom is hit at the rate of its weight, so the hits in time order are such draws. Only the
/// atoms hit by a time near 2W are needed, and the mass of the rest is one draw from the tilted CRM.
///
/// # Complexity
/// Time is linear in the multigraph. Memory is about 16 bytes per multigraph edge and 32 per node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Simulator {
    pub(crate) limit: EdgeLimit,
    pub(crate) truncation: Option<(usize, Leftover)>,
}

impl Default for Simulator {
    fn default() -> Self {
        Self::new()
    }
}

impl Simulator {
    /// The default limit on multigraph edges.
    pub const DEFAULT_MAX_EDGES: u64 = 50_000_000;

    /// A simulator with no truncation and the default limit.
    pub fn new() -> Self {
        Self { limit: EdgeLimit(Self::DEFAULT_MAX_EDGES), truncation: None }
    }

    /// Sets the most edges that the multigraph may have, counting repeats and loops; at most 10⁹
    /// take effect. A larger draw is refused before its memory is taken.
    pub fn max_edges(self, limit: u64) -> Self {
        Self { limit: EdgeLimit(limit.min(1_000_000_000)), ..self }
    }

    /// Uses the paper's approximation instead: only the first `atoms` size-biased atoms. Under
    /// rapid variation the mass left over falls as 1/ln(atoms), so the bias fades slowly.
    ///
    /// It takes 20 bytes per atom, for at most 2·10⁸ atoms, and stops as soon as those drawn would
    /// pass the limit on edges.
    pub fn truncated(self, atoms: usize, leftover: Leftover) -> Self {
        Self { truncation: Some((atoms, leftover)), ..self }
    }

    /// Draws the undirected graph.
    ///
    /// # Errors
    /// [`Error::TooManyEdges`] past the limit, [`Error::Memory`], or the CRM's sampler failed.
    pub fn graph<C: Crm, R: Rng + ?Sized>(
        &self,
        crm: &C,
        rng: &mut R,
    ) -> Result<Simulation, Error> {
        let Simulation { graph, ln_weights, w_star } = self.multigraph(crm, rng)?;
        Ok(Simulation { graph: graph.into(), ln_weights, w_star })
    }

    /// Draws the directed multigraph.
    ///
    /// # Errors
    /// As [`graph`](Self::graph).
    pub fn multigraph<C: Crm, R: Rng + ?Sized>(
        &self,
        crm: &C,
        rng: &mut R,
    ) -> Result<Simulation<Multigraph>, Error> {
        let Ends { counts, ln_weights, w_star } = self.draw_nodes(crm, rng)?;
        let mut edges = vec![[Node::new(0); 2]; counts.iter().sum::<u32>() as usize / 2];
        expand_shuffled(&counts, Node::new, edges.as_flattened_mut(), rng);
        Ok(Simulation { graph: Multigraph { node_count: counts.len(), edges }, ln_weights, w_star })
    }

    /// The atoms that have an edge end.
    fn draw_nodes<C: Crm, R: Rng + ?Sized>(&self, crm: &C, rng: &mut R) -> Result<Ends, Error> {
        let ends = match self.truncation {
            Some((atoms, leftover)) => truncated::draw_ends(self.limit, crm, atoms, leftover, rng)?,
            None => self.draw_ends(crm, rng)?,
        };
        Ok(ends.without_isolated())
    }

    fn draw_ends<C: Crm, R: Rng + ?Sized>(&self, crm: &C, rng: &mut R) -> Result<Ends, Error> {
        let hits = self.reveal_atoms(crm, rng)?;
        let unseen = crm.draw_ln_mass(1.0, hits.horizon(), rng)?.exp();
        let edges = self.limit.draw_edge_count(hits.mass() + unseen, rng)?;
        Ends::earliest(hits, unseen, 2 * edges, rng)
    }

    /// Moves the horizon out until the hits surely cover every edge.
    fn reveal_atoms<C: Crm, R: Rng + ?Sized>(&self, crm: &C, rng: &mut R) -> Result<Hits, Error> {
        // The mass is at least Σ min(w, 1), whose mean is at least ψ(1) and above its variance.
        let psi = crm.try_psi(1.0)?;
        self.limit.refuse_if_past(psi * (1.0 - 10.0 / psi.sqrt()))?;
        let (mut hits, mut horizon) = (Hits::default(), 1.0);
        loop {
            hits.advance(crm, horizon, rng)?;
            let [least, mass, bound] = hits.mass_bounds(crm)?;
            self.limit.refuse_if_past(least)?;
            let ends = 2.0 * (bound * bound + 8.0 * bound + 20.0);
            if hits.suffice(ends) || bound < 1e-9 {
                return Ok(hits);
            }
            horizon = hits.next_horizon(ends, mass);
        }
    }
}
