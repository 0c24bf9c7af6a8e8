use crate::Mgg;
use crm_core::{
    Asymptote, Error, Intensity, Laplace, RegularVariation, Sampling, log_scale::ln_one_minus_exp,
    numeric::Part, validate::positive,
};

/// The stable beta process mixed over its index; rapidly varying at α = 1.
///
/// # Formula
/// ρ(w) = η (1 − w)^{ξ−1} · mean of s w^{−1−s}/Γ(1 − s) on 0 < w < 1, with s uniform on (τ, α). All
/// else comes from the [numerical defaults](crate::numeric).
///
/// ```
/// use crm_mgg::{MixedStableBeta, bernoulli_features, prelude::*};
///
/// let crm = MixedStableBeta::rapid(2.0, 5.0)?;
/// assert_eq!(crm.index_of_variation(), 1.0);
/// assert_eq!(bernoulli_features(&crm, 100, &mut StdRng::seed_from_u64(1))?.len(), 100);
/// # Ok::<(), crm_mgg::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MixedStableBeta {
    stable: Mgg,
    xi: f64,
}

impl MixedStableBeta {
    /// The process mixed over (τ, α), with concentration ξ and rate η.
    ///
    /// # Errors
    /// Unless 0 ≤ τ < α ≤ 1, ξ > 0 and η > 0, all finite.
    pub fn new(alpha: f64, tau: f64, xi: f64, eta: f64) -> Result<Self, Error> {
        Ok(Self { stable: Mgg::new(alpha, tau, 0.0, 1.0, eta)?, xi: positive("xi", xi)? })
    }

    /// The rapidly varying process, with α = 1 and τ = 0.
    ///
    /// # Errors
    /// ξ or η is not positive and finite.
    pub fn rapid(xi: f64, eta: f64) -> Result<Self, Error> {
        Self::new(1.0, 0.0, xi, eta)
    }

    /// The upper end α of the index.
    pub fn alpha(&self) -> f64 {
        self.stable.alpha()
    }

    /// The lower end τ of the index.
    pub fn tau(&self) -> f64 {
        self.stable.tau()
    }

    /// The concentration ξ.
    pub fn xi(&self) -> f64 {
        self.xi
    }

    /// The rate η.
    pub fn eta(&self) -> f64 {
        self.stable.eta()
    }
}

impl Intensity for MixedStableBeta {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        if ln_w >= 0.0 {
            f64::NEG_INFINITY
        } else {
            self.stable.ln_rho_at_ln(ln_w) + (self.xi - 1.0) * ln_one_minus_exp(ln_w)
        }
    }

    fn max_weight(&self) -> f64 {
        1.0
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::smooth(self, Some(self.xi))]
    }
}

impl Laplace for MixedStableBeta {}
impl Sampling for MixedStableBeta {}

impl RegularVariation for MixedStableBeta {
    fn rho_at_zero(&self) -> Asymptote {
        self.stable.rho_at_zero()
    }
}
