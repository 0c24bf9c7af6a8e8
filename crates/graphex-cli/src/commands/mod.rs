//! One module for each subcommand: its flags and its steps.

mod communities;
mod compare;
mod fit;
mod forecast;
mod report;
mod simulate;
mod species;
mod split;
mod stats;

pub(crate) use communities::Communities;
pub(crate) use compare::Compare;
pub(crate) use fit::Fit;
pub(crate) use forecast::Forecast;
pub(crate) use report::Report;
pub(crate) use simulate::Simulate;
pub(crate) use species::Species;
pub(crate) use split::Split;
pub(crate) use stats::Stats;
