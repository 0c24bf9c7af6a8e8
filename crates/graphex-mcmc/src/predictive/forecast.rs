use super::check::interval;
use crate::{Error, diagnostics::mean, error::within};

/// How many species not yet seen there will be among further items. It also serves for the new
/// nodes, pairs or features among further interactions or units.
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
    /// The sizes at which a future is to be counted, in increasing order, unless one is above `most`.
    pub(crate) fn stops(name: &'static str, further: &[u64], most: u64) -> Result<Vec<u64>, Error> {
        let mut stops = further.to_vec();
        stops.sort_unstable();
        let largest = stops.last().map_or(0, |&last| usize::try_from(last).unwrap_or(usize::MAX));
        within(name, largest, 0, most as usize).map(|_| stops)
    }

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
