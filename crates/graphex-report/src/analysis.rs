//! A stored fit with its summary, from which every table and figure is made.

use crate::{
    check::{self, Target},
    folder::stored_fit::StoredFit,
    model::{NamedModel, StoredParameter},
    observer::{Observer, Stage},
    options::{Options, PredictiveOptions},
    plot::Style,
    summary::{ChainState, Predictive, Summary, completeness},
    warning::{Warning, WarningKind},
};
use crm_core::Domain;
use graphex_mcmc::{Prediction, Predictor, Prior};
use serde::Deserialize;
use serde_json::{Value, json};

/// How a fit is to be checked.
#[derive(Clone, Copy)]
pub(crate) struct CheckOptions<'a> {
    /// What to predict; `None` makes no check.
    pub target: Option<Target<'a>>,
    pub predictive: PredictiveOptions,
    pub further: &'a [u64],
    pub threads: Option<usize>,
    pub observer: &'a dyn Observer,
    /// An earlier summary, which may hold what cannot be worked out without the family.
    pub earlier: &'a Value,
}

impl<'a> CheckOptions<'a> {
    /// For chains that have just run, and so have no earlier summary.
    pub(crate) fn new(
        target: Option<Target<'a>>,
        options: &'a Options,
        observer: &'a dyn Observer,
    ) -> Self {
        let &Options { predictive, ref further, threads, .. } = options;
        Self { target, predictive, further, threads, observer, earlier: &Value::Null }
    }
}

pub(crate) struct Analysis {
    pub stored: StoredFit,
    pub summary: Summary,
    pub style: Style,
    /// The predictive degree distributions, one set for each that was observed.
    pub predictions: Vec<Prediction>,
}

impl Analysis {
    /// `place` tells the model from others of the user's own in one figure.
    pub(crate) fn new(stored: StoredFit, checking: CheckOptions<'_>, place: usize) -> Self {
        checking.observer.on_stage(Stage::Summarising);
        let mut summary = summarise(&stored);
        summary.is_held_out = matches!(checking.target, Some(Target::HeldOut { .. }));
        let mut predictions = Vec::new();
        if !stored.spec.has_members() {
            carry_over(&mut summary, &stored, checking.earlier);
        } else if !stored.posterior.chains().is_empty() {
            predictions = with_family(&mut summary, &stored, checking);
        }
        summary.warnings.extend(summary.predictive.iter().flat_map(Predictive::warnings));
        let name = &summary.settings.model;
        let place = NamedModel::place_of(name).unwrap_or(NamedModel::builtins().count() + place);
        Self { style: Style::new(name, &summary.title, place), stored, summary, predictions }
    }
}

/// Adds the intensity, the kind's forecast and the predictive check, and returns the predictions.
fn with_family(
    summary: &mut Summary,
    stored: &StoredFit,
    checking: CheckOptions<'_>,
) -> Vec<Prediction> {
    let CheckOptions { target, predictive, further, threads, observer, .. } = checking;
    let predictor = threads.into_iter().fold(Predictor::new(summary.seed), Predictor::threads);
    let further = if further.is_empty() { &stored.manifest.further } else { further };
    let (mut predictions, mut failures) = (Vec::new(), Vec::new());
    // Once the call is cancelled no step begins, and the error that ends one is no failure.
    let mut attempt = |what: &str, step: &mut dyn FnMut() -> Result<(), graphex_mcmc::Error>| {
        if !observer.is_cancelled()
            && let Err(error) = step()
            && !observer.is_cancelled()
        {
            failures.push(WarningKind::Predictive.saying(format!("The {what} failed: {error}.")));
        }
    };
    attempt("intensity's band", &mut || {
        summary.intensity = check::intensity(stored)?;
        Ok(())
    });
    if let Some(forecast) = stored.info().forecast {
        let go_on = || !observer.is_cancelled();
        attempt(forecast.name, &mut || {
            stored.kind().forecast(stored.fitted(), further, predictor, &go_on, summary)
        });
    }
    if let Some(target) = target {
        attempt("predictive check", &mut || {
            let made = check::run(stored, target, predictive, predictor, observer)?;
            if let Some((check, sides)) = made {
                (summary.predictive, predictions) = (Some(check), sides);
            }
            Ok(())
        });
    }
    summary.warnings.extend(failures);
    predictions
}

/// The warnings for an improper prior on a rate that the likelihood does not bound.
fn improper_rates(stored: &StoredFit) -> impl Iterator<Item = Warning> {
    let is_improper = |(name, parameter): &(String, &StoredParameter)| {
        !stored.info().bounds_the_rate
            && parameter.domain() == Some(Domain::Rate)
            && stored.spec.parameters.priors().any(|prior| prior == (name, Prior::Improper))
    };
    stored.spec.stored_family.parameters().filter(is_improper).map(|(name, _)| {
        WarningKind::Prior.saying(format!(
            "The improper prior on {name} can leave the posterior improper, since the likelihood of such data may level off as it goes to 0. Use a proper prior, such as the default."
        ))
    })
}

/// All that needs no family.
fn summarise(stored: &StoredFit) -> Summary {
    let StoredFit { manifest, posterior, .. } = stored;
    let family = &stored.spec.stored_family;
    let chains: Vec<_> =
        stored.ids.iter().map(|&id| ChainState::new(id, stored.chain(id))).collect();
    let incomplete = completeness::shortfall(
        &chains,
        manifest.settings.draws,
        manifest.input.shape.network().is_some(),
    );
    let doubts = stored.warnings();
    let mut warnings = manifest.input.source.typed_warnings();
    let lacks = incomplete.iter().cloned().chain(completeness::gap(&chains));
    warnings.extend(lacks.map(|text| WarningKind::Incomplete.saying(text)));
    warnings.extend(doubts.iter().cloned().map(Warning::from).chain(improper_rates(stored)));
    let all_summarised = posterior.chains().iter().all(|chain| chain.weights.is_some());
    let estimates = posterior.summaries().into_iter();
    let tests_sparsity =
        family.parameter("sigma").is_some_and(|sigma| sigma.domain() == Some(Domain::BelowOne));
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
        new_species: Vec::new(),
        accumulation: Vec::new(),
        extra: Default::default(),
        warnings,
        title: family.title.clone(),
        is_held_out: false,
        arguments: None,
        family: family.clone(),
    }
}

/// Keeps what needs the family from an earlier summary, if that was of just these draws.
fn carry_over(summary: &mut Summary, stored: &StoredFit, earlier: &Value) {
    let fresh = json!(summary);
    if ["seed", "settings", "input", "chains"].into_iter().all(|key| fresh[key] == earlier[key]) {
        summary.predictive = Predictive::deserialize(&earlier["predictive"]).ok();
        summary.intensity = Vec::deserialize(&earlier["intensity"]).unwrap_or_default();
        stored.kind().carry_over(earlier, summary);
    }
    let outcome = match summary.predictive {
        Some(_) => "its predictions and its intensity are those of the earlier summary",
        None => "there is no predictive check",
    };
    summary.warnings.push(WarningKind::NoFamily.saying(format!(
        "The model {} is not built in, so {outcome}. To make them anew, open the folder from a program that gives the model's family.",
        summary.settings.model
    )));
}
