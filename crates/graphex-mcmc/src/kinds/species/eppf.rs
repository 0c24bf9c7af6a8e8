//! The probability of a partition under a given CRM.

use super::{log_integral::ln_integral, spectrum::Spectrum};
use crate::{Error, parameters::marginal::ln_poissonised};
use crm_core::Laplace;
use crm_numerics::special::ln_gamma;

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
    /// The CRM fails, or the integral reaches past |ln u| = 600 with a tail that is not a power law.
    pub fn ln_eppf<C: Laplace>(&self, crm: &C) -> Result<f64, Error> {
        let items = self.items() as f64;
        let integrand = |ln_u: f64| ln_poissonised(crm, &self.classes, ln_u.exp());
        Ok(ln_integral("the integral of the EPPF", 1e-13 * items, integrand)? - ln_gamma(items))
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
