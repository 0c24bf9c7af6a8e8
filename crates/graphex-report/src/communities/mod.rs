//! A whole search for communities, as `graphex communities` makes it.
//!
//! `options` has what can be asked, and `pairs` reads the pairs to be scored. `run` tests for
//! communities, runs the chains and checks them. What it stores becomes a `result`, with its summary.
//! The rest put that into words and files: the `verdict`, the `text` of its tables, the report's `page`,
//! and the `files` of the folder.

mod files;
mod options;
mod page;
mod pairs;
mod result;
mod run;
mod text;
mod verdict;

pub use options::CommunityOptions;
pub use result::CommunityFit;
pub use run::communities;
