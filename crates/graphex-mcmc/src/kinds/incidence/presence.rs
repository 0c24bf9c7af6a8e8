//! How an atom's weight gives its chance of being present in a unit, and the integrals that follow.

use crm_core::{
    Error, Intensity, Laplace,
    log_scale::{ln_hit_chance, ln_one_minus_exp, ln_softplus, softplus},
    numeric::ln_integral,
};
use crm_numerics::special::{ln_gamma, ln_gamma_ratio};

/// The chance p that a unit has the feature of an atom of weight w.
///
/// # Formula
/// A given set of m among n units, and no others, have a Poisson number of features. Its mean is
///
/// I(m, n) = ∫ pᵐ (1 − p)ⁿ⁻ᵐ ρ(w) dw.
///
/// The n units have Ψ(n) = ∫ (1 − (1 − p)ⁿ) ρ(w) dw features on average.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Presence {
    /// p = 1 − e^{−w}, for any CRM, as [`features`](crm_core::features) simulates. Then Ψ is ψ.
    #[default]
    Poisson,
    /// p = w, for a CRM whose weights are below 1, as
    /// [`bernoulli_features`](crm_core::bernoulli_features) simulates. The beta process then gives the
    /// Indian buffet process.
    IndianBuffet,
}

impl Presence {
    /// Ψ(`units`): the mean number of features that so many units have between them.
    ///
    /// # Errors
    /// The Indian buffet form is given a CRM with weights above 1, or the CRM fails.
    pub fn mean_features<C: Laplace>(self, crm: &C, units: u64) -> Result<f64, crate::Error> {
        Ok(self.features_by(crm, units as f64)?)
    }

    /// ln I(`frequency`, `units`), by adaptive quadrature to about 1e-10. At frequency 0 it may be +∞.
    ///
    /// ```
    /// use graphex_mcmc::Presence;
    ///
    /// // In the Indian buffet process with 3 dishes a customer, the tenth tries 3/10 new ones.
    /// let crm = crm_mgg::StableBeta::beta(1.0, 3.0)?;
    /// assert!((Presence::IndianBuffet.ln_moment(&crm, 1, 10)?.exp() - 0.3).abs() < 1e-9);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The frequency is above the units, or as [`mean_features`](Self::mean_features).
    pub fn ln_moment<C: Intensity>(
        self,
        crm: &C,
        frequency: u64,
        units: u64,
    ) -> Result<f64, crate::Error> {
        Error::require("frequency", frequency as f64, frequency <= units, "at most the units")?;
        Ok(self.ln_integral(crm, frequency as f64, units as f64)?)
    }

    /// The mean number of features that none of `earlier` units has, and exactly `frequency` of the
    /// next `units` do.
    pub(super) fn mean_with_frequency<C: Intensity>(
        self,
        crm: &C,
        frequency: u32,
        [earlier, units]: [f64; 2],
    ) -> Result<f64, Error> {
        let m = f64::from(frequency);
        if m > units {
            return Ok(0.0);
        }
        let ln_choices = ln_gamma_ratio(units - m + 1.0, m) - ln_gamma(m + 1.0);
        Ok((ln_choices + self.ln_integral(crm, m, earlier + units)?).exp())
    }

    /// Ψ(n).
    pub(super) fn features_by<C: Laplace>(self, crm: &C, n: f64) -> Result<f64, Error> {
        match self.check(crm)? {
            Self::Poisson => crm.try_psi(n),
            Self::IndianBuffet if n == 0.0 => Ok(0.0),
            Self::IndianBuffet => {
                Ok(ln_integral(crm, |ln_w| ln_hit_chance(n.ln() + self.ln_rate(ln_w)))?.exp())
            }
        }
    }

    /// ln I(m, n).
    pub(super) fn ln_integral<C: Intensity>(self, crm: &C, m: f64, n: f64) -> Result<f64, Error> {
        self.check(crm)?;
        ln_integral(crm, |ln_w| self.ln_pattern_chance(ln_w, m, n))
    }

    pub(super) fn check<C: Intensity>(self, crm: &C) -> Result<Self, Error> {
        if self == Self::IndianBuffet {
            let (largest, rule) = (crm.max_weight(), "at most 1 in the Indian buffet form");
            Error::require("max_weight", largest, largest <= 1.0, rule)?;
        }
        Ok(self)
    }

    /// ln(pᵐ (1 − p)ⁿ⁻ᵐ).
    pub(super) fn ln_pattern_chance(self, ln_w: f64, m: f64, n: f64) -> f64 {
        let ln_rate = self.ln_rate(ln_w);
        let present = if m > 0.0 { m * ln_hit_chance(ln_rate) } else { 0.0 };
        if m < n { present - (n - m) * ln_rate.exp() } else { present }
    }

    /// ln v, where p = 1 − e^{−v}: a unit has the feature if a Poisson(v) count is not 0.
    pub(super) fn ln_rate(self, ln_w: f64) -> f64 {
        match self {
            Self::IndianBuffet if ln_w > -40.0 => {
                (-ln_one_minus_exp(ln_w.min(-f64::MIN_POSITIVE))).ln()
            }
            _ => ln_w,
        }
    }

    /// ln w and ln(dw/dy), where y is the logit of p.
    pub(super) fn at_logit(self, y: f64) -> [f64; 2] {
        let ln_p = -softplus(-y);
        match self {
            Self::Poisson => [ln_softplus(y), ln_p],
            Self::IndianBuffet => [ln_p, ln_p - softplus(y)],
        }
    }
}
