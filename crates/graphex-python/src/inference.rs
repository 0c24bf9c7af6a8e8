//! Fitting, comparing and loading.

use crate::{
    call::{Call, Callers},
    data::Data,
    error::{Result, unknown},
    family::{Model, unpack},
    outcome::Outcome,
};
use graphex_report::{
    Design, Kind, NamedModel, Options, Outcome as Held, PredictiveOptions, ReportOptions,
};
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;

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

#[derive(Debug, Clone)]
enum Goal {
    Fit(NamedModel),
    Compare(Design),
}

/// A fit or a comparison whose options have been checked, before any data are read.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Task {
    goal: Goal,
    options: Options,
    callers: Vec<Callers>,
}

#[pymethods]
impl Task {
    #[new]
    fn new(
        py: Python<'_>,
        kind: &str,
        models: Vec<Py<Model>>,
        design: Option<(f64, usize)>,
        flags: &str,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> PyResult<Self> {
        let (mut models, callers) = unpack(&models);
        Call::new(py, &callers).brief(|_| {
            let kind = match kind {
                "network" => Kind::Network,
                "two_mode" => Kind::TwoMode,
                "species" => Kind::Species,
                "multigraph" => Kind::Multigraph,
                _ => return Err(unknown(kind)),
            };
            let mut options = serde_json::from_str::<Flags>(flags)?.options()?;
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
            Ok(Self { goal, options, callers })
        })
    }

    fn run(
        &self,
        py: Python<'_>,
        data: &Data,
        trace: Vec<String>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<(Outcome, bool)> {
        let (goal, mut options, data) = (self.goal.clone(), self.options.clone(), data.0.clone());
        options.trace = trace;
        let call = Call::new(py, &self.callers).showing(progress).keeping_partial();
        let held = call.run(move |watch| {
            Ok(match goal {
                Goal::Fit(model) => {
                    Held::Fit(graphex_report::fit(data, &model, &options, watch)?.into())
                }
                Goal::Compare(design) => Held::Comparison(
                    graphex_report::compare(data, &design, &options, watch)?.into(),
                ),
            })
        })?;
        Ok((Outcome::new(held, self.callers.clone()), call.was_interrupted()))
    }
}

#[pyfunction]
pub(crate) fn load(
    py: Python<'_>,
    folders: Vec<PathBuf>,
    models: Vec<Py<Model>>,
    flags: String,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    let (models, callers) = unpack(&models);
    let held = Call::new(py, &callers).showing(progress).run(move |watch| {
        let (flags, mut options) =
            (serde_json::from_str::<Flags>(&flags)?, ReportOptions::default());
        (options.models, options.predictive) = (models, flags.predictive());
        (options.further, options.threads) = (flags.further, flags.threads);
        Ok(graphex_report::open(&folders, &options, watch)?)
    })?;
    Ok(Outcome::new(held, callers))
}
