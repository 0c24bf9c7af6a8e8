use crate::{
    Asymptote, Atom, Complex64, DegreeClass, Error, Intensity, Landmarks, Laplace,
    RegularVariation, Sampling,
    numeric::{self, Part},
    traits::parts_of,
    validate::{check_window, non_negative},
};
use crm_numerics::{Scalar, special::ln_gamma};
use rand::Rng;

/// The CRM with intensity e^{−θw} ρ(w), from [`Crm::tilt`](crate::Crm::tilt).
///
/// It has exponent ψ(θ + t) − ψ(θ), taken without cancellation, and moments κ(m, θ + z).
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tilted<C> {
    pub(crate) inner: C,
    #[cfg_attr(feature = "serde", serde(deserialize_with = "crate::serial_fields::tilt"))]
    pub(crate) theta: f64,
}

impl<C: Laplace> Tilted<C> {
    /// ψ(θ + t) − ψ(θ); `None` where it cancels and t is too large for the Taylor series.
    fn increment<S: Scalar>(&self, t: S, psi: impl Fn(S) -> S) -> Option<S> {
        non_negative("t", t.re()).ok()?;
        if t.is_zero() {
            return Some(t);
        }
        let before = self.inner.psi(self.theta);
        let difference = psi(t + self.theta) - before;
        if difference.abs() >= 0.01 * before {
            return Some(difference);
        }
        // Σ (−1)^{m+1} κ(m, θ) tᵐ/m!, whose m-th term is at most a multiple of |t/θ|ᵐ.
        let mut sum = S::zero();
        for m in (1..=40).take_while(|_| t.abs() < 0.25 * self.theta) {
            let order = f64::from(m);
            let term = (t.ln() * order
                + (self.inner.ln_kappa(m, self.theta) - ln_gamma(order + 1.0)))
            .exp();
            sum = if m % 2 == 1 { sum + term } else { sum - term };
            if term.abs() <= 1e-17 * sum.abs() {
                return Some(sum);
            }
        }
        None
    }
}

impl<C: Intensity> Intensity for Tilted<C> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.inner.ln_rho_at_ln(ln_w) - (ln_w + self.theta.ln()).exp()
    }

    fn ln_rho_at_lns(&self, ln_ws: &[f64], out: &mut [f64]) {
        self.inner.ln_rho_at_lns(ln_ws, out);
        let ln_theta = self.theta.ln();
        out.iter_mut().zip(ln_ws).for_each(|(ln_rho, ln_w)| *ln_rho -= (ln_w + ln_theta).exp());
    }

    fn landmarks(&self) -> Landmarks {
        self.inner.landmarks()
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        parts_of(&self.inner).into_iter().map(|part| part.tilt(self.theta)).collect()
    }

    fn max_weight(&self) -> f64 {
        self.inner.max_weight()
    }
}

impl<C: Laplace> Laplace for Tilted<C> {
    fn psi(&self, t: f64) -> f64 {
        self.increment(t, |t| self.inner.psi(t))
            .or_else(|| numeric::psi(self, t).ok())
            .unwrap_or(f64::NAN)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        let increment = self.increment(t, |t| self.inner.psi_complex(t));
        increment.or_else(|| numeric::psi_complex(self, t).ok()).unwrap_or(f64::NAN.into())
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        if z >= 0.0 { self.inner.ln_kappa(m, self.theta + z) } else { f64::NAN }
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.inner.add_ln_kappas(classes, start + self.theta, step, out);
    }
}

impl<C: Sampling> Sampling for Tilted<C> {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        check_window(rate, from, to)?;
        // Adding θ would round so short a window.
        if to - from < 1e-7 * self.theta {
            return numeric::draw_first_hits(self, rate, from, to, rng, out);
        }
        let seen = out.len();
        self.inner.draw_first_hits(rate, self.theta + from, self.theta + to, rng, out)?;
        out[seen..]
            .iter_mut()
            .for_each(|atom| atom.time = (atom.time - self.theta).clamp(from, to));
        Ok(())
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.inner.draw_ln_weights(classes, self.theta + non_negative("tilt", tilt)?, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        self.inner.draw_ln_mass(rate, self.theta + non_negative("tilt", tilt)?, rng)
    }
}

impl<C: RegularVariation> RegularVariation for Tilted<C> {
    fn rho_at_zero(&self) -> Asymptote {
        self.inner.rho_at_zero()
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        self.inner
            .rho_at_infinity()
            .map(|tail| Asymptote { decay: tail.decay + self.theta, ..tail })
    }
}
