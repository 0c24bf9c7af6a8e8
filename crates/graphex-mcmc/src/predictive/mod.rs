//! Posterior predictions, and how observed data compare with them.
//!
//! `predictor` has the settings of a prediction, and shares out the work over the posterior's draws.
//! What is simulated at each draw is up to the kind of data, in `kinds`. A simulated data set is a
//! *replicate*, and is kept only as its `degrees`; `merged` finds those of a multigraph without its
//! repeats. `check` sets observed data against the replicates of one model. `score` ranks several
//! models by them, and `splits` averages that over splits of a network. `forecast` summarises the
//! counts of what is new in simulated futures.

mod check;
mod degrees;
mod forecast;
mod merged;
mod predictor;
mod score;
mod splits;

pub use check::{Band, Check, DegreeBand, Prediction, band};
pub use degrees::Degrees;
pub use forecast::NewSpecies;
pub(crate) use merged::merged_degrees;
pub(crate) use predictor::ReplicateSize;
pub use predictor::{Predictor, map_draws};
pub use score::Score;
