use crate::{
    Asymptote, Atom, Complex64, DegreeClass, Domain, Error, Family, GammaForm, GammaMixture,
    Intensity, Landmarks, Laplace, Parameter, RegularVariation, Sampling,
    numeric::Part,
    validate::{check_classes, check_window, non_negative, one_each, positive},
    variate::{LnGamma, Poisson, TiltedStable},
};
use crm_numerics::{
    Scalar, simd,
    special::{ln_gamma, ln_gamma_ratio, stirling_remainder},
};
use rand::{
    Rng, RngExt,
    distr::{Distribution, Open01},
};

/// The generalized gamma process, with the gamma and stable processes as special cases.
///
/// # Formula
/// In Caron and Fox's parameters, ρ(w) = η w^{−1−σ} e^{−τw} / Γ(1 − σ), so that
/// ψ(t) = η ((τ + t)^σ − τ^σ)/σ and κ(m, z) = η Γ(m − σ) (τ + z)^{σ−m} / Γ(1 − σ).
///
/// | σ | Process |
/// |---|---|
/// | (0, 1) | Tilted stable; stable if τ = 0 |
/// | 0 | Gamma, with ψ(t) = η ln(1 + t/τ) |
/// | below 0 | Finitely many atoms, η τ^σ/(−σ) on average, with Gamma(−σ, rate τ) weights |
///
/// Kilian, Guedj and Caron write ρ(w) = r α w^{−1−α} e^{−βw} / Γ(1 − α), with r = 1. That is
/// σ = α, τ = β and η = rα: see [`from_tilted_stable`](Self::from_tilted_stable).
///
/// All but the tail intensity is in closed form, and every sampler is exact.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GeneralizedGamma {
    sigma: f64,
    tau: f64,
    eta: f64,
    ln_factor: f64,
}

impl GeneralizedGamma {
    /// The process with index σ, decay τ and rate η.
    ///
    /// # Errors
    /// Unless −1e11 ≤ σ < 1, τ ≥ 0 and η > 0, all finite, with τ > 0 if σ ≤ 0.
    pub fn new(sigma: f64, tau: f64, eta: f64) -> Result<Self, Error> {
        Error::require(
            "sigma",
            sigma,
            (-1e11..1.0).contains(&sigma),
            "below 1 and at least -1e11",
        )?;
        non_negative("tau", tau)?;
        Error::require("tau", tau, sigma > 0.0 || tau > 0.0, "positive when sigma ≤ 0")?;
        Ok(Self { sigma, tau, eta, ln_factor: positive("eta", eta)?.ln() - ln_gamma(1.0 - sigma) })
    }

    /// The gamma process, ρ(w) = η e^{−τw}/w. Normalised, it is the Dirichlet process with
    /// concentration η.
    ///
    /// # Errors
    /// τ or η is not positive and finite.
    pub fn gamma(tau: f64, eta: f64) -> Result<Self, Error> {
        Self::new(0.0, tau, eta)
    }

    /// The stable process with ψ(t) = t^α.
    ///
    /// # Errors
    /// α is not in (0, 1).
    pub fn stable(alpha: f64) -> Result<Self, Error> {
        Self::from_tilted_stable(alpha, 0.0, 1.0)
    }

    /// The process with ψ(t) = rate · ((β + t)^α − β^α).
    ///
    /// # Errors
    /// Unless 0 < α < 1, β ≥ 0 and rate > 0, all finite.
    pub fn from_tilted_stable(alpha: f64, beta: f64, rate: f64) -> Result<Self, Error> {
        Error::require("alpha", alpha, alpha > 0.0 && alpha < 1.0, "strictly between 0 and 1")?;
        Self::new(alpha, non_negative("beta", beta)?, alpha * positive("rate", rate)?)
    }

    /// The (α, β, rate) of [`from_tilted_stable`](Self::from_tilted_stable); `None` if σ ≤ 0.
    pub fn to_tilted_stable(&self) -> Option<(f64, f64, f64)> {
        (self.sigma > 0.0).then(|| (self.sigma, self.tau, self.eta / self.sigma))
    }

    /// The index σ.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The decay τ.
    pub fn tau(&self) -> f64 {
        self.tau
    }

    /// The rate η.
    pub fn eta(&self) -> f64 {
        self.eta
    }

    /// η ((z + t)^σ − z^σ)/σ, with the larger power factored out.
    fn increment<S: Scalar>(&self, z: f64, t: S) -> S {
        if !(t.re() >= 0.0 && t.is_finite()) {
            return f64::NAN.into();
        }
        if t.is_zero() {
            return t;
        }
        if z == 0.0 {
            return (t.ln() * self.sigma).exp() * (self.eta / self.sigma);
        }
        let growth = ln_growth(z, t);
        let ln_larger = if self.sigma > 0.0 { growth + z.ln() } else { z.ln().into() };
        (ln_larger * self.sigma + self.eta.ln()).exp()
            * growth
            * (growth * -self.sigma.abs()).exprel()
    }

    /// ln(η Γ(m − σ)/Γ(1 − σ)) for m > σ.
    fn ln_moment_factor(&self, m: u32) -> f64 {
        self.eta.ln()
            + if m == 0 {
                -(-self.sigma).ln()
            } else {
                ln_gamma_ratio(1.0 - self.sigma, f64::from(m - 1))
            }
    }
}

/// ln(1 + t/z), even where the ratio overflows.
fn ln_growth<S: Scalar>(z: f64, t: S) -> S {
    if (t / z).is_finite() { (t / z).ln1p() } else { t.ln() - z.ln() }
}

