//! Σ count · ln κ(m, u) over a degree histogram, along a line of complex u: one small matrix product.

use super::{Mgg, ladder::Ladder};
use crate::index_rule::IndexRule;
use crm_core::{
    Complex64, DegreeClass,
    internal::{NODES, ln_gamma, simd},
};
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

pub(super) fn add_ln_kappas(
    crm: &Mgg,
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) {
    let (mut atoms, mut ends, mut ln_gammas, mut largest) = (0.0, 0.0, 0.0, 1);
    let small_ln_gammas = &*LN_GAMMAS;
    for class in classes {
        let (count, m) = (f64::from(class.count), f64::from(class.degree));
        atoms += count;
        ends += count * m;
        ln_gammas += count
            * small_ln_gammas.get(class.degree as usize).copied().unwrap_or_else(|| ln_gamma(m));
        largest = largest.max(class.degree);
    }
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
            *total += ln_gammas + atoms * (crm.eta.ln() + rule.anchor * ln_z)
                - ends * (ln_z - crm.c.ln());
        }
        done += size;
    }
}

/// Σ count · ln Σₖ weight · s z^offset gₘ(s) for a real z.
#[multiversion(targets = "simd")]
fn ln_real_means(rule: &IndexRule, classes: &[DegreeClass], ln_z: f64) -> f64 {
    let mut powers = [0.0; NODES];
    for (power, (index, weight)) in powers.iter_mut().zip(&rule.nodes) {
        *power = weight * index.s * simd::exp(ln_z * index.offset);
    }
    let (mut ladder, mut total, mut product) = (Ladder::new(rule), 0.0, 1.0_f64);
    for class in classes {
        let (gs, mut partial) = (ladder.climb(class.degree), [0.0; 4]);
        for (gs, powers) in gs.as_chunks::<4>().0.iter().zip(powers.as_chunks::<4>().0) {
            partial = std::array::from_fn(|k| partial[k] + gs[k] * powers[k]);
        }
        let mean = (partial[0] + partial[2]) + (partial[1] + partial[3]);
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
    total + product.ln()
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
fn combine(powers: &[Row; NODES], gs: &[f64; NODES], out: &mut Row) {
    let mut sums = [0.0; 2 * POINTS];
    for (row, g) in powers.iter().zip(gs) {
        sums.iter_mut().zip(row.as_flattened()).for_each(|(sum, power)| *sum += g * power);
    }
    out.as_flattened_mut().copy_from_slice(&sums);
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
    let mut powers = [[[0.0; POINTS]; 2]; NODES];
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
    let mut add_logarithm = |row: &Row, times: f64, ln_size: f64| {
        for (k, total) in totals.iter_mut().enumerate() {
            *total += times * Complex64::new(row[0][k], row[1][k]).ln() + ln_size;
        }
    };
    let (mut ladder, mut means) = (Ladder::new(rule), ONE);
    let (mut product, mut factors, mut ln_size) = (ONE, 0, 0.0);
    for &DegreeClass { degree, count } in classes {
        combine(&powers, ladder.climb(degree), &mut means);
        if count > FACTORS {
            add_logarithm(&means, count.into(), 0.0);
            continue;
        }
        // Small classes, which are most, are multiplied together to share their logarithms.
        if factors + count > FACTORS {
            add_logarithm(&product, 1.0, 0.0);
            (product, factors) = (ONE, 0);
        }
        let size = means[0][0].abs() + means[1][0].abs();
        let inverse = size.recip();
        means.as_flattened_mut().iter_mut().for_each(|mean| *mean *= inverse);
        ln_size += f64::from(count) * size.ln();
        factors += count;
        multiply_power(&mut product, &mut means, count);
    }
    add_logarithm(&product, 1.0, ln_size);
}
