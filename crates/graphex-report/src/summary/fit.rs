//! The summary of one fit.

use super::{
    completeness::ChainState,
    dataset::Dataset,
    predictive::Predictive,
    settings::Settings,
    species::{AccumulationPoint, NewSpecies},
};
use crate::{model::StoredFamily, warning::Warning};
use graphex_mcmc::{IntensityBand, diagnostics};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// One quantity's posterior. `None` is an undefined diagnostic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The mean of all draws.
    pub mean: f64,
    /// Their standard deviation.
    pub sd: f64,
    /// The lower end of the central 95% interval.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end of that interval.
    pub upper: f64,
    /// Rank-normalised split R-hat.
    pub rhat: Option<f64>,
    /// The bulk effective sample size.
    pub ess_bulk: Option<f64>,
    /// The tail effective sample size.
    pub ess_tail: Option<f64>,
    /// The classic Gelman–Rubin value.
    pub gelman_rubin: Option<f64>,
    /// The Monte Carlo standard error of the mean.
    pub mcse_mean: Option<f64>,
    /// That of the median.
    pub mcse_median: Option<f64>,
}

impl From<diagnostics::Summary> for Estimate {
    fn from(summary: diagnostics::Summary) -> Self {
        Self {
            mean: summary.mean,
            sd: summary.sd,
            lower: summary.lower,
            median: summary.median,
            upper: summary.upper,
            rhat: summary.rhat,
            ess_bulk: summary.ess_bulk,
            ess_tail: summary.ess_tail,
            gelman_rubin: summary.gelman_rubin,
            mcse_mean: summary.mcse_mean,
            mcse_median: summary.mcse_median,
        }
    }
}

/// The posterior of w ρ(w), the number of atoms per unit of ln w, at one weight.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IntensityPoint {
    /// 1 or 2 in a two-mode network. Other data have no such key.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub side: Option<u8>,
    /// The weight as an expected degree or frequency, counting the repeats that a graph hides.
    pub degree: f64,
    /// The weight itself in a graph. Other data give it no unit, so there it is `degree`.
    pub weight: f64,
    /// The lower end of the central 95% interval at this weight.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The upper end.
    pub upper: f64,
}

impl IntensityPoint {
    pub(crate) fn new(
        side: Option<u8>,
        IntensityBand { degree, weight, lower, median, upper, .. }: IntensityBand,
    ) -> Self {
        Self { side, degree, weight, lower, median, upper }
    }
}

/// What a fit says. It serialises as `summary.json`, and displays as the command's tables.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The format of the fit's folder.
    pub format_version: u64,
    /// The release that made the draws.
    pub program_version: String,
    /// The seed.
    pub seed: u64,
    /// The model and the sampler.
    pub settings: Settings,
    /// The data.
    pub input: Dataset,
    /// Every chain, with what it holds.
    pub chains: Vec<ChainState>,
    /// Whether every chain has all its draws and its node summary.
    pub complete: bool,
    /// Whether there is no warning about convergence.
    pub converged: bool,
    /// What the data identify: the estimated parameters other than coefficients, any expected counts
    /// by degree, and `w_star`.
    pub parameters: IndexMap<String, Estimate>,
    /// The paper's value over the parameters and all nodes.
    pub multivariate_gelman_rubin: Option<f64>,
    /// P(σ ≥ 0), Caron and Fox's test of sparsity, if σ is estimated and may be negative.
    pub prob_sigma_nonnegative: Option<f64>,
    /// The predictive check, if one was made.
    pub predictive: Option<Predictive>,
    /// The intensity over the weights that the data reach; empty without draws or without the family.
    pub intensity: Vec<IntensityPoint>,
    /// The new species among further items or units. Networks have no such key.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub new_species: Vec<NewSpecies>,
    /// The accumulation curve of species. Networks have no such key.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub accumulation: Vec<AccumulationPoint>,
    /// Any other results that only this kind of data has, each under its key in the JSON.
    #[serde(flatten)]
    pub(crate) extra: IndexMap<String, serde_json::Value>,
    /// What to know before using a number. Those of the input come first.
    pub warnings: Vec<Warning>,
    /// The model's name in prose. It is not in the JSON.
    #[serde(skip)]
    pub title: String,
    /// Whether the check is of other data than were fitted. It is not in the JSON.
    #[serde(skip)]
    pub is_held_out: bool,
    /// The command's arguments that name the input and say how to read it, for [`advice`](Self::advice)
    /// to repeat; by default just the file's name. They are not in the JSON.
    #[doc(hidden)]
    #[serde(skip)]
    pub arguments: Option<String>,
    #[serde(skip)]
    pub(crate) family: StoredFamily,
}

impl Summary {
    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        json_text(self)
    }

    /// The forecast that the kind of data has under this key, if it has one.
    pub(crate) fn extra_forecast(&self, key: &str) -> Vec<NewSpecies> {
        self.extra.get(key).and_then(|value| Vec::deserialize(value).ok()).unwrap_or_default()
    }

    /// Takes these keys of its kind's own from an earlier summary, as far as that has them.
    pub(crate) fn keep_extra(&mut self, earlier: &serde_json::Value, keys: &[&str]) {
        let kept = keys.iter().filter_map(|&key| Some((key.into(), earlier.get(key)?.clone())));
        self.extra.extend(kept);
    }

    pub(crate) fn misfits(&self) -> &[String] {
        let check = self.predictive.as_ref().and_then(|predictive| predictive.check.as_ref());
        check.map_or(&[], |check| &check.misfits)
    }

    pub(crate) fn fails_check(&self) -> bool {
        !self.misfits().is_empty()
    }

    /// How many parameters only mean something together, and so are not reported.
    pub(crate) fn coefficients(&self) -> usize {
        self.family.parameters().filter(|(_, parameter)| parameter.coefficient).count()
    }
}

/// Summaries have only strings for keys, so this cannot fail.
pub(crate) fn json_text(summary: &impl Serialize) -> String {
    serde_json::to_string_pretty(summary).unwrap_or_default() + "\n"
}
