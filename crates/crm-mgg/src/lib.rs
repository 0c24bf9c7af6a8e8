#![doc = include_str!("../README.md")]

mod index_envelope;
mod index_rule;
mod mgg;
mod mixed_stable_beta;
mod mixture;

#[doc(no_inline)]
pub use crm_core::rand;
pub use crm_core::*;
pub use mgg::{IndexedAtom, IndexedSeries, Mgg, MggFamily, RiemannMass};
pub use mixed_stable_beta::MixedStableBeta;
pub use mixture::Mixture;
