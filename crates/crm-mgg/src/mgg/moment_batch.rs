//! Σ count · ln κ(m, u) over a degree histogram, along a line of complex u: one small matrix product.

use super::{Mgg, gamma_ratios::GammaRatios, octaves};
use crate::index_rule::IndexRule;
use crm_core::{Complex64, DegreeClass};
use crm_numerics::{quadrature::GAUSS_NODES, simd, special::ln_gamma};
use multiversion::multiversion;
use std::sync::LazyLock;

/// How many points of a line share one rule.
const POINTS: usize = 16;
/// How far their ln |z| may be from the first one's.
const SPREAD: f64 = 4.0;
/// How many factors within e^{±SPREAD} can be multiplied before a logarithm must be taken.
const FACTORS: u32 = 128;

/// ln Γ(m) for the degrees that nearly all classes have.
static LN_GAMMAS: LazyLock<[f64; 1024]> =
    LazyLock::new(|| std::array::from_fn(|m| ln_gamma(m as f64)));

/// Σ count · ln Γ(m).
fn ln_gammas(run: &[DegreeClass]) -> f64 {
    let small = &*LN_GAMMAS;
    let of = |m: u32| small.get(m as usize).copied().unwrap_or_else(|| ln_gamma(m.into()));
    run.iter().map(|class| f64::from(class.count) * of(class.degree)).sum()
}

pub(super) fn add_ln_kappas(
    crm: &Mgg,
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) {
    let (mut atoms, mut ends, mut largest) = (0, 0, 1);
    for &DegreeClass { degree, count } in classes {
        atoms += u64::from(count);
        ends += u128::from(u64::from(count) * u64::from(degree));
        largest = largest.max(degree);
    }
    let (atoms, ends) = (atoms as f64, ends as f64);
    let mut done = 0;
    while done < out.len() {
        let mut ln_zs = [crm.ln_z(start + Complex64::I * done as f64 * step); POINTS];
        let mut size = 1;
        while size < POINTS.min(out.len() - done) {
            ln_zs[size] = crm.ln_z(start + Complex64::I * (done + size) as f64 * step);
            if (ln_zs[size].re - ln_zs[0].re).abs() > SPREAD {
                break;
            }
            size += 1;
        }
        let slopes = [ln_zs[0].re - f64::from(largest).ln() - SPREAD, ln_zs[0].re + SPREAD];
        let rule = IndexRule::new(crm.interval(), slopes);
        let totals = &mut out[done..done + size];
        if size == 1 && ln_zs[0].im == 0.0 {
            totals[0] += ln_real_means(&rule, classes, ln_zs[0].re);
        } else {
            add_ln_means(&rule, classes, &ln_zs, totals);
        }
        for (total, ln_z) in totals.iter_mut().zip(ln_zs) {
            *total += atoms * (crm.eta.ln() + rule.anchor * ln_z) - ends * (ln_z - crm.c.ln());
        }
        done += size;
    }
}

/// Σ count · ln(Γ(m) Σₖ weight · s z^offset gₘ(s)) for a real z.
#[multiversion(targets = "simd")]
fn ln_real_means(rule: &IndexRule, classes: &[DegreeClass], ln_z: f64) -> f64 {
    let mut powers = [0.0; GAUSS_NODES];
    for (power, (index, weight)) in powers.iter_mut().zip(&rule.nodes) {
        *power = weight * index.s * simd::exp(ln_z * index.offset);
    }
    let (mut gamma_ratios, mut total, mut product) = (GammaRatios::new(rule), 0.0, 1.0_f64);
    let mut factorials = 0.0;
    for run in octaves::runs(classes) {
        if let Some(stand_ins) = octaves::stand_ins(run) {
            for (m, count) in stand_ins {
                total += count * simd::dot(&gamma_ratios.series(m), &powers).ln();
                factorials += count * ln_gamma(m);
            }
            continue;
        }
        factorials += ln_gammas(run);
        for class in run {
            let mean = simd::dot(gamma_ratios.at_degree(class.degree), &powers);
            // Most classes are small, and these share a logarithm.
            if (1..=4).contains(&class.count) && mean > 1e-50 {
                product *= (1..class.count).fold(mean, |power, _| power * mean);
                if !(1e-50..1e50).contains(&product) {
                    total += std::mem::replace(&mut product, 1.0).ln();
                }
            } else {
                total += f64::from(class.count) * mean.ln();
            }
        }
    }
    factorials + (total + product.ln())
}

