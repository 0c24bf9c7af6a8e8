//! ψ, κ and other integrals by adaptive quadrature of the intensity itself.

use super::{Measure, Query, measure::Integral};
use crate::{
    Complex64, DegreeClass, Error, Intensity, log_scale::ln_hit_chance, validate::non_negative,
};
use crm_numerics::Scalar;

/// ln ∫ f(w) ρ(w) dw for f ≥ 0 given as ln w ↦ ln f(w); +∞ if it diverges.
///
/// f should have a single peak, or none: only ρ is searched for narrow features.
///
/// # Errors
/// The integrand is NaN or +∞, f or ρ leaves the range of `f64` where that matters, or the
/// quadrature does not converge.
pub fn ln_integral<C: Intensity + ?Sized>(
    crm: &C,
    ln_f: impl Fn(f64) -> f64,
) -> Result<f64, Error> {
    let (measure, query) = (Measure::of(&crm)?, Query::of(&ln_f));
    let ln_total = measure.ln_integral(query)?;
    // An f written through w itself drops to 0 where w under- or overflows.
    for edge in [-700.0, 700.0] {
        if ln_total.is_finite() && ln_f(edge).is_finite() && ln_f(1.1 * edge) == f64::NEG_INFINITY {
            let range = [edge.min(0.5 * edge), edge.max(0.5 * edge)];
            let last = [edge.min(0.99 * edge), edge.max(0.99 * edge)];
            let [outer, last] =
                [range, last].map(|range| measure.ln_integral(Query { range, ..query }));
            if outer? > ln_total - 23.0 && last? > ln_total - 26.0 {
                return Err(Error::Cliff { ln_w: edge });
            }
        }
    }
    Ok(ln_total)
}

/// ψ(t) by quadrature.
///
/// # Errors
/// `t` is negative or not finite, ρ is not a Lévy intensity, or the quadrature does not converge.
pub fn psi<C: Intensity + ?Sized>(crm: &C, t: f64) -> Result<f64, Error> {
    non_negative("t", t)?;
    Measure::of(&crm)?.psi_at_ln(t.ln())
}

/// ψ(t) by quadrature, for a complex t.
///
/// # Errors
/// As [`psi`] for the real part, or the integrand oscillates too long.
pub fn psi_complex<C: Intensity + ?Sized>(crm: &C, t: Complex64) -> Result<Complex64, Error> {
    Measure::of(&crm)?.psi_complex(t)
}

/// ln κ(m, z) by quadrature; +∞ if it diverges.
///
/// # Errors
/// `z` is negative or not finite, the intensity is NaN or +∞, or the quadrature does not converge.
pub fn ln_kappa<C: Intensity + ?Sized>(crm: &C, m: u32, z: f64) -> Result<f64, Error> {
    Measure::of(&crm)?.ln_kappa(m, z)
}

impl Measure<'_> {
    pub(crate) fn psi_at_ln(&self, ln_t: f64) -> Result<f64, Error> {
        if ln_t == f64::NEG_INFINITY {
            return Ok(0.0);
        }
        let ln_f = |x| ln_hit_chance(x + ln_t);
        Ok(self.integrate(Query { hint: -ln_t, ..Query::of(&ln_f) })?.ln_total().exp())
    }

    pub(super) fn psi_complex(&self, t: Complex64) -> Result<Complex64, Error> {
        let real = self.psi_at_ln(non_negative("t", t.re)?.ln())?;
        if non_negative("|Im t|", t.im.abs())? == 0.0 {
            return Ok(real.into());
        }
        // ψ(a + iy) − ψ(a) = ∫ (1 − e^{−iyw}) e^{−aw} ρ, whose first factor is of the size of 1 − e^{−|y|w}.
        let ln_y = t.im.abs().ln();
        let rotation = |x: f64| {
            let angle = (x + ln_y).exp().clamp(1e-20, f64::MAX);
            Complex64::new(0.0, -angle.copysign(t.im)).expm1() / (-angle).exp_m1()
        };
        let size = |x| ln_hit_chance(x + ln_y);
        let query = Query { tilt: t.re, hint: -t.norm().ln(), ..Query::of(&size) };
        let integral = match self.integrate(Query { oscillation: Some(&rotation), ..query }) {
            // An oscillation too fast to follow does not matter if all that oscillates is lost to rounding.
            Err(_) if self.ln_integral(query)? < real.ln() - 36.0 => return Ok(real.into()),
            integral => integral?,
        };
        Ok(real
            + integral.ln_total().exp()
                * integral.terms().map(|(x, share)| share * rotation(x)).sum::<Complex64>())
    }

    /// Calls `then` with the integral of wᵐ e^{−zw} ρ(w), whose panels also resolve e^{−iyw} for |y| ≤ `frequency`.
    pub(crate) fn with_moment<T>(
        &self,
        m: u32,
        z: f64,
        frequency: f64,
        then: impl FnOnce(Integral) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let m = f64::from(m);
        let hint = if non_negative("z", z)? > 0.0 { m.max(1.0).ln() - z.ln() } else { 0.0 };
        let rotation = |x: f64| Complex64::cis(frequency * x.exp());
        then(self.integrate(Query {
            tilt: z,
            hint,
            noise: 4e-16 * m * (2.0 + hint.abs()),
            floor: f64::NEG_INFINITY,
            oscillation: (frequency > 0.0).then_some(&rotation),
            ..Query::of(&|x| m * x)
        })?)
    }

    pub(super) fn ln_kappa(&self, m: u32, z: f64) -> Result<f64, Error> {
        match self.with_moment(m, z, 0.0, |integral| Ok(integral.ln_total())) {
            Err(Error::Diverges { .. }) => Ok(f64::INFINITY),
            result => result,
        }
    }

    /// Adds count · ln κ(degree, `start` + i k `step`) to each `out[k]`.
    pub(crate) fn add_ln_kappa(
        &self,
        class: DegreeClass,
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) -> Result<(), Error> {
        let fastest =
            start.im.abs().max((start.im + step * out.len().saturating_sub(1) as f64).abs());
        self.with_moment(class.degree, start.re, fastest, |integral| {
            // κ(m, a + iy)/κ(m, a) is the mean of e^{−iyw}, and each next y is one more rotation.
            let mut sums = vec![Complex64::ZERO; out.len()];
            if fastest == 0.0 {
                sums.fill(Complex64::ONE);
            } else {
                for (x, share) in integral.terms() {
                    let w = x.exp();
                    let (mut term, rotation) =
                        (share * Complex64::cis(-start.im * w), Complex64::cis(-step * w));
                    for sum in &mut sums {
                        *sum += term;
                        term *= rotation;
                    }
                }
            }
            for (total, sum) in out.iter_mut().zip(&sums) {
                *total += f64::from(class.count) * (integral.ln_total() + sum.ln());
            }
            Ok(())
        })
    }
}
