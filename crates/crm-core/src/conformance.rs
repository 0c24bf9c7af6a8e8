//! A check that a CRM's methods all describe the same measure. Run it on any type whose methods
//! you have written yourself.
//!
//! ```
//! use crm_core::{GeneralizedGamma, conformance, prelude::*};
//!
//! let crm = GeneralizedGamma::new(0.3, 2.0, 5.0)?;
//! conformance::check(&crm, &mut StdRng::seed_from_u64(1))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::{Complex64, Crm, DegreeClass, Error, Laplace, numeric};
use rand::Rng;

const TOLERANCE: f64 = 1e-8;
/// How many points in each unit of ln w the intensity is searched at.
const PER_UNIT: i32 = 2048;
const DRAWS: usize = 20_000;
const MASS_DRAWS: usize = 1000;
/// A sound sampler is this many standard errors off less than once in ten million tests.
const STANDARD_ERRORS: f64 = 5.5;

/// What [`check`] found wrong.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// A method disagrees with the intensity.
    #[error(
        "{method} at {at:e} gives {found:e}, but the intensity implies {expected:e} ± {tolerance:.1e}"
    )]
    Mismatch {
        /// The method, and what was measured.
        method: &'static str,
        /// The argument or tilt at which it was tried.
        at: f64,
        /// What the method gave.
        found: f64,
        /// What it should have given.
        expected: f64,
        /// The difference allowed.
        tolerance: f64,
    },
    /// The intensity has a feature that is too narrow for the numerical defaults to find.
    #[error(
        "the intensity has a narrow feature at w = {weight:e} that its integrals miss; declare it as a mode, or its ends as breakpoints, in `Landmarks`"
    )]
    Undeclared {
        /// A weight within it.
        weight: f64,
    },
    /// A method or the reference quadrature failed.
    #[error(transparent)]
    Failed(#[from] Error),
}

/// Compares ψ, ψ⁻¹, κ and the tail, at real and complex points, with quadrature of the intensity
/// (to 1e-8), and each sampler with its exact Laplace transform (to 5.5 standard errors).
///
/// It also searches the intensity in steps of 0.0005 for |ln w| ≤ 40, which is 400 times finer than
/// the [numerical defaults](numeric#resolution) do, for a feature that they would miss.
///
/// # Errors
/// The first disagreement or failure.
pub fn check<C: Crm, R: Rng + ?Sized>(crm: &C, rng: &mut R) -> Result<(), Failure> {
    numeric::psi(crm, 1.0)?;
    check_scan(crm)?;
    // Where ψ is about 1, so that the check does not depend on the unit of weight.
    let scale = crm.try_psi_inv(0.5 * crm.try_psi(1e6)?.min(2.0))?.clamp(1e-6, 1e6);
    for t in [0.01, 1.0, 100.0].map(|factor| factor * scale) {
        check_functions(crm, t)?;
    }
    for t in [scale, 20.0 * scale] {
        check_first_hits(crm, t, rng)?;
        check_weights(crm, t, rng)?;
        check_mass(crm, t, rng)?;
    }
    Ok(())
}

fn compare(
    method: &'static str,
    at: f64,
    found: f64,
    expected: f64,
    tolerance: f64,
) -> Result<(), Failure> {
    if found == expected || (tolerance.is_finite() && (found - expected).abs() <= tolerance) {
        return Ok(());
    }
    Err(Failure::Mismatch { method, at, found, expected, tolerance })
}

/// Compares what the search of each part found with the part itself, on a far finer grid.
fn check_scan<C: Crm>(crm: &C) -> Result<(), Failure> {
    for (part, interpolant) in numeric::Measure::of(crm)?.parts() {
        if interpolant.pieces.is_empty() {
            continue;
        }
        let xs: Vec<_> = (-40 * PER_UNIT..40 * PER_UNIT)
            .map(|k| (f64::from(k) + 0.37) / f64::from(PER_UNIT))
            .collect();
        let mut values = vec![f64::NAN; xs.len()];
        part.base.ln_rho_at_lns(&xs, &mut values);
        if let Some((x, _)) =
            xs.iter().zip(values).find(|&(&x, ln_rho)| interpolant.misses(x, ln_rho + x))
        {
            return Err(Failure::Undeclared { weight: (x + part.ln_scale).exp() });
        }
    }
    Ok(())
}

