use super::{ladder::Ladder, moments::Moments};
use crate::{
    Asymptote, Atom, Complex64, Crm, DegreeClass, Error, GeneralizedGamma, Intensity, Laplace,
    RegularVariation, Sampling, Superposition, combinator::Scaled, traits::forward,
};
use rand::Rng;

/// The largest logarithm of a number of atoms.
const LN_MOST: f64 = 100.0;
/// A part with fewer atoms than this has this many, which no sample can tell from none.
const LEAST: f64 = 1e-290;

/// A CRM of almost any shape: a ladder of gamma bumps, above a part that makes the leaves.
///
/// # Formula
/// With x = w · exposure, an expected degree, the intensity in x is
///
/// g x^{−1−σ} e^{−x/μ₁} / Γ(1 − σ) + Σₖ hₖ e^{θₖ} GammaDensity(x; shape aₖ, mean μₖ).
///
/// The rungs μₖ are the [`Ladder`]'s, hₖ is the gap in ln x around μₖ, and aₖ = (0.72 hₖ)⁻². So e^{θₖ}
/// is about the number of atoms per unit of ln w at rung k. The first part has infinitely many
/// atoms, of which `leaves` = g (1 + 1/μ₁)^{σ−1} are seen exactly once at the ladder's exposure.
///
/// Every part is a generalized gamma process, so ψ and κ are closed forms and the samplers are exact.
///
/// ```
/// use crm_core::{Flexible, Ladder, prelude::*};
///
/// let ladder = Ladder::new(1.0, [1.0, 2.0, 4.0])?;
/// let crm = Flexible::new(&ladder, 0.5, 0.0, &[0.0; 3])?;
/// assert!((crm.mean() - (2_f64.sqrt() + 7.0 * 2_f64.ln())).abs() < 1e-12);
/// # Ok::<(), crm_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Flexible {
    pub(super) sum: Superposition<Scaled<GeneralizedGamma>>,
    moments: Moments,
    ladder: Ladder,
    /// σ, `ln_leaves`, and each θ.
    values: Vec<f64>,
}

impl Flexible {
    /// The member with index σ, e^`ln_leaves` leaves from below the ladder, and one θ for each rung.
    ///
    /// # Errors
    /// σ is not in (0, 1); there is not one θ for each rung; or a θ or `ln_leaves` is above 100 or
    /// not finite.
    pub fn new(ladder: &Ladder, sigma: f64, ln_leaves: f64, theta: &[f64]) -> Result<Self, Error> {
        Error::require("sigma", sigma, sigma > 0.0 && sigma < 1.0, "strictly between 0 and 1")?;
        let one_each = theta.len() == ladder.rungs().len();
        Error::require("theta.len()", theta.len() as f64, one_each, "the number of rungs")?;
        let count = |name, ln_count: f64| {
            Ok(Error::require(name, ln_count, ln_count <= LN_MOST, "at most 100")?.exp().max(LEAST))
        };
        // Each part as (σ, τ, η), with η that of the process before it is scaled by 1/τ.
        let first = ladder.rungs()[0];
        let eta = count("ln_leaves", ln_leaves)? * (1.0 + first).powf(1.0 - sigma) / first;
        let mut parts = vec![(sigma, ladder.cut_off(), eta)];
        for (((shape, rate), width), &theta) in ladder.gammas().zip(ladder.widths()).zip(theta) {
            parts.push((-shape, rate, shape * width * count("theta", theta)?));
        }
        let scaled = |&(sigma, tau, eta): &(f64, f64, f64)| {
            GeneralizedGamma::new(sigma, 1.0, eta)?.scale(tau.recip())
        };
        let sum = Superposition::new(parts.iter().map(scaled).collect::<Result<Vec<_>, _>>()?)?;
        let values = [&[sigma, ln_leaves], theta].concat();
        Ok(Self { sum, moments: Moments::new(&parts), ladder: ladder.clone(), values })
    }

    /// Its ladder.
    pub fn ladder(&self) -> &Ladder {
        &self.ladder
    }

    /// Its values as a member of the [`FlexibleFamily`](crate::FlexibleFamily): σ, `ln_leaves`, and
    /// each θ.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

impl Intensity for Flexible {
    forward!(Intensity, self => self.sum);
}

impl Laplace for Flexible {
    fn psi(&self, t: f64) -> f64 {
        self.sum.psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.sum.psi_complex(t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        self.sum.ln_kappa(m, z)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.moments.add_ln_kappas(classes, start, step, out);
    }
}

impl Sampling for Flexible {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        self.sum.draw_first_hits(rate, from, to, rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.moments.draw_ln_weights(classes, tilt, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        self.sum.draw_ln_mass(rate, tilt, rng)
    }
}

impl RegularVariation for Flexible {
    fn rho_at_zero(&self) -> Asymptote {
        self.sum.rho_at_zero()
    }

    fn rho_at_infinity(&self) -> Option<Asymptote> {
        self.sum.rho_at_infinity()
    }
}
