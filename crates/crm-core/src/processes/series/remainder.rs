use crate::{
    Error, Intensity, Laplace,
    numeric::{Measure, Query},
    validate::{at_most, positive},
};
use crm_numerics::{
    quadrature::{Integrand, Quadrature},
    special::ln_gamma,
};

/// Past this many size-biased atoms, the law of the last one's time is lost to rounding.
const MAX_KEPT: f64 = 1e12;

/// The mean and variance of the mass that a truncated series leaves out.
///
/// [`Crm::remainder`](crate::Crm::remainder) gives them for a number of size-biased atoms; the
/// functions here give them once the last atom kept is known.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Remainder {
    /// The mean.
    pub mean: f64,
    /// The variance.
    pub variance: f64,
}

impl Remainder {
    /// For a size-biased series cut at the first-hit time T: κ(1, T) and κ(2, T).
    ///
    /// # Errors
    /// `time` is negative or not finite, or a quadrature failed.
    pub fn after_time<C: Laplace>(crm: &C, time: f64) -> Result<Self, Error> {
        Ok(Self {
            mean: crm.try_ln_kappa(1, time)?.exp(),
            variance: crm.try_ln_kappa(2, time)?.exp(),
        })
    }

    /// For a Ferguson–Klass series cut at the weight x: ∫₀ˣ w ρ(w) dw and ∫₀ˣ w² ρ(w) dw.
    ///
    /// # Errors
    /// `ln_weight` is not finite, or a quadrature failed.
    pub fn below_ln_weight<C: Intensity>(crm: &C, ln_weight: f64) -> Result<Self, Error> {
        let range = [f64::NEG_INFINITY, Error::require("ln_weight", ln_weight, true, "finite")?];
        let measure = Measure::of(crm)?;
        let moment =
            |m: f64| measure.ln_integral(Query { range, ..Query::of(&|x| m * x) }).map(f64::exp);
        Ok(Self { mean: moment(1.0)?, variance: moment(2.0)? })
    }

    pub(crate) fn after_size_biased<C: Laplace>(crm: &C, n: u64) -> Result<Self, Error> {
        let n = at_most("the number of atoms kept", positive("n", n as f64)?, MAX_KEPT)?;
        // ψ(T) is Gamma(n) and ψ′ = κ(1, ·), which gives the density of ln T. A tail that still
        // matters at the ends of the range of f64 is an error.
        const REACH: f64 = 700.0;
        let hint = crm.try_psi_inv(n)?.ln();
        let hint = if hint.is_finite() { hint } else { 0.0 };
        let quadrature = |m: u32, power: f64| {
            let ln_f = move |ln_t: f64| {
                let t = ln_t.exp();
                let psi = crm.psi(t);
                if psi == f64::INFINITY {
                    return f64::NEG_INFINITY;
                }
                let ln_gamma_density =
                    (n - 1.0) * psi.max(f64::MIN_POSITIVE).ln() - psi - ln_gamma(n);
                ln_gamma_density + crm.ln_kappa(1, t) + t.ln() + power * crm.ln_kappa(m, t)
            };
            let range = [-REACH, REACH];
            let quadrature =
                Quadrature::new(Integrand::new(ln_f, range, hint).with_noise(1e-13 * n))
                    .map_err(Error::from_numerics)?;
            if range.map(ln_f).iter().all(|&edge| edge < quadrature.ln_total() - 30.0) {
                Ok(quadrature)
            } else {
                Err(Error::NotConverged {
                    what: "a moment of the remainder, which may be infinite,",
                })
            }
        };
        let mean = quadrature(1, 1.0)?.ln_total().exp();
        let square = quadrature(1, 2.0)?.ln_total().exp();
        let mut spread = if square.is_finite() { square - mean * mean } else { square };
        // Where that cancels, T is concentrated, and the squared deviations are summed instead.
        if spread < 0.01 * square {
            let deviation = |(ln_t, share): (f64, f64)| {
                share * (crm.ln_kappa(1, ln_t.exp()).exp() - mean).powi(2)
            };
            spread = quadrature(1, 0.0)?.terms().map(deviation).sum();
        }
        Ok(Self { mean, variance: quadrature(2, 1.0)?.ln_total().exp() + spread })
    }
}
