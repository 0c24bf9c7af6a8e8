use crate::numeric;

/// A Lévy intensity ρ on the weights w > 0: the one thing that a CRM must supply.
///
/// It must satisfy ∫ min(w, 1) ρ(w) dw < ∞. With empty implementations of
/// [`Laplace`](crate::Laplace) and [`Sampling`](crate::Sampling), everything else comes from the
/// [numerical defaults](numeric); override what you know in closed form.
///
/// ```
/// use crm_core::prelude::*;
///
/// /// ρ(w) = w^{−3/2} / (1 + w)²
/// struct Pareto;
///
/// impl Intensity for Pareto {
///     fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
///         -1.5 * ln_w - 2.0 * ln_w.exp().ln_1p()
///     }
/// }
/// impl Laplace for Pareto {}
/// impl Sampling for Pareto {}
///
/// assert!((Pareto.mean() - std::f64::consts::FRAC_PI_2).abs() < 1e-9);
/// ```
pub trait Intensity {
    /// ln ρ(w) as a function of ln w, and −∞ where ρ is 0.
    ///
    /// The argument can be as far out as ±1e13, since under rapid variation the mass below w
    /// falls only as 1/ln(1/w). So write powers of w as multiples of `ln_w`.
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64;

    /// ln ρ(w) for w > 0; NaN for w < 0.
    fn ln_rho(&self, w: f64) -> f64 {
        self.ln_rho_at_ln(w.ln())
    }

    /// The upper end of the support; ∞ by default. Declare it if ρ is unbounded there.
    fn max_weight(&self) -> f64 {
        f64::INFINITY
    }

    /// The tail intensity ∫ₓ^∞ ρ(w) dw: the mean number of atoms heavier than x ≥ 0.
    ///
    /// NaN for x < 0, or if the quadrature fails; [`numeric::ln_tail`] gives the reason.
    fn tail(&self, x: f64) -> f64 {
        numeric::ln_tail(self, x.ln()).map_or(f64::NAN, f64::exp)
    }
}
