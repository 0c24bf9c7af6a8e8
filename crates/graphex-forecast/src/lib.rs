#![doc = include_str!("../README.md")]

// The modules are in layers, and none uses a later layer.
//
// Values:
mod error;
mod estimate;
mod grid;
mod sample;

// One model's likelihood, prior and posterior:
mod classes;
mod draw;
mod model;
mod posterior;

// The models combined, tested and run:
mod backtest;
mod forecast;
mod forecaster;
mod mixture;
mod warning;

#[cfg(any(doc, doctest))]
pub mod guides;

pub use backtest::Trial;
pub use error::Error;
pub use estimate::Estimate;
pub use forecast::{Forecast, Richness};
pub use forecaster::Forecaster;
pub use graphex_mcmc::Spectrum;
pub use mixture::Prediction;
pub use model::Model;
pub use posterior::ModelFit;
pub use sample::Sample;
pub use warning::Warning;
