//! The likelihood of a degree histogram with every weight integrated out.

use crm_core::{Complex64, DegreeClass, Error, Laplace, validate::positive};
use std::f64::consts::{PI, TAU};

/// Both errors of the trapezoid rule are kept below e^{−DEPTH} of the integrand's peak.
const DEPTH: f64 = 27.0;
const MAX_POINTS: usize = 160;
/// An integral this far below the peak has lost too many digits to cancellation.
const LEAST_INTEGRAL: f64 = 1e-6;
/// Terms above this are rounded too coarsely to integrate.
const LARGEST_TERMS: f64 = 1e12;

/// The log likelihood of a multigraph's degrees under a CRM, with all weights integrated out.
///
/// # Formula
/// With nₘ nodes of degree m (a loop counts twice), for any u₀ > 0 and u = u₀ + iy,
///
/// L = 1/(2√π) ∫ exp(u²/4 − ψ(u)) Π κ(m, u)^{nₘ} dy.
///
/// This is the probability of the multigraph up to a factor that does not depend on the CRM. For D
/// edges, L ≤ (D/e)ᴰ. It is not the probability of a partition, which
/// [`Spectrum::ln_eppf`](crate::Spectrum::ln_eppf) gives.
///
/// # Accuracy
/// u₀ is put at the saddle, and the trapezoid rule's step comes from a Chernoff bound on its error.
/// ln L is typically right to 1e-10, plus the rounding of its terms, and to 1e-5 at worst. If
/// the terms are above 1e12, rounding hides the integrand's shape, and ln L is right to about 1e-11
/// of them.
///
/// ```
/// use crm_mgg::{DegreeClass, Mgg};
///
/// // The chance that the multigraph is a single edge between two nodes.
/// let classes = [DegreeClass { degree: 1, count: 2 }];
/// let chance = graphex_mcmc::ln_likelihood(&Mgg::rapid(1.0, 1.0, 2.0)?, &classes)?.exp();
/// assert!((chance - 0.23862).abs() < 5e-6);
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
///
/// # Errors
/// A degree is 0, the CRM fails, or the integral cannot be taken to that accuracy.
pub fn ln_likelihood<C: Laplace>(crm: &C, classes: &[DegreeClass]) -> Result<f64, crate::Error> {
    for class in classes {
        positive("degree", class.degree.into())?;
    }
    let hint = (2.0 * DegreeClass::total_degree(classes)).sqrt();
    let marginal = integrate(crm, classes, hint, f64::NEG_INFINITY)?;
    Ok(marginal.map_or(f64::NEG_INFINITY, |marginal| marginal.ln_likelihood))
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Marginal {
    pub ln_likelihood: f64,
    pub saddle: f64,
    /// F″ there, roughly.
    pub curvature: f64,
}

/// −ψ(u) + Σ nₘ ln κ(m, u), and the size of its terms.
fn tilted_terms<C: Laplace>(crm: &C, classes: &[DegreeClass], u: f64) -> (f64, f64) {
    let (mut total, psi) = ([Complex64::ZERO], crm.psi(u));
    crm.add_ln_kappas(classes, u.into(), 0.0, &mut total);
    (total[0].re - psi, total[0].re.abs() + psi)
}

/// −ψ(u) + Σ nₘ ln κ(m, u).
pub(crate) fn ln_tilted<C: Laplace>(crm: &C, classes: &[DegreeClass], u: f64) -> f64 {
    tilted_terms(crm, classes, u).0
}

/// The log of u^N e^{−ψ(u)} Π κ(m, u)^{nₘ} for N items: a partition's integrand over ln u.
pub(crate) fn ln_poissonised<C: Laplace>(
    crm: &C,
    classes: &[DegreeClass],
    u: f64,
) -> Result<f64, Error> {
    let value = DegreeClass::total_degree(classes) * u.ln() + ln_tilted(crm, classes, u);
    if value < f64::INFINITY {
        return Ok(value);
    }
    crm.try_psi(u)?;
    Err(Error::NotConverged { what: "the likelihood of the partition" })
}

/// ln L with its saddle, searched from `hint`; `None` as soon as ln L is known not to exceed `floor`.
pub(crate) fn integrate<C: Laplace>(
    crm: &C,
    classes: &[DegreeClass],
    hint: f64,
    floor: f64,
) -> Result<Option<Marginal>, Error> {
    let failure = Err(Error::NotConverged { what: "the integral of the graph's likelihood" });
    let real = |u: f64| 0.25 * u * u + ln_tilted(crm, classes, u);
    // The log integrand F is convex on the real line, and F″ ≥ ½. Left of u = 1 it can fall by no
    // more than ¼, so the search stops there.
    let (mut u, mut bracket) = (hint.max(1.0), [1.0, f64::INFINITY]);
    for _ in 0..100 {
        // L is e^{F(u)} times the chance that a proposal of the weights is accepted.
        let (tilted, size) = tilted_terms(crm, classes, u);
        let (peak, coarseness) = (0.25 * u * u + tilted, (0.25 * u * u + size) / LARGEST_TERMS);
        if peak <= floor {
            return Ok(None);
        }
        let reach = (0.5 * u).min(7.0 * coarseness.max(1.0).sqrt());
        let rises = [real(u - reach) - peak, real(u + reach) - peak];
        if !(rises[0] + rises[1]).is_finite() {
            return failure;
        }
        let curvature = ((rises[0] + rises[1]) / (reach * reach)).max(0.5);
        let step = (rises[0] - rises[1]) / (2.0 * reach * curvature);
        let newton = (u + step).clamp(0.25 * u, 4.0 * u).max(1.0);
        let gain = (newton - u).powi(2) * curvature;
        let marginal =
            |ln_likelihood| Ok(Some(Marginal { ln_likelihood, saddle: newton, curvature }));
        if coarseness > 1.0 {
            // Laplace's approximation is as good as the terms allow. As F is convex, values that
            // rounding cannot tell apart over the reach have little below them.
            if gain < coarseness || rises[0].abs().max(rises[1].abs()) < 0.01 * coarseness {
                return marginal(peak - 0.5 * (2.0 * curvature).ln());
            }
        } else if gain < 0.5 {
            // A step h adds the same chance with the mass shifted by ±2π/h, which Chernoff bounds.
            let spacing = TAU * reach / (rises[0].max(rises[1]) + DEPTH);
            return match chance(crm, classes, u, spacing) {
                Some(chance) if (LEAST_INTEGRAL..1.01).contains(&chance) => {
                    marginal(peak + chance.min(1.0).ln())
                }
                Some(chance) if chance < LEAST_INTEGRAL && peak + LEAST_INTEGRAL.ln() <= floor => {
                    Ok(None)
                }
                _ => failure,
            };
        }
        bracket[usize::from(step < 0.0)] = u;
        u = if (newton > bracket[0] || newton == 1.0) && newton < bracket[1] {
            newton
        } else {
            (bracket[0] * bracket[1]).sqrt()
        };
    }
    failure
}

/// L e^{−F(u)} by the trapezoid rule. The integrand is at most e^{−y²/4}, which sets the range.
fn chance<C: Laplace>(crm: &C, classes: &[DegreeClass], u: f64, spacing: f64) -> Option<f64> {
    let mut buffer = [Complex64::ZERO; MAX_POINTS];
    let terms = buffer.get_mut(..=(2.0 * DEPTH.sqrt() / spacing) as usize)?;
    for (k, term) in terms.iter_mut().enumerate() {
        let point = Complex64::new(u, k as f64 * spacing);
        *term = 0.25 * point * point - crm.psi_complex(point);
    }
    crm.add_ln_kappas(classes, u.into(), spacing, terms);
    let sum: f64 = terms.iter().map(|term| (term - terms[0].re).exp().re).sum();
    Some(spacing * (sum - 0.5) / PI.sqrt())
}
