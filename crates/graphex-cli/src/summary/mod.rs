//! What a fit or a comparison says: `summary.json`, the printed table and the verdict.

mod analysis;
mod comparison;
mod completeness;
mod predictive;
pub(crate) mod table;
pub(crate) mod verdict;

pub(crate) use analysis::{Analysis, Estimate, FitSummary};
pub(crate) use comparison::Comparison;
pub(crate) use predictive::{DegreeRange, Interval, Predictive, PredictiveFlags, Target};
