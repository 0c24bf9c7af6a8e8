//! A stored fit, summarised.

use super::{
    Predictive, PredictiveFlags, Target,
    completeness::{self, ChainState},
};
use crate::{
    console,
    error::Result,
    folder::{self, Dataset, Folder, Settings, StoredFit, node_table::NodeTable, nodes_csv},
    html,
    model::with_model,
    sampling::Threads,
};
use graphex::Node;
use graphex_mcmc::{Posterior, Warning, diagnostics::Summary};
use indexmap::IndexMap;
use serde::Serialize;

/// One quantity's posterior. `None` is an undefined diagnostic.
#[derive(Debug, Serialize)]
pub(crate) struct Estimate {
    pub mean: f64,
    pub sd: f64,
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
    pub rhat: Option<f64>,
    pub ess_bulk: Option<f64>,
    pub ess_tail: Option<f64>,
    pub gelman_rubin: Option<f64>,
    pub mcse_mean: Option<f64>,
    pub mcse_median: Option<f64>,
}

impl From<Summary> for Estimate {
    fn from(summary: Summary) -> Self {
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

/// `summary.json`.
#[derive(Debug, Serialize)]
pub(crate) struct FitSummary {
    pub format_version: u64,
    /// The version that made the draws.
    pub program_version: String,
    pub seed: u64,
    pub settings: Settings,
    pub input: Dataset,
    pub chains: Vec<ChainState>,
    pub complete: bool,
    pub converged: bool,
    pub parameters: IndexMap<&'static str, Estimate>,
    pub multivariate_gelman_rubin: Option<f64>,
    pub prob_sigma_nonnegative: Option<f64>,
    pub predictive: Option<Predictive>,
    /// Those of the input come first.
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Analysis {
    pub summary: FitSummary,
    pub posterior: Posterior,
    pub nodes: NodeTable,
}

impl Analysis {
    /// With a `target`, predictive graphs are drawn too.
    pub(crate) fn new(
        fit: StoredFit,
        target: Option<Target<'_>>,
        flags: PredictiveFlags,
        threads: Threads,
    ) -> Result<Self> {
        let StoredFit { manifest, nodes, chains, .. } = fit;
        let chains: Vec<_> = chains.into_iter().map(|(_, chain)| chain).collect();
        let states: Vec<_> = chains.iter().map(ChainState::from).collect();
        let model = manifest.settings.build_model()?;
        let traced = manifest.traced.iter().copied().map(Node::new).collect();
        let posterior =
            with_model!(&model, model => Posterior::from_chains(model, traced, chains))?;

        let incomplete = completeness::shortfall(&states, manifest.settings.draws);
        let doubts = posterior.warnings();
        let mut warnings = manifest.input.source.warnings.clone();
        warnings.extend(incomplete.iter().cloned().chain(completeness::gap(&states)));
        warnings.extend(doubts.iter().map(Warning::to_string));

        let mut predictive = None;
        if let Some(target) = target.filter(|_| !posterior.chains().is_empty()) {
            match Predictive::new(&manifest, &posterior, &nodes, target, flags, threads) {
                Ok(result) => predictive = result,
                Err(error) => warnings.push(format!("The predictive check failed: {error}.")),
            }
        }
        warnings.extend(predictive.iter().flat_map(Predictive::warnings));

        let all_summarised = posterior.chains().iter().all(|chain| chain.weights.is_some());
        let estimates = posterior.summaries().into_iter();
        let summary = FitSummary {
            format_version: folder::FORMAT_VERSION,
            program_version: manifest.program_version,
            seed: manifest.seed,
            settings: manifest.settings,
            input: manifest.input,
            chains: states,
            complete: incomplete.is_none(),
            converged: !doubts.iter().any(Warning::is_about_convergence),
            parameters: estimates.map(|(name, summary)| (name, summary.into())).collect(),
            multivariate_gelman_rubin: posterior
                .multivariate_gelman_rubin()
                .filter(|_| all_summarised),
            prob_sigma_nonnegative: posterior.probability("sigma", |sigma| sigma >= 0.0),
            predictive,
            warnings,
        };
        Ok(Self { summary, posterior, nodes })
    }

    /// Replaces the folder's derived files. The old ones go first, so a failure cannot leave a mixture.
    pub(crate) fn write(&self, folder: &Folder, with_report: bool) -> Result {
        folder.remove_derived()?;
        nodes_csv::write(folder, &self.nodes, &self.posterior)?;
        folder.write(folder::SUMMARY, |output| console::write_json(output, &self.summary))?;
        if with_report {
            folder.write(folder::REPORT, |output| output.write_all(html::fit(self).as_bytes()))?;
        }
        Ok(())
    }
}
