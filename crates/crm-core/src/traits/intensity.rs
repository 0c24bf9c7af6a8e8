use crate::{
    Landmarks,
    numeric::{self, Part},
};

/// A Lévy intensity ρ on the weights w > 0: the one thing that a CRM must supply.
///
/// It must satisfy ∫ min(w, 1) ρ(w) dw < ∞. With empty implementations of
/// [`Laplace`](crate::Laplace) and [`Sampling`](crate::Sampling), everything else comes from the
/// [numerical defaults](numeric); override what you know in closed form. ρ must give the same values
/// every time. The defaults search it afresh in every call, except in a fit;
/// [`Tabulated::new(crm)`](crate::Tabulated::new) does it once.
///
/// ```
/// use crm_core::{log_scale::softplus, prelude::*};
///
/// /// ρ(w) = w^{−3/2} / (1 + w)²
/// struct Pareto;
///
/// impl Intensity for Pareto {
///     fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
///         -1.5 * ln_w - 2.0 * softplus(ln_w)
///     }
/// }
/// impl Laplace for Pareto {}
/// impl Sampling for Pareto {}
///
/// assert!((Pareto.mean() - std::f64::consts::FRAC_PI_2).abs() < 1e-9);
/// ```
///
/// A type that wraps a CRM keeps all of its closed forms, samplers and speed by passing on every
/// method of each trait. Clippy's `missing_trait_methods` lint finds any that was left out.
pub trait Intensity {
    /// ln ρ(w) as a function of ln w, and −∞ where ρ is 0.
    ///
    /// The argument can be as far out as ±1e13, since under rapid variation the mass below w
    /// falls only as 1/ln(1/w). So write powers of w as multiples of `ln_w`, and use the functions
    /// in [`log_scale`](crate::log_scale).
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64;

    /// ln ρ(w) for finite w > 0; NaN for w < 0.
    fn ln_rho(&self, w: f64) -> f64 {
        self.ln_rho_at_ln(w.ln())
    }

    /// Writes ln ρ at each of `ln_ws` to `out`, which is as long.
    ///
    /// The numerical defaults evaluate ρ through this. Override it if a call has a fixed cost.
    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(ln_ws).for_each(|(out, &ln_w)| *out = self.ln_rho_at_ln(ln_w));
    }

    /// The support, breakpoints and modes. Declare any that are finer than the
    /// [resolution](numeric#resolution) of the numerical defaults.
    fn landmarks(&self) -> Landmarks {
        Landmarks::new()
    }

    /// The upper end of the support, by default that of the [`landmarks`](Self::landmarks). Declare
    /// it in either if ρ is unbounded there.
    fn max_weight(&self) -> f64 {
        self.landmarks().support[1]
    }

    /// The tail intensity ∫ₓ^∞ ρ(w) dw: the mean number of atoms heavier than x ≥ 0.
    ///
    /// NaN for x < 0, or if the quadrature fails; [`numeric::ln_tail`] gives the reason.
    fn tail(&self, x: f64) -> f64 {
        numeric::ln_tail(self, x.ln()).map_or(f64::NAN, f64::exp)
    }

    /// The inverse of the tail: the weight x above which there are `count` ≥ 0 atoms on average.
    ///
    /// It is 0 if there are no more than that in all, or if x underflows. It is NaN for a bad
    /// `count`, or if the quadrature fails; [`numeric::ln_tail_inv`] gives ln x or the reason.
    fn tail_inv(&self, count: f64) -> f64 {
        numeric::ln_tail_inv(self, count).map_or(f64::NAN, f64::exp)
    }

    /// The terms that ρ is the sum of, with what is known of each, for the numerical defaults.
    ///
    /// The default is an empty list, which says that nothing is known: ρ is then scanned as a whole.
    /// A wrapper that leaves ρ as it is should pass this on, or its integrals may be slower, miss a
    /// narrow term, or lose digits at the end of the support. One that changes ρ must not.
    fn numerical_parts(&self) -> Vec<Part<'_>> {
        Vec::new()
    }
}

/// The simple intensities that this one sums: itself, if it tells of no others.
pub(crate) fn parts_of<C: Intensity>(crm: &C) -> Vec<Part<'_>> {
    let parts = crm.numerical_parts();
    if parts.is_empty() { vec![Part::unknown(crm)] } else { parts }
}

/// The landmarks, with a largest weight that is declared apart from them.
pub(crate) fn landmarks_of<C: Intensity + ?Sized>(crm: &C) -> Landmarks {
    crm.landmarks().below(crm.max_weight())
}
