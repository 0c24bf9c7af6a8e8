//! The law of the total mass from its Laplace transform.
//!
//! The Bromwich integral is taken by the trapezoid rule, on a line a little right of the saddle.
//! Its terms come in pairs of alternating sign, whose partial sums are averaged binomially (the
//! Euler method of Abate and Whitt).

use crate::{Complex64, DegreeClass, Error, Laplace, combinator::Magnified, validate::at_most};
use crm_numerics::root::solve_increasing;
use std::f64::consts::{FRAC_PI_2, PI};

/// The line is this many times 1/span right of the saddle. The rule adds the law 4, 8, … spans above
/// x with weights e^{−28}, e^{−56}, …, and magnifies the error of ψ by at most e⁷.
const SHIFT: f64 = 7.0;
/// How many partial sums, less one, are averaged.
const ORDER: usize = 16;
const MAX_PAIRS: usize = 1 << 17;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    /// P(W ≤ x), whose transform is e^{−ψ(t)}/t.
    Distribution,
    /// x times the density, whose transform κ(1, t) e^{−ψ(t)} is free of any mass at 0.
    ScaledDensity,
}

/// The function at a finite x > 0.
pub(crate) fn invert<C: Laplace>(crm: &C, function: Function, x: f64) -> Result<f64, Error> {
    if (1e-280..1e280).contains(&x) {
        sum_terms(crm, function, x)
    } else {
        sum_terms(&Magnified { crm, ln_c: -x.ln() }, function, 1.0)
    }
}

/// The line's real part, and a span below x in which all but a trace of the law tilted by it lies.
fn place_line<C: Laplace>(crm: &C, x: f64) -> Result<[f64; 2], Error> {
    let (ln_x, mut span) = (x.ln(), x);
    let shortfall = |ln_t: f64| ln_x - crm.ln_kappa(1, ln_t.exp());
    let range = [-ln_x - 5.0, (50.0 - ln_x).min(700.0)];
    let saddle = solve_increasing("the saddle of the total mass", shortfall, -ln_x, range)
        .map_err(Error::from_numerics)?
        .min(range[1])
        .exp();
    loop {
        // The lower tail of a total mass is no heavier than a normal law's.
        let line = saddle + SHIFT / span;
        let (mean, deviation) =
            (crm.try_ln_kappa(1, line)?.exp(), (0.5 * crm.try_ln_kappa(2, line)?).exp());
        let needed = (x - mean).max(0.0) + 7.0 * deviation;
        if needed > 0.5 * span || span < 1e-9 * x {
            return Ok([line, span]);
        }
        span = needed.max(0.1 * span);
    }
}

fn sum_terms<C: Laplace>(crm: &C, function: Function, x: f64) -> Result<f64, Error> {
    let failure =
        Error::NotConverged { what: "the inversion of the total mass's Laplace transform" };
    let [line, span] = place_line(crm, x)?;
    let psi = crm.try_psi(line)?;
    let (level, step) = (line * x - psi, FRAC_PI_2 / span);
    // Chernoff's bound.
    if level < -1500.0 - 1e-9 * line * x {
        return Ok(0.0);
    }
    // Past this, the rounding of ψ and of x itself takes the digits promised.
    at_most("x over the spread of the total mass", x / span, 1e6)?;
    let least_pairs = match last_revival(crm, line, span)? {
        1000.. if is_far_above(crm, x) => 0,
        pairs => pairs,
    };
    let (mut sums, mut pairs, mut estimate, mut size) = (Vec::new(), ORDER, f64::NAN, 0.0);
    loop {
        let first = if sums.is_empty() { 0 } else { 2 * sums.len() - 1 };
        let point = |k: usize| Complex64::new(line, k as f64 * step);
        let mut terms: Vec<_> = (first..=2 * (pairs + ORDER))
            .map(|k| Complex64::new(psi, k as f64 * step * x) - crm.psi_complex(point(k)))
            .collect();
        if function == Function::Distribution {
            (first..).zip(&mut terms).for_each(|(k, term)| *term -= (point(k) * span).ln());
        } else {
            crm.add_ln_kappas(
                &[DegreeClass { degree: 1, count: 1 }],
                point(first),
                step,
                &mut terms,
            );
            terms.iter_mut().for_each(|term| *term -= span.ln());
        }
        let mut terms: Vec<_> = terms.iter().map(|term| term.exp().re).collect();
        if first == 0 {
            size = terms.remove(0);
            sums.push(0.5 * size);
        }
        for pair in terms.chunks(2) {
            sums.push(sums[sums.len() - 1] + pair[0] + pair[1]);
        }
        let before = std::mem::replace(&mut estimate, binomial_mean(&sums[pairs..]));
        // At a corner of the density the sums settle slowly, and fewer digits are asked for.
        let tolerance = if pairs < 256 { 1e-9 } else { 1e-6 } * estimate.abs().max(1e-3 * size);
        if (estimate - before).abs() <= tolerance && pairs >= 2 * least_pairs {
            return Ok((level + (0.5 * estimate).max(0.0).ln()).exp());
        } else if !estimate.is_finite() || pairs >= MAX_PAIRS {
            return Err(failure);
        }
        pairs *= 2;
    }
}

/// Whether under 1e-10 of the law lies above x/2, by its fourth moment. It has no ripples at x then.
fn is_far_above<C: Laplace>(crm: &C, x: f64) -> bool {
    let ln_gap = (0.5 * x - crm.mean()).ln();
    let [second, fourth] = [2, 4].map(|m| (crm.ln_kappa(m, 0.0) - f64::from(m) * ln_gap).exp());
    fourth + 3.0 * second * second < 1e-10
}

fn binomial_mean(sums: &[f64]) -> f64 {
    let mut row = sums.to_vec();
    while row.len() > 1 {
        row = row.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
    }
    row[0]
}

/// The last pair of terms, within two periods of the typical weight, at which the transform rises
/// again. It does if the weights are nearly equal, and the sum must not stop in the lull before.
fn last_revival<C: Laplace>(crm: &C, line: f64, span: f64) -> Result<usize, Error> {
    let [second, third, fourth] =
        [crm.try_ln_kappa(2, line)?, crm.try_ln_kappa(3, line)?, crm.try_ln_kappa(4, line)?];
    let (weight, atoms) = ((third - second).exp(), (3.0 * second - 2.0 * third).exp());
    // One period on, the transform is about exp(−2π² · atoms · the weights' relative variance).
    if atoms * (second + fourth - 2.0 * third).exp_m1().min(0.05) > 5.0 {
        return Ok(0);
    }
    let stride = (span / (PI * (0.5 * second).exp())).clamp(1.0, 1e9);
    let last = (4.0 * span / weight).min(MAX_PAIRS as f64);
    let (psi, mut revival, mut previous) = (crm.try_psi(line)?, 0, 0.0);
    for pair in (0..=last as usize).step_by(stride as usize) {
        let depth = crm.psi_complex(Complex64::new(line, pair as f64 * PI / span)).re - psi;
        if depth < (previous - 0.01_f64).min(25.0) {
            revival = pair;
        }
        previous = depth;
    }
    Ok(revival)
}
