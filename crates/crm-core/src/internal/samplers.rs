//! What the implementations of [`Sampling`](crate::Sampling) have in common.

use super::domain::at_most;
use crate::Error;

/// Draws how many atoms are first hit in a window, refusing a mean above 2³⁰.
pub fn draw_atom_count<R: rand::Rng + ?Sized>(mean: f64, rng: &mut R) -> Result<usize, Error> {
    use rand::distr::Distribution;
    let mean = at_most("the mean number of atoms", mean, f64::from(1 << 30))?;
    Ok(crate::variate::Poisson::new(mean)?.sample(rng) as usize)
}

/// The earliest first-hit time that an `f64` holds, unless too many atoms are hit before it.
pub fn earliest_time<C: crate::Laplace>(crm: &C) -> Result<f64, Error> {
    at_most("the mean number of atoms heavier than 1e308", crm.try_psi(f64::MIN_POSITIVE)?, 1e5)?;
    Ok(f64::MIN_POSITIVE)
}

/// A time by which about one atom is hit, and at most 1.
pub fn first_horizon<C: crate::Laplace>(crm: &C) -> Result<f64, Error> {
    let first = crm.try_psi_inv(1.0)?;
    if first > 0.0 { Ok(first.min(1.0)) } else { earliest_time(crm) }
}
