//! All that is particular to graphs: the data, the sampler's call, the check and the figures.

pub(crate) mod check;
mod data;
pub(crate) mod figures;
pub(crate) mod sampling;

pub use data::Data;
