use crate::{Error, Sampling};
use rand::{Rng, distr::Distribution};

/// The law of a CRM's total mass W, from [`Crm::total_mass`](crate::Crm::total_mass).
///
/// As a [`Distribution`] it gives W, which may round to 0 or ∞, and is NaN if a numerical default
/// fails. [`sample_ln`](Self::sample_ln) gives ln W or the error.
#[derive(Debug, Clone, Copy)]
pub struct TotalMass<'a, C> {
    crm: &'a C,
}

impl<'a, C: Sampling> TotalMass<'a, C> {
    pub(crate) fn new(crm: &'a C) -> Self {
        Self { crm }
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
