//! Conversions to and from other crates' graphs and matrices.

#[cfg(feature = "petgraph")]
pub(crate) mod petgraph;
#[cfg(feature = "sprs")]
pub(crate) mod sprs;
