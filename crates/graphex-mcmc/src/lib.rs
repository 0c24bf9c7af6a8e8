#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// Each module uses only those above it. To add a kind of data, start at `kinds`.
mod error;

mod chain;
pub mod diagnostics;
mod workers;

mod model;

mod posterior;

mod predictive;
mod sampler;

mod parameters;

mod network;

mod hmc;

mod kinds;

/// What the crates of forecasts and communities share with this one. It is not part of the public
/// API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        kinds::other_edges::{LatentEdges, loops_of, sample_with_edges},
        parameters::any_density::sample_density,
        predictive::{band, map_draws},
        workers::{Generator, map_on_threads},
    };
}

#[cfg(any(doc, doctest))]
pub mod guides;

pub use chain::{Chain, Draw, NodeWeight, WeightSummary};
pub use error::Error;
pub use hmc::Hmc;
pub use kinds::incidence::{Incidence, NewFeatures, PosteriorFeatures, Presence};
pub use kinds::multigraph::NewNodesAndPairs;
pub use kinds::species::{PosteriorCrm, Spectrum, mean_clusters};
pub use model::{Loops, Model, Prior};
pub use parameters::ln_likelihood;
pub use posterior::{IntensityBand, Posterior, Warning};
pub use predictive::{Band, Check, DegreeBand, Degrees, NewSpecies, Prediction, Predictor, Score};
pub use sampler::{Observer, Sampler};
