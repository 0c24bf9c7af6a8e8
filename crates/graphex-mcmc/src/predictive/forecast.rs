use super::check::interval;
use crate::{Error, diagnostics::mean, error::within};

/// How many species not yet seen there will be among further items.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NewSpecies {
    /// The number of further items.
    pub further: u64,
    /// The predictive mean.
    pub mean: f64,
    /// The 2.5% quantile.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% quantile.
    pub upper: f64,
}

impl NewSpecies {
    /// Summarises one count over the simulated futures. The interval is rounded outwards.
    pub(crate) fn of_futures(
        further: u64,
        counts: impl Iterator<Item = f64>,
    ) -> Result<Self, Error> {
        let counts: Vec<_> = counts.collect();
        within("the number of predictive draws", counts.len(), 2, 1_000_000)?;
        let [lower, median, upper] = interval(counts.iter().copied());
        Ok(Self { further, mean: mean(&counts), lower: lower.floor(), median, upper: upper.ceil() })
    }
}
