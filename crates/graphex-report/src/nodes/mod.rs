//! The nodes of a fitted network.
//!
//! `table` holds each node's label, degree and side, and is stored as `fit-nodes.csv`. `weights_csv`
//! joins it with the posterior weights, to make `nodes.csv`. Both write labels through `cell`.

pub(crate) mod cell;
mod table;
pub(crate) mod weights_csv;

pub use table::NodeRow;
pub(crate) use table::NodeTable;
