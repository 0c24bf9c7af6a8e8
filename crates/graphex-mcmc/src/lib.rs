#![doc = include_str!("../README.md")]

mod chain;
mod collapsed;
mod coordinates;
mod counts;
mod derived;
pub mod diagnostics;
mod error;
mod gibbs;
mod hmc;
mod intensity;
mod kernel;
mod latent;
mod layout;
mod marginal;
mod model;
mod observer;
mod parameters;
mod partition;
mod point;
mod posterior;
mod predictive;
mod prior;
mod recorder;
mod review;
mod sampler;
mod species;
#[cfg(feature = "serde")]
mod stored;
mod thinning;
mod two_mode;
mod warning;
mod workers;

pub use chain::{Chain, Draw, NodeWeight, WeightSummary};
pub use error::Error;
pub use hmc::Hmc;
pub use intensity::IntensityBand;
pub use marginal::ln_likelihood;
pub use model::{Loops, Model};
pub use observer::Observer;
pub use posterior::Posterior;
pub use predictive::{Band, Check, DegreeBand, Degrees, NewSpecies, Prediction, Predictor, Score};
pub use prior::Prior;
pub use sampler::Sampler;
pub use species::{PosteriorCrm, Spectrum, mean_clusters};
pub use warning::Warning;