impl Intensity for GeneralizedGamma {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        let (shape, ln_tau) = (-self.sigma, self.tau.ln());
        if shape < 100.0 || !ln_w.is_finite() {
            return self.ln_factor - (1.0 + self.sigma) * ln_w - (ln_w + ln_tau).exp();
        }
        // A narrow gamma density, taken about its mode so that its large terms do not cancel.
        let offset = ln_w + (ln_tau - shape.ln());
        let ln_atoms = self.eta.ln() - shape.ln() - shape * ln_tau;
        let ln_peak = 0.5 * (shape / std::f64::consts::TAU).ln() - stirling_remainder(shape);
        ln_atoms + ln_peak + shape * (offset - offset.exp_m1()) - ln_w
    }

    fn landmarks(&self) -> Landmarks {
        Landmarks::new().modes(
            Some(-self.sigma / self.tau).filter(|mode| self.sigma < -1.0 && mode.is_normal()),
        )
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::smooth(self, None)]
    }
}

impl Laplace for GeneralizedGamma {
    fn psi(&self, t: f64) -> f64 {
        self.increment(self.tau, t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.increment(self.tau, t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        let shape = f64::from(m) - self.sigma;
        match non_negative("z", z) {
            Err(_) => f64::NAN,
            Ok(_) if shape <= 0.0 => f64::INFINITY,
            Ok(z) => self.ln_moment_factor(m) - shape * (self.tau + z).ln(),
        }
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        let (mut constant, mut shape) = (0.0, 0.0);
        for class in classes {
            constant += f64::from(class.count) * self.ln_moment_factor(class.degree);
            shape += f64::from(class.count) * (f64::from(class.degree) - self.sigma);
        }
        for (k, total) in out.iter_mut().enumerate() {
            *total += constant - shape * (start + Complex64::new(self.tau, k as f64 * step)).ln();
        }
    }
}

impl Sampling for GeneralizedGamma {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        check_window(rate, from, to)?;
        let (low, high) = (self.tau + from, self.tau + to);
        let growth = ln_growth(low, to - from);
        let (gamma, fall) =
            (LnGamma::new(1.0 - self.sigma)?, (-self.sigma.abs() * growth).exp_m1());
        for _ in 0..Atom::draw_count(rate * self.increment(low, to - from), rng)? {
            // With z = τ + T, z^σ is uniform. This is |ln z| from the end where z^σ is larger.
            let uniform: f64 = rng.sample(Open01);
            let depth = if fall == 0.0 {
                uniform * growth
            } else {
                -(uniform * fall).ln_1p() / self.sigma.abs()
            };
            let (ln_z, time) = if self.sigma <= 0.0 {
                (low.ln() + depth, from - (low.ln() + depth).exp() * (-depth).exp_m1())
            } else if depth < 0.7 {
                (high.ln() - depth, to + high * (-depth).exp_m1())
            } else {
                (high.ln() - depth, high * (-depth).exp() - self.tau)
            };
            out.push(Atom { ln_weight: gamma.sample(rng) - ln_z, time: time.clamp(from, to) });
        }
        Ok(())
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_classes(classes, tilt, out)?;
        let shift = -positive("tau + tilt", self.tau + tilt)?.ln();
        let mut slots = out.iter_mut();
        for class in classes {
            slots
                .by_ref()
                .take(class.count as usize)
                .for_each(|slot| *slot = f64::from(class.degree) - self.sigma);
        }
        simd::shapes_to_ln_gammas(out, shift, &mut simd::Lanes::new(rng));
        Ok(())
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        let ln_z = (self.tau + non_negative("tilt", tilt)?).ln();
        let ln_rate = (positive("rate", rate)? * self.eta).ln() - self.sigma.abs().ln();
        if self.sigma > 1e-100 {
            return Ok(TiltedStable::from_ln(self.sigma, ln_z, ln_rate)?.sample_ln(rng));
        }
        // Past 1e15 atoms the count's own spread is matched by a gamma law's, to 1e-15.
        let atoms = (ln_rate + self.sigma * ln_z).exp();
        let (shape, ln_scale) = if self.sigma > -1e-100 {
            (rate * self.eta, 0.0)
        } else if atoms > 1e15 {
            (atoms * -self.sigma / (1.0 - self.sigma), (-self.sigma).ln_1p())
        } else {
            (Poisson::new(atoms)?.sample(rng) as f64 * -self.sigma, 0.0)
        };
        Ok(if shape == 0.0 {
            f64::NEG_INFINITY
        } else {
            LnGamma::new(shape)?.sample(rng) + ln_scale - ln_z
        })
    }
}

impl RegularVariation for GeneralizedGamma {
    fn rho_at_zero(&self) -> Asymptote {
        Asymptote::new(self.ln_factor.exp(), -1.0 - self.sigma, 0.0)
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        Some(Asymptote { decay: self.tau, ..self.rho_at_zero() })
    }
}

impl GammaMixture for GeneralizedGamma {
    fn gamma_form(&self) -> GammaForm {
        GammaForm::Single { sigma: self.sigma, decay: self.tau, eta: self.eta }
    }
}

/// Caron and Fox's model as a [`Family`], with parameters `sigma`, `tau` and `eta`. Its graphs are
/// sparse if σ ≥ 0 and dense otherwise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct GeneralizedGammaFamily;

impl Family for GeneralizedGammaFamily {
    type Crm = GeneralizedGamma;

    fn parameters(&self) -> &[Parameter] {
        const {
            &[
                Parameter::new("sigma", Domain::BelowOne),
                Parameter::new("tau", Domain::Positive).scale(),
                Parameter::new("eta", Domain::Rate),
            ]
        }
    }

    fn build(&self, values: &[f64]) -> Result<GeneralizedGamma, Error> {
        let [sigma, tau, eta] = one_each(values)?;
        GeneralizedGamma::new(sigma, tau, eta)
    }
}
