//! Assertions for seeded tests of a sampler. A sound sampler fails one about once in 100,000 seeds,
//! and a NaN or an overflow among the draws always fails.
//!
//! ```
//! use crm_numerics::testing::{assert_mean, assert_uniform, rng};
//! use rand::{RngExt, distr::Open01};
//!
//! let draws: Vec<f64> = rng().sample_iter(Open01).take(10_000).collect();
//! assert_mean("the square", draws.iter().map(|u| u * u), 1.0 / 3.0);
//! assert_uniform("the draws", draws);
//! ```

use rand::{SeedableRng, rngs::StdRng};

const STANDARD_ERRORS: f64 = 4.5;

/// The generator that every statistical test starts from.
pub fn rng() -> StdRng {
    StdRng::seed_from_u64(1)
}

/// The sample mean and its standard error.
pub fn mean_and_error(draws: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (mut count, mut mean, mut squares) = (0.0, 0.0, 0.0);
    for draw in draws {
        count += 1.0;
        let step = draw - mean;
        mean += step / count;
        squares += step * (draw - mean);
    }
    (mean, (squares / count / (count - 1.0)).sqrt())
}

/// Panics unless the mean of independent draws is within 4.5 standard errors of `expected`.
#[track_caller]
pub fn assert_mean(
    what: impl std::fmt::Debug,
    draws: impl IntoIterator<Item = f64>,
    expected: f64,
) {
    let (mean, error) = mean_and_error(draws);
    assert!(
        (mean - expected).abs() <= STANDARD_ERRORS * error && error.is_finite(),
        "{what:?}: {mean} ± {error}, not {expected}"
    );
}

/// Panics unless independent values pass the Kolmogorov–Smirnov test of uniformity on (0, 1).
#[track_caller]
pub fn assert_uniform(what: impl std::fmt::Debug, values: impl IntoIterator<Item = f64>) {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let count = values.len() as f64;
    let gaps = values.iter().enumerate().map(|(k, value)| (value * count - k as f64 - 0.5).abs());
    let statistic = (gaps.max_by(f64::total_cmp).unwrap_or(f64::NAN) + 0.5) / count.sqrt();
    assert!(statistic < 2.47, "{what:?}: √n·D = {statistic}");
}
