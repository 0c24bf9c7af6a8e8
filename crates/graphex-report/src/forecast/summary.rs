//! A forecast's `summary.json`.

use crate::{
    error::{Error, Result},
    folder::stored_forecast::StoredForecast,
    kind::Plan,
    number::significant,
    observer::Observer,
    summary::{AccumulationPoint, Dataset, NewSpecies, json_text},
    warning::{Warning, WarningKind},
};
use graphex_forecast::{Estimate, Forecast, ModelFit, Prediction, Richness, Trial};
use graphex_io::Argument;
use indexmap::IndexMap;
use serde::Serialize;

/// The furthest that accuracy has been measured, in multiples of the sample.
const TESTED_REACH: u64 = 10;

/// All that a forecast reports. It serialises as `summary.json`, and displays as the command's tables
/// and verdict. A size is a number of items or of units.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ForecastSummary {
    /// The folder's format.
    pub format_version: u64,
    /// The version of the program that made the draws.
    pub program_version: String,
    /// The seed.
    pub seed: u64,
    /// The data.
    pub input: Dataset,
    /// The forecast at each further size that was asked for.
    pub new_species: Vec<NewSpecies>,
    /// The accumulation curve, within the sample and past it.
    pub accumulation: Vec<AccumulationPoint>,
    /// Chao's extrapolation, at the sizes of `new_species`.
    pub chao_new_species: Vec<ChaoPoint>,
    /// The share of the population that belongs to the species seen.
    pub coverage: Estimate,
    /// The chance that the next item's species has each frequency, starting with 0.
    pub chance_seen: Vec<ChanceSeen>,
    /// The further sample for each target coverage.
    pub further_for_coverage: Vec<CoverageTarget>,
    /// The total number of species.
    pub richness: TotalSpecies,
    /// How much the units differ, as in [`graphex_forecast::Sample::unit_variation`].
    pub unit_variation: Option<f64>,
    /// The backtest at each share of the sample.
    pub backtest: Vec<BacktestSummary>,
    /// Each model's weight, and its forecast alone.
    pub models: Vec<ModelForecast>,
    /// What to know before using a number.
    pub warnings: Vec<Warning>,
    /// The sample's size.
    #[serde(skip)]
    pub(super) size: u64,
    /// Its number of species.
    #[serde(skip)]
    pub(super) seen: u64,
    /// Its number of species of frequency 1.
    #[serde(skip)]
    pub(super) uniques: f64,
    /// The place in `new_species` of the forecast that the verdict leads with.
    #[serde(skip)]
    pub(super) headline: usize,
    /// The predictions at every point of the curve.
    #[serde(skip)]
    pub(super) curve: Vec<Prediction>,
}

/// Chao's extrapolation to one further size.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ChaoPoint {
    /// The further size.
    pub further: u64,
    /// The new species.
    pub estimate: f64,
}

/// The share of the population that belongs to the species of one frequency.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ChanceSeen {
    /// The frequency, which is 0 for new species.
    pub frequency: u64,
    /// That share. Its mean is the chance that the next item is of such a species.
    #[serde(flatten)]
    pub share: Estimate,
    /// Good and Turing's estimate of the same.
    pub good_turing: f64,
}

/// The further size that reaches a coverage. It is 0 if the sample is there already, and `None` if it
/// is above 10¹³.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CoverageTarget {
    /// The coverage.
    pub target: f64,
    /// The lower end of the central 95% interval.
    pub lower: Option<u64>,
    /// The median.
    pub median: Option<u64>,
    /// The upper end.
    pub upper: Option<u64>,
}

/// The number of species, seen and unseen.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TotalSpecies {
    /// Whether the data bound it from above.
    pub bounded: bool,
    /// The lower end of the central 95% interval.
    pub lower: f64,
    /// The median, if it is bounded.
    pub median: Option<f64>,
    /// The upper end, if it is bounded.
    pub upper: Option<f64>,
    /// Chao's lower bound: Chao1 for items, and Chao2 for units.
    pub chao: f64,
}

/// One model's part in a forecast.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ModelForecast {
    /// Its weight and diagnostics.
    #[serde(flatten)]
    pub fit: ModelFit,
    /// Its forecast alone.
    pub new_species: Vec<NewSpecies>,
}

/// The forecasts from the parts that are one share of the sample.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BacktestSummary {
    /// The share.
    pub share: f64,
    /// How the combined forecast did.
    pub combined: BacktestScore,
    /// How each model did alone, by name.
    pub models: IndexMap<&'static str, BacktestScore>,
    /// The [error](BacktestScore::error) of Chao's extrapolation.
    pub chao_error: f64,
    /// The trials themselves.
    pub trials: Vec<Trial>,
}

/// How a method did in some trials.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BacktestScore {
    /// The mean distance of its median from the truth, over the mean truth or over 1 if that is less.
    pub error: f64,
    /// The number of its 95% intervals that held the truth.
    pub held: usize,
}

impl BacktestSummary {
    fn new(trials: &[Trial], models: &[ModelFit]) -> Self {
        let truths = trials.iter().map(|trial| trial.truth).sum::<u64>().max(trials.len() as u64);
        let error = |forecast: &dyn Fn(&Prediction) -> f64| {
            let miss = |trial: &Trial| (forecast(&trial.prediction) - trial.truth as f64).abs();
            trials.iter().map(miss).sum::<f64>() / truths as f64
        };
        let score = |forecast: &dyn Fn(&Prediction) -> Estimate| {
            let holds = |trial: &&Trial| forecast(&trial.prediction).holds(trial.truth as f64);
            let held = trials.iter().filter(holds).count();
            BacktestScore { error: error(&|prediction| forecast(prediction).median), held }
        };
        let alone = |(k, fit): (usize, &ModelFit)| (fit.model.name(), score(&|p| p.by_model[k]));
        Self {
            share: trials[0].share,
            combined: score(&|prediction| prediction.combined),
            models: models.iter().enumerate().map(alone).collect(),
            chao_error: error(&|prediction| prediction.chao),
            trials: trials.into(),
        }
    }
}

