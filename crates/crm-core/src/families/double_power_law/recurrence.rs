//! κ at many close degrees, each from its neighbours, which is far cheaper than a quadrature for each.
//!
//! With p = m − σ, κ(m, z) is proportional to Γ(p) z^{−p} x(p), where x(p) = E (1 + y/z)^{−p} is a mean
//! over the decay y. Integration by parts gives, with δ = τ − σ,
//!
//! - for the generalized BFRY process, p x(p + 1) = (p − δ) x(p) + δ (1 + c/z)^{−p};
//! - for the beta prime process, (p + 1) x(p + 2) = (p + 1 − δ − cz) x(p + 1) + cz x(p).
//!
//! Each is run in the direction in which its terms are positive for real z, so errors do not grow. The
//! interpolant gives the values to start from.

use super::{mixing::Variant, unscaled::Unscaled};
use crate::{Complex64, DegreeClass, numeric::interpolant::POINTS};
use crm_numerics::{Scalar, simd::ln_complex, special::ln_gamma};
use multiversion::multiversion;

/// With fewer classes than this, or across a wider gap in their degrees, quadrature is quicker.
const LEAST_CLASSES: usize = 8;
const MAX_GAP: u32 = 128;
/// x(p) falls as p^{−δ} at most, so within these limits no ratio of two of them overflows.
const MAX_DEGREE: u32 = 4096;
const MAX_DELTA: f64 = 30.0;

/// Adds the leading classes of close degrees to `out`, as
/// [`add_ln_kappas`](crate::Laplace::add_ln_kappas) of the unscaled intensity does. It returns
/// those classes, and the rest.
pub(super) fn add_close_degrees<'a>(
    crm: &Unscaled,
    classes: &'a [DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) -> (&'a [DegreeClass], &'a [DegreeClass]) {
    let mut before = 0;
    let is_close = |class: &&DegreeClass| {
        let gap = class.degree.wrapping_sub(std::mem::replace(&mut before, class.degree));
        (1..=MAX_GAP).contains(&gap) && class.degree <= MAX_DEGREE
    };
    let (close, rest) = classes.split_at(classes.iter().take_while(is_close).count());
    if close.len() < LEAST_CLASSES || crm.mixing.delta > MAX_DELTA {
        return (&[], classes);
    }
    let mut sums = Vec::with_capacity(out.len());
    for first in (0..out.len()).step_by(POINTS) {
        let line =
            (start + Complex64::I * first as f64 * step, step, POINTS.min(out.len() - first));
        match sum_along(crm, close, line) {
            Some(part) if part.iter().all(|sum| sum.is_finite()) => sums.extend(part),
            _ => return (&[], classes),
        }
    }
    out.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
    (close, rest)
}

