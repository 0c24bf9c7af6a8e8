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
//! | Checking the arguments of your own types | [`validate`] |
//! | Many questions of one CRM, as in a sampler | [`Cached`] |
//!
//! Quadrature, special functions and other tools that know nothing of CRMs are in [`crm_numerics`].
#![cfg_attr(docsrs, feature(doc_cfg))]

// What a CRM is; the CRMs provided; CRMs made from others; and what is drawn from any of them.
mod traits;

mod families;

pub mod combinator;

mod processes;

// The defaults behind the traits' methods, and a check of those that a user overrides.
pub mod numeric;

pub mod conformance;

// Support for all of the above.
mod error;
pub mod log_scale;
#[cfg(feature = "serde")]
mod serial_fields;
pub mod validate;
pub mod variate;

pub use combinator::{Superposition, boxed::BoxedCrm, cached::Cached};
pub use error::Error;
pub use families::{
    BetaPrime, BetaPrimeFamily, Custom, Flexible, FlexibleFamily, GeneralizedBfry,
    GeneralizedBfryFamily, GeneralizedGamma, GeneralizedGammaFamily, Ladder, StableBeta, Tabulated,
    from_ln_intensity, from_ln_intensity_slices, from_ln_intensity_with,
};
pub use num_complex::Complex64;
pub use processes::{MAX_ALLOCATION, TotalMass, bernoulli_features, features, partition, series};
pub use rand;
pub use traits::{
    Asymptote, Atom, Crm, DegreeClass, Domain, Family, FamilyFn, GammaForm, GammaMixture, Gradient,
    Intensity, Landmarks, Laplace, Parameter, RegularVariation, Sampling, family,
};

/// The traits that give CRMs their methods, with those of [`rand`] needed to seed and sample.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{Crm, Family, Intensity, Laplace, RegularVariation, Sampling};
    #[doc(no_inline)]
    pub use rand::{SeedableRng, distr::Distribution, rngs::StdRng};
}