impl TotalSpecies {
    fn new(forecast: &Forecast) -> Self {
        let (lower, median, upper) = match forecast.richness() {
            Richness::Bounded { lower, median, upper } => (lower, Some(median), Some(upper)),
            Richness::Unbounded { lower } => (lower, None, None),
        };
        let chao = forecast.sample().chao_richness();
        Self { bounded: upper.is_some(), lower, median, upper, chao }
    }
}

impl CoverageTarget {
    pub(crate) fn new(forecast: &Forecast, target: f64) -> Result<Self, graphex_forecast::Error> {
        let Estimate { lower, median, upper, .. } = forecast.further_for_coverage(target)?;
        let [lower, median, upper] =
            [lower, median, upper].map(|x| x.is_finite().then_some(x as u64));
        Ok(Self { target, lower, median, upper })
    }
}

/// The answer to each question, unless the observer cancels first.
fn answers<Q: Copy, A>(
    questions: &[Q],
    observer: &dyn Observer,
    answer: impl Fn(Q) -> Result<A, graphex_forecast::Error>,
) -> Result<Vec<A>> {
    let one = |&question| match observer.is_cancelled() {
        true => Err(Error::Cancelled),
        false => answer(question).map_err(Error::of_forecast),
    };
    questions.iter().map(one).collect()
}

fn or_default<'a, T>(asked: &'a [T], default: &'a [T]) -> &'a [T] {
    if asked.is_empty() { default } else { asked }
}

fn warnings(stored: &StoredForecast, furthest: u64) -> Vec<Warning> {
    let mut warnings = stored.input.source.typed_warnings();
    for &found in stored.forecast.warnings() {
        let warning = WarningKind::Forecast(found).saying(found.to_string());
        warnings.push(match found {
            graphex_forecast::Warning::NotConverged { .. } => {
                warning.then(Argument::named("draws"), "makes them longer")
            }
            _ => warning,
        });
    }
    let size = stored.forecast.sample().size();
    if furthest > TESTED_REACH * size {
        warnings.push(WarningKind::Predictive.saying(format!(
            "The furthest forecast adds {} times the sample. Past {TESTED_REACH} times, the sample says \
             little, a forecast rests on the models, and its accuracy has hardly been measured.",
            significant(furthest as f64 / size as f64, 3)
        )));
    }
    warnings
}

impl ForecastSummary {
    pub(super) fn new(stored: &StoredForecast, observer: &dyn Observer) -> Result<Self> {
        let StoredForecast { forecast, questions, .. } = stored;
        let sample = forecast.sample();
        let (size, seen) = (sample.size(), sample.spectrum().species());
        let plan = Plan::new(size, &questions.further);
        let curve = answers(&plan.sizes, observer, |further| forecast.new_species(further))?;
        let asked = || curve.iter().filter(|new| plan.asked.contains(&new.further));
        let combined = |new: &Prediction| NewSpecies::of(new.further, new.combined);
        let alone = |(k, &fit): (usize, &ModelFit)| {
            let new_species = asked().map(|new| NewSpecies::of(new.further, new.by_model[k]));
            ModelForecast { fit, new_species: new_species.collect() }
        };
        let mut frequencies = [&[0], or_default(&questions.seen, &[1, 2, 3, 4, 5])].concat();
        frequencies.sort_unstable();
        frequencies.dedup();
        let chance_seen = answers(&frequencies, observer, |frequency| {
            let (share, good_turing) =
                (forecast.chance_seen(frequency), sample.good_turing(frequency));
            Ok(ChanceSeen { frequency, share, good_turing })
        })?;
        let targets = or_default(&questions.coverage, &[0.9, 0.95, 0.99, 0.999]);
        let furthest = plan.asked[plan.asked.len() - 1];
        let headline = if questions.further.is_empty() { size } else { furthest };
        let backtest = forecast.backtest().chunk_by(|a, b| a.share == b.share);
        Ok(Self {
            format_version: stored.format_version,
            program_version: stored.program_version.clone(),
            seed: stored.seed,
            input: stored.input.clone(),
            new_species: asked().map(combined).collect(),
            accumulation: plan.curve(
                curve.iter().map(combined),
                |part| sample.rarefied(part),
                seen,
            ),
            chao_new_species: asked()
                .map(|new| ChaoPoint { further: new.further, estimate: new.chao })
                .collect(),
            coverage: chance_seen[0].share.complement(),
            chance_seen,
            further_for_coverage: answers(targets, observer, |target| {
                CoverageTarget::new(forecast, target)
            })?,
            richness: TotalSpecies::new(forecast),
            unit_variation: sample.unit_variation(),
            backtest: backtest
                .map(|trials| BacktestSummary::new(trials, forecast.models()))
                .collect(),
            models: forecast.models().iter().enumerate().map(alone).collect(),
            warnings: warnings(stored, furthest),
            size,
            seen,
            uniques: sample.seen(1),
            headline: plan.asked.partition_point(|&further| further < headline),
            curve,
        })
    }

    /// The text of `summary.json`.
    pub fn to_json(&self) -> String {
        json_text(self)
    }
}
