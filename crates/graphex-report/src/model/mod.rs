//! Models by name, with the family's type erased.

mod builtin;
pub(crate) mod engine;
mod family;
pub(crate) mod ladder;
mod named;
pub(crate) mod outline;
pub(crate) mod priors;
mod shared;
mod simulate;
pub(crate) mod variant;

pub use ladder::StoredLadder;
pub use named::NamedModel;
