use crate::{Draw, Error, Model};
use crm_core::{Crm, DegreeClass, Family, Sampling, combinator::Tilted, variate::LnGamma};
use crm_numerics::simd;
use rand::{Rng, distr::Distribution};

/// The weights of a class of more species than this are summed in one draw.
const MANY: u32 = 100;

/// The CRM given species counts, at one posterior draw of its parameters and of the latent u.
///
/// It is the sum of independent parts: the prior [tilted by u](Self::unseen), and one atom
/// [for each species seen](Self::draw_ln_weight).
#[derive(Debug, Clone, PartialEq)]
pub struct PosteriorCrm<C> {
    pub(super) crm: C,
    pub(super) tilt: f64,
}

impl<F: Family> Model<F> {
    /// The posterior CRM at a draw from a fit of species counts.
    ///
    /// # Errors
    /// This is not a model of species, or the draw is not one of it.
    pub fn posterior_crm(&self, draw: &Draw) -> Result<PosteriorCrm<F::Crm>, Error> {
        self.check(super::KIND)?;
        Ok(PosteriorCrm { crm: self.crm(draw)?, tilt: self.derived_value(draw, "ln_u")?.exp() })
    }
}

impl<C: Sampling> PosteriorCrm<C> {
    /// The CRM of the species not yet seen, with intensity e^{−uw} ρ(w).
    ///
    /// # Errors
    /// u is not finite.
    pub fn unseen(&self) -> Result<Tilted<&C>, Error> {
        Ok((&self.crm).tilt(self.tilt)?)
    }

    /// Draws ln w of a species seen `frequency` times, from the density ∝ wᵐ e^{−uw} ρ(w).
    ///
    /// # Errors
    /// The frequency is 0, or the CRM's sampler failed.
    pub fn draw_ln_weight<R: Rng + ?Sized>(
        &self,
        frequency: u32,
        rng: &mut R,
    ) -> Result<f64, Error> {
        let mut out = [0.0];
        let class = DegreeClass { degree: frequency, count: 1 };
        self.crm.draw_ln_weights(&[class], self.tilt, rng, &mut out)?;
        Ok(out[0])
    }

    /// Draws u times the total weight of the species seen.
    ///
    /// So that the cost does not grow with the items, the large classes' total is a gamma variate
    /// with its exact mean and variance. That is its law under a generalized gamma process.
    pub(super) fn draw_seen_mass<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        rng: &mut R,
    ) -> Result<f64, crm_core::Error> {
        let (large, small): (Vec<_>, Vec<_>) = classes.iter().partition(|class| class.count > MANY);
        let (ln_tilt, mut mean, mut variance) = (self.tilt.ln(), 0.0, 0.0);
        for DegreeClass { degree, count } in large {
            let ln_kappa = |k: u32| self.crm.try_ln_kappa(degree + k, self.tilt);
            let [base, first, second] = [ln_kappa(0)?, ln_kappa(1)?, ln_kappa(2)?];
            let one = (first - base + ln_tilt).exp();
            mean += f64::from(count) * one;
            variance +=
                f64::from(count) * one * one * (second + base - 2.0 * first).exp_m1().max(1e-12);
        }
        let mut total = 0.0;
        if mean != 0.0 {
            total = LnGamma::new(mean * mean / variance)?.sample(rng).exp() * variance / mean;
        }
        let mut weights = vec![0.0; small.iter().map(|class| class.count as usize).sum()];
        self.crm.draw_ln_weights(&small, self.tilt, rng, &mut weights)?;
        weights.iter_mut().for_each(|ln_weight| *ln_weight += ln_tilt);
        simd::exp_in_place(&mut weights);
        Ok(total + simd::sum(&weights))
    }
}
