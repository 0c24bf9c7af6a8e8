#![doc = include_str!("../README.md")]

pub mod baseline;
mod error;
mod graph;
mod multigraph;
mod node;
mod simulate;
pub mod theory;
mod two_mode;

pub use error::Error;
pub use graph::{Graph, Split, Stats, Subgraph};
pub use multigraph::Multigraph;
pub use node::Node;
pub use simulate::{
    Communities, CommunitySimulation, GrowingGraph, Leftover, Simulation, Simulator, simulate,
};
pub use two_mode::{Side, TwoMode, TwoModeSimulation};
