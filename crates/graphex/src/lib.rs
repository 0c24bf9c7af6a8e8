//! Sparse random graphs.

mod error;
mod graph;
mod stats;

pub use error::Error;
pub use graph::{Graph, Node};
pub use stats::Stats;
