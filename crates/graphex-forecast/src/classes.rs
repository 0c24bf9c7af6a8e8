//! The classes of frequency that the models are fitted to, and their likelihood.
//!
//! Under a completely random measure the numbers of species in disjoint classes are independent
//! Poisson variates. So frequencies can be pooled, and the high ones left out, with no approximation.
//! They say little of the unseen species, and without them a fit's cost is the same for any sample.

use crate::{
    grid::{Integrand, Intensity, POINTS, Values},
    sample::Sample,
};
use std::ops::RangeInclusive;

/// The frequencies up to this one have a class each.
const SINGLE: u64 = 13;
/// ln w at the upper ends of the pooled classes. They lie midway between points of the grid, and the
/// last is at a frequency of about 100.
const POOLED_ENDS: [f64; 4] = [3.0625, 3.5625, 4.0625, 4.5625];
/// More species than this count as this many. No model is exact, and without the limit a sample of
/// millions would give intervals that are narrower than the models' own error.
const MOST_SPECIES: f64 = 2e5;

/// A range of frequencies.
#[derive(Debug)]
pub(crate) struct Class {
    pub frequencies: RangeInclusive<u64>,
    /// The number of the sample's species that are in it.
    pub species: f64,
    /// The chance that a species of each weight is in it.
    pub chance: Integrand,
}

/// A sample as the models see it.
#[derive(Debug)]
pub(crate) struct Classes {
    pub each: Vec<Class>,
    /// The number of species in all classes.
    pub species: f64,
    /// The power to which the likelihood is raised. It is 1 up to [`MOST_SPECIES`].
    pub power: f64,
}

impl Classes {
    pub(crate) fn new(sample: &Sample) -> Self {
        let design = sample.design;
        let most = if sample.is_of_units() { sample.size() } else { u64::MAX };
        let pooled = POOLED_ENDS.map(|end| design.mean_frequency(end.exp()).round() as u64);
        let (mut each, mut start) = (Vec::new(), 1);
        for end in (1..=SINGLE.min(most)).chain(pooled) {
            if end >= start {
                each.push(Class {
                    frequencies: start..=end,
                    species: (start..=end).map(|m| sample.seen(m)).sum(),
                    chance: Integrand::new(start, |w| design.chance(w, start..=end)),
                });
                start = end + 1;
            }
        }
        let species: f64 = each.iter().map(|class| class.species).sum();
        Self { each, species, power: (MOST_SPECIES / species).min(1.0) }
    }

    /// The highest frequency in any class.
    pub(crate) fn top(&self) -> u64 {
        self.each.last().map_or(0, |class| *class.frequencies.end())
    }

    /// The expected number of species in all classes.
    pub(crate) fn expected(&self, intensity: &Intensity) -> f64 {
        self.each.iter().map(|class| intensity.integrate(&class.chance)).sum()
    }

    /// The log likelihood of the classes' counts given their sum, less that of a perfect fit; and its
    /// gradient in the log intensity. `None` if the tail would hold infinitely many items, or a count is
    /// impossible.
    pub(crate) fn ln_likelihood(&self, shape: &Values) -> Option<(f64, Values)> {
        let intensity = Intensity::new(shape);
        let mut means = [0.0; SINGLE as usize + POOLED_ENDS.len()];
        for (mean, class) in means.iter_mut().zip(&self.each) {
            *mean = intensity.integrate(&class.chance);
        }
        let per_mean = self.species / means.iter().sum::<f64>();
        let (mut value, mut gradient, mut by_level, mut by_ratio) = (0.0, [0.0; POINTS], 0.0, 0.0);
        for (class, mean) in self.each.iter().zip(means) {
            let mut by_mean = -per_mean;
            if class.species > 0.0 {
                value += class.species * (mean * per_mean / class.species).ln();
                by_mean += class.species / mean;
            }
            by_mean *= self.power;
            let chances = &class.chance.values;
            gradient.iter_mut().zip(chances).for_each(|(sum, chance)| *sum += by_mean * chance);
            let (tail, ratio) = intensity.tail(&class.chance);
            by_level += by_mean * tail;
            by_ratio += by_mean * tail / (1.0 - ratio);
        }
        gradient.iter_mut().zip(&intensity.species).for_each(|(sum, species)| *sum *= species);
        gradient[0] += by_level + by_ratio;
        gradient[1] -= by_ratio;
        (value + by_ratio).is_finite().then_some((self.power * value, gradient))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Spectrum, grid::tabulate};
    use approx::assert_relative_eq;
    use crm_numerics::special::ln_gamma;

    /// Checks the shares of the classes against a closed form for each frequency.
    fn check(sample: &Sample, shape: impl Fn(f64) -> f64, ln_mean: impl Fn(f64) -> f64) {
        let (classes, intensity) = (Classes::new(sample), Intensity::new(&tabulate(shape)));
        let exact = |range: RangeInclusive<u64>| {
            range.map(|m| (ln_mean(m as f64) - ln_mean(1.0)).exp()).sum::<f64>()
        };
        for class in &classes.each {
            assert_relative_eq!(
                intensity.integrate(&class.chance) / classes.expected(&intensity),
                exact(class.frequencies.clone()) / exact(1..=classes.top()),
                max_relative = 1e-3
            );
        }
    }

    #[test]
    fn items_match_the_generalized_gamma_process() {
        let sample = Sample::items(Spectrum::new([(1, 500)]).unwrap()).unwrap();
        for sigma in [-3.0, 0.0, 0.7] {
            let ln_mean = |m: f64| ln_gamma(m - sigma) - ln_gamma(m + 1.0) - m * 1.1_f64.ln();
            check(&sample, |w| -sigma * w.ln() - 0.1 * w, ln_mean);
        }
    }

    #[test]
    fn units_match_the_stable_beta_process() {
        for (units, sigma) in [(5, 0.5), (40, -1.0), (1000, 0.3)] {
            // The intensity of p = 1 − e^{−w/n} is p^{−1−σ} (1 − p)^{c−1}.
            let (n, c) = (units as f64, 4.0 + units as f64 / 10.0);
            let shape = |w: f64| w.ln() - (1.0 + sigma) * (-(-w / n).exp_m1()).ln() - c * w / n;
            let ln_mean = |m: f64| {
                ln_gamma(m - sigma) + ln_gamma(n - m + c)
                    - ln_gamma(m + 1.0)
                    - ln_gamma(n - m + 1.0)
            };
            let sample = Sample::units(Spectrum::new([(1, 500)]).unwrap(), units).unwrap();
            check(&sample, shape, ln_mean);
        }
    }
}
