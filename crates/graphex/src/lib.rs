#![doc = include_str!("../README.md")]

pub mod baseline;
mod ends;
mod error;
mod graph;
mod growing;
mod multigraph;
mod node;
mod radix;
mod simulate;
mod simulate_two_mode;
mod stats;
mod subgraph;
pub mod theory;
mod truncated;
mod two_mode;

pub use error::Error;
pub use graph::Graph;
pub use growing::GrowingGraph;
pub use multigraph::Multigraph;
pub use node::Node;
pub use simulate::{Simulation, Simulator, simulate};
pub use simulate_two_mode::TwoModeSimulation;
pub use stats::Stats;
pub use subgraph::{Split, Subgraph};
pub use truncated::Leftover;
pub use two_mode::{Side, TwoMode};
