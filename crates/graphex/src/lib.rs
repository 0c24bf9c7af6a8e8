#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod baseline;
mod error;
mod graph;
mod multigraph;
mod node;
mod simulate;
pub mod theory;
mod two_mode;

#[cfg(any(doc, doctest))]
pub mod guides;

pub use error::Error;
pub use graph::{Graph, Split, Stats, Subgraph};
pub use multigraph::Multigraph;
pub use node::Node;
pub use simulate::{
    Communities, CommunitySimulation, GrowingGraph, Leftover, Simulation, Simulator, simulate,
};
pub use two_mode::{Side, TwoMode, TwoModeSimulation};
