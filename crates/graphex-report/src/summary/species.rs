//! The parts of a summary that are about species.

use crate::number::significant;
use serde::{Deserialize, Serialize};

/// How many species not yet seen there will be among further items or units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NewSpecies {
    /// The number of further items or units.
    pub further: u64,
    /// The predictive mean.
    pub mean: f64,
    /// The lower end of the central 95% interval.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end.
    pub upper: f64,
}

impl NewSpecies {
    pub(crate) fn of(further: u64, estimate: graphex_forecast::Estimate) -> Self {
        let graphex_forecast::Estimate { mean, lower, median, upper, .. } = estimate;
        Self { further, mean, lower, median, upper }
    }

    /// The mean and the three quantiles, for a table.
    pub(crate) fn cells(&self) -> [String; 4] {
        let [lower, median, upper] =
            [self.lower, self.median, self.upper].map(|x| format!("{x:.0}"));
        [significant(self.mean, 3), lower, median, upper]
    }
}

impl From<graphex_mcmc::NewSpecies> for NewSpecies {
    fn from(
        graphex_mcmc::NewSpecies { further, mean, lower, median, upper, .. }: graphex_mcmc::NewSpecies,
    ) -> Self {
        Self { further, mean, lower, median, upper }
    }
}

/// The number of species among so many items. Up to the sample's size all three numbers are the mean
/// over random orders of the sample; past it they are predicted.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AccumulationPoint {
    /// The number of items, the sample's included. For presence and absence it is the number of units.
    pub items: u64,
    /// The lower end of the central 95% interval.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end.
    pub upper: f64,
}
