//! A CRM's asymptotes, which [`BoxedCrm`] does not carry.

use crm_core::{Asymptote, BoxedCrm, Intensity, Laplace, RegularVariation, Sampling};

/// The intensity's behaviour at its two ends.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ends(Asymptote, Option<Asymptote>);

impl Ends {
    pub(crate) fn of(crm: &impl RegularVariation) -> Self {
        Self(crm.rho_at_zero(), crm.rho_at_infinity())
    }
}

/// A boxed CRM with its ends put back, so that the combinators can work out theirs. It is never
/// sampled.
#[derive(Debug)]
pub(crate) struct Varying(pub BoxedCrm, pub Ends);

impl Intensity for Varying {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.0.ln_rho_at_ln(ln_w)
    }

    fn landmarks(&self) -> crm_core::Landmarks {
        self.0.landmarks()
    }

    fn max_weight(&self) -> f64 {
        self.0.max_weight()
    }
}

impl Laplace for Varying {
    fn psi(&self, t: f64) -> f64 {
        self.0.psi(t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        self.0.ln_kappa(m, z)
    }
}

impl Sampling for Varying {}

impl RegularVariation for Varying {
    fn rho_at_zero(&self) -> Asymptote {
        self.1.0
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        self.1.1
    }
}