/// Σ count · ln κ at each point of a line; `None` where the recurrence would lose digits.
fn sum_along(
    crm: &Unscaled,
    classes: &[DegreeClass],
    (start, step, length): (Complex64, f64, usize),
) -> Option<Vec<Complex64>> {
    let (sigma, delta, c) = (crm.sigma, crm.mixing.delta, crm.mixing.ln_c.exp());
    let zs: Vec<_> = (0..length).map(|k| start + Complex64::I * k as f64 * step).collect();
    let (u, size) = (start.re, zs[0].norm().max(zs[length - 1].norm()));
    let (top, power) = (classes.last()?.degree, |degree: u32| f64::from(degree) - sigma);
    if !(u > 0.0 && size < 1.4 * u && (1e-100..1e100).contains(&(c * u * (c / u).max(1.0)))) {
        return None;
    }
    // The degrees to start from. Above the last of them the recurrence runs upwards.
    let seeds = match crm.mixing.variant {
        Variant::Bfry => 1..=((sigma + delta) as u32 + 1).min(top),
        Variant::BetaPrime => {
            // Off the real line the safe direction turns later, at c|z|. Errors grow in between.
            if c * u < f64::from(top) && (c * (size - u)).powi(2) > c * u + 1.0 {
                return None;
            }
            let turn = ((c * u + sigma + delta) as u32).clamp(1, top - 1);
            turn..=turn + 1
        }
    };
    let (first, last) = (*seeds.start(), *seeds.end());
    let ln_zs: Vec<_> = zs.iter().map(|z| z.ln()).collect();
    let mut ln_xs = crm.interpolant.ln_kappas(seeds, (start, step), length)?;
    for (degree, row) in (first..).zip(&mut ln_xs) {
        let ln_factor = |ln_z: &Complex64| ln_gamma(power(degree)) - power(degree) * ln_z;
        row.iter_mut().zip(&ln_zs).for_each(|(ln_x, ln_z)| *ln_x -= ln_factor(ln_z));
    }
    // Each x is held as a ratio to that of the last seed.
    let ln_units = ln_xs.last()?;
    let in_units = |ln_xs: &[Complex64]| -> Vec<_> {
        ln_xs.iter().zip(ln_units).map(|(ln_x, ln_unit)| (ln_x - ln_unit).exp()).collect()
    };
    let mut sums = vec![Complex64::ZERO; length];
    let (below, above) = classes.split_at(classes.partition_point(|class| class.degree < last));
    let ones = vec![Complex64::ONE; length];
    match crm.mixing.variant {
        Variant::Bfry => {
            for class in below {
                add_logarithms(&in_units(&ln_xs[class.degree as usize - 1]), class, &mut sums);
            }
            let ln_falls: Vec<_> = zs.iter().map(|z| -(c / z).ln1p()).collect();
            let falls: Vec<_> = ln_falls.iter().map(|ln_fall| ln_fall.exp()).collect();
            let ln_sources: Vec<_> = ln_falls.iter().map(|ln_fall| power(last) * ln_fall).collect();
            let start = (last, ones, in_units(&ln_sources));
            walk(start, above.iter(), &falls, &mut sums, |degree| {
                let share = delta / power(degree);
                move |x, source, fall| [(1.0 - share) * x + share * source, source * fall]
            });
        }
        Variant::BetaPrime => {
            let (czs, at_first): (Vec<_>, _) =
                (zs.iter().map(|z| c * z).collect(), in_units(&ln_xs[0]));
            walk((last, ones.clone(), at_first.clone()), above.iter(), &czs, &mut sums, |degree| {
                let inverse = power(degree).recip();
                move |x, lower, cz| [x + (cz * (lower - x) - delta * x) * inverse, x]
            });
            let inverses: Vec<_> = czs.iter().map(Complex64::inv).collect();
            walk((first, at_first, ones), below.iter().rev(), &inverses, &mut sums, |degree| {
                let p = power(degree);
                move |x, higher, inverse| [x + (p * (higher - x) + delta * x) * inverse, x]
            });
        }
    }
    let total = |of: &dyn Fn(f64) -> f64| -> f64 {
        classes.iter().map(|class| f64::from(class.count) * of(power(class.degree))).sum()
    };
    let (count, powers, ln_gammas) = (total(&|_| 1.0), total(&|p| p), total(&ln_gamma));
    for ((sum, ln_z), ln_unit) in sums.iter_mut().zip(&ln_zs).zip(ln_units) {
        *sum += ln_gammas - powers * ln_z + count * ln_unit;
    }
    Some(sums)
}

/// Goes from a degree to each class in turn, and adds count · ln x there. Each point has its x, one
/// more value that the recurrence carries, and a constant. `rule` gives the step that leaves a degree.
fn walk<'a, R: Fn(Complex64, Complex64, Complex64) -> [Complex64; 2]>(
    (mut degree, mut xs, mut carried): (u32, Vec<Complex64>, Vec<Complex64>),
    classes: impl Iterator<Item = &'a DegreeClass>,
    constants: &[Complex64],
    sums: &mut [Complex64],
    rule: impl Fn(u32) -> R,
) {
    for class in classes {
        while degree != class.degree {
            let step = rule(degree);
            for ((x, carried), &constant) in xs.iter_mut().zip(&mut carried).zip(constants) {
                [*x, *carried] = step(*x, *carried, constant);
            }
            degree = if degree < class.degree { degree + 1 } else { degree - 1 };
        }
        add_logarithms(&xs, class, sums);
    }
}

fn add_logarithms(xs: &[Complex64], class: &DegreeClass, sums: &mut [Complex64]) {
    match xs {
        [x] if x.im == 0.0 => sums[0].re += f64::from(class.count) * x.re.ln(),
        _ => add_complex_logarithms(xs, class.count.into(), sums),
    }
}

#[multiversion(targets = "simd")]
fn add_complex_logarithms(xs: &[Complex64], count: f64, sums: &mut [Complex64]) {
    let (mut res, mut ims) = ([1.0; POINTS], [0.0; POINTS]);
    for ((re, im), x) in res.iter_mut().zip(&mut ims).zip(xs) {
        (*re, *im) = (x.re, x.im);
    }
    for (re, im) in res.iter_mut().zip(&mut ims) {
        [*re, *im] = ln_complex(*re, *im);
    }
    for ((sum, re), im) in sums.iter_mut().zip(res).zip(ims) {
        *sum += count * Complex64::new(re, im);
    }
}
