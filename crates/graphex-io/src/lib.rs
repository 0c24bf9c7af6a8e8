#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod argument;
mod cell;
mod edge_list;
mod edges;
mod error;
mod flags;
mod formats;
mod interop;
mod labels;
mod limit;
mod limits;
mod marks;
mod memory;
mod multigraph;
mod network;
mod options;
mod preview;
mod reader;
mod report;
mod source;
mod species;
mod table;
mod warning;
mod write;

#[cfg(any(doc, doctest))]
pub mod guides;

pub use argument::{Argument, ArgumentValue};
pub use error::Error;
#[doc(hidden)]
pub use error::escape_controls;
pub use graphex::Side;
#[cfg(feature = "petgraph")]
pub use interop::petgraph::{from_petgraph, to_petgraph};
#[cfg(feature = "sprs")]
pub use interop::sprs::{from_sprs, to_sprs};
pub use labels::{Label, Labels};
pub use limit::Limit;
pub use limits::Limits;
pub use network::Network;
pub use options::{Axis, Column, Columns, Delimiter, Encoding, Format, Header};
pub use preview::Preview;
pub use reader::Reader;
pub use report::Report;
pub use species::{Species, SpeciesReader};
pub use table::frame::{Frame, FrameCell};
pub use warning::{Warning, WarningKind};
pub use write::Writer;
