#![doc = include_str!("../README.md")]
//!
//! # Where things are
//!
//! | Need | Item |
//! |---|---|
//! | ρ and its tail | [`Intensity`] |
//! | ψ, ψ⁻¹, κ, mean and variance | [`Laplace`] |
//! | Series, total mass, combinators | [`Crm`] |
//! | Built-in families | [`GeneralizedGamma`] (with gamma and stable), [`StableBeta`] (with beta), [`GeneralizedBfry`], [`BetaPrime`] |
//! | An intensity learnt from the data | [`FlexibleFamily`] |
//! | A CRM of your own | [`from_ln_intensity`], or the traits and [`Tabulated`]; then [`conformance::check`] |
//! | Writing a log intensity safely | [`log_scale`], [`Landmarks`] |
//! | A CRM chosen at run time; a sum of many | [`BoxedCrm`]; [`Superposition`] |
//! | A family to fit | [`Family`], [`family`] |
//! | Partitions and features | [`partition`], [`features`], [`bernoulli_features`] |
//! | Asymptotes | [`RegularVariation`] |
//! | Accuracy and resolution of the defaults | [`numeric`] |

mod allocation;
mod asymptote;
mod boxed;
mod chart;
mod classical;
pub mod combinator;
pub mod conformance;
mod crm;
mod custom;
mod double_power_law;
mod error;
mod flexible;
mod gamma_mixture;
mod intensity;
#[doc(hidden)]
pub mod internal;
mod inversion;
mod landmarks;
mod laplace;
pub mod log_scale;
pub mod numeric;
mod parametric;
mod part;
mod partition;
mod pointer;
mod remembering;
mod sampling;
#[cfg(feature = "serde")]
mod serial;
#[cfg(feature = "serde")]
mod serial_fields;
pub mod series;
mod tabulated;
mod total_mass;
pub mod variate;

pub use allocation::{MAX_ALLOCATION, bernoulli_features, features};
pub use asymptote::{Asymptote, RegularVariation};
pub use boxed::BoxedCrm;
pub use classical::{GeneralizedGamma, GeneralizedGammaFamily, StableBeta};
pub use combinator::Superposition;
pub use crm::Crm;
pub use custom::{Custom, from_ln_intensity};
pub use double_power_law::{BetaPrime, BetaPrimeFamily, GeneralizedBfry, GeneralizedBfryFamily};
pub use error::Error;
pub use flexible::{Flexible, FlexibleFamily, Ladder};
pub use gamma_mixture::{GammaForm, GammaMixture};
pub use intensity::Intensity;
pub use landmarks::Landmarks;
pub use laplace::{DegreeClass, Laplace};
pub use num_complex::Complex64;
pub use parametric::{Domain, Family, FamilyFn, Gradient, Parameter, family};
pub use partition::partition;
pub use rand;
pub use sampling::{Atom, Sampling};
pub use tabulated::{Tabulated, from_ln_intensity_slices, from_ln_intensity_with};
pub use total_mass::TotalMass;

/// The traits that give CRMs their methods, with those of [`rand`] needed to seed and sample.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{Crm, Family, Intensity, Laplace, RegularVariation, Sampling};
    #[doc(no_inline)]
    pub use rand::{SeedableRng, distr::Distribution, rngs::StdRng};
}
