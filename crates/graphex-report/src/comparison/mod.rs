//! Held-out comparisons: each model is fitted to a p-sample, and predicts the rest.
//!
//! The `design` says what to compare, and `run` fits the models on each split. Each `split` is then
//! summarised, whether it has just run or is read from a folder, and `result` puts them together and saves
//! them. Its `summary` is the JSON, to which `ranking` adds the order of the models and the verdict; `text`
//! and `page` lay it out.

mod design;
mod page;
mod ranking;
mod result;
mod run;
mod split;
mod summary;
mod text;

pub use design::Design;
pub use result::Comparison;
pub use run::compare;
pub use summary::{ComparisonSummary, Rank, Size, SplitSummary};
