//! How forecasts did, as rows of a table.

use crate::communities::Split;
use benches::Outcome;
use graphex_forecast::{Forecast, Prediction, Richness, Warning};

#[derive(Debug, Clone)]
pub(crate) struct Trial {
    prediction: Prediction,
    truth: f64,
    richness: Richness,
    warnings: Vec<Warning>,
    /// The community's number of species, if it is known.
    species: Option<usize>,
}

impl Trial {
    pub(crate) fn new(forecast: &Forecast, split: &Split) -> Outcome<Self> {
        let (prediction, richness) = (forecast.new_species(split.further)?, forecast.richness());
        Ok(Self {
            prediction,
            truth: split.new as f64,
            richness,
            warnings: forecast.warnings().into(),
            species: split.species,
        })
    }

    /// As a percentage of the truth, or of 1 if that is 0.
    fn relative(&self, value: f64) -> f64 {
        100.0 * value.abs() / self.truth.max(1.0)
    }
}

pub(crate) fn header(title: &str) -> String {
    format!(
        "{title} | From 50%: error | Chao's | Held | Width | From 10%: error | Chao's | Held | Width"
    )
}

/// The trials from a half, and those from a tenth.
pub(crate) fn row(name: &str, trials: &[Vec<Trial>; 2]) -> String {
    let cells = |trials: &Vec<Trial>| {
        let mean = |f: fn(&Trial) -> f64| trials.iter().map(f).sum::<f64>() / trials.len() as f64;
        let width =
            |t: &Trial| t.relative(t.prediction.combined.upper - t.prediction.combined.lower);
        let mut widths: Vec<_> = trials.iter().map(width).collect();
        widths.sort_by(f64::total_cmp);
        format!(
            "{:.1} | {:.1} | {:.0} | {:.0}",
            mean(|t| t.relative(t.prediction.combined.median - t.truth)),
            mean(|t| t.relative(t.prediction.chao - t.truth)),
            mean(|t| 100.0 * f64::from(t.prediction.combined.holds(t.truth))),
            widths[widths.len() / 2]
        )
    };
    format!("{name} | {} | {}", cells(&trials[0]), cells(&trials[1]))
}

pub(crate) const RICHNESS_HEADER: &str =
    "Abundances | Samples | Bounded | Of those, held | Unbounded | Of those, lower bound held";

/// `None` for real data, whose richness is not known.
pub(crate) fn richness_row(name: &str, trials: &[Trial]) -> Option<String> {
    let [mut bounded, mut unbounded] = [[0; 2]; 2];
    for trial in trials {
        let species = trial.species? as f64;
        let (counts, holds) = match trial.richness {
            Richness::Bounded { lower, upper, .. } => {
                (&mut bounded, (lower..=upper).contains(&species))
            }
            Richness::Unbounded { lower } => (&mut unbounded, lower <= species),
        };
        *counts = [counts[0] + 1, counts[1] + u32::from(holds)];
    }
    let ([a, b], [c, d]) = (bounded, unbounded);
    Some(format!("{name} | {} | {a} | {b} | {c} | {d}", trials.len()))
}

pub(crate) const WARNINGS_HEADER: &str = "Warning | Forecasts | Held";

/// How often each warning was given, and whether those forecasts did worse.
pub(crate) fn warning_rows(trials: &[Trial]) -> Vec<String> {
    let row = |name: &str, is_counted: fn(&[Warning]) -> bool| {
        let counted = trials.iter().filter(|trial| is_counted(&trial.warnings));
        let held = counted.clone().filter(|trial| trial.prediction.combined.holds(trial.truth));
        format!("{name} | {} | {}", counted.count(), held.count())
    };
    vec![
        row("None", <[Warning]>::is_empty),
        row("No species was seen just once", |all| all.contains(&Warning::NoSingletons)),
        row("Few rare species", |all| all.iter().any(|w| matches!(w, Warning::FewSpecies { .. }))),
        row("No model fits", |all| all.iter().any(|w| matches!(w, Warning::Misfit { .. }))),
        row("Chains mixed poorly", |all| {
            all.iter().any(|w| matches!(w, Warning::NotConverged { .. }))
        }),
    ]
}
