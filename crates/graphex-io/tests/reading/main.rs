//! Reading and writing through the public API.

mod ambiguous;
mod encodings;
mod expect;
#[cfg(any(feature = "petgraph", feature = "serde", feature = "sprs"))]
mod features;
mod limits;
mod markup;
mod matrix_market;
mod options;
mod packing;
mod pajek;
mod properties;
mod real_data;
mod species;
mod tables;
mod writing;
