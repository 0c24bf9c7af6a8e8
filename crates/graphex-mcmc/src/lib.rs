#![doc = include_str!("../README.md")]

mod chain;
mod collapsed;
mod coordinates;
mod counts;
pub mod diagnostics;
mod error;
mod hmc;
mod kernel;
mod layout;
mod model;
mod observer;
mod posterior;
mod predictive;
mod prior;
mod recorder;
mod sampler;
mod warning;
mod workers;

pub use chain::{Chain, Draw, NodeWeight, WeightSummary};
pub use collapsed::ln_likelihood;
pub use error::Error;
pub use hmc::Hmc;
pub use model::{Loops, Model};
pub use observer::Observer;
pub use posterior::Posterior;
pub use predictive::{Band, Check, DegreeBand, Degrees, Prediction, Predictor};
pub use prior::Prior;
pub use sampler::Sampler;
pub use warning::Warning;
