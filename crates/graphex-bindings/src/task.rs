//! Fitting, comparing and loading.

use crate::{
    error::{Failure, Result, unknown},
    keywords::{self, Keywords},
    outcome::Outcome,
    watch::Watch,
};
use crm_core::Parameter;
use graphex_report::{
    Data, Design, Kind, NamedModel, Options, Outcome as Held, PredictiveOptions, ReportOptions,
};
use serde::Deserialize;
use std::{path::PathBuf, sync::Arc};

/// The command's flags. What is left out has the library's default.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Flags {
    seed: u64,
    force: bool,
    sampler: Option<String>,
    loops: Option<String>,
    chains: Option<usize>,
    first_chain: Option<usize>,
    warmup: Option<usize>,
    draws: Option<usize>,
    thin: Option<usize>,
    threads: Option<usize>,
    prior: Vec<(String, String)>,
    improper_priors: bool,
    ladder: Option<String>,
    no_report: bool,
    predictive_graphs: Option<u32>,
    predictive_max_edges: Option<u64>,
    further: Vec<u64>,
}

impl Flags {
    fn predictive(&self) -> PredictiveOptions {
        let mut options = PredictiveOptions::default();
        (options.graphs, options.max_edges) = (self.predictive_graphs, self.predictive_max_edges);
        options
    }

    fn options(self) -> Result<Options> {
        let mut options = Options::new(self.seed);
        options.predictive = self.predictive();
        options.force = self.force;
        options.sampler = self.sampler.map_or(Ok(options.sampler), |name| name.parse())?;
        options.loops = self.loops.map_or(Ok(options.loops), |name| name.parse())?;
        options.chains = self.chains.unwrap_or(options.chains);
        options.first_chain = self.first_chain;
        options.warmup = self.warmup.unwrap_or(options.warmup);
        options.draws = self.draws.unwrap_or(options.draws);
        options.thin = self.thin;
        options.threads = self.threads;
        options.priors = self.prior;
        options.improper_priors = self.improper_priors;
        options.ladder = self.ladder;
        options.report = !self.no_report;
        options.further = self.further;
        Ok(options)
    }
}

/// The options that the keywords of a fit give.
pub(crate) fn options_of(keywords: Keywords) -> Result<Options> {
    keywords::parse::<Flags>(keywords)?.options()
}

#[derive(Debug, Clone)]
enum Goal {
    Fit(NamedModel),
    Compare(Design),
}

/// A fit or a comparison whose options have been checked, before any data are read.
#[derive(Debug, Clone)]
pub struct Task {
    goal: Goal,
    options: Options,
}

impl Task {
    /// A fit of one model; or, given p and the number of splits as its `design`, a comparison.
    pub fn new(
        kind: Kind,
        mut models: Vec<NamedModel>,
        design: Option<(f64, usize)>,
        keywords: Keywords,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> Result<Self> {
        let mut options = options_of(keywords)?;
        (options.input, options.output) = (input, output);
        let goal = if let Some((p, splits)) = design {
            let mut design = Design::new(p);
            (design.models, design.splits) = (models, splits);
            design.check(&options, kind)?;
            Goal::Compare(design)
        } else {
            let model = models.pop().ok_or_else(|| unknown("a fit of no model"))?;
            options.check(&model, kind)?;
            Goal::Fit(model)
        };
        Ok(Self { goal, options })
    }

    /// Runs it, and traces the nodes with these labels too.
    pub fn run(mut self, data: Arc<Data>, trace: Vec<String>, watch: &Watch) -> Result<Outcome> {
        self.options.trace = trace;
        Ok(Outcome::new(match &self.goal {
            Goal::Fit(model) => {
                Held::Fit(graphex_report::fit(data, model, &self.options, watch)?.into())
            }
            Goal::Compare(design) => Held::Comparison(
                graphex_report::compare(data, design, &self.options, watch)?.into(),
            ),
        }))
    }
}

/// Those of the [`Flags`] that apply to a folder that is opened.
const LOADING: [&str; 4] = ["predictive_graphs", "predictive_max_edges", "further", "threads"];

/// Opens a folder, or merges those of one fit's jobs. `models` are the user's own families in it.
pub fn load(
    folders: &[PathBuf],
    models: Vec<NamedModel>,
    keywords: Keywords,
    watch: &Watch,
) -> Result<Outcome> {
    if let Some(name) = keywords.keys().find(|name| !LOADING.contains(&name.as_str())) {
        return Err(Failure::value(format!("`{name}` does not apply to loading a result")));
    }
    let (flags, mut options) = (keywords::parse::<Flags>(keywords)?, ReportOptions::default());
    (options.models, options.predictive) = (models, flags.predictive());
    (options.further, options.threads) = (flags.further, flags.threads);
    Ok(Outcome::new(graphex_report::open(folders, &options, watch)?))
}

/// A parameter of a user's family. `domain` is named as in a fit's folder, such as `below_one`.
pub fn parameter(
    name: &str,
    domain: &str,
    fixed: Option<f64>,
    is_scale: bool,
) -> Result<Parameter> {
    let mut parameter =
        Parameter::new(Parameter::intern(name), serde_json::from_value(domain.into())?);
    (parameter.fixed, parameter.is_scale) = (fixed, is_scale);
    Ok(parameter)
}
