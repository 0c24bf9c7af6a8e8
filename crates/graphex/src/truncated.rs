use crate::{Error, Simulator, simulate::Ends};
use crm_core::{Atom, Crm, internal::at_most};
use rand::{Rng, RngExt};

/// What a [truncated](Simulator::truncated) simulation does with the mass past its last atom.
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
    simulator: &Simulator,
    crm: &C,
    atoms: usize,
    leftover: Leftover,
    rng: &mut R,
) -> Result<Ends, Error> {
    at_most("the number of atoms", atoms as f64, 2e8)?;
    let atoms: Vec<Atom> = crm.size_biased(&mut *rng).take(atoms).collect::<Result<_, _>>()?;
    let mut kept = 0.0;
    let cumulative: Vec<_> = atoms
        .iter()
        .map(|atom| {
            kept += atom.weight();
            kept
        })
        .collect();
    let rest = match leftover {
        Leftover::Dropped => 0.0,
        Leftover::Singletons => {
            crm.draw_ln_mass(1.0, atoms.last().map_or(0.0, |atom| atom.time), rng)?.exp()
        }
    };
    let mut counts = vec![0; atoms.len()];
    for _ in 0..2 * simulator.draw_edge_count(kept + rest, rng)? {
        let point = (kept + rest) * rng.random::<f64>();
        match cumulative.partition_point(|&sum| sum <= point) {
            atom if atom < atoms.len() => counts[atom] += 1,
            _ => counts.push(1),
        }
    }
    let mut ln_weights: Vec<_> = atoms.iter().map(|atom| atom.ln_weight).collect();
    ln_weights.resize(counts.len(), f64::NEG_INFINITY);
    Ok(Ends { counts, ln_weights, w_star: rest })
}
