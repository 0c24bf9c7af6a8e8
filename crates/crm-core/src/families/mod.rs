//! The CRMs that come with the crate, and those made from a formula of the user's.
//!
//! Each named process has a file or a folder that holds its intensity, its closed forms and its
//! `Family`: `generalized_gamma`, `stable_beta`, `double_power_law` and `flexible`. `serial` writes
//! them as their parameters.
//!
//! `custom` and `tabulated` make a CRM from a log intensity alone. They differ in where they keep its
//! interpolant: `Custom` inside itself, so that it is `Copy`, and `Tabulated` on the heap.

mod custom;
mod double_power_law;
mod flexible;
mod generalized_gamma;
#[cfg(feature = "serde")]
mod serial;
mod stable_beta;
mod tabulated;

pub use custom::{Custom, from_ln_intensity};
pub use double_power_law::{BetaPrime, BetaPrimeFamily, GeneralizedBfry, GeneralizedBfryFamily};
pub use flexible::{Flexible, FlexibleFamily, Ladder};
pub use generalized_gamma::{GeneralizedGamma, GeneralizedGammaFamily};
pub use stable_beta::StableBeta;
pub use tabulated::{Tabulated, from_ln_intensity_slices, from_ln_intensity_with};
