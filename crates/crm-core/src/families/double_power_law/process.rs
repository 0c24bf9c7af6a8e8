use super::{
    hubs::add_hubs,
    mixing::{Mixing, Variant},
    recurrence::add_close_degrees,
    unscaled::Unscaled,
};
use crate::{
    Asymptote, Complex64, DegreeClass, Error, Intensity, Laplace, Sampling,
    numeric::{self, Part},
    validate::{check_classes, non_negative, positive},
    variate::LnGamma,
};
use crm_numerics::special::{ln_gamma, ln_gamma_ratio};
use rand::{Rng, RngExt};

/// A κ that cancels by more than this at a complex point is taken from the mixture, where it does not.
const LEAST_RATIO: f64 = 1e-2;

/// Either process. Its interpolant answers nearly every question, and the mixture the rest.
#[derive(Clone)]
pub(super) struct Process {
    /// σ, τ, c and η.
    pub parameters: [f64; 4],
    unscaled: Unscaled,
    /// ln of η times the total mixing weight.
    ln_rate: f64,
    /// The same over Γ(1 − σ), which multiplies the unscaled intensity.
    ln_factor: f64,
}

impl std::fmt::Debug for Process {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [sigma, tau, c, eta] = self.parameters;
        write!(f, "sigma: {sigma:?}, tau: {tau:?}, c: {c:?}, eta: {eta:?}")
    }
}

impl PartialEq for Process {
    fn eq(&self, other: &Self) -> bool {
        self.parameters == other.parameters
    }
}

impl Process {
    pub(super) fn new(variant: Variant, parameters: [f64; 4]) -> Result<Self, Error> {
        let [sigma, tau, c, eta] = parameters;
        Error::require("sigma", sigma, (0.0..1.0).contains(&sigma), "at least 0 and below 1")?;
        Error::require("tau", tau, tau > sigma && tau <= 1e20, "above sigma and at most 1e20")?;
        let mixing = Mixing { variant, delta: tau - sigma, ln_c: positive("c", c)?.ln() };
        let ln_rate = positive("eta", eta)?.ln() + mixing.ln_total(mixing.delta);
        let ln_factor = ln_rate - ln_gamma(1.0 - sigma);
        Ok(Self { parameters, unscaled: Unscaled::new(sigma, mixing)?, ln_rate, ln_factor })
    }

    fn sigma(&self) -> f64 {
        self.parameters[0]
    }

    pub(super) fn rho_at_zero(&self) -> Asymptote {
        Asymptote::new(self.ln_factor.exp(), -1.0 - self.sigma(), 0.0)
    }

    pub(super) fn rho_at_infinity(&self) -> Asymptote {
        Asymptote::new(self.ln_upper_level().exp(), -1.0 - self.parameters[1], 0.0)
    }

    fn ln_upper_level(&self) -> f64 {
        let [sigma, tau, _, eta] = self.parameters;
        eta.ln() + ln_gamma(tau - sigma) - ln_gamma(1.0 - sigma)
    }

    /// ln κ(m, z) for m ≥ 1, from the mixture.
    fn ln_mixed_kappa(&self, m: u32, z: Complex64) -> Result<Complex64, Error> {
        let ([sigma, tau, _, eta], mixing, m) =
            (self.parameters, &self.unscaled.mixing, f64::from(m));
        let ln_mean = if z != Complex64::ZERO {
            mixing.ln_inverse_moment(m - sigma, z)? + self.ln_rate
        } else if m < tau {
            (eta.ln() + mixing.ln_total(tau - m)).into()
        } else {
            f64::INFINITY.into()
        };
        Ok(ln_mean + ln_gamma_ratio(1.0 - sigma, m - 1.0))
    }
}

impl Intensity for Process {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.ln_factor + self.unscaled.ln_rho_at_ln(ln_w)
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        let unscaled = Part::interpolated(&self.unscaled, &self.unscaled.interpolant);
        vec![Part { ln_rate: self.ln_factor, ..unscaled }]
    }
}

impl Laplace for Process {
    fn psi(&self, t: f64) -> f64 {
        self.psi_complex(t.into()).re
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        if !(t.re >= 0.0 && t.is_finite()) {
            return f64::NAN.into();
        }
        if t == Complex64::ZERO {
            return t;
        }
        let ln_psi = match self.unscaled.interpolant.psi(t).filter(|psi| psi.re.is_normal()) {
            Some(psi) => Ok(psi.ln() + self.ln_factor),
            None => {
                self.unscaled.mixing.ln_increment(self.sigma(), t).map(|mean| mean + self.ln_rate)
            }
        };
        ln_psi.map_or(f64::NAN.into(), |ln_psi| {
            if t.im == 0.0 { ln_psi.re.exp().into() } else { ln_psi.exp() }
        })
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        match (non_negative("z", z), self.unscaled.interpolant.ln_kappa(m, z)) {
            (Err(_), _) => f64::NAN,
            _ if m == 0 => f64::INFINITY,
            (_, Some(ln_kappa)) => self.ln_factor + ln_kappa,
            _ => self.ln_mixed_kappa(m, z.into()).map_or(f64::NAN, |ln_kappa| ln_kappa.re),
        }
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        let (close, classes) = add_close_degrees(&self.unscaled, classes, start, step, out);
        let law = (&self.unscaled.mixing, self.parameters[1], self.ln_upper_level());
        let classes = &add_hubs(law, classes, start, step, out);
        let mixed = |class: DegreeClass, start: Complex64, out: &mut [Complex64]| {
            positive("degree", class.degree.into())?;
            non_negative("z", start.re)?;
            for (k, total) in out.iter_mut().enumerate() {
                let ln_kappa =
                    self.ln_mixed_kappa(class.degree, start + Complex64::I * k as f64 * step)?;
                *total += f64::from(class.count) * (ln_kappa - self.ln_factor);
            }
            Ok(())
        };
        let added = self.unscaled.interpolant.add_ln_kappas(
            classes,
            (start, step),
            LEAST_RATIO,
            out,
            mixed,
        );
        let atoms = DegreeClass::total_count(close) + DegreeClass::total_count(classes);
        let shift = added.map_or(f64::NAN, |()| atoms * self.ln_factor);
        out.iter_mut().for_each(|total| *total += shift);
    }
}

impl Sampling for Process {
    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_classes(classes, tilt, out)?;
        // Given y, a weight is Gamma(m − σ)/(y + tilt).
        self.unscaled.interpolant.draw_ln_weights(classes, tilt, rng, out, |degree, rng, out| {
            let power = f64::from(degree) - self.sigma();
            self.unscaled.mixing.draw_ln_decays(power, tilt, rng, out)?;
            let gamma = LnGamma::new(power)?;
            out.iter_mut().for_each(|slot| *slot = rng.sample(gamma) - *slot);
            Ok(())
        })
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        match positive("rate", rate)? * self.ln_factor.exp() {
            whole if whole.is_normal() => numeric::draw_ln_mass(&self.unscaled, whole, tilt, rng),
            _ => numeric::draw_ln_mass(self, rate, tilt, rng),
        }
    }
}
