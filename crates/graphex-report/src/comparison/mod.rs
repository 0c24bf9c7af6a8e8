//! Held-out comparisons: each model is fitted to a p-sample, and predicts the rest.

mod design;
mod page;
mod ranking;
mod result;
mod run;
mod summary;
mod text;

pub use design::Design;
pub use result::Comparison;
pub use run::compare;
pub use summary::{ComparisonSummary, Rank, Size, SplitSummary};
