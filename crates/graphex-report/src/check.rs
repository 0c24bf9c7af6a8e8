//! The posterior predictive check, and the intensity.

use crate::{
    folder::record::Record,
    kind::{Kind, on_side},
    model::engine::Engine,
    observer::{Observer, Stage},
    options::PredictiveOptions,
    summary::{DegreeRange, IntensityPoint, Predictive, Scores, predictive::FEW_GRAPHS},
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

/// The check, with each side's prediction; `None` if no graphs are wanted.
pub(crate) fn run(
    record: &Record,
    engine: &Engine,
    target: Target<'_>,
    options: PredictiveOptions,
    predictor: Predictor,
    observer: &dyn Observer,
) -> Result<Option<(Predictive, Vec<Prediction>)>, Error> {
    let (kind, options) = (record.kind(), options.or(record.manifest.predictive));
    let (observed, predictor) = match target {
        Target::Fitted => (record.degrees(), predictor),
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
        model: &record.manifest.settings.model,
        steps: graphs as u64,
    });
    let predictions = engine.predict(&predictor, &record.posterior, &|| {
        observer.on_step();
        !observer.is_cancelled()
    })?;
    let checks =
        predictions.iter().zip(observed).map(|(prediction, observed)| prediction.check(observed));
    let predictive = Predictive {
        graphs,
        over_limit: predictions[0].over_limit,
        max_edges: (kind != Kind::Species).then_some(predictions[0].limit),
        check: checks.collect::<Option<_>>().map(|checks| scores(kind, checks)),
    };
    Ok(Some((predictive, predictions)))
}

fn scores(kind: Kind, checks: Vec<Check>) -> Scores {
    let mut scores =
        Scores { statistics: Default::default(), misfits: Vec::new(), degrees: Vec::new() };
    for (check, &side) in checks.into_iter().zip(kind.sides()) {
        let statistics = [
            ("nodes", check.nodes),
            ("edges", check.edges),
            ("degree_one", check.degree_one),
            ("max_degree", check.max_degree),
            ("ks", check.ks),
        ];
        for (name, band) in statistics {
            let key = match (kind, name, side) {
                // A sample's number of items is no outcome, and two sides have the same edges.
                (Kind::Species, "edges", _) | (_, "edges", Some(2)) => continue,
                (Kind::Species, "nodes", _) => "species".into(),
                (Kind::Species, "degree_one", _) => "singletons".into(),
                (Kind::Species, "max_degree", _) => "max_frequency".into(),
                (_, "edges", _) => name.into(),
                _ => on_side(name, side),
            };
            scores.misfits.extend(check.misfits().contains(&name).then(|| key.clone()));
            scores.statistics.insert(key, band.into());
        }
        let ranges = check.degrees.iter();
        scores.degrees.extend(ranges.map(|d| DegreeRange {
            side,
            first: d.first,
            last: d.last,
            share: d.band.into(),
        }));
    }
    scores
}

/// Each side's intensity at six expected degrees to an octave, from 1 to twice the largest degree.
pub(crate) fn intensity(record: &Record, engine: &Engine) -> Result<Vec<IntensityPoint>, Error> {
    let mut points = Vec::new();
    for (index, (observed, &side)) in record.degrees().iter().zip(record.kind().sides()).enumerate()
    {
        let top = 2.0 * observed.max_degree().max(2) as f64;
        let grid: Vec<_> = (0..)
            .map(|k| (f64::from(k) / 6.0).exp2())
            .take_while(|&degree| degree <= top)
            .collect();
        points.extend(
            engine
                .intensity(index, &record.posterior, &grid)?
                .into_iter()
                .map(|band| IntensityPoint::new(side, band)),
        );
    }
    Ok(points)
}
