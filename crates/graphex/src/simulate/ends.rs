//! What all simulations share: the number of edges, and their ends.

use crate::Error;
use crm_core::{series::Hits, variate::Poisson};
use rand::{Rng, distr::Distribution};

/// How many edge ends fall on each atom drawn, and the weight of all other atoms.
pub(crate) struct Ends {
    pub counts: Vec<u32>,
    pub ln_weights: Vec<f64>,
    pub w_star: f64,
}

impl Ends {
    /// The earliest `count` hits, where the atoms not yet hit have the mass `unseen`.
    pub(crate) fn earliest<R: Rng + ?Sized>(
        hits: Hits,
        unseen: f64,
        count: u32,
        rng: &mut R,
    ) -> Result<Self, Error> {
        Ok(Self {
            counts: hits.earliest(count, hits.mass() + unseen, rng)?,
            ln_weights: hits.into_atoms().into_iter().map(|atom| atom.ln_weight).collect(),
            w_star: unseen,
        })
    }

    /// Moves the atoms that have no end into w_*.
    pub(crate) fn without_isolated(self) -> Self {
        let Self { mut counts, mut ln_weights, mut w_star } = self;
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
        Self { counts, ln_weights, w_star }
    }
}

/// The most edges that a multigraph may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct EdgeLimit(pub u64);

impl EdgeLimit {
    /// Refuses a mass whose number of edges is surely past the limit.
    pub(crate) fn refuse_if_past(self, mass: f64) -> Result<(), Error> {
        if mass > 10.0 && mass * (mass - 10.0) > self.0 as f64 {
            Err(self.too_many(mass * mass))
        } else {
            Ok(())
        }
    }

    pub(crate) fn draw_edge_count<R: Rng + ?Sized>(
        self,
        mass: f64,
        rng: &mut R,
    ) -> Result<u32, Error> {
        self.refuse_if_past(mass)?;
        let edges = Poisson::new(mass * mass)?.sample(rng);
        if edges > self.0 { Err(self.too_many(edges as f64)) } else { Ok(edges as u32) }
    }

    fn too_many(self, edges: f64) -> Error {
        Error::TooManyEdges { edges: edges.min(f64::MAX), limit: self.0 }
    }
}
