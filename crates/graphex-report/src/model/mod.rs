//! Models by name, with the family's type erased: only the sampler is compiled once per family.

mod builtin;
pub(crate) mod engine;
mod named;
pub(crate) mod outline;
pub(crate) mod priors;

pub use named::NamedModel;
