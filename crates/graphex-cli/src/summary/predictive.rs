//! The posterior predictive check of a fit.

use crate::{
    error::{Error, Result},
    folder::{Manifest, node_table::NodeTable},
    model::with_model,
    number::{counted, grouped},
    sampling::{self, Threads},
};
use clap::value_parser;
use graphex_mcmc::{Band, Check, Degrees, Posterior, Predictor};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// With fewer graphs, none falls outside a 95% band.
const FEW_GRAPHS: usize = 40;
const HEADING: &str = "Predictive check";

#[derive(Debug, Clone, Copy, clap::Args, Serialize, Deserialize)]
pub(crate) struct PredictiveFlags {
    /// The number of predictive graphs; 0 skips the check [default: 100, or 40 above 2 million edges]
    #[arg(id = "predictive_graphs", long = "predictive-graphs", value_name = "N", help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u32).range(..=1_000_000))]
    graphs: Option<u32>,
    /// Predictive graphs with more edges than this, counting repeats, are counted and not drawn
    /// [default: about 30 times the size expected]
    #[arg(id = "predictive_max_edges", long = "predictive-max-edges", value_name = "N", help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u64).range(..=1_000_000_000))]
    max_edges: Option<u64>,
}

impl PredictiveFlags {
    pub(crate) fn require_graphs(self) -> Result {
        match self.graphs {
            Some(graphs @ ..2) => Err(Error::Usage(format!(
                "--predictive-graphs {graphs}: a comparison needs at least 2"
            ))),
            _ => Ok(()),
        }
    }
}

/// The graph to be predicted.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Target<'a> {
    Fitted,
    /// The complement of the p-sample that was fitted.
    HeldOut {
        p: f64,
        degrees: &'a Degrees,
    },
}

/// An observed value beside its central 95% predictive interval.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Interval {
    pub observed: f64,
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
}

impl From<Band> for Interval {
    fn from(Band { observed, lower, median, upper, .. }: Band) -> Self {
        Self { observed, lower, median, upper }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct DegreeRange {
    pub first: usize,
    pub last: usize,
    #[serde(flatten)]
    pub share: Interval,
}

#[derive(Debug, Serialize)]
pub(crate) struct Scores {
    pub statistics: IndexMap<&'static str, Interval>,
    pub misfits: Vec<&'static str>,
    pub degrees: Vec<DegreeRange>,
}

impl From<Check> for Scores {
    fn from(check: Check) -> Self {
        let statistics = [
            ("nodes", check.nodes),
            ("edges", check.edges),
            ("degree_one", check.degree_one),
            ("max_degree", check.max_degree),
            ("ks", check.ks),
        ];
        let degrees = check.degrees.iter();
        Self {
            statistics: statistics.map(|(name, band)| (name, band.into())).into(),
            misfits: check.misfits(),
            degrees: degrees
                .map(|d| DegreeRange { first: d.first, last: d.last, share: d.band.into() })
                .collect(),
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Predictive {
    /// How many were asked for, those over the limit included.
    pub graphs: usize,
    pub over_limit: usize,
    pub max_edges: u64,
    pub check: Option<Scores>,
}

impl Predictive {
    /// `None` if no graphs are wanted. A flag that is not given takes the value stored with the fit.
    pub(super) fn new(
        manifest: &Manifest,
        posterior: &Posterior,
        nodes: &NodeTable,
        target: Target<'_>,
        flags: PredictiveFlags,
        threads: Threads,
    ) -> Result<Option<Self>> {
        let (observed, predictor) = match (target, Predictor::new(manifest.seed)) {
            (Target::Fitted, predictor) => (nodes.degrees(), predictor),
            (Target::HeldOut { p, degrees }, predictor) => (degrees.clone(), predictor.held_out(p)),
        };
        let default = if observed.edges() > 2_000_000 { FEW_GRAPHS } else { 100 };
        let graphs = flags.graphs.or(manifest.predictive.graphs).map_or(default, |n| n as usize);
        if graphs == 0 {
            return Ok(None);
        }
        let max_edges = flags.max_edges.or(manifest.predictive.max_edges);
        let predictor = max_edges.into_iter().fold(predictor.graphs(graphs), Predictor::max_edges);
        let predictor = threads.count().into_iter().fold(predictor, Predictor::threads);
        let _spinner =
            sampling::spinner(format!("drawing {}", counted(graphs, "predictive graph")));
        let prediction = with_model!(&manifest.settings.build_model()?, model => predictor.run(model, posterior))?;
        Ok(Some(Self {
            graphs,
            over_limit: prediction.over_limit,
            max_edges: prediction.limit,
            check: prediction.check(observed).map(Scores::from),
        }))
    }

    /// The graphs that the bands rest on.
    pub(crate) fn drawn(&self) -> usize {
        self.graphs - self.over_limit
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let over = (self.over_limit > 0).then(|| {
            format!(
                "{} of {} predictive graphs were over the limit of {} edges and are in no band, so the \
                 bands understate how large the model's graphs can be. --predictive-max-edges sets the limit.",
                self.over_limit,
                self.graphs,
                grouped(self.max_edges)
            )
        });
        let few = (self.drawn() < FEW_GRAPHS).then(|| {
            format!(
                "The predictive check has only {}, too few for 95% bands: they come out too narrow. \
                 --predictive-graphs sets the number.",
                counted(self.drawn(), "graph")
            )
        });
        over.into_iter().chain(few)
    }
}
