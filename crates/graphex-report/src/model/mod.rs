//! Models by name, with the family's type erased: only the sampler is compiled once per family.

mod builtin;
pub(crate) mod engine;
pub(crate) mod ladder;
mod named;
pub(crate) mod outline;
pub(crate) mod priors;
mod shared;
pub(crate) mod variant;

pub use ladder::StoredLadder;
pub use named::NamedModel;
