use crate::{Error, Intensity, Laplace, Sampling, numeric};

/// A CRM known by its log intensity alone, from [`from_ln_intensity`].
#[derive(Clone, Copy)]
pub struct Custom<F> {
    ln_rho: F,
    max_weight: f64,
}

/// The CRM whose ln ρ(w) is this function of ln w. All else comes from the
/// [numerical defaults](numeric).
///
/// ```
/// use crm_core::{from_ln_intensity, prelude::*};
///
/// // The gamma process, ρ(w) = e^{−w}/w, has ψ(t) = ln(1 + t).
/// let crm = from_ln_intensity(|ln_w| -ln_w - ln_w.exp())?;
/// assert!((crm.psi(3.0) - 4_f64.ln()).abs() < 1e-10);
/// // ρ(w) = 1/w² is not a Lévy intensity.
/// assert!(from_ln_intensity(|ln_w| -2.0 * ln_w).is_err());
/// # Ok::<(), crm_core::Error>(())
/// ```
///
/// # Errors
/// The function gives NaN or +∞, or ∫ min(w, 1) ρ(w) dw is 0, infinite or too slow to converge.
pub fn from_ln_intensity<F: Fn(f64) -> f64>(ln_rho: F) -> Result<Custom<F>, Error> {
    Custom::bounded(ln_rho, f64::INFINITY)
}

impl<F: Fn(f64) -> f64> Custom<F> {
    /// As [`from_ln_intensity`], for weights below `max_weight`, where ρ may be unbounded.
    ///
    /// # Errors
    /// As [`from_ln_intensity`], or `max_weight` is not positive.
    pub fn bounded(ln_rho: F, max_weight: f64) -> Result<Self, Error> {
        if max_weight != f64::INFINITY {
            crate::internal::positive("max_weight", max_weight)?;
        }
        let crm = Self { ln_rho, max_weight };
        crate::internal::positive("ψ(1)", numeric::psi(&crm, 1.0)?)?;
        Ok(crm)
    }
}

impl<F> std::fmt::Debug for Custom<F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Custom").field("max_weight", &self.max_weight).finish_non_exhaustive()
    }
}

impl<F: Fn(f64) -> f64> Intensity for Custom<F> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        if self.max_weight.is_finite() && ln_w >= self.max_weight.ln() {
            f64::NEG_INFINITY
        } else {
            (self.ln_rho)(ln_w)
        }
    }

    fn max_weight(&self) -> f64 {
        self.max_weight
    }
}

impl<F: Fn(f64) -> f64> Laplace for Custom<F> {}
impl<F: Fn(f64) -> f64> Sampling for Custom<F> {}
