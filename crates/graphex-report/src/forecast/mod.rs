//! Forecasts of new species, as `graphex forecast` makes them. The mathematics is in `graphex-forecast`.
//!
//! `options` has what is asked for. `result` runs a forecast, and saves and opens it. Its `summary` holds
//! every number that is reported, and the `verdict`, the `tables` and the `page` put those into words.

mod options;
mod page;
mod result;
mod summary;
mod tables;
mod verdict;

pub use options::ForecastOptions;
pub use result::{SpeciesForecast, forecast};
pub use summary::{
    BacktestScore, BacktestSummary, ChanceSeen, ChaoPoint, CoverageTarget, ForecastSummary,
    ModelForecast, TotalSpecies,
};
