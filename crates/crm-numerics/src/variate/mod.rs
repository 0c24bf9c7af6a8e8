//! Random variates that stay valid over their whole range of parameters.
//!
//! Each is a [`Distribution`](rand::distr::Distribution) whose constructor checks its parameters. They
//! cover what `rand_distr` does not: a Poisson rate of 0, gamma variates too small for an `f64`, and
//! the tilted stable law.

// One file to a law. `zolotarev` is a special function that the stable law needs.
mod ln_gamma;
mod poisson;
mod tilted_stable;
mod zolotarev;

pub use ln_gamma::LnGamma;
pub use poisson::{Poisson, ZeroTruncatedPoisson};
pub use tilted_stable::TiltedStable;
