//! What a comparison says, as plain values.

use crate::{
    summary::{Source, Summary, json_text},
    warning::Warning,
};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The size of one side of a split.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Size {
    /// The nodes with an edge that is not a loop.
    pub nodes: usize,
    /// The edges, without loops.
    pub edges: usize,
}

/// One model's [`Score`](graphex_mcmc::Score), averaged over the splits.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rank {
    /// The model's name.
    pub model: String,
    /// Its score. Lower is better.
    pub score: f64,
    /// How far that is above the best.
    pub behind: f64,
    /// The standard error of `behind`; 0 for the best.
    pub error: f64,
    /// Whether it is over two standard errors behind.
    pub clearly_behind: bool,
}

/// The models on one split.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SplitSummary {
    /// The seed of the split and of its fits.
    pub seed: u64,
    /// The side that was fitted.
    pub train: Size,
    /// The side that was predicted.
    pub test: Size,
    /// Each model that was fitted, with its check of the test side.
    pub models: IndexMap<String, Summary>,
    /// Why each other model is missing.
    pub failures: IndexMap<String, String>,
}

/// What a comparison says. It serialises as its `summary.json`, and displays as the command's tables.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ComparisonSummary {
    /// The format of the comparison's folder.
    pub format_version: u64,
    /// The release that made the draws.
    pub program_version: String,
    /// The probability that a node went to the training side.
    pub p: f64,
    /// The whole network.
    pub input: Source,
    /// The models that have a score on every split, best first.
    pub ranking: Vec<Rank>,
    /// The first split, whose keys are at the top of the JSON.
    #[serde(flatten)]
    pub first: SplitSummary,
    /// The splits after it.
    pub later_splits: Vec<SplitSummary>,
    /// Those of the input, and then each model's after its name.
    pub warnings: Vec<Warning>,
    /// As [`Summary::arguments`].
    #[doc(hidden)]
    #[serde(skip)]
    pub arguments: Option<String>,
}

impl ComparisonSummary {
    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        json_text(self)
    }

    /// Every split, in order.
    pub fn splits(&self) -> impl Iterator<Item = &SplitSummary> {
        [&self.first].into_iter().chain(&self.later_splits)
    }
}
