//! The result of a posterior predictive check.

use crate::{
    number::{counted, grouped},
    warning::{Warning, WarningKind},
};
use graphex_io::Argument;
use graphex_mcmc::Band;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// With fewer graphs, none falls outside a 95% band.
pub(crate) const FEW_GRAPHS: usize = 40;

/// An observed value beside its central 95% predictive interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The observed value.
    pub observed: f64,
    /// The lower end.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end.
    pub upper: f64,
}

impl From<Band> for Interval {
    fn from(Band { observed, lower, median, upper, .. }: Band) -> Self {
        Self { observed, lower, median, upper }
    }
}

/// One stretch of a degree distribution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DegreeRange {
    /// 1 or 2 in a two-mode network. Other data have no such key.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub side: Option<u8>,
    /// Its first degree.
    pub first: usize,
    /// Its last.
    pub last: usize,
    /// Its share of the nodes per degree.
    #[serde(flatten)]
    pub share: Interval,
}

/// The observed statistics against the predicted ones.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// Each statistic, by name.
    pub statistics: IndexMap<String, Interval>,
    /// The names of those that fail.
    pub misfits: Vec<String>,
    /// The degree distribution.
    pub degrees: Vec<DegreeRange>,
}

/// A posterior predictive check.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Predictive {
    /// How many graphs were asked for, those over the limit included.
    pub graphs: usize,
    /// How many were too large to draw.
    pub over_limit: usize,
    /// That limit. Species counts have none.
    pub max_edges: Option<u64>,
    /// The result; `None` if fewer than two graphs were drawn.
    pub check: Option<Scores>,
}

impl Predictive {
    /// The graphs that the bands rest on.
    pub(crate) fn drawn(&self) -> usize {
        self.graphs.saturating_sub(self.over_limit)
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let over = (self.over_limit > 0).then(|| {
            let message = format!(
                "{} of {} predictive graphs were over the limit of {} edges and are in no band, so the \
                 bands understate how large the model's graphs can be.",
                self.over_limit,
                self.graphs,
                grouped(self.max_edges.unwrap_or_default())
            );
            WarningKind::Predictive.saying(message).then(Argument::named("predictive-max-edges"), "sets the limit")
        });
        let few = (self.drawn() < FEW_GRAPHS).then(|| {
            let message = format!(
                "The predictive check has only {}, too few for 95% bands: they come out too narrow.",
                counted(self.drawn(), if self.max_edges.is_some() { "graph" } else { "sample" })
            );
            WarningKind::Predictive.saying(message).then(Argument::named("predictive-graphs"), "sets the number")
        });
        over.into_iter().chain(few)
    }
}
