//! A new sample's spectrum, at a cost that does not grow with its items.

use super::posterior_crm::PosteriorCrm;
use crate::model::ln_expected_count;
use crm_core::{Error, Laplace, variate::Poisson};
use crm_numerics::Scalar;
use rand::{Rng, RngExt, distr::Distribution};

/// Each frequency up to this has its exact mean. Above it the mean is a power law between
/// frequencies that differ by one part in this many.
const EXACT: u32 = 64;
/// Frequencies are followed up to this.
const LAST: u32 = 4_000_000_000;
/// The logarithm of a mean number of species that is of no account.
const NEGLIGIBLE: f64 = -40.0;

/// Draws the (frequency, species) pairs of a fresh CRM that is watched for `rate` times as long as the
/// sample was. The counts are then independent Poisson variates, and the items are random too.
pub(super) fn draw_replicate<C: Laplace, R: Rng + ?Sized>(
    posterior: &PosteriorCrm<C>,
    rate: f64,
    rng: &mut R,
) -> Result<Vec<(usize, usize)>, Error> {
    let tilt = rate * posterior.tilt;
    let ln_mean = |m: u32| ln_expected_count(&posterior.crm, m, tilt).map(|ln| ln.max(-700.0));
    let (mut pairs, mut first, mut here) = (Vec::new(), 1, ln_mean(1)?);
    let mut next_look = 0;
    while first < LAST {
        // Higher frequencies could come only from heavy atoms. Lighter ones are less likely to give each
        // than the one before, by a factor of 4.
        if here < NEGLIGIBLE && first >= next_look {
            if posterior.crm.tail(0.25 * f64::from(first) / tilt).ln() < NEGLIGIBLE {
                break;
            }
            next_look = first.saturating_mul(4);
        }
        let width = (first / EXACT).max(1);
        let there = ln_mean(first + width)?;
        let fall = (there - here) / f64::from(width);
        let total = (here
            + (f64::from(width) * (fall * f64::from(width)).exprel() / fall.exprel()).ln())
        .exp();
        if total > f64::from(width) {
            for k in 0..width {
                let count = Poisson::new((here + fall * f64::from(k)).exp())?.sample(rng);
                pairs.push(((first + k) as usize, count as usize));
            }
        } else {
            for _ in 0..Poisson::new(total)?.sample(rng) {
                pairs.push(((first + rng.random_range(0..width)) as usize, 1));
            }
        }
        (first, here) = (first + width, there);
    }
    Ok(pairs)
}
