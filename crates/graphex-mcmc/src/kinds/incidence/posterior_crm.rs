//! The CRM given presence and absence, and what it says of further units.

use super::presence::Presence;
use crate::Error;
use crm_core::{
    Atom, Crm, DegreeClass, Intensity, Landmarks, Laplace, Sampling, validate::at_most,
    variate::Poisson,
};
use rand::{Rng, RngExt, distr::Distribution};
use rand_distr::Binomial;
use std::collections::BTreeMap;

/// The CRM given which of n units have which features, at one posterior draw of its parameters.
///
/// It is the sum of independent parts: the CRM of the features [not yet seen](Self::unseen), and one
/// atom [for each feature seen](Self::draw_ln_weights). Below, p is an atom's chance of
/// [presence](Presence) in a unit.
#[derive(Debug, Clone, PartialEq)]
pub struct PosteriorFeatures<C> {
    pub(super) crm: C,
    pub(super) presence: Presence,
    pub(super) units: f64,
}

impl<C: Sampling> PosteriorFeatures<C> {
    /// The CRM of the features not yet seen, with intensity (1 − p)ⁿ ρ(w). It uses the
    /// [numerical defaults](crm_core::numeric).
    pub fn unseen(&self) -> impl Crm {
        Reweighted { posterior: self, frequency: 0.0, ln_scale: 0.0 }
    }

    /// Fills `out` with independent draws of ln w for a feature that m = `frequency` of the units
    /// have, from the density ∝ pᵐ (1 − p)ⁿ⁻ᵐ ρ(w).
    ///
    /// # Errors
    /// The frequency is 0 or above the units; `out` is longer than 4·10⁹; or the quadrature failed.
    pub fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        frequency: u64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let m = frequency as f64;
        let is_possible = (1.0..=self.units).contains(&m);
        crm_core::Error::require("frequency", m, is_possible, "from 1 to the units")?;
        let count = at_most("the number of weights", out.len() as f64, 4e9)? as u32;
        let ln_scale = self.presence.ln_integral(&self.crm, m, self.units)?;
        let seen = Reweighted { posterior: self, frequency: m, ln_scale };
        Ok(seen.draw_ln_weights(&[DegreeClass { degree: 1, count }], 0.0, rng, out)?)
    }

    /// The mean number of features not yet seen that `further` more units have, Ψ(n + further) − Ψ(n).
    /// The number itself is Poisson.
    ///
    /// # Errors
    /// The CRM fails.
    pub fn mean_new(&self, further: u64) -> Result<f64, Error> {
        let by = |units: f64| self.presence.features_by(&self.crm, units);
        let new = by(self.units + further as f64)? - by(self.units)?;
        // Once nearly all features have been seen, rounding may take it below 0.
        Ok(crm_core::Error::require("the mean of the new features", new, true, "finite")?.max(0.0))
    }

    /// The mean number of those that exactly r = `frequency` of the M = `further` units have,
    /// C(M, r) I(r, n + M). These numbers are independent, and Poisson.
    ///
    /// # Errors
    /// The frequency is 0, or the quadrature failed.
    pub fn mean_new_with_frequency(&self, further: u64, frequency: u32) -> Result<f64, Error> {
        crm_core::validate::positive("frequency", frequency.into())?;
        Ok(self.presence.mean_with_frequency(&self.crm, frequency, [self.units, further as f64])?)
    }

    /// Draws the (frequency, features) pairs of n fresh units, from the prior CRM with its intensity
    /// multiplied by `rate`. It is `None` if over `limit` features are expected.
    ///
    /// The candidates are the atoms that are hit by the time n, with chance 1 − e^{−nw}. In the Indian
    /// buffet form an atom is up to 1/(1 − 1/e) times as likely as that to be present in some unit, so
    /// more candidates are drawn, and then thinned.
    pub(super) fn draw_replicate<R: Rng + ?Sized>(
        &self,
        rate: f64,
        limit: u64,
        rng: &mut R,
    ) -> Result<Option<BTreeMap<usize, usize>>, Error> {
        const BATCH: f64 = 65_536.0;
        let (n, mut counts, mut atoms) = (self.units, BTreeMap::new(), Vec::<Atom>::new());
        let mean = rate * self.crm.try_psi(n)?;
        if mean > limit as f64 {
            return Ok(None);
        }
        let excess = if self.presence == Presence::Poisson { 1.0 } else { 1.6 };
        let batches = (mean / BATCH).ceil();
        for _ in 0..batches as u64 {
            self.crm.draw_first_hits(excess * rate / batches, 0.0, n, rng, &mut atoms)?;
            for atom in atoms.drain(..) {
                // Below this, a feature is in one unit only.
                let ln_w = atom.ln_weight.max(-100.0);
                let unit_rate = self.presence.ln_rate(ln_w).exp();
                let [in_some, is_hit] = [unit_rate, ln_w.exp()].map(|rate| -(-n * rate).exp_m1());
                if excess * is_hit * rng.random::<f64>() < in_some {
                    let first = (-(-in_some * rng.random::<f64>()).ln_1p() / unit_rate).floor();
                    let later = Binomial::new((n - 1.0 - first) as u64, -(-unit_rate).exp_m1())
                        .or(Err(crm_core::Error::NotANumber { ln_w }))?;
                    *counts.entry(1 + later.sample(rng) as usize).or_insert(0) += 1;
                }
            }
        }
        Ok(Some(counts))
    }

    /// Draws the new features after each of the increasing `stops`: all of them, and then those of
    /// each frequency up to `rare_up_to`.
    pub(super) fn draw_future<R: Rng + ?Sized>(
        &self,
        stops: &[u64],
        rare_up_to: u32,
        rng: &mut R,
    ) -> Result<Vec<(f64, Vec<f64>)>, Error> {
        let mut draw = |mean: f64| Ok::<_, Error>(Poisson::new(mean)?.sample(rng) as f64);
        let (mut all, mut mean_so_far, mut future) = (0.0, 0.0, Vec::new());
        for &further in stops {
            let mean = self.mean_new(further)?.max(mean_so_far);
            all += draw(mean - std::mem::replace(&mut mean_so_far, mean))?;
            let rare = (1..=rare_up_to).map(|r| draw(self.mean_new_with_frequency(further, r)?));
            future.push((all, rare.collect::<Result<_, _>>()?));
        }
        Ok(future)
    }
}

