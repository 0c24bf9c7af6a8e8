//! −ψ(u) + Σ nₘ ln κ(m, u) with its gradient. At a fixed u, ψ and κ are linear in the e^{θₖ}.

use super::{
    ladder::Ladder,
    moments::{Moments, PARTS},
};
use crate::DegreeClass;
use crm_numerics::{Scalar, simd, special::ln_gamma};
use multiversion::multiversion;

/// A rung is left out of a class if, at equal θ, it adds less than e^{−DEPTH} of the best rung's κ.
const DEPTH: f64 = 30.0;
/// The part below the ladder is left out of classes above this degree.
const LAST_LEAF: u32 = 64;

/// One rung at θ = 0.
struct Column {
    psi: f64,
    /// The first class that it reaches, and its κ from there on, each in that class's unit.
    first: usize,
    kappas: Vec<f64>,
}

pub(super) struct Likelihood {
    columns: Vec<Column>,
    counts: Vec<f64>,
    /// Σ nₘ ln(the class's unit).
    constant: f64,
    /// Each low class's degree, with Γ(m) (b + u)^{−m} in its unit, for the cut-off b.
    low: Vec<(u32, f64)>,
    /// ln(1 + u/b), and the same at the ladder's exposure.
    growths: [f64; 2],
    /// Work space: each class's κ, then nₘ/κ; and its nₘ ln κ.
    ratios: Vec<f64>,
    logs: Vec<f64>,
}

/// The classes as (degree, count), with those of nearly the same high degree pooled at their mean.
/// The error is of the order of the count times the squared relative width.
fn pool(classes: &[DegreeClass]) -> Vec<(f64, f64)> {
    let (mut pooled, mut least): (Vec<(f64, f64)>, f64) = (Vec::new(), 0.0);
    for class in classes.iter().filter(|class| class.count > 0) {
        let (m, count) = (f64::from(class.degree), f64::from(class.count));
        let width = m / least - 1.0;
        match pooled.last_mut() {
            Some((mean, total))
                if least > f64::from(LAST_LEAF)
                    && width < 0.05
                    && (*total + count) * width * width < 0.05 =>
            {
                *total += count;
                *mean += (m - *mean) * count / *total;
            }
            _ => {
                pooled.push((m, count));
                least = m;
            }
        }
    }
    pooled
}

impl Likelihood {
    pub(super) fn new(ladder: &Ladder, classes: &[DegreeClass], tilt: f64) -> Self {
        let rungs = ladder.gammas().zip(ladder.widths());
        let parts: Vec<_> = rungs.map(|((a, b), width)| (-a, b, a * width)).collect();
        let column = |&(sigma, b, eta): &(f64, f64, f64)| Column {
            psi: eta / sigma * (sigma * (tilt / b).ln_1p()).exp_m1(),
            first: 0,
            kappas: Vec::new(),
        };
        let mut columns: Vec<_> = parts.iter().map(column).collect();
        let (moments, cut_off) = (Moments::new(&parts), ladder.cut_off());
        let (tilted, mut buffer) = (moments.tilted(tilt), [0.0; PARTS]);
        let (mut constant, mut low) = (0.0, Vec::new());
        let pooled = pool(classes);
        for (row, &(m, count)) in pooled.iter().enumerate() {
            let (terms, top) = tilted.ln_terms(m, &mut buffer);
            constant += count * top;
            let reached = columns.iter_mut().zip(&*terms).filter(|(_, term)| **term > top - DEPTH);
            for (column, term) in reached {
                if column.kappas.is_empty() {
                    column.first = row;
                }
                column.kappas.resize(row - column.first, -DEPTH);
                column.kappas.push(term - top);
            }
            if m <= f64::from(LAST_LEAF) && low.len() < LAST_LEAF as usize {
                low.push((m as u32, (ln_gamma(m) - m * (cut_off + tilt).ln() - top).exp()));
            }
        }
        columns.iter_mut().for_each(|column| simd::exp_in_place(&mut column.kappas));
        let counts: Vec<_> = pooled.iter().map(|&(_, count)| count).collect();
        let growths = [tilt, ladder.exposure()].map(|u| (u / cut_off).ln_1p());
        let (ratios, logs) = (counts.clone(), counts.clone());
        Self { columns, counts, constant, low, growths, ratios, logs }
    }

    /// The value at (σ, `ln_leaves`, θ). It writes the gradient.
    pub(super) fn evaluate(&mut self, values: &[f64], gradient: &mut [f64]) -> f64 {
        let (sigma, [growth, own_growth]) = (values[0], self.growths);
        // The part below the ladder has ψ = η (e^{σ·growth} − 1)/σ, and
        // κ(m) = η e^{σ·growth} Γ(m) (b + u)^{−m} Π (1 − σ/j) over j < m.
        let eta = (values[1] + (1.0 - sigma) * own_growth).exp() / own_growth.exp_m1();
        let (x, mut small) = (sigma * growth, [[0.0; 2]; LAST_LEAF as usize]);
        let psi = eta * growth * x.exprel();
        let (mut factor, mut slope, mut j) = (eta * x.exp(), growth - own_growth, 1);
        self.ratios.fill(0.0);
        for ((&(degree, base), small), kappa) in
            self.low.iter().zip(&mut small).zip(&mut self.ratios)
        {
            while j < degree {
                let rest = f64::from(j) - sigma;
                (factor, slope, j) = (factor * rest / f64::from(j), slope - rest.recip(), j + 1);
            }
            (*kappa, *small) = (factor * base, [factor * base, slope]);
        }
        let (head, masses) = gradient.split_at_mut(2);
        masses.copy_from_slice(&values[2..]);
        let rungs = rungs(&self.columns, &self.counts, masses, &mut self.ratios, &mut self.logs);
        let exprel_slope = if x < 1e-4 { 0.5 + x / 3.0 } else { (x.exp() - x.exprel()) / x };
        (head[0], head[1]) = (own_growth * psi - eta * growth * growth * exprel_slope, -psi);
        for (ratio, [kappa, slope]) in self.ratios[..self.low.len()].iter().zip(small) {
            head[0] += ratio * kappa * slope;
            head[1] += ratio * kappa;
        }
        self.constant + rungs - psi
    }
}

/// Adds the rungs to each class's κ, and returns Σ nₘ ln κ less the rungs' ψ. Each θ is replaced by
/// its derivative: the nodes that the rung explains, less those that it should produce.
#[multiversion(targets = "simd")]
fn rungs(
    columns: &[Column],
    counts: &[f64],
    theta: &mut [f64],
    kappas: &mut [f64],
    logs: &mut [f64],
) -> f64 {
    theta.iter_mut().for_each(|theta| *theta = simd::exp(*theta));
    let mut psi = 0.0;
    for (column, &mass) in columns.iter().zip(&*theta) {
        psi += mass * column.psi;
        kappas[column.first..].iter_mut().zip(&column.kappas).for_each(|(sum, k)| *sum += mass * k);
    }
    for ((kappa, log), count) in kappas.iter_mut().zip(&mut *logs).zip(counts) {
        let usable = if *kappa > f64::MIN_POSITIVE { *kappa } else { f64::MIN_POSITIVE };
        (*log, *kappa) = (count * simd::ln(usable), count / usable);
    }
    for (column, mass) in columns.iter().zip(theta) {
        *mass *= simd::dot(&column.kappas, &kappas[column.first..]) - column.psi;
    }
    simd::sum(logs) - psi
}
