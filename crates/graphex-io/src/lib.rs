#![doc = include_str!("../README.md")]

mod error;
mod formats;
mod interop;
mod labels;
mod limits;
mod network;
mod options;
mod reader;
mod report;
mod source;
mod table;
mod warning;
mod write;

pub use error::Error;
#[cfg(feature = "petgraph")]
pub use interop::petgraph::{from_petgraph, to_petgraph};
#[cfg(feature = "sprs")]
pub use interop::sprs::{from_sprs, to_sprs};
pub use labels::{Label, Labels, Side};
pub use limits::{Limit, Limits};
pub use network::Network;
pub use options::{Columns, Delimiter, Encoding, Format, Header};
pub use reader::Reader;
pub use report::Report;
pub use warning::{Warning, WarningKind};
pub use write::Writer;
