//! The law of a CRM's total mass. Its density and distribution function come from `inversion`.

mod inversion;

use crate::{Error, Sampling, validate::positive};
use inversion::{Function, invert};
use rand::{Rng, distr::Distribution};

/// The law of a CRM's total mass W, from [`Crm::total_mass`](crate::Crm::total_mass).
///
/// As a [`Distribution`] it gives W, which may round to 0 or ∞, and is NaN if a numerical default
/// fails. [`sample_ln`](Self::sample_ln) gives ln W or the error.
///
/// # Accuracy
/// The [`density`](Self::density) and the [`cdf`](Self::cdf) invert the transform e^{−ψ}. Below the
/// mean, their relative error is about 1e-8 however small they are. Above it, that is the absolute
/// error of the distribution function and of x times the density, so a far upper tail is only known
/// to be small.
///
/// Bounded weights give the density corners, at the largest weight and its multiples. Near one the
/// error may rise to 1e-6. Within about 0.2% of a corner, or further from one at which the density is
/// unbounded, there may be an error in place of a value. Either comes after a bounded amount of work.
///
/// ```
/// use crm_core::{GeneralizedGamma, prelude::*};
///
/// // The total mass of this gamma process is exponential with rate 2.
/// let crm = GeneralizedGamma::gamma(2.0, 1.0)?;
/// assert!((crm.total_mass().density(0.5)? - 2.0 * (-1_f64).exp()).abs() < 1e-9);
/// assert!((crm.total_mass().cdf(0.5)? - (1.0 - (-1_f64).exp())).abs() < 1e-9);
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct TotalMass<'a, C> {
    crm: &'a C,
}

impl<'a, C: Sampling> TotalMass<'a, C> {
    pub(crate) fn new(crm: &'a C) -> Self {
        Self { crm }
    }

    /// The density of W at x > 0, and 0 below 0. A measure with finitely many atoms also has W = 0
    /// with probability [`cdf(0.0)`](Self::cdf).
    ///
    /// # Errors
    /// x is NaN or 0; x is close to a mean of over about seven million standard deviations; x is very
    /// near a corner of the density; or ψ did not converge.
    pub fn density(&self, x: f64) -> Result<f64, Error> {
        if x < 0.0 || x == f64::INFINITY {
            return Ok(0.0);
        }
        Ok(invert(self.crm, Function::ScaledDensity, positive("x", x)?)? / x)
    }

    /// The distribution function, P(W ≤ x).
    ///
    /// # Errors
    /// As [`density`](Self::density), but x may be 0.
    pub fn cdf(&self, x: f64) -> Result<f64, Error> {
        Ok(match x {
            ..0.0 => 0.0,
            0.0 => (-self.crm.try_ln_kappa(0, 0.0)?.exp()).exp(),
            f64::INFINITY => 1.0,
            _ => invert(self.crm, Function::Distribution, positive("x", x)?)?.min(1.0),
        })
    }

    /// Draws ln W; −∞ if the measure has no atoms.
    ///
    /// # Errors
    /// As [`Sampling::draw_ln_mass`].
    pub fn sample_ln<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Error> {
        self.crm.draw_ln_mass(1.0, 0.0, rng)
    }
}

impl<C: Sampling> Distribution<f64> for TotalMass<'_, C> {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.sample_ln(rng).map_or(f64::NAN, f64::exp)
    }
}
