//! The model and the sampler that made a fit.

use crate::{
    model::{ModelSpec, StoredLadder},
    options::{LoopsName, Options, SamplerName},
};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// All that decides a chain's draws, besides the data, the seed and its number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The model's name.
    pub model: String,
    /// Each parameter's prior as text, in the family's order.
    pub priors: IndexMap<String, String>,
    /// The Markov chain.
    pub sampler: SamplerName,
    /// The treatment of loops.
    pub loops: LoopsName,
    /// Warm-up steps per chain.
    pub warmup: usize,
    /// Draws per chain, as planned.
    pub draws: usize,
    /// Sweeps per draw, if they were set.
    pub thin: Option<usize>,
    /// The ladder of a flexible model, or that of each side. No other model has this key.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ladders: Vec<StoredLadder>,
}

impl Settings {
    pub(crate) fn new(model: &ModelSpec, options: &Options) -> Self {
        let &Options { sampler, loops, warmup, draws, thin, .. } = options;
        let (priors, ladders) = (model.priors.clone(), model.ladders.clone());
        Self { model: model.name.clone(), priors, sampler, loops, warmup, draws, thin, ladders }
    }
}
