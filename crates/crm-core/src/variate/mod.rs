//! The random variates that CRMs need, valid over their whole range of parameters.

mod ln_gamma;
mod poisson;
mod tilted_stable;
mod zolotarev;

pub use ln_gamma::LnGamma;
pub use poisson::{Poisson, ZeroTruncatedPoisson};
pub use tilted_stable::TiltedStable;
