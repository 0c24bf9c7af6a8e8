//! The summary of a search for communities.

use super::{Estimate, Predictive, Settings, Source, json_text};
use crate::warning::Warning;
use graphex_communities::{Accuracy, Evidence};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// What `graphex communities` found. It serialises as `summary.json`, and displays as the command's
/// tables.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CommunitySummary {
    /// The version of the folder's format.
    pub format_version: u64,
    /// The version of the program that ran the chains.
    pub program_version: String,
    /// The seed.
    pub seed: u64,
    /// Whether the run ended without being stopped.
    pub complete: bool,
    /// Where the network came from.
    pub input: Source,
    /// Its nodes, with or without an edge.
    pub nodes: usize,
    /// Its edges, loops aside.
    pub edges: usize,
    /// The model of the degrees, and the sampler.
    pub settings: Settings,
    /// The number of chains that have draws.
    pub chains: usize,
    /// The number of communities, if it was fixed.
    pub k: Option<usize>,
    /// Its cap, if it was learnt.
    pub max_k: Option<usize>,
    /// Whether a learnt number met that cap.
    pub met_cap: bool,
    /// Whether the network has communities at all.
    pub evidence: CommunityEvidence,
    /// The mean of the communities' agreements, weighted by their members; `None` for one chain.
    pub agreement: Option<f64>,
    /// The communities, with the most members first. If the number was learnt and the evidence finds
    /// none, there is just one, of all nodes.
    pub communities: Vec<CommunityRow>,
    /// The CRM's parameters, the `concentration` and the `background`.
    pub parameters: IndexMap<String, Estimate>,
    /// How well removed edges were predicted, if that was asked.
    pub holdout: Option<HoldoutSummary>,
    /// The predictive check. Its statistics are those of a fit, and `transitivity`.
    pub predictive: Option<Predictive>,
    /// What to know before using the result.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub(crate) title: String,
}

impl CommunitySummary {
    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        json_text(self)
    }
}

/// The test of whether there are communities, as [`Evidence`] describes it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CommunityEvidence {
    /// Whether it finds them.
    pub found: bool,
    /// How many edges it held out.
    pub edges: usize,
    /// The log of how many times likelier those are with communities than without.
    pub ln_ratio: f64,
}

impl From<Evidence> for CommunityEvidence {
    fn from(evidence: Evidence) -> Self {
        let Evidence { edges, ln_ratio, .. } = evidence;
        Self { found: evidence.finds_communities(), edges, ln_ratio }
    }
}

/// One community, as [`graphex_communities::Community`] describes it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CommunityRow {
    /// Its number, from 1.
    pub community: usize,
    /// How many members it has.
    pub size: usize,
    /// Its share of the edges.
    pub edge_share: f64,
    /// How well the chains agree on its members, from 0 to 1; `None` for one chain.
    pub agreement: Option<f64>,
    /// Whether that is at least 0.75, in a network that has communities; `None` for one chain.
    pub stable: Option<bool>,
    /// The labels of up to 10 members that have the most edges in it.
    pub leading_nodes: Vec<String>,
}

/// How well a fit without some edges tells them from absent pairs.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HoldoutSummary {
    /// The fraction of the edges that was removed.
    pub fraction: f64,
    /// How many of those were tested, since both of their nodes kept an edge.
    pub edges: usize,
    /// How many absent pairs they were ranked among.
    pub absent_pairs: usize,
    /// The accuracy of the model.
    pub model: LinkAccuracy,
    /// That of the product of the two degrees.
    pub degree_product: LinkAccuracy,
    /// That of the sum of 1/degree over common neighbours.
    pub resource_allocation: LinkAccuracy,
}

/// One score's [`Accuracy`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LinkAccuracy {
    /// The area under the ROC curve.
    pub auc: f64,
    /// The average precision.
    pub average_precision: f64,
}

impl From<Accuracy> for LinkAccuracy {
    fn from(Accuracy { auc, average_precision, .. }: Accuracy) -> Self {
        Self { auc, average_precision }
    }
}
