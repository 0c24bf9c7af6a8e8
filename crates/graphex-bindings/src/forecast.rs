//! Forecasting new species, and asking a forecast for more.

use crate::{
    error::{Failure, Result, unknown},
    keywords::{self, Keywords, whole},
    outcome::Outcome,
    watch::Watch,
};
use graphex_forecast::Estimate;
use graphex_report::{Data, ForecastOptions, Outcome as Held};
use serde::Deserialize;
use std::{path::PathBuf, sync::Arc};

/// The command's flags. What is left out has the library's default.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Flags {
    seed: u64,
    force: bool,
    further: Vec<u64>,
    coverage: Vec<f64>,
    seen: Vec<u64>,
    draws: Option<usize>,
    threads: Option<usize>,
}

/// A forecast whose options have been checked, before any data are read.
#[derive(Debug, Clone)]
pub struct ForecastTask(ForecastOptions);

impl ForecastTask {
    /// `input` is the file that will be read, and `output` the folder to write.
    pub fn new(
        keywords: Keywords,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> Result<Self> {
        let Flags { seed, force, further, coverage, seen, draws, threads } =
            keywords::parse(keywords)?;
        let mut options = ForecastOptions::new(seed);
        (options.further, options.coverage, options.seen) = (further, coverage, seen);
        (options.draws, options.threads) = (draws.unwrap_or(options.draws), threads);
        (options.input, options.output, options.force) = (input, output, force);
        options.check()?;
        Ok(Self(options))
    }

    /// Runs it. An interrupted forecast has no result.
    pub fn run(self, data: Arc<Data>, watch: &Watch) -> Result<Outcome> {
        Ok(Outcome::new(Held::Forecast(graphex_report::forecast(data, &self.0, watch)?.into())))
    }
}

/// A forecast's answers at some values, as named columns. The first has those values.
///
/// The `question` is `new_species`, of further sizes; `chance_seen`, of frequencies; or
/// `further_for_coverage`, of target coverages.
pub fn ask(
    outcome: &Outcome,
    question: &str,
    values: &[f64],
    watch: &Watch,
) -> Result<Vec<(&'static str, Vec<f64>)>> {
    let forecast = outcome.forecast()?.forecast();
    let (name, answer): (_, &dyn Fn(f64) -> Result<Estimate>) = match question {
        "new_species" => ("further", &|size| {
            let new = forecast.new_species(whole("a further size", size)?);
            Ok(new.map_err(Failure::value)?.combined)
        }),
        "chance_seen" => ("frequency", &|r| Ok(forecast.chance_seen(whole("a frequency", r)?))),
        "further_for_coverage" => {
            ("target", &|target| forecast.further_for_coverage(target).map_err(Failure::value))
        }
        _ => return Err(unknown(question)),
    };
    let answers = watch.collect(values.iter().map(|&value| answer(value)))?;
    let column = |value: fn(&Estimate) -> f64| answers.iter().map(value).collect();
    Ok(vec![
        (name, values.into()),
        ("mean", column(|answer| answer.mean)),
        ("lower", column(|answer| answer.lower)),
        ("median", column(|answer| answer.median)),
        ("upper", column(|answer| answer.upper)),
    ])
}
