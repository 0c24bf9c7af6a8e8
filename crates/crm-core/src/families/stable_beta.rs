use crate::{
    Asymptote, Error, Intensity, Laplace, RegularVariation, Sampling,
    numeric::{self, Part},
    validate::positive,
};
use crm_numerics::special::{ln_gamma, ln_gamma_ratio};

/// The stable beta process of Teh and Görür, with the beta process as a special case.
///
/// # Formula
/// ρ(w) = η Γ(1 + c) w^{−1−σ} (1 − w)^{c+σ−1} / (Γ(1 − σ) Γ(c + σ)) on 0 < w < 1, with discount σ,
/// concentration c and mean total mass η. The moments of the total mass are in closed form, and all
/// else comes from the [numerical defaults](crate::numeric).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StableBeta {
    sigma: f64,
    concentration: f64,
    eta: f64,
    ln_factor: f64,
}

impl StableBeta {
    /// The process with discount σ, concentration c and mean mass η.
    ///
    /// # Errors
    /// Unless 0 ≤ σ < 1, c > −σ and η > 0, all finite.
    pub fn new(sigma: f64, concentration: f64, eta: f64) -> Result<Self, Error> {
        Error::require("sigma", sigma, (0.0..1.0).contains(&sigma), "at least 0 and below 1")?;
        Error::require(
            "concentration",
            concentration,
            concentration > -sigma,
            "finite and above -sigma",
        )?;
        let ln_ratio = ln_gamma_ratio(concentration + sigma, 1.0 - sigma) - ln_gamma(1.0 - sigma);
        Ok(Self { sigma, concentration, eta, ln_factor: positive("eta", eta)?.ln() + ln_ratio })
    }

    /// The beta process, ρ(w) = η c (1 − w)^{c−1}/w.
    ///
    /// # Errors
    /// c or η is not positive and finite.
    pub fn beta(concentration: f64, eta: f64) -> Result<Self, Error> {
        Self::new(0.0, concentration, eta)
    }

    /// The discount σ.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The concentration c.
    pub fn concentration(&self) -> f64 {
        self.concentration
    }

    /// The mean mass η.
    pub fn eta(&self) -> f64 {
        self.eta
    }
}

impl Intensity for StableBeta {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        if ln_w >= 0.0 {
            return f64::NEG_INFINITY;
        }
        let ln_rest = crate::log_scale::ln_one_minus_exp(ln_w);
        self.ln_factor - (1.0 + self.sigma) * ln_w
            + (self.concentration + self.sigma - 1.0) * ln_rest
    }

    fn max_weight(&self) -> f64 {
        1.0
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::smooth(self, Some(self.concentration + self.sigma))]
    }
}

impl Laplace for StableBeta {
    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        if z != 0.0 || m == 0 {
            return numeric::defaults::ln_kappa(self, m, z).unwrap_or(f64::NAN);
        }
        let steps = f64::from(m - 1);
        self.eta.ln() + ln_gamma_ratio(1.0 - self.sigma, steps)
            - ln_gamma_ratio(1.0 + self.concentration, steps)
    }
}

impl Sampling for StableBeta {}

impl RegularVariation for StableBeta {
    fn rho_at_zero(&self) -> Asymptote {
        Asymptote::new(self.ln_factor.exp(), -1.0 - self.sigma, 0.0)
    }
}
