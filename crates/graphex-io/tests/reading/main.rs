//! Reading and writing through the public API.

mod ambiguous;
mod columns;
mod encodings;
mod expect;
#[cfg(any(feature = "petgraph", feature = "serde", feature = "sprs"))]
mod features;
mod frames;
mod fuzz;
mod limits;
#[cfg(all(feature = "json", feature = "xlsx", feature = "xz", feature = "zstd"))]
mod manifest;
mod markup;
mod matrices;
mod matrix_market;
mod multigraphs;
mod options;
mod packing;
mod pajek;
mod properties;
mod real_data;
mod shapes;
mod species;
mod species_tables;
mod tables;
#[cfg(feature = "xlsx")]
mod workbooks;
mod writing;
