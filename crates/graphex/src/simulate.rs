use crate::{Error, Graph, Leftover, Multigraph, Node, truncated};
use crm_core::{
    Crm,
    internal::{Hits, expand_shuffled},
    variate::Poisson,
};
use rand::{Rng, distr::Distribution};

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
    max_edges: u64,
    truncation: Option<(usize, Leftover)>,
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
        Self { max_edges: Self::DEFAULT_MAX_EDGES, truncation: None }
    }

    /// Sets the most edges that the multigraph may have, counting repeats and loops; at most 10⁹
    /// take effect. A larger draw is refused before its memory is taken.
    pub fn max_edges(self, limit: u64) -> Self {
        Self { max_edges: limit.min(1_000_000_000), ..self }
    }

    /// Uses the paper's approximation instead: only the first `atoms` size-biased atoms. Under
    /// rapid variation the mass left over falls as 1/ln(atoms), so the bias fades slowly.
    pub fn truncated(self, atoms: usize, leftover: Leftover) -> Self {
        Self { truncation: Some((atoms, leftover)), ..self }
    }

    /// Draws the undirected graph.
    ///
    /// # Errors
    /// [`Error::TooManyEdges`] past the limit, or the CRM's sampler failed.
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
        let Ends { mut counts, mut ln_weights, mut w_star } = match self.truncation {
            Some((atoms, leftover)) => truncated::draw_ends(self, crm, atoms, leftover, rng)?,
            None => self.draw_ends(crm, rng)?,
        };
        let mut atoms = counts.iter();
        ln_weights.retain(|ln_weight| {
            let is_node = atoms.next() != Some(&0);
            if !is_node {
                w_star += ln_weight.exp();
            }
            is_node
        });
        counts.retain(|&count| count > 0);
        ln_weights.shrink_to_fit();
        let mut edges = vec![[Node::new(0); 2]; counts.iter().sum::<u32>() as usize / 2];
        expand_shuffled(&counts, Node::new, edges.as_flattened_mut(), rng);
        Ok(Simulation { graph: Multigraph { node_count: counts.len(), edges }, ln_weights, w_star })
    }

    fn draw_ends<C: Crm, R: Rng + ?Sized>(&self, crm: &C, rng: &mut R) -> Result<Ends, Error> {
        let hits = self.reveal_atoms(crm, rng)?;
        let unseen = crm.draw_ln_mass(1.0, hits.horizon, rng)?.exp();
        let mass = hits.mass + unseen;
        let counts = hits.earliest(2 * self.draw_edge_count(mass, rng)?, mass, rng)?;
        Ok(Ends {
            counts,
            ln_weights: hits.atoms.into_iter().map(|atom| atom.ln_weight).collect(),
            w_star: unseen,
        })
    }

    /// Moves the horizon out until the hits surely cover every edge.
    fn reveal_atoms<C: Crm, R: Rng + ?Sized>(&self, crm: &C, rng: &mut R) -> Result<Hits, Error> {
        // The mass is at least Σ min(w, 1), whose mean is at least ψ(1) and above its variance.
        let psi = crm.try_psi(1.0)?;
        self.refuse_if_past(psi * (1.0 - 10.0 / psi.sqrt()))?;
        let (mut hits, mut horizon) = (Hits::default(), 1.0);
        loop {
            hits.advance(crm, horizon, rng)?;
            let mass = hits.mass + crm.try_ln_kappa(1, horizon)?.exp();
            let margin = 10.0 * (0.5 * crm.try_ln_kappa(2, horizon)?).exp();
            self.refuse_if_past(hits.mass.max(mass - margin))?;
            let bound = mass + margin + 30.0 / horizon;
            let ends = 2.0 * (bound * bound + 8.0 * bound + 20.0);
            if hits.suffice(ends) || bound < 1e-9 {
                return Ok(hits);
            }
            horizon = hits.next_horizon(ends, mass);
        }
    }

    /// Refuses a mass whose number of edges is surely past the limit.
    fn refuse_if_past(&self, mass: f64) -> Result<(), Error> {
        if mass > 10.0 && mass * (mass - 10.0) > self.max_edges as f64 {
            Err(self.too_many(mass * mass))
        } else {
            Ok(())
        }
    }

    pub(crate) fn draw_edge_count<R: Rng + ?Sized>(
        &self,
        mass: f64,
        rng: &mut R,
    ) -> Result<u32, Error> {
        self.refuse_if_past(mass)?;
        let edges = Poisson::new(mass * mass)?.sample(rng);
        if edges > self.max_edges { Err(self.too_many(edges as f64)) } else { Ok(edges as u32) }
    }

    fn too_many(&self, edges: f64) -> Error {
        Error::TooManyEdges { edges: edges.min(f64::MAX), limit: self.max_edges }
    }
}

/// How many edge ends fall on each atom drawn, and the weight of all other atoms.
pub(crate) struct Ends {
    pub counts: Vec<u32>,
    pub ln_weights: Vec<f64>,
    pub w_star: f64,
}