/// Complex numbers at each point of a batch: the real parts, then the imaginary parts.
type Row = [[f64; POINTS]; 2];

#[inline(always)]
fn multiply([a, b]: &Row, [c, d]: &Row) -> Row {
    let mut product = [[0.0; POINTS]; 2];
    for k in 0..POINTS {
        (product[0][k], product[1][k]) = (a[k] * c[k] - b[k] * d[k], a[k] * d[k] + b[k] * c[k]);
    }
    product
}

/// Multiplies `product` by a power of `base`, by repeated squaring.
#[multiversion(targets = "simd")]
fn multiply_power(product: &mut Row, base: &mut Row, mut exponent: u32) {
    loop {
        if exponent % 2 == 1 {
            *product = multiply(product, base);
        }
        exponent /= 2;
        if exponent == 0 {
            return;
        }
        *base = multiply(base, base);
    }
}

/// Σₖ gₖ · powersₖ.
#[multiversion(targets = "simd")]
fn combine(powers: &[Row; GAUSS_NODES], gs: &[f64; GAUSS_NODES], out: &mut Row) {
    let mut sums = [0.0; 2 * POINTS];
    for (row, g) in powers.iter().zip(gs) {
        sums.iter_mut().zip(row.as_flattened()).for_each(|(sum, power)| *sum += g * power);
    }
    out.as_flattened_mut().copy_from_slice(&sums);
}

/// Adds `times` the principal logarithm of each number.
#[multiversion(targets = "simd")]
fn add_logarithms(sums: &mut Row, [re, im]: &Row, times: f64) {
    for k in 0..POINTS {
        let [ln_size, angle] = simd::ln_complex(re[k], im[k]);
        (sums[0][k], sums[1][k]) = (sums[0][k] + times * ln_size, sums[1][k] + times * angle);
    }
}

/// As [`ln_real_means`], added to the total of each z, for z in the right half-plane.
#[multiversion(targets = "simd")]
fn add_ln_means(
    rule: &IndexRule,
    classes: &[DegreeClass],
    ln_zs: &[Complex64; POINTS],
    totals: &mut [Complex64],
) {
    const ONE: Row = [[1.0; POINTS], [0.0; POINTS]];
    let (ln_sizes, angles) = (ln_zs.map(|ln_z| ln_z.re), ln_zs.map(|ln_z| ln_z.im));
    let mut powers = [[[0.0; POINTS]; 2]; GAUSS_NODES];
    for (row, (index, weight)) in powers.iter_mut().zip(&rule.nodes) {
        for k in 0..POINTS {
            let (size, angle) = (
                weight * index.s * simd::exp(ln_sizes[k] * index.offset),
                angles[k] * index.offset,
            );
            (row[0][k], row[1][k]) =
                (size * (1.0 - 2.0 * simd::sin(0.5 * angle).powi(2)), size * simd::sin(angle));
        }
    }
    let (mut gamma_ratios, mut means, mut sums) = (GammaRatios::new(rule), ONE, [[0.0; POINTS]; 2]);
    let (mut product, mut factors, mut ln_size) = (ONE, 0, 0.0);
    for run in octaves::runs(classes) {
        if let Some(stand_ins) = octaves::stand_ins(run) {
            for (m, count) in stand_ins {
                combine(&powers, &gamma_ratios.series(m), &mut means);
                add_logarithms(&mut sums, &means, count);
                ln_size += count * ln_gamma(m);
            }
            continue;
        }
        ln_size += ln_gammas(run);
        for &DegreeClass { degree, count } in run {
            combine(&powers, gamma_ratios.at_degree(degree), &mut means);
            if count > FACTORS / 4 {
                add_logarithms(&mut sums, &means, count.into());
                continue;
            }
            // Small classes, which are most, are multiplied together to share their logarithms.
            if factors + count > FACTORS {
                add_logarithms(&mut sums, &product, 1.0);
                (product, factors) = (ONE, 0);
            }
            let size = means[0][0].abs() + means[1][0].abs();
            let inverse = size.recip();
            means.as_flattened_mut().iter_mut().for_each(|mean| *mean *= inverse);
            ln_size += f64::from(count) * size.ln();
            factors += count;
            multiply_power(&mut product, &mut means, count);
        }
    }
    add_logarithms(&mut sums, &product, 1.0);
    for (k, total) in totals.iter_mut().enumerate() {
        *total += Complex64::new(sums[0][k] + ln_size, sums[1][k]);
    }
}
