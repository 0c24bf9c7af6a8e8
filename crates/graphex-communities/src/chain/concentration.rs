//! The Dirichlet parameters aₖ and the background's chance ε, given the colours.

use super::counts::Counts;
use crm_core::variate::LnGamma;
use graphex_mcmc::Error;
use rand::{Rng, RngExt};

/// Draws ε, whose prior is uniform.
pub(super) fn draw_background(counts: &mut Counts, rng: &mut impl Rng) -> Result<(), Error> {
    let coloured = counts.edges - counts.background_edges;
    let mut ends = |edges: u32| gamma(1.0 + 2.0 * f64::from(edges), rng);
    let (background, rest) = (ends(counts.background_edges)?, ends(coloured)?);
    counts.background = background / (background + rest);
    Ok(())
}

/// Draws aₖ = A θₖ, where A has the prior Gamma(1, 1), and θ is Dirichlet with all parameters `shape`.
/// A is `held` at a value instead, if one is given.
///
/// Each node's ends are seated as in a Chinese restaurant. With Tₖ tables of colour k, θ is then
/// Dirichlet(`shape` + Tₖ), and A has the likelihood A^ΣT Πᵢ Γ(A)/Γ(A + mᵢ).
pub(super) fn draw_concentrations(
    counts: &mut Counts,
    shape: f64,
    held: Option<f64>,
    rng: &mut impl Rng,
) -> Result<(), Error> {
    let (mut tables, mut nodes_by_ends) = (vec![0_u32; counts.colours.len()], vec![0_u32]);
    for node in &counts.nodes {
        for &(colour, count) in &node.by_colour {
            let a = counts.colours[usize::from(colour)].concentration;
            tables[usize::from(colour)] += draw_tables(count, a, rng);
        }
        let ends = node.coloured as usize;
        nodes_by_ends.resize(nodes_by_ends.len().max(ends + 1), 0);
        nodes_by_ends[ends] += 1;
    }
    // Γ(A)/Γ(A + m) is Π 1/(A + r) over r < m. The factor of r = 0 joins A^ΣT, and each other is the
    // mean of e^{−Ax} for an exponential x, whose sum over the nodes is drawn.
    let (old, mut rate, mut nodes_above) = (counts.concentration(), 1.0, 0.0);
    for (r, &nodes) in nodes_by_ends[1..].iter().enumerate().rev() {
        nodes_above += f64::from(nodes);
        if r > 0 {
            rate += gamma(nodes_above, rng)? / (old + r as f64);
        }
    }
    let all_tables: f64 = tables.iter().copied().map(f64::from).sum();
    let total = held.unwrap_or(gamma(1.0 + all_tables - nodes_above, rng)? / rate);
    // At a small shape, a gamma variate is often below the smallest f64.
    let mut ln_shares = Vec::with_capacity(tables.len());
    for tables in tables {
        ln_shares.push(ln_gamma(shape + f64::from(tables), rng)?);
    }
    let largest = ln_shares.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let sum: f64 = ln_shares.iter().map(|ln| (ln - largest).exp()).sum();
    for (colour, ln) in counts.colours.iter_mut().zip(ln_shares) {
        // The floor keeps the squares clear of subnormal numbers, which are slow.
        colour.concentration = (total * (ln - largest).exp() / sum).max(1e-100);
    }
    counts.refresh();
    Ok(())
}

/// The number of tables that this many customers take, at the concentration `a`.
#[inline]
fn draw_tables(customers: u32, a: f64, rng: &mut impl Rng) -> u32 {
    1 + (1..customers).map(|r| u32::from(rng.random::<f64>() * (a + f64::from(r)) < a)).sum::<u32>()
}

fn ln_gamma(shape: f64, rng: &mut impl Rng) -> Result<f64, Error> {
    Ok(rng.sample(LnGamma::new(shape)?))
}

fn gamma(shape: f64, rng: &mut impl Rng) -> Result<f64, Error> {
    ln_gamma(shape, rng).map(f64::exp)
}
