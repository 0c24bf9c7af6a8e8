//! The mixed generalized gamma CRM.
//!
//! Every quantity is a mean over the index s of that of a generalized gamma process. This file has the
//! type, and passes each method to a file of its own:
//!
//! | Quantity | File |
//! |---|---|
//! | ρ; ψ; one κ | `intensity`; `exponent`; `moments` |
//! | κ for all degrees of a graph | `moment_batch`, with `gamma_ratios` and `octaves` |
//! | The three basic draws | `first_hits`, `weights`, `total_mass` |
//! | The paper's size-biased series | `series` |

mod exponent;
mod first_hits;
mod gamma_ratios;
mod intensity;
mod moment_batch;
mod moments;
mod octaves;
mod series;
mod total_mass;
mod weights;

pub use series::{IndexedAtom, IndexedSeries};
pub use total_mass::RiemannMass;

use crm_core::{
    Atom, Complex64, DegreeClass, Domain, Error, Family, GammaForm, GammaMixture, Laplace,
    Parameter, Sampling,
    log_scale::ln_add_exp,
    validate::{non_negative, one_each, positive},
};
use crm_numerics::Scalar;
use rand::Rng;

/// The mixed generalized gamma (mGG) CRM, and the mixed stable CRM that it tilts and scales.
///
/// # Formula
/// With s uniform on (τ, α) and z = β + ct:
///
/// - ρ(w) = η · mean of s cˢ w^{−1−s} e^{−βw/c} / Γ(1 − s)
/// - ψ(t) = η · mean of (zˢ − βˢ)
/// - κ(m, t) = η (c/z)ᵐ · mean of s zˢ Γ(m − s)/Γ(1 − s)
///
/// | Parameter | Range | Role |
/// |---|---|---|
/// | α | (0, 1] | The index of variation; 1 is rapid variation |
/// | τ | [0, α) | The power-law exponent of large weights |
/// | β | ≥ 0 | The exponential tilt; at 0 the mean is infinite |
/// | c | > 0 | The scale of the weights |
/// | η | > 0 | The rate of the atoms |
///
/// # Accuracy
/// ψ has relative error below 1e-12, and ln ρ and ln κ have error below 1e-12 · max(1, |value|).
/// Atoms and weights are drawn exactly. The total mass is a sum of exact tilted stable variates at
/// Gauss–Legendre nodes in s, whose Laplace exponent is ψ to 1e-12.
///
/// ```
/// use crm_mgg::{Mgg, prelude::*};
///
/// let crm = Mgg::rapid(1.0, 2.0, 130.0)?;
/// assert!((crm.mean() - 130.0).abs() < 1e-10);
/// assert!((crm.psi(1.0) - 130.0 * (2.0 / 3_f64.ln() - 1.0)).abs() < 1e-10);
/// # Ok::<(), crm_mgg::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mgg {
    alpha: f64,
    tau: f64,
    beta: f64,
    c: f64,
    eta: f64,
}

impl Mgg {
    /// The mGG CRM with all five parameters.
    ///
    /// # Errors
    /// Unless 0 ≤ τ < α ≤ 1, β ≥ 0, c > 0 and η > 0, all finite.
    pub fn new(alpha: f64, tau: f64, beta: f64, c: f64, eta: f64) -> Result<Self, Error> {
        Ok(Self {
            alpha: Error::require(
                "alpha",
                alpha,
                alpha > 0.0 && alpha <= 1.0,
                "above 0 and at most 1",
            )?,
            tau: Error::require(
                "tau",
                tau,
                (0.0..alpha).contains(&tau),
                "at least 0 and below alpha",
            )?,
            beta: non_negative("beta", beta)?,
            c: positive("c", c)?,
            eta: positive("eta", eta)?,
        })
    }

    /// The rapidly varying mGG, with α = 1 and τ = 0: the model of extremely sparse graphs.
    ///
    /// # Errors
    /// Unless β ≥ 0, c > 0 and η > 0, all finite.
    pub fn rapid(beta: f64, c: f64, eta: f64) -> Result<Self, Error> {
        Self::new(1.0, 0.0, beta, c, eta)
    }

    /// The mixed stable CRM, with β = 0 and c = η = 1, so that ψ(t) = (t^α − t^τ)/((α − τ) ln t).
    ///
    /// # Errors
    /// Unless 0 ≤ τ < α ≤ 1.
    pub fn mixed_stable(alpha: f64, tau: f64) -> Result<Self, Error> {
        Self::new(alpha, tau, 0.0, 1.0, 1.0)
    }

    /// The index of variation α.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The exponent τ of large weights.
    pub fn tau(&self) -> f64 {
        self.tau
    }

    /// The tilt β.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    /// The scale c.
    pub fn c(&self) -> f64 {
        self.c
    }

    /// The rate η.
    pub fn eta(&self) -> f64 {
        self.eta
    }

    fn interval(&self) -> [f64; 2] {
        [self.tau, self.alpha]
    }

    /// ln(β + ct), even where the sum over- or underflows.
    fn ln_z<S: Scalar>(&self, t: S) -> S {
        let z = t * self.c + self.beta;
        if (1e-300..1e300).contains(&z.l1_norm()) {
            return z.ln();
        }
        let ln_ct = t.ln() + self.c.ln();
        match ln_add_exp(self.beta.ln(), ln_ct.re()) {
            f64::NEG_INFINITY => f64::NEG_INFINITY.into(),
            size => ((ln_ct - size).exp() + (self.beta.ln() - size).exp()).ln() + size,
        }
    }
}

impl Laplace for Mgg {
    fn psi(&self, t: f64) -> f64 {
        self.increment(0.0, t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.increment(0.0, t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        non_negative("z", z).map_or(f64::NAN, |z| moments::ln_kappa(self, m, z))
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        moment_batch::add_ln_kappas(self, classes, start, step, out);
    }
}

impl Sampling for Mgg {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        first_hits::draw(self, rate, from, to, rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        weights::draw(self, classes, tilt, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        total_mass::draw(self, rate, tilt, rng)
    }
}

impl GammaMixture for Mgg {
    fn gamma_form(&self) -> GammaForm {
        GammaForm::Mixed {
            interval: self.interval(),
            c: self.c,
            decay: self.beta / self.c,
            eta: self.eta,
        }
    }
}

/// The mGG as a [`Family`], with parameters `alpha`, `tau`, `beta`, `c` and `eta`.
///
/// `alpha` is held at 1 and `tau` at 0 unless they are given other values or priors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct MggFamily;

impl Family for MggFamily {
    type Crm = Mgg;

    fn parameters(&self) -> &[Parameter] {
        const PARAMETERS: [Parameter; 5] = [
            Parameter::new("alpha", Domain::Unit).fixed_at(1.0),
            Parameter::new("tau", Domain::Unit).fixed_at(0.0),
            Parameter::new("beta", Domain::Positive),
            Parameter::new("c", Domain::Positive).scale(),
            Parameter::new("eta", Domain::Rate),
        ];
        &PARAMETERS
    }

    fn build(&self, values: &[f64]) -> Result<Mgg, Error> {
        let [alpha, tau, beta, c, eta] = one_each(values)?;
        Mgg::new(alpha, tau, beta, c, eta)
    }
}
