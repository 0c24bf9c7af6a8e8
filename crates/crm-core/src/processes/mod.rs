//! The random objects that any CRM gives rise to.
//!
//! `series` lists a CRM's atoms, and `total_mass` is the law of their sum. `partition` clusters items
//! by drawing them from the normalised measure, and `features` lets each object hold any number of
//! atoms. All are written against the traits, and none truncates the measure.

mod features;
mod partition;
pub mod series;
mod total_mass;

pub use features::{MAX_ALLOCATION, bernoulli_features, features};
pub use partition::partition;
pub use total_mass::TotalMass;
