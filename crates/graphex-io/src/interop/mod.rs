//! Conversions between graphs and the types of other crates. Each file is named for its crate, and
//! is behind the feature of that name.

#[cfg(feature = "petgraph")]
pub(crate) mod petgraph;
#[cfg(feature = "sprs")]
pub(crate) mod sprs;
