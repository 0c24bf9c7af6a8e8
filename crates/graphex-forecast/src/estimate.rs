//! Summaries of weighted draws, and the quantiles that turn an expected count into a count.

use serde::{Deserialize, Serialize};
use statrs::function::erf::erf_inv;

/// A mean, a median and a central 95% interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean.
    pub mean: f64,
    /// The lower end of the interval.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end.
    pub upper: f64,
}

/// What one posterior draw says of a quantity.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outcome {
    /// Its expectation.
    pub mean: f64,
    /// One value that it could take.
    pub value: f64,
}

impl Estimate {
    /// Of a mixture, given each part's weight and its draws. The weights sum to 1.
    pub(crate) fn of_mixture<'a>(parts: impl IntoIterator<Item = (f64, &'a [Outcome])>) -> Self {
        let (mut mean, mut values) = (0.0, Vec::new());
        for (weight, draws) in parts.into_iter().filter(|&(weight, _)| weight > 0.0) {
            let each = weight / draws.len() as f64;
            mean += each * draws.iter().map(|draw| draw.mean).sum::<f64>();
            values.extend(draws.iter().map(|draw| (draw.value, each)));
        }
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [lower, median, upper] = [0.025, 0.5, 0.975].map(|share| {
            let mut below = 0.0;
            let reaches = |&&(_, weight): &&(f64, f64)| {
                below += weight;
                below >= share
            };
            values.iter().find(reaches).map_or(f64::NAN, |&(value, _)| value)
        });
        Self { mean, lower, median, upper }
    }

    /// The estimate of one minus this quantity.
    #[must_use]
    pub fn complement(self) -> Self {
        let Self { mean, lower, median, upper } = self;
        Self { mean: 1.0 - mean, lower: 1.0 - upper, median: 1.0 - median, upper: 1.0 - lower }
    }

    /// Whether the interval holds a value.
    pub fn holds(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}

/// A probability at which to take a quantile, with the standard normal quantile there.
///
/// Each posterior draw keeps one level for all further sizes. So a curve is smooth, and the forecast
/// at one size does not depend on which others are asked for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Level {
    probability: f64,
    pub normal: f64,
}

impl Level {
    /// Multiples of an irrational `stride` fill (0, 1) more evenly than random numbers do.
    pub(crate) fn nth(index: usize, stride: f64) -> Self {
        let probability = ((index as f64 + 0.5) * stride).fract().clamp(1e-9, 1.0 - 1e-9);
        Self { probability, normal: std::f64::consts::SQRT_2 * erf_inv(2.0 * probability - 1.0) }
    }

    /// The quantile of a binomial count with this mean, which is Poisson if the trials are infinite.
    pub(crate) fn count(self, mean: f64, trials: f64) -> f64 {
        if mean >= trials {
            return trials;
        }
        let (p, z) = (mean / trials, self.normal);
        if p > 0.5 {
            let opposite = Self { probability: 1.0 - self.probability, normal: -z };
            return trials - opposite.count(trials - mean, trials);
        }
        if mean > 100.0 {
            // Cornish and Fisher's expansion, which is here within one of the quantile.
            let skew = (1.0 - 2.0 * p) * (z * z - 1.0) / 6.0;
            return (mean + (mean * (1.0 - p)).sqrt() * z + skew).round();
        }
        let mut chance = if p > 0.0 { trials * (-p).ln_1p() } else { -mean }.exp();
        let (mut count, mut up_to) = (0.0, chance);
        while up_to < self.probability && chance > 0.0 {
            chance *= (mean - count * p) / ((count + 1.0) * (1.0 - p));
            (count, up_to) = (count + 1.0, up_to + chance);
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::distribution::{Binomial, DiscreteCDF, Poisson};

    #[test]
    fn counts_are_the_quantiles_of_their_laws() {
        let cases = [(0.3, 1), (2.5, 9), (38.0, 40), (99.0, 500), (101.0, 202), (4e3, 5000)];
        for (level, (mean, trials)) in (0..200).flat_map(|k| cases.map(|case| (k, case))) {
            let level = Level::nth(level, std::f64::consts::SQRT_2);
            let binomial = Binomial::new(mean / trials as f64, trials).unwrap();
            let poisson = Poisson::new(mean).unwrap();
            let laws: [(f64, &dyn Fn(u64) -> f64); 2] =
                [(trials as f64, &|k| binomial.cdf(k)), (f64::INFINITY, &|k| poisson.cdf(k))];
            for (trials, cdf) in laws {
                let (count, slack) = (level.count(mean, trials) as u64, u64::from(mean > 100.0));
                assert!(cdf(count + slack) >= level.probability);
                assert!(count.checked_sub(1 + slack).is_none_or(|k| cdf(k) < level.probability));
            }
        }
    }
}