/// The intensity (1 − p)ⁿ ρ(w) at frequency 0. At a frequency m it is pᵐ (1 − p)ⁿ⁻ᵐ ρ(w)/w, so that a
/// seen feature's weight is a draw of degree 1.
struct Reweighted<'a, C> {
    posterior: &'a PosteriorFeatures<C>,
    frequency: f64,
    /// It is divided by e to this, to stay within the range of an `f64`.
    ln_scale: f64,
}

impl<C: Intensity> Intensity for Reweighted<'_, C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        let mut value = [f64::NAN];
        self.ln_rho_at_lns(&[ln_w], &mut value);
        value[0]
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        let PosteriorFeatures { crm, presence, units } = self.posterior;
        crm.ln_rho_at_lns(ln_ws, out);
        for (value, &ln_w) in out.iter_mut().zip(ln_ws) {
            let ln_divisor = self.ln_scale + self.frequency.min(1.0) * ln_w;
            *value += presence.ln_pattern_chance(ln_w, self.frequency, *units) - ln_divisor;
        }
    }

    fn landmarks(&self) -> Landmarks {
        let PosteriorFeatures { crm, presence, units } = self.posterior;
        let peak = presence.at_logit((self.frequency / (units - self.frequency)).ln())[0].exp();
        crm.landmarks().modes((self.frequency > 0.0 && self.frequency < *units).then_some(peak))
    }

    fn max_weight(&self) -> f64 {
        self.posterior.crm.max_weight()
    }
}

impl<C: Intensity> Laplace for Reweighted<'_, C> {}
impl<C: Intensity> Sampling for Reweighted<'_, C> {}
