//! A CRM whose intensity is learnt from the data.
//!
//! The intensity is a sum of gamma bumps on a fixed grid of weights, the `ladder`, plus a power law
//! below it. `measure` is the CRM with given heights of the bumps, and `moments` gives its κ for all
//! bumps at once. `family` makes the heights parameters to fit, with a smoothness `prior` and the
//! `gradient` that a sampler needs for so many.

mod family;
mod gradient;
mod ladder;
mod measure;
mod moments;
mod prior;
#[cfg(test)]
mod tests;

pub use family::FlexibleFamily;
pub use ladder::Ladder;
pub use measure::Flexible;
