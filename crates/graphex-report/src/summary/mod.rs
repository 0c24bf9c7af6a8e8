//! What a fit says, whatever its kind of data: `summary.json`, the tables and the verdict.

pub(crate) mod advice;
pub(crate) mod completeness;
pub(crate) mod fit;
pub(crate) mod predictive;
mod species;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod verdict;

pub use completeness::ChainState;
pub use fit::{Estimate, IntensityPoint, Summary};
pub use predictive::{DegreeRange, Interval, Predictive, Scores};
pub use species::{AccumulationPoint, NewSpecies};
pub use verdict::{Finding, Tone};
