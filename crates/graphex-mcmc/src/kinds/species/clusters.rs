//! The prior mean of the number of clusters, Kₙ.
//!
//! Let each atom be hit at the rate of its weight. New atoms are then hit at the rate ψ′(t), and one
//! that is first hit at t is among the first n items if there were fewer than n hits before. The number
//! of hits by t has the generating function e^{−ψ(t(1 − z))}. So
//!
//! Σ E Kₙ zⁿ⁻¹ = J(1 − z)/(1 − z), where J(s) = ∫ ψ′(t) e^{−ψ(st)} dt.
//!
//! J is analytic off the negative axis, so Cauchy's integral for a coefficient can be moved to the
//! two rays s = e^{y ± 2πi/3}:
//!
//! E Kₙ = J(1/n) + Im ∫ J(s) k(s) dy/π, with the kernel k(s) = (1 − s)⁻ⁿ − 1/(1 − ns).
//!
//! In J itself, t is turned to the angle −π/3, so that st is at π/3. All that is needed of the CRM is
//! then ψ and ψ′ on one ray, where both are smooth whatever the law of the total mass. Both integrals
//! are taken by the trapezoid rule on one grid in ln |t|.

use super::spectrum::Spectrum;
use crate::Error;
use crm_core::{Complex64, Crm, DegreeClass, Laplace, validate::at_most};
use crm_numerics::{Scalar, quadrature::gauss_legendre};
use std::f64::consts::{FRAC_PI_3, PI};

/// The longest step of the grid. The integrands are analytic within π/6 of it, so the rule is right to
/// about e^{−2π (π/6)/step}, which is 1e-10.
const MAX_STEP: f64 = 0.14;
/// The kernel is left out where |ln(n |s|)| is above this.
const KERNEL_REACH: f64 = 23.0;
/// The grid stops at this |ln t|, which leaves room for the kernel within the range of `f64`.
const EDGE: f64 = 650.0;

const OUT_OF_RANGE: crm_core::Error = crm_core::Error::NotConverged {
    what: "the mean number of clusters, which depends on weights past the range of f64,",
};

/// The prior mean of the number of clusters, or species, among `items` draws from the normalised CRM.
///
/// # Formula
/// Item n arrives at the time T = Gamma(n)/W, for the total mass W, and E Kₙ = E ψ(T). A CRM with
/// finitely many atoms is conditioned on having one. The mean is taken by a contour integral, to about
/// 1e-7, from ψ and κ at some hundreds of points and never more than 15,000.
///
/// ```
/// // The Dirichlet process has Σ θ/(θ + k) over k < n.
/// let crm = crm_mgg::GeneralizedGamma::gamma(1.0, 2.0)?;
/// assert!((graphex_mcmc::mean_clusters(&crm, 3)? - (1.0 + 2.0 / 3.0 + 0.5)).abs() < 1e-6);
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
///
/// # Errors
/// `items` is above [`Spectrum::MAX_ITEMS`]; the CRM fails; or W is often past the range of an `f64`,
/// unless the intensity is a power law there.
pub fn mean_clusters<C: Crm>(crm: &C, items: u64) -> Result<f64, Error> {
    let n = at_most("the number of items", items as f64, Spectrum::MAX_ITEMS as f64)?;
    if items < 2 {
        return Ok(n);
    }
    let atoms = crm.try_ln_kappa(0, 0.0)?.exp();
    let has_atoms = -(-atoms).exp_m1();
    if !has_atoms.is_normal() {
        return Err(crm_core::Error::NoMass.into());
    }
    // Before the first time, two hits are unlikely. After the last, n hits are sure or no atom is left.
    let kernel = Kernel::new(n);
    let first = crm.try_psi_inv(1e-6 * has_atoms)?.ln();
    let last = (2.0 * n * crm.try_psi_inv((atoms * (1.0 - 1e-9)).min(30.0))?).ln() + KERNEL_REACH;
    let [low, high] = [first, last].map(|x| (x.clamp(-EDGE, EDGE) / kernel.step).round() as i32);
    let x = |index: i32| f64::from(index) * kernel.step;

    let [before, after] = kernel.offsets();
    let grid = (low + before..=high + after).map(|index| Point::of(crm, x(index)));
    let grid = grid.collect::<Result<Vec<_>, _>>()?;
    let windows = grid.windows((after - before) as usize + 1);
    let mut further = kernel.step * windows.map(|window| kernel.term(window)).sum::<f64>();
    let mut error = 0.0;
    for (end, index, sign) in [(first, low, -1.0), (last, high, 1.0)] {
        if sign * end > EDGE {
            let [tail, other] =
                tails(crm, &kernel, x(index) + 0.5 * sign * kernel.step, has_atoms)?;
            (further, error) = (further + tail, error + 10.0 * (tail - other).abs());
        }
    }
    let is_accurate = error <= 1e-7 * (has_atoms + further) && further.is_finite();
    if is_accurate {
        Ok((1.0 + further / has_atoms).clamp(1.0, n))
    } else {
        Err(OUT_OF_RANGE.into())
    }
}

/// A CRM at the point t = e^{x + iπ/3}.
#[derive(Clone, Copy)]
struct Point {
    psi: Complex64,
    /// dψ/dx = t κ(1, t), and its logarithm's real part.
    slope: Complex64,
    ln_slope: f64,
    /// e^{−ψ}.
    transform: Complex64,
}