fn check_functions<C: Crm>(crm: &C, t: f64) -> Result<(), Failure> {
    let close = |method, found, expected: f64| {
        compare(method, t, found, expected, TOLERANCE * expected.abs())
    };
    let close_ln = |method, found, expected: f64| {
        compare(method, t, found, expected, TOLERANCE * (1.0 + expected.abs()))
    };
    close_ln("ln_rho", crm.ln_rho(t.recip()), crm.ln_rho_at_ln(t.recip().ln()))?;
    let mut in_slice = [f64::NAN];
    crm.ln_rho_at_lns(&[-t.ln()], &mut in_slice);
    close_ln("ln_rho_at_lns", in_slice[0], crm.ln_rho_at_ln(-t.ln()))?;
    close("tail", crm.tail(t.recip()), numeric::ln_tail(crm, t.recip().ln())?.exp())?;
    let count = 0.5 * crm.psi(t);
    let ln_x = numeric::ln_tail_inv(crm, count)?;
    if ln_x.abs() < 700.0 {
        close("tail_inv", crm.tail_inv(count), ln_x.exp())?;
    }
    let psi = numeric::psi(crm, t)?;
    close("psi", crm.psi(t), psi)?;
    close("psi(psi_inv)", crm.psi(crm.psi_inv(0.9 * psi)), 0.9 * psi)?;
    let point = Complex64::new(t, 0.7 * t);
    let (found, expected) = (crm.psi_complex(point), numeric::psi_complex(crm, point)?);
    compare("Re psi_complex", t, found.re, expected.re, TOLERANCE * expected.norm())?;
    compare("Im psi_complex", t, found.im, expected.im, TOLERANCE * expected.norm())?;
    for m in [1, 2, 3, 40] {
        close_ln("ln_kappa", crm.ln_kappa(m, t), numeric::ln_kappa(crm, m, t)?)?;
    }
    let classes = [(1, 3), (2, 1), (7, 2)].map(|(degree, count)| DegreeClass { degree, count });
    let [mut found, mut expected] = [[Complex64::ONE; 3]; 2];
    crm.add_ln_kappas(&classes, t.into(), 0.2 * t, &mut found);
    let measure = numeric::Measure::of(crm)?;
    for class in classes {
        measure.add_ln_kappa(class, t.into(), 0.2 * t, &mut expected)?;
    }
    found.iter().zip(expected).try_for_each(|(found, expected)| {
        close_ln("Re add_ln_kappas", found.re, expected.re)?;
        compare(
            "Im add_ln_kappas, as a turn,",
            t,
            (Complex64::cis(found.im - expected.im) - 1.0).norm(),
            0.0,
            10.0 * TOLERANCE,
        )
    })
}

/// Tests the mean of e^{−θX} against `ln_transform`, which gives ln E e^{−θX} and so the variance too.
fn check_transform(
    method: &'static str,
    at: f64,
    ln_draws: &[f64],
    theta: f64,
    ln_transform: impl Fn(f64) -> f64,
) -> Result<(), Failure> {
    let count = ln_draws.len() as f64;
    let found = ln_draws.iter().map(|ln_x| (-theta * ln_x.exp()).exp()).sum::<f64>() / count;
    let expected = ln_transform(theta).exp();
    let error = ((ln_transform(2.0 * theta).exp() - expected * expected).max(0.0) / count).sqrt();
    compare(method, at, found, expected, STANDARD_ERRORS * error + 3.0 / count)
}

fn check_first_hits<C: Crm, R: Rng + ?Sized>(crm: &C, t: f64, rng: &mut R) -> Result<(), Failure> {
    for (from, to) in [(0.0, t), (t, 3.0 * t)] {
        let between = |from: f64, to: f64| crm.psi(to) - crm.psi(from);
        // Nearly all atoms of a finite measure may have been hit already.
        if between(from, to) < 1e-4 * crm.psi(to) {
            continue;
        }
        let (rate, mut atoms) = (DRAWS as f64 / between(from, to), Vec::new());
        crm.draw_first_hits(rate, from, to, rng, &mut atoms)?;
        for end in [0.5 * (from + to), to] {
            let found =
                atoms.iter().filter(|atom| (from..=end).contains(&atom.time)).count() as f64;
            let expected = rate * between(from, end);
            compare(
                "draw_first_hits: the count",
                end,
                found,
                expected,
                STANDARD_ERRORS * expected.sqrt() + 3.0,
            )?;
        }
        // The early half of the window, so that the weights must go with the right times.
        let middle = 0.5 * (from + to);
        let early: Vec<_> =
            atoms.iter().filter(|atom| atom.time <= middle).map(|atom| atom.ln_weight).collect();
        let ln_transform =
            |theta| (between(from + theta, middle + theta) / between(from, middle)).ln();
        check_transform("draw_first_hits: the transform of w", to, &early, to, ln_transform)?;
    }
    Ok(())
}

fn check_weights<C: Crm, R: Rng + ?Sized>(crm: &C, t: f64, rng: &mut R) -> Result<(), Failure> {
    let classes = [1, 2, 30].map(|degree| DegreeClass { degree, count: DRAWS as u32 });
    let mut ln_weights = vec![0.0; classes.len() * DRAWS];
    crm.draw_ln_weights(&classes, t, rng, &mut ln_weights)?;
    classes.iter().zip(ln_weights.chunks(DRAWS)).try_for_each(|(class, draws)| {
        let ln_kappa = crm.ln_kappa(class.degree, t);
        let inverse_mean = (ln_kappa - crm.ln_kappa(class.degree + 1, t)).exp();
        let ln_transform = |theta| crm.ln_kappa(class.degree, t + theta) - ln_kappa;
        check_transform(
            "draw_ln_weights: the transform",
            t,
            &draws[..DRAWS / 2],
            inverse_mean,
            ln_transform,
        )
    })
}

fn check_mass<C: Crm, R: Rng + ?Sized>(crm: &C, t: f64, rng: &mut R) -> Result<(), Failure> {
    for (rate, tilt) in [(1.0, 0.0), (3.0, t)] {
        let draws: Vec<_> =
            (0..MASS_DRAWS).map(|_| crm.draw_ln_mass(rate, tilt, rng)).collect::<Result<_, _>>()?;
        let theta =
            if tilt > 0.0 { (-crm.ln_kappa(1, tilt)).exp().min(100.0 * t) / rate } else { t };
        let tilted = crm.tilt(tilt)?;
        let ln_transform = |theta| -rate * tilted.psi(theta);
        check_transform("draw_ln_mass: the transform", tilt, &draws, theta, ln_transform)?;
    }
    Ok(())
}
