//! Posterior predictions, and how observed data compare with them.

mod check;
mod degrees;
mod merged;
mod new_species;
mod predictor;
mod score;
mod splits;

pub use check::{Band, Check, DegreeBand, Prediction};
pub use degrees::Degrees;
pub use new_species::NewSpecies;
pub use predictor::Predictor;
pub use score::Score;
