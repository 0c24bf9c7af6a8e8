//! The fit folder: its files, and the rules for replacing them. `docs/fit-folder.md` is the format.

mod cell;
pub(crate) mod chain_csv;
pub(crate) mod claim;
pub(crate) mod derived;
mod draws_csv;
pub(crate) mod experiment;
pub(crate) mod files;
mod lock;
pub(crate) mod manifest;
pub(crate) mod merge;
mod names;
mod node_summary;
pub(crate) mod node_table;
mod nodes_csv;
mod path;
pub(crate) mod record;
pub(crate) mod recording;
mod staging;
pub(crate) mod version;

pub use manifest::Settings;
pub use node_table::NodeRow;
