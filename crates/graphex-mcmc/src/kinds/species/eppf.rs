//! The probability of a partition under a given CRM.

use super::{log_integral::ln_integral, spectrum::Spectrum};
use crate::{Error, parameters::marginal::ln_poissonised};
use crm_core::Laplace;
use crm_numerics::{
    Scalar,
    quadrature::{Integrand, Quadrature},
    special::ln_gamma,
};

const WHAT: &str = "the integral of the EPPF";

impl Spectrum {
    /// The log probability that N labelled items, drawn from the normalised CRM, fall into one given
    /// partition with this spectrum: the exchangeable partition probability function.
    ///
    /// # Formula
    /// EPPF = 1/Γ(N) ∫ u^N e^{−ψ(u)} Π κ(m, u)^{nₘ} d(ln u), for nₘ species of frequency m.
    ///
    /// A CRM with finitely many atoms may have none, and then draws nothing. So its EPPF sums over
    /// partitions to the chance of at least one atom, and a fit conditions on that.
    ///
    /// # Accuracy
    /// About 1e-10, plus the rounding of terms of size N ln N.
    ///
    /// ```
    /// use crm_mgg::GeneralizedGamma;
    ///
    /// // Under the Dirichlet process, two items share a species with probability 1/(1 + θ).
    /// let pair = graphex_mcmc::Spectrum::from_counts([2])?;
    /// assert!((pair.ln_eppf(&GeneralizedGamma::gamma(1.0, 3.0)?)?.exp() - 0.25).abs() < 1e-9);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The CRM fails, or the integral reaches past |ln u| = 600 where the intensity is not a power law.
    pub fn ln_eppf<C: Laplace>(&self, crm: &C) -> Result<f64, Error> {
        let items = self.items() as f64;
        let integrand = |ln_u: f64| ln_poissonised(crm, &self.classes, ln_u.exp());
        let tail = |edge: f64| ln_tail(crm, self.species() as f64, edge);
        Ok(ln_integral(WHAT, 1e-13 * items, integrand, tail)? - ln_gamma(items))
    }

    /// The predictive rule: the chance that the next item is of one given species seen `frequency`
    /// times, or of any new species if that is 0.
    ///
    /// # Errors
    /// No species has that frequency, or as [`ln_eppf`](Self::ln_eppf).
    pub fn next_item<C: Laplace>(&self, crm: &C, frequency: u64) -> Result<f64, Error> {
        let occurs = frequency == 0 || self.pairs().any(|(m, _)| m == frequency);
        crm_core::Error::require(
            "frequency",
            frequency as f64,
            occurs,
            "0, or that of a species seen",
        )?;
        let others = self.pairs().map(|(m, species)| (m, species - u64::from(m == frequency)));
        let after = Self::new(others.chain([(frequency + 1, 1)]))?;
        let chance = (after.ln_eppf(crm)? - self.ln_eppf(crm)?).exp();
        Ok(crm_core::Error::require(
            "the next item's chance",
            chance,
            true,
            "finite; the CRM cannot give this partition",
        )?)
    }
}

/// ln of the EPPF's integral past the edge ln u = ±600, over the integrand at the edge.
///
/// Where ρ is a power law, every uᵐ κ(m, u) is a multiple of one power of u, and the first of them is
/// the slope of ψ in ln u. That power is measured on two stretches, which give two estimates.
fn ln_tail<C: Laplace>(crm: &C, species: f64, edge: f64) -> Result<[f64; 2], crm_core::Error> {
    const STRETCH: f64 = 50.0;
    let ln_slope = |depth: f64| {
        let ln_u = edge - depth.copysign(edge);
        crm.try_ln_kappa(1, ln_u.exp()).map(|ln_kappa| ln_u + ln_kappa)
    };
    let [outer, middle, inner] = [ln_slope(0.0)?, ln_slope(STRETCH)?, ln_slope(2.0 * STRETCH)?];
    let estimate = |growth: f64| {
        let ln_integrand = |distance: f64| {
            let rise_of_psi =
                (outer.exp() * distance).copysign(edge) * (growth * distance).min(700.0).exprel();
            species * growth * distance - rise_of_psi
        };
        // If the slope of ψ grows fast, the unit of weight is extreme, and nothing says that this goes on.
        let tail = Quadrature::new(Integrand::new(ln_integrand, [0.0, f64::INFINITY], 0.0));
        tail.ok()
            .filter(|_| growth < 0.1)
            .map(|tail| tail.ln_total())
            .ok_or(crm_core::Error::NotConverged { what: WHAT })
    };
    Ok([estimate((outer - middle) / STRETCH)?, estimate((middle - inner) / STRETCH)?])
}
