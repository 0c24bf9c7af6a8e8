use super::ends::{EdgeLimit, Ends};
use crate::Error;
use crm_core::{Crm, validate::at_most};
use rand::{Rng, RngExt};

/// What a [truncated](crate::Simulator::truncated) simulation does with the mass past its last atom.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Leftover {
    /// It is dropped, as in the paper's text. The graph is too small.
    Dropped,
    /// Each edge end that falls on it is a new node of degree one, with ln w = −∞. The multigraph
    /// has the right number of edges, and too many nodes.
    Singletons,
}

pub(crate) fn draw_ends<C: Crm, R: Rng + ?Sized>(
    limit: EdgeLimit,
    crm: &C,
    atoms: usize,
    leftover: Leftover,
    rng: &mut R,
) -> Result<Ends, Error> {
    at_most("the number of atoms", atoms as f64, 2e8)?;
    let no_memory = |_| Error::Memory { atoms };
    let (mut ln_weights, mut cumulative) = (Vec::new(), Vec::new());
    let (mut kept, mut time) = (0.0, 0.0);
    for atom in crm.size_biased(&mut *rng).take(atoms) {
        let atom = atom?;
        (kept, time) = (kept + atom.weight(), atom.time);
        // The mass only grows, so a graph that is too large is refused before the other atoms are drawn.
        limit.refuse_if_past(kept)?;
        for (values, value) in [(&mut ln_weights, atom.ln_weight), (&mut cumulative, kept)] {
            let count = values.len();
            if count == values.capacity() {
                values.try_reserve_exact(count.max(64).min(atoms - count)).map_err(no_memory)?;
            }
            values.push(value);
        }
    }
    let rest = match leftover {
        Leftover::Dropped => 0.0,
        Leftover::Singletons => crm.draw_ln_mass(1.0, time, rng)?.exp(),
    };
    let (ends, mut singletons) = (2 * limit.draw_edge_count(kept + rest, rng)?, 0);
    let mut counts = Vec::new();
    counts.try_reserve_exact(cumulative.len()).map_err(no_memory)?;
    counts.resize(cumulative.len(), 0);
    for _ in 0..ends {
        let point = (kept + rest) * rng.random::<f64>();
        *counts
            .get_mut(cumulative.partition_point(|&sum| sum <= point))
            .unwrap_or(&mut singletons) += 1;
    }
    drop(cumulative);
    let singletons = singletons as usize;
    counts.try_reserve_exact(singletons).map_err(no_memory)?;
    ln_weights.try_reserve_exact(singletons).map_err(no_memory)?;
    counts.resize(counts.len() + singletons, 1);
    ln_weights.resize(counts.len(), f64::NEG_INFINITY);
    Ok(Ends { counts, ln_weights, w_star: rest })
}
