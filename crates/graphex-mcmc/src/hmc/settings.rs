use crate::{Error, error::within};
use crm_core::validate::positive;

/// The settings of the paper's sampler, for [`Sampler::run_hmc`](crate::Sampler::run_hmc). The
/// defaults are the paper's.
///
/// Each iteration moves all ln w, then all logit s, by Hamiltonian Monte Carlo, and then the
/// parameters and w_* by one Metropolis step, in which η is proposed from a gamma law and by a random
/// walk in turn. During warm-up each step size is multiplied by exp(0.005 (acceptance − target)) per
/// iteration. A chain starts from a rough posterior draw of the collapsed sampler.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Hmc {
    pub(super) leapfrog_steps: usize,
    pub(super) target_acceptance: f64,
    pub(super) walk: f64,
    pub(super) rate_walk: f64,
    pub(super) counts_every: usize,
}

impl Default for Hmc {
    fn default() -> Self {
        Self {
            leapfrog_steps: 5,
            target_acceptance: 0.65,
            walk: 0.01,
            rate_walk: 0.02,
            counts_every: 30,
        }
    }
}

impl Hmc {
    /// Sets the number of leapfrog steps; 5 by default.
    pub fn leapfrog_steps(self, leapfrog_steps: usize) -> Self {
        Self { leapfrog_steps, ..self }
    }

    /// Sets the acceptance rate that the step sizes adapt to; 0.65 by default.
    pub fn target_acceptance(self, target_acceptance: f64) -> Self {
        Self { target_acceptance, ..self }
    }

    /// Sets the standard deviations of the random walks on the log scale: 0.01 for the parameters
    /// other than the rate, and 0.02 for the rate, by default.
    pub fn random_walk(self, walk: f64, rate_walk: f64) -> Self {
        Self { walk, rate_walk, ..self }
    }

    /// Sets how many iterations pass between updates of the latent counts; 30 by default.
    pub fn counts_every(self, counts_every: usize) -> Self {
        Self { counts_every, ..self }
    }

    pub(crate) fn check(self) -> Result<Self, Error> {
        within("leapfrog steps", self.leapfrog_steps, 1, 10_000)?;
        within("counts_every", self.counts_every, 1, 1_000_000_000)?;
        let target = self.target_acceptance;
        crm_core::Error::require(
            "target acceptance",
            target,
            target > 0.0 && target < 1.0,
            "strictly between 0 and 1",
        )?;
        positive("random walk", self.walk)?;
        positive("random walk of the rate", self.rate_walk)?;
        Ok(self)
    }
}
