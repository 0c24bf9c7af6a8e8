//! A stored held-out experiment, summarised.

use super::{Analysis, PredictiveFlags, Target};
use crate::{
    console,
    error::{Error, Result},
    folder::{self, Experiment, Folder, Source, StoredFit},
    html,
    model::ModelName,
    sampling::Threads,
};
use graphex_mcmc::Degrees;
use indexmap::IndexMap;
use serde::{Serialize, Serializer};

#[derive(Debug, Serialize)]
pub(crate) struct Size {
    pub nodes: usize,
    pub edges: usize,
}

/// The `summary.json` of a comparison.
#[derive(Debug, Serialize)]
pub(crate) struct Comparison {
    pub format_version: u64,
    pub program_version: String,
    pub seed: u64,
    pub p: f64,
    pub input: Source,
    pub train: Size,
    pub test: Size,
    /// Each model that was fitted, with its prediction of the test side.
    #[serde(serialize_with = "summaries")]
    pub models: IndexMap<ModelName, Analysis>,
    pub failures: IndexMap<ModelName, String>,
    /// Those of the input come first.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub test_degrees: Degrees,
}

fn summaries<S: Serializer>(
    models: &IndexMap<ModelName, Analysis>,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(models.iter().map(|(name, analysis)| (name, &analysis.summary)))
}

impl Comparison {
    pub(crate) fn new(folder: &Folder, flags: PredictiveFlags, threads: Threads) -> Result<Self> {
        let Experiment { p, seed, input, test_degrees, mut failures, .. } =
            Experiment::read(folder)?;
        let test = Degrees::from_counts(test_degrees);
        let (mut models, mut warnings) = (IndexMap::new(), input.warnings.clone());
        for model in ModelName::ALL {
            let part = folder.part(model);
            if !part.is_fit() {
                failures
                    .entry(model)
                    .or_insert_with(|| "the run ended before its fit began".into());
            }
            if let Some(cause) = failures.get(&model) {
                warnings.push(format!("{model}: The model could not be fitted: {cause}."));
                continue;
            }
            let fit = StoredFit::open(&part, |_| true)?;
            let source = &fit.manifest.input.source;
            let expected = (model, seed, &input.sha256, &input.training_side(p).name);
            if (fit.manifest.settings.model, fit.manifest.seed, &source.sha256, &source.name)
                != expected
            {
                return Err(Error::stored(part.path(), "it is not a fit of this comparison"));
            }
            let analysis =
                Analysis::new(fit, Some(Target::HeldOut { p, degrees: &test }), flags, threads)?;
            let own = analysis.summary.warnings.iter().skip(input.warnings.len());
            warnings.extend(own.map(|warning| format!("{model}: {warning}")));
            models.insert(model, analysis);
        }
        let Some((_, Analysis { summary, .. })) = models.first() else {
            let causes: Vec<_> =
                failures.iter().map(|(model, cause)| format!("{model}: {cause}")).collect();
            return Err(Error::NoModel(causes.join("; ")));
        };
        Ok(Self {
            format_version: folder::FORMAT_VERSION,
            program_version: summary.program_version.clone(),
            seed,
            p,
            input,
            train: Size { nodes: summary.input.nodes, edges: summary.input.edges },
            test: Size { nodes: test.nodes(), edges: test.edges() },
            models,
            failures,
            warnings,
            test_degrees: test,
        })
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result {
        folder.remove_derived()?;
        for (&model, analysis) in &self.models {
            folder::nodes_csv::write(&folder.part(model), &analysis.nodes, &analysis.posterior)?;
        }
        folder.write(folder::SUMMARY, |output| console::write_json(output, self))?;
        folder.write(folder::REPORT, |output| output.write_all(html::comparison(self).as_bytes()))
    }
}
