//! The posterior predictive check of a graph.

use crate::{
    folder::record::Record,
    model::engine::Engine,
    observer::{Observer, Stage},
    options::PredictiveOptions,
    summary::{DegreeRange, Predictive, Scores, predictive::FEW_GRAPHS},
};
use graphex_mcmc::{Check, Degrees, Error, Prediction, Predictor};

/// The data to be predicted.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Target<'a> {
    Fitted,
    /// The complement of the p-sample that was fitted.
    HeldOut {
        p: f64,
        degrees: &'a Degrees,
    },
}

/// `None` if no graphs are wanted.
pub(crate) fn run(
    record: &Record,
    engine: &dyn Engine,
    target: Target<'_>,
    options: PredictiveOptions,
    threads: Option<usize>,
    observer: &dyn Observer,
) -> Result<Option<(Predictive, Prediction)>, Error> {
    let (manifest, options) = (&record.manifest, options.or(record.manifest.predictive));
    let (observed, predictor) = match (target, Predictor::new(manifest.seed)) {
        (Target::Fitted, predictor) => (record.nodes.degrees(), predictor),
        (Target::HeldOut { p, degrees }, predictor) => (degrees.clone(), predictor.held_out(p)),
    };
    let default = if observed.edges() > 2_000_000 { FEW_GRAPHS } else { 100 };
    let graphs = options.graphs.map_or(default, |graphs| graphs as usize);
    if graphs == 0 {
        return Ok(None);
    }
    let predictor =
        options.max_edges.into_iter().fold(predictor.graphs(graphs), Predictor::max_edges);
    let predictor = threads.into_iter().fold(predictor, Predictor::threads);
    observer.on_stage(Stage::Predicting { model: &manifest.settings.model, steps: graphs as u64 });
    let prediction = engine.predict(&predictor, &record.posterior, &|| {
        observer.on_step();
        !observer.is_cancelled()
    })?;
    let predictive = Predictive {
        graphs,
        over_limit: prediction.over_limit,
        max_edges: prediction.limit,
        check: prediction.check(observed).map(scores),
    };
    Ok(Some((predictive, prediction)))
}

/// The expected degrees at which the intensity is reported: six to an octave, from ½ to twice the
/// largest degree.
pub(crate) fn intensity_grid(record: &Record) -> Vec<f64> {
    let top = 2.0 * record.nodes.rows.iter().map(|row| row.degree).max().unwrap_or(0).max(2) as f64;
    (-6..).map(|k| (f64::from(k) / 6.0).exp2()).take_while(|&degree| degree <= top).collect()
}

fn scores(check: Check) -> Scores {
    let statistics = [
        ("nodes", check.nodes),
        ("edges", check.edges),
        ("degree_one", check.degree_one),
        ("max_degree", check.max_degree),
        ("ks", check.ks),
    ];
    let degrees = check.degrees.iter();
    Scores {
        statistics: statistics.map(|(name, band)| (name.into(), band.into())).into(),
        misfits: check.misfits().into_iter().map(String::from).collect(),
        degrees: degrees
            .map(|d| DegreeRange { first: d.first, last: d.last, share: d.band.into() })
            .collect(),
    }
}
