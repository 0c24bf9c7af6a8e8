//! A fit's record with its summary, from which every table and figure is made.

use crate::{
    dataset::Shape,
    folder::record::Record,
    model::{NamedModel, engine::Engine},
    network::check::{self, Target},
    observer::{Observer, Stage},
    options::PredictiveOptions,
    plot::Style,
    summary::{ChainState, Predictive, Summary, completeness},
    warning::{Warning, WarningKind},
};
use crm_core::Domain;
use graphex_mcmc::Prediction;
use serde::Deserialize;
use serde_json::{Value, json};

/// How a record is to be checked.
#[derive(Clone, Copy)]
pub(crate) struct Checking<'a> {
    /// What to predict; `None` makes no check.
    pub target: Option<Target<'a>>,
    pub predictive: PredictiveOptions,
    pub threads: Option<usize>,
    pub observer: &'a dyn Observer,
    /// An earlier summary, which may hold what cannot be worked out without the family.
    pub earlier: &'a Value,
}

pub(crate) struct Analysis {
    pub record: Record,
    pub summary: Summary,
    pub style: Style,
    /// The predictive degree distributions, one set for each that was observed.
    pub predictions: Vec<Prediction>,
}

impl Analysis {
    /// `place` tells the model from others of the user's own in one figure.
    pub(crate) fn new(record: Record, checking: Checking<'_>, place: usize) -> Self {
        checking.observer.on_stage(Stage::Summarising);
        let mut summary = summarise(&record);
        summary.is_held_out = matches!(checking.target, Some(Target::HeldOut { .. }));
        let predictions = match &record.engine {
            None => {
                carry_over(&mut summary, checking.earlier);
                Vec::new()
            }
            Some(_) if record.posterior.chains().is_empty() || checking.observer.is_cancelled() => {
                Vec::new()
            }
            Some(engine) => with_family(&mut summary, &record, &**engine, checking),
        };
        summary.warnings.extend(summary.predictive.iter().flat_map(Predictive::warnings));
        let name = &summary.settings.model;
        let place = NamedModel::place_of(name).unwrap_or(NamedModel::builtins().count() + place);
        Self { style: Style::new(name, &summary.title, place), record, summary, predictions }
    }
}

/// Adds the intensity and the predictive check, and returns the predictions.
fn with_family(
    summary: &mut Summary,
    record: &Record,
    engine: &dyn Engine,
    checking: Checking<'_>,
) -> Vec<Prediction> {
    let Checking { target, predictive, threads, observer, .. } = checking;
    let (grid, checked) = match record.manifest.input.shape {
        Shape::Network(_) => (
            check::intensity_grid(record),
            target.map_or(Ok(None), |target| {
                check::run(record, engine, target, predictive, threads, observer)
            }),
        ),
    };
    let mut fail = |what, error| {
        summary
            .warnings
            .push(WarningKind::Predictive.saying(format!("The {what} failed: {error}.")))
    };
    match engine.intensity(&record.posterior, &grid) {
        Ok(bands) => summary.intensity = bands.into_iter().map(Into::into).collect(),
        Err(error) => fail("intensity's band", error),
    }
    match checked {
        Ok(Some((predictive, prediction))) => {
            summary.predictive = Some(predictive);
            return vec![prediction];
        }
        Ok(None) | Err(graphex_mcmc::Error::Cancelled) => {}
        Err(error) => fail("predictive check", error),
    }
    Vec::new()
}

/// All that needs no family.
fn summarise(record: &Record) -> Summary {
    let Record { manifest, posterior, .. } = record;
    let chains: Vec<_> =
        record.ids.iter().map(|&id| ChainState::new(id, record.chain(id))).collect();
    let incomplete = completeness::shortfall(&chains, manifest.settings.draws);
    let doubts = record.warnings();
    let mut warnings = manifest.input.source.typed_warnings();
    let lacks = incomplete.iter().cloned().chain(completeness::gap(&chains));
    warnings.extend(lacks.map(|text| WarningKind::Incomplete.saying(text)));
    warnings.extend(doubts.iter().cloned().map(Warning::from));
    let all_summarised = posterior.chains().iter().all(|chain| chain.weights.is_some());
    let estimates = posterior.summaries().into_iter();
    let tests_sparsity =
        record.outline.entry("sigma").is_some_and(|entry| entry.domain() == Some(Domain::BelowOne));
    Summary {
        format_version: manifest.format_version,
        program_version: manifest.program_version.clone(),
        seed: manifest.seed,
        settings: manifest.settings.clone(),
        input: manifest.input.clone(),
        chains,
        complete: incomplete.is_none(),
        converged: !doubts.iter().any(graphex_mcmc::Warning::is_about_convergence),
        parameters: estimates.map(|(name, summary)| (name.into(), summary.into())).collect(),
        multivariate_gelman_rubin: posterior.multivariate_gelman_rubin().filter(|_| all_summarised),
        prob_sigma_nonnegative: posterior
            .probability("sigma", |sigma| sigma >= 0.0)
            .filter(|_| tests_sparsity),
        predictive: None,
        intensity: Vec::new(),
        warnings,
        title: record.outline.title.clone(),
        is_held_out: false,
        arguments: None,
        outline: record.outline.clone(),
    }
}

/// Keeps what needs the family from an earlier summary, if that was of just these draws.
fn carry_over(summary: &mut Summary, earlier: &Value) {
    let fresh = json!(summary);
    if ["seed", "settings", "input", "chains"].into_iter().all(|key| fresh[key] == earlier[key]) {
        summary.predictive = Predictive::deserialize(&earlier["predictive"]).ok();
        summary.intensity = Vec::deserialize(&earlier["intensity"]).unwrap_or_default();
    }
    let outcome = match summary.predictive {
        Some(_) => "the predictive check and the intensity are those of the earlier summary",
        None => "there is no predictive check",
    };
    summary.warnings.push(WarningKind::NoFamily.saying(format!(
        "The model {} is not built in, so {outcome}. To make them anew, open the folder from a program that gives the model's family.",
        summary.settings.model
    )));
}