impl Point {
    fn new(psi: Complex64, ln_slope: Complex64) -> Self {
        Self { psi, slope: ln_slope.exp(), ln_slope: ln_slope.re, transform: (-psi).exp() }
    }

    fn of<C: Laplace>(crm: &C, x: f64) -> Result<Self, crm_core::Error> {
        let mut ln_slope = [Complex64::new(x, FRAC_PI_3)];
        let t = ln_slope[0].exp();
        crm.add_ln_kappas(&[DegreeClass { degree: 1, count: 1 }], t, 0.0, &mut ln_slope);
        let point = Self::new(crm.psi_complex(t), ln_slope[0]);
        if point.slope.is_finite() && point.transform.is_finite() {
            return Ok(point);
        }
        // These give the reason, if it also holds on the real line.
        let (psi, ln_bound) = (crm.try_psi(t.re)?, x + crm.try_ln_kappa(1, t.re)?);
        // A slope that oscillates too fast for quadrature is no loss if it is negligible.
        if ln_bound < psi.ln() - 60.0 && point.transform.is_finite() {
            return Ok(Self::new(point.psi, ln_bound.into()));
        }
        Err(crm_core::Error::NotConverged { what: "ψ or κ at a complex point" })
    }

    /// The point this much further in x, if the slope grows as t^`power`.
    fn continued(&self, power: f64, distance: f64) -> Self {
        let psi = self.psi + self.slope * distance * (power * distance).exprel();
        Self::new(psi, self.slope.ln() + power * distance)
    }
}

/// The rule for the integral over s.
struct Kernel {
    step: f64,
    /// ln n and `KERNEL_REACH`, in steps.
    shift: i32,
    reach: i32,
    /// k(s) · step/π, at |s| = e^{j·step}/n for j from −`reach` to `reach`.
    weights: Vec<Complex64>,
}

impl Kernel {
    fn new(n: f64) -> Self {
        let shift = (n.ln() / MAX_STEP).ceil();
        let step = n.ln() / shift;
        let reach = (KERNEL_REACH / step) as i32;
        let weight = |j: i32| {
            let ns = Complex64::new(f64::from(j) * step, 2.0 * FRAC_PI_3).exp();
            // The two terms of k cancel at small s, so one is factored out.
            ((-ns).ln1p() - n * (-ns / n).ln1p()).expm1() / (1.0 - ns) * (step / PI)
        };
        Self { step, shift: shift as i32, reach, weights: (-reach..=reach).map(weight).collect() }
    }

    /// The first and the last point that the term at some x needs, in steps from x.
    fn offsets(&self) -> [i32; 2] {
        [-self.shift - self.reach, (self.reach - self.shift).max(0)]
    }

    /// The integrand of E Kₙ − E K₁ at x, from the points between the [`offsets`](Self::offsets).
    ///
    /// Both subtractions of `own.transform` integrate in closed form, the first to E K₁ and the second
    /// to 0. They leave a term of the order of ψ², which dies out quickly even if ψ does not.
    fn term(&self, points: &[Point]) -> f64 {
        let (own, at_nth) =
            (points[(self.shift + self.reach) as usize], points[self.reach as usize]);
        let weighted = |(weight, point): (&Complex64, &Point)| {
            weight * (point.transform - own.transform.conj())
        };
        let around: Complex64 = self.weights.iter().zip(points).map(weighted).sum();
        (own.slope * (at_nth.transform - own.transform)).re + (own.slope.conj() * around).im
    }
}

/// The integral past an edge of the grid, where the slope of ψ is continued as a power of t. It is
/// taken twice, with the power measured on two stretches, and the two differ unless that is a law.
fn tails<C: Laplace>(
    crm: &C,
    kernel: &Kernel,
    edge: f64,
    has_atoms: f64,
) -> Result<[f64; 2], crm_core::Error> {
    let (sign, [before, after]) = (edge.signum(), kernel.offsets());
    let [outer, middle, inner] =
        [0.0, 50.0, 100.0].map(|depth| Point::of(crm, edge - sign * depth));
    let (outer, middle, inner) = (outer?, middle?, inner?);
    let powers =
        [(outer, middle), (middle, inner)].map(|(a, b)| (a.ln_slope - b.ln_slope) / (50.0 * sign));
    if sign * powers[0] < -0.1 && outer.slope.norm() < 1e-9 * has_atoms {
        return Ok([0.0; 2]);
    } else if powers[0].abs() > 0.1 {
        // ψ changes so fast that the unit of weight is extreme, and nothing says that this goes on.
        return Err(OUT_OF_RANGE);
    }
    Ok(powers.map(|power| {
        let term = |distance: f64| {
            let at =
                |index| outer.continued(power, sign * distance + f64::from(index) * kernel.step);
            kernel.term(&Vec::from_iter((before..=after).map(at)))
        };
        let matters = |&[start, _]: &[f64; 2]| {
            let point = outer.continued(power, sign * start);
            point.psi.re < 100.0 && point.slope.norm() * (1.0 + start) > 1e-12 * has_atoms
        };
        let panels = (0..40).map(|k| [k, k + 1].map(|k| 16.0 * (2_f64.powi(k) - 1.0)));
        let integral = |[start, end]: [f64; 2]| {
            let at = |&(node, weight): &(f64, f64)| weight * term(start + node * (end - start));
            (end - start) * gauss_legendre().iter().map(at).sum::<f64>()
        };
        panels.take_while(matters).map(integral).sum()
    }))
}
