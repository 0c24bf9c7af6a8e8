#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

// Each CRM here is a mixture over the index s. `index_rule` integrates over s, and `index_envelope`
// draws it.
mod index_envelope;
mod index_rule;
mod mgg;
mod mixed_stable_beta;
mod mixture;

#[cfg(any(doc, doctest))]
pub mod guides;

#[doc(no_inline)]
pub use crm_core::rand;
pub use crm_core::*;
pub use mgg::{IndexedAtom, IndexedSeries, Mgg, MggFamily, RiemannMass};
pub use mixed_stable_beta::MixedStableBeta;
pub use mixture::Mixture;

#[cfg(feature = "serde")]
crm_core::__serde_through_new!(Mgg { alpha: f64, tau: f64, beta: f64, c: f64, eta: f64 });
#[cfg(feature = "serde")]
crm_core::__serde_through_new!(MixedStableBeta { alpha: f64, tau: f64, xi: f64, eta: f64 });
