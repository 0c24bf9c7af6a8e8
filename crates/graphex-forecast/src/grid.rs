//! The grid on which every model's intensity is held.
//!
//! A species' weight w is measured in samples: one of weight w is missed by a sample t times as large
//! as ours with chance e^{−wt}, whether the sample is of items or of units. The grid is even in ln w.
//! Below it the intensity continues as a power law, called the tail, whose sums are geometric series.

use crm_numerics::simd::{dot, exp_in_place};
use std::sync::LazyLock;

/// The number of points.
pub(crate) const POINTS: usize = 96;
/// The spacing in ln w.
pub(crate) const STEP: f64 = 0.125;
/// The lowest ln w. The weights run from 0.001 to 148.
const FLOOR: f64 = -6.875;

/// A value at each point of the grid.
pub(crate) type Values = [f64; POINTS];

pub(crate) static WEIGHTS: LazyLock<Values> =
    LazyLock::new(|| std::array::from_fn(|point| ln_weight(point).exp()));
/// The chance that the sample misses a species.
pub(crate) static MISSED: LazyLock<Values> = LazyLock::new(|| tabulate(|w| (-w).exp()));

/// ln w at a point.
pub(crate) fn ln_weight(point: usize) -> f64 {
    FLOOR + STEP * point as f64
}

/// A function of the weight, at each point.
pub(crate) fn tabulate(f: impl Fn(f64) -> f64) -> Values {
    WEIGHTS.map(f)
}

/// A function of the weight that is proportional to a power of it in the tail.
#[derive(Debug)]
pub(crate) struct Integrand {
    pub values: Values,
    /// The ratio of successive values down the tail.
    decay: f64,
}

impl Integrand {
    /// `f` must be proportional to w^`order` near 0.
    pub(crate) fn new(order: u64, f: impl Fn(f64) -> f64) -> Self {
        Self { values: tabulate(f), decay: (-STEP * order as f64).exp() }
    }
}

/// The expected number of species at each weight.
#[derive(Debug, Clone)]
pub(crate) struct Intensity {
    pub species: Values,
    /// Each point of the tail has this many times the species of the point above it. There are
    /// finitely many species if it is below 1.
    tail_ratio: f64,
}

impl Intensity {
    /// The intensity with this logarithm, scaled to have a peak of 1. Its tail continues the line
    /// through the lowest two points.
    pub(crate) fn new(shape: &Values) -> Self {
        let top = shape.iter().fold(f64::NEG_INFINITY, |top, &x| if x > top { x } else { top });
        // Rounding the smallest values to 0 keeps subnormal numbers, which are slow, out of the sums.
        let mut species = shape.map(|value| if value - top < -200.0 { -1e3 } else { value - top });
        exp_in_place(&mut species);
        let tail_ratio = if species[0] > 0.0 { (shape[0] - shape[1]).exp() } else { 0.0 };
        Self { species, tail_ratio }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        let tail_ratio = if factor > 0.0 { self.tail_ratio } else { 0.0 };
        Self { species: self.species.map(|species| species * factor), tail_ratio }
    }

    /// The expected sum of a function over all species, which may be infinite.
    pub(crate) fn integrate(&self, f: &Integrand) -> f64 {
        dot(&self.species, &f.values) + self.tail(f).0
    }

    /// The tail's part of that sum, and the ratio of its successive terms.
    pub(crate) fn tail(&self, f: &Integrand) -> (f64, f64) {
        let ratio = self.tail_ratio * f.decay;
        (geometric_rest(self.species[0] * f.values[0], ratio), ratio)
    }

    /// The expected sum over the species that the sample missed, of a function that is proportional
    /// to w where w × `times` is small.
    pub(crate) fn integrate_unseen(&self, times: f64, f: impl Fn(f64) -> f64) -> f64 {
        let terms = self.species.iter().zip(&*MISSED).zip(&*WEIGHTS);
        let mut sum: f64 = terms.map(|((species, missed), &w)| species * missed * f(w)).sum();
        let (mut species, mut w, decay) = (self.species[0] * MISSED[0], WEIGHTS[0], (-STEP).exp());
        while w * times > WEIGHTS[0] && species > 1e-100 {
            (species, w) = (species * self.tail_ratio, w * decay);
            sum += species * f(w);
        }
        sum + geometric_rest(species * f(w), self.tail_ratio * decay)
    }

    /// The expected number of species that the sample misses, and one `times` as large finds.
    pub(crate) fn newly_found(&self, times: f64) -> f64 {
        self.integrate_unseen(times, |w| -(-w * times).exp_m1())
    }
}

/// The sum of the terms of a geometric series that come after this one.
fn geometric_rest(term: f64, ratio: f64) -> f64 {
    if ratio < 1.0 { term * ratio / (1.0 - ratio) } else { f64::INFINITY }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use crm_numerics::special::ln_gamma;

    #[test]
    fn new_species_match_the_generalized_gamma_closed_form() {
        for sigma in [-2.0, -0.3, 0.4, 0.95_f64] {
            let shape = tabulate(|w| -sigma * w.ln() - w - ln_gamma(1.0 - sigma));
            let peak = shape.into_iter().fold(f64::MIN, f64::max).exp();
            let intensity = Intensity {
                tail_ratio: (sigma * STEP).exp(),
                ..Intensity::new(&shape).times(STEP * peak)
            };
            for times in [0.01, 1.0, 1e3, 1e12_f64] {
                let exact = ((2.0 + times).powf(sigma) - 2_f64.powf(sigma)) / sigma;
                // The tail holds e^{−2w} at its value at the floor, which is 0.998.
                assert_relative_eq!(intensity.newly_found(times), exact, max_relative = 2.5e-3);
            }
            let unseen = intensity.integrate(&Integrand::new(0, |w| (-w).exp()));
            let exact = if sigma < 0.0 { -2_f64.powf(sigma) / sigma } else { f64::INFINITY };
            assert_relative_eq!(unseen, exact, max_relative = 2.5e-3);
        }
    }
}
