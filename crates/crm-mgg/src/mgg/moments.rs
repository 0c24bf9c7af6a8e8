//! κ(m, t) = η Γ(m) (c/z)ᵐ · mean of s zˢ gₘ(s), where gₘ(s) = Γ(m − s)/(Γ(1 − s) Γ(m)).

use super::Mgg;
use crate::index_rule::{Index, IndexRule};
use crm_core::{
    Complex64, DegreeClass,
    internal::{NODES, inverse_gamma_above_one, ln_gamma, ln_gamma_ratio, stirling_remainder},
};
use multiversion::multiversion;
use std::f64::consts::{E, TAU};

/// How many points of a line share one rule.
const POINTS: usize = 16;
/// How far their ln |z| may be from the first one's.
const SPREAD: f64 = 4.0;
/// How many factors within e^{±SPREAD} can be multiplied before a logarithm must be taken.
const FACTORS: u32 = 128;

/// Γ(m − s)/(Γ(2 − s) Γ(m)), which is gₘ(s)/(1 − s), for m ≥ 2.
pub(super) fn smooth_part(m: u32, index: Index) -> f64 {
    if m <= 24 {
        (2..m).map(f64::from).map(|j| (j - index.s) / j).product()
    } else {
        ln_gamma_ratio(m.into(), -index.s).exp() * inverse_gamma_above_one(index.complement)
    }
}

fn g(m: u32, index: Index) -> f64 {
    if m == 1 { 1.0 } else { index.complement * smooth_part(m, index) }
}

pub(super) fn ln_kappa(crm: &Mgg, m: u32, t: f64) -> f64 {
    let ln_z = crm.ln_z(t);
    if m == 0 || ln_z == f64::NEG_INFINITY {
        return f64::INFINITY;
    }
    let rule = IndexRule::new(crm.interval(), [ln_z - f64::from(m).ln(); 2]);
    crm.eta.ln()
        + ln_leading_factor(crm, m.into(), t, ln_z)
        + rule.ln_mean(ln_z, |index| index.s * g(m, index))
}

/// ln(Γ(m) (c/z)ᵐ).
fn ln_leading_factor(crm: &Mgg, m: f64, t: f64, ln_z: f64) -> f64 {
    let decay = crm.beta / crm.c;
    let rate = decay + t;
    if m < 15.0 || !(rate / m).is_normal() {
        return ln_gamma(m) - m * if rate.is_normal() { rate.ln() } else { ln_z - crm.c.ln() };
    }
    // By Stirling it is led by m ln(m/(e·rate)). Where that logarithm is near 0, m magnifies its
    // rounding, so m − e·rate is taken with the rounding errors of e and of the rate put back.
    const E_ERROR: f64 = 1.445_646_891_729_250_2e-16;
    let rate_error =
        (-decay).mul_add(crm.c, crm.beta) / crm.c + (decay.min(t) - (rate - decay.max(t)));
    let excess = ((-E).mul_add(rate, m) - E_ERROR * rate - E * rate_error) / (E * rate);
    let ln_ratio = if excess.abs() < 0.5 { excess.ln_1p() } else { -(rate / m).ln() - 1.0 };
    m * ln_ratio + 0.5 * (TAU / m).ln() + stirling_remainder(m)
}

pub(super) fn add_ln_kappas(
    crm: &Mgg,
    classes: &[DegreeClass],
    start: Complex64,
    step: f64,
    out: &mut [Complex64],
) {
    let (mut atoms, mut ends, mut ln_gammas, mut largest) = (0.0, 0.0, 0.0, 1);
    for class in classes {
        let (count, m) = (f64::from(class.count), f64::from(class.degree));
        atoms += count;
        ends += count * m;
        ln_gammas += count * ln_gamma(m);
        largest = largest.max(class.degree);
    }
    let mut done = 0;
    while done < out.len() {
        let mut ln_zs = [Complex64::ZERO; POINTS];
        let mut size = 0;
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
        add_ln_means(&rule, classes, &ln_zs[..size], totals);
        for (total, ln_z) in totals.iter_mut().zip(ln_zs) {
            *total += ln_gammas + atoms * (crm.eta.ln() + rule.anchor * ln_z)
                - ends * (ln_z - crm.c.ln());
        }
        done += size;
    }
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

/// Adds Σ count · ln Σₖ weight · s z^offset gₘ(s) to the total of each z: one small matrix product,
/// with gₘ carried from one degree to the next by g₍ₘ₊₁₎ = gₘ (m − s)/m.
#[multiversion(targets = "simd")]
fn add_ln_means(
    rule: &IndexRule,
    classes: &[DegreeClass],
    ln_zs: &[Complex64],
    totals: &mut [Complex64],
) {
    const ONE: Row = [[1.0; POINTS], [0.0; POINTS]];
    let mut powers = [[[0.0; POINTS]; 2]; NODES];
    for (row, (index, weight)) in powers.iter_mut().zip(&rule.nodes) {
        for (k, ln_z) in ln_zs.iter().enumerate() {
            let power = weight * index.s * (ln_z * index.offset).exp();
            (row[0][k], row[1][k]) = (power.re, power.im);
        }
    }
    let mut add_logarithm = |row: &Row, times: f64, ln_size: f64| {
        for (k, total) in totals.iter_mut().enumerate() {
            let value = Complex64::new(row[0][k], row[1][k]);
            *total += times * Complex64::new(value.norm().ln(), value.arg()) + ln_size;
        }
    };
    let complements = rule.nodes.map(|(index, _)| index.complement);
    let (mut gs, mut m) = ([1.0; NODES], 1);
    let (mut product, mut factors, mut ln_size) = (ONE, 0, 0.0);
    for &DegreeClass { degree, count } in classes {
        if degree < m || degree - m > 256 {
            (gs, m) = (rule.nodes.map(|(index, _)| g(degree, index)), degree);
        }
        while m < degree {
            let (below, inverse) = (f64::from(m - 1), f64::from(m).recip());
            for (g, complement) in gs.iter_mut().zip(complements) {
                *g *= (below + complement) * inverse;
            }
            m += 1;
        }
        let mut means = [[0.0; POINTS]; 2];
        for (row, g) in powers.iter().zip(gs) {
            for (mean, power) in means.as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                *mean += g * power;
            }
        }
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
        let mut exponent = count;
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = multiply(&product, &means);
            }
            means = multiply(&means, &means);
            exponent /= 2;
        }
    }
    add_logarithm(&product, 1.0, ln_size);
}
