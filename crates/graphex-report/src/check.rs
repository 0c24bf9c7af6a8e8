//! The posterior predictive check, and the intensity.

use crate::{
    folder::stored_fit::StoredFit,
    kind::{KindInfo, KindOption},
    observer::{Observer, Stage},
    options::PredictiveOptions,
    summary::{DegreeRange, FEW_GRAPHS, IntensityPoint, Predictive, Scores},
};
use graphex_mcmc::{Check, Degrees, Error, Prediction, Predictor};

/// The data to be predicted.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Target<'a> {
    Fitted,
    /// The complement of the p-sample that was fitted, with a distribution for each side.
    HeldOut {
        p: f64,
        degrees: &'a [Degrees],
    },
}

/// The check, with a prediction of each observed distribution; `None` if no graphs are wanted.
pub(crate) fn run(
    stored: &StoredFit,
    target: Target<'_>,
    options: PredictiveOptions,
    predictor: Predictor,
    observer: &dyn Observer,
) -> Result<Option<(Predictive, Vec<Prediction>)>, Error> {
    let (info, options) = (stored.info(), options.or(stored.manifest.predictive));
    let (observed, predictor) = match target {
        Target::Fitted => (stored.observed(), predictor),
        Target::HeldOut { p, degrees } => (degrees.to_vec(), predictor.held_out(p)),
    };
    let default = if observed[0].edges() > 2_000_000 { FEW_GRAPHS } else { 100 };
    let graphs = options.graphs.map_or(default, |graphs| graphs as usize);
    if graphs == 0 {
        return Ok(None);
    }
    let predictor =
        options.max_edges.into_iter().fold(predictor.graphs(graphs), Predictor::max_edges);
    observer.on_stage(Stage::Predicting {
        model: &stored.manifest.settings.model,
        steps: graphs as u64,
    });
    let predictions = stored.kind().predict(stored.fitted(), predictor, &|| {
        observer.on_step();
        !observer.is_cancelled()
    })?;
    let checks =
        predictions.iter().zip(observed).map(|(prediction, observed)| prediction.check(observed));
    let predictive = Predictive {
        graphs,
        over_limit: predictions[0].over_limit,
        max_edges: info.takes(KindOption::PredictiveMaxEdges).then_some(predictions[0].limit),
        check: checks.collect::<Option<Vec<_>>>().map(|checks| scores(info, &checks)),
    };
    Ok(Some((predictive, predictions)))
}

/// `checks` has one for each observed distribution.
pub(crate) fn scores(info: &KindInfo, checks: &[Check]) -> Scores {
    let mut scores =
        Scores { statistics: Default::default(), misfits: Vec::new(), degrees: Vec::new() };
    for statistic in info.statistics {
        let (band, fails) = statistic.measure.in_check(&checks[statistic.distribution]);
        scores.statistics.insert(statistic.key(), band.into());
        scores.misfits.extend(fails.then(|| statistic.key()));
    }
    for (check, &side) in checks.iter().zip(info.structure.sides) {
        scores.degrees.extend(check.degrees.iter().map(|range| DegreeRange {
            side,
            first: range.first,
            last: range.last,
            share: range.band.into(),
        }));
    }
    scores
}

/// Each side's intensity at six expected degrees to an octave, from 1 to twice the largest degree.
pub(crate) fn intensity(stored: &StoredFit) -> Result<Vec<IntensityPoint>, Error> {
    let (sides, mut points) = (stored.info().structure.sides, Vec::new());
    for (index, (observed, &side)) in stored.observed().iter().zip(sides).enumerate() {
        let top = 2.0 * observed.max_degree().max(2) as f64;
        let degrees = (0..).map(|k| (f64::from(k) / 6.0).exp2());
        let degrees: Vec<_> = degrees.take_while(|&degree| degree <= top).collect();
        let bands = stored.kind().intensity(stored.fitted(), index, &degrees)?;
        points.extend(bands.into_iter().map(|band| IntensityPoint::new(side, band)));
    }
    Ok(points)
}
