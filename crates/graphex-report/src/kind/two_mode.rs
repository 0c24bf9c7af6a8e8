//! A two-mode network: its edges join two sets of nodes, each with a CRM of its own.

use super::{
    graphs,
    interface::{DataKind, Fitted, GoOn, KindInfo, KindOption, Simulating},
    statistic::Statistic,
};
use crate::{
    at_draw::{PosteriorCrm, Simulated},
    data::{Data, KeptData, Observations},
    error::{Error, Result},
    model::{AnyFamily, ModelSpec, Structure},
    number::{counted, grouped},
    options::{LoopsName, SamplerName},
    reading::{Contents, Input},
    summary::{Kind, Settings, Shape, TwoModeShape},
    words::Words,
};
use crm_core::{Crm, Ladder};
use graphex::{Graph, Node, Side, TwoMode};
use graphex_io::{Argument, Labels, Network, Reader, WarningKind};
use graphex_mcmc::{
    self as mcmc, Degrees, Draw, IntensityBand, Model, Posterior, Prediction, Predictor, Sampler,
};
use std::{f64::consts::LN_2, sync::Arc};

pub(super) static INFO: KindInfo = KindInfo {
    name: "two-mode networks",
    command: "fit",
    words: Words {
        legend: "A subscript is a side. w* is the total weight of its atoms that are not nodes.",
        ..graphs::WORDS
    },
    structure: Structure {
        sides: &[Some(1), Some(2)],
        model: |families| model(families).without_family(),
    },
    options: &[KindOption::Trace, KindOption::PredictiveMaxEdges, KindOption::Compare],
    bounds_the_rate: false,
    statistics: &[
        Statistic::NODES.on(1),
        // Both sides have the same edges.
        Statistic::EDGES,
        Statistic::DEGREE_ONE.on(1),
        Statistic::MAX_DEGREE.on(1),
        Statistic::KS.on(1),
        Statistic::NODES.on(2),
        Statistic::DEGREE_ONE.on(2),
        Statistic::MAX_DEGREE.on(2),
        Statistic::KS.on(2),
    ],
    forecast: None,
    format_version: 2,
    stored_file: None,
    tables: &[graphs::NODE_WEIGHTS],
};

fn model(families: &[AnyFamily]) -> Model<(AnyFamily, AnyFamily)> {
    Model::two_mode(families[0].clone(), families[1].clone())
}

impl Data {
    /// A two-mode network in memory, with a label for each node of its graph. The sides may share labels.
    ///
    /// # Errors
    /// The labels are not as many as the nodes, or one repeats within a side.
    pub fn two_mode(
        name: &str,
        network: TwoMode,
        labels: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Self> {
        let labels: Vec<_> = labels.into_iter().map(|label| label.to_string()).collect();
        graphs::check_labels(name, network.graph().node_count(), labels.len())?;
        let labels =
            Labels::with_sides(labels, network.sides().to_vec()).map_err(Error::in_data(name))?;
        Ok(graphs::in_memory(name, network, TwoMode::graph, labels))
    }
}

pub(super) fn read(input: &mut Input<'_>, reader: &Reader) -> Result<Contents> {
    let Network { graph, labels, mut report, .. } =
        input.network(&reader.clone().bipartite(true))?;
    report.warnings.retain(|warning| warning.kind != WarningKind::Bipartite);
    let network = with_sides_of(&labels, graph, input.name)?;
    Ok(Contents::new(network, labels, &report, &report.warnings))
}

fn with_sides_of(labels: &Labels, graph: Graph, name: &str) -> Result<TwoMode> {
    if !labels.is_bipartite() && graph.node_count() > 0 {
        let reason =
            "it does not say which side each node is on, so it cannot be a two-mode network";
        return Err(Error::in_data(name)(graphex_io::Error::Mismatch(reason.into())));
    }
    Ok(TwoMode::new(graph, |node| labels.side(node).unwrap_or(Side::First))?)
}

impl Observations for TwoMode {
    fn kind(&self) -> Kind {
        Kind::TwoMode
    }

    fn graph(&self) -> Option<&Graph> {
        Some(self.graph())
    }

    fn degrees(&self) -> Vec<Degrees> {
        Side::BOTH.map(|side| Degrees::of_side(self, side)).into()
    }

    fn ladder(&self, degrees: &[Degrees], side: usize) -> Result<Ladder, crm_core::Error> {
        let (own, other) = (&degrees[side], &degrees[1 - side]);
        Ladder::for_side(own.max_degree(), other.nodes())
    }

    fn keep(&self, labels: &Labels, loops: LoopsName) -> KeptData {
        graphs::keep_nodes(self.graph(), &self.graph().degrees(), labels, loops)
    }

    fn shape(&self, kept: &KeptData, nodes_sha256: String) -> Shape {
        Shape::TwoMode(TwoModeShape {
            network: graphs::shape(self.graph(), kept, nodes_sha256),
            nodes_1: kept.nodes.count(Some(1)),
            nodes_2: kept.nodes.count(Some(2)),
        })
    }

    fn traced(&self, _: &ModelSpec, sampler: &Sampler) -> Vec<Node> {
        sampler.traced_two_mode(self)
    }

    fn sample(
        &self,
        spec: &ModelSpec,
        _: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, mcmc::Error> {
        sampler.run_two_mode(&spec.model(model)?, self)
    }

    fn part(&self, graph: Graph, labels: &Labels) -> Result<Arc<dyn Observations>> {
        Ok(Arc::new(with_sides_of(labels, graph, "the split")?))
    }
}

impl DataKind for TwoModeShape {
    fn checksum(&self) -> &str {
        &self.network.graph_sha256
    }

    fn sizes(&self) -> [String; 2] {
        let nodes = format!("{} + {}", grouped(self.nodes_1 as u64), counted(self.nodes_2, "node"));
        [nodes, counted(self.network.edges, "edge")]
    }

    fn arguments(&self, _: &Settings) -> Vec<Argument> {
        vec![Argument::switch("two-mode")]
    }

    fn observed(&self, fit: Fitted<'_>) -> Vec<Degrees> {
        [1, 2].map(|side| fit.data.nodes.degrees(Some(side))).into()
    }

    fn predict(
        &self,
        fit: Fitted<'_>,
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Prediction>, mcmc::Error> {
        Ok(predictor.run_two_mode(&fit.spec.model(model)?, fit.posterior, go_on)?.into())
    }

    fn intensity(
        &self,
        fit: Fitted<'_>,
        side: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, mcmc::Error> {
        fit.spec.model(model)?.side_intensity(Side::BOTH[side], fit.posterior, degrees)
    }

    fn posterior_crm(&self, fit: Fitted<'_>, draw: &Draw, side: usize) -> Result<PosteriorCrm> {
        let ln_tilt = fit.spec.parameters.derived_value(draw, ["ln_u_1", "ln_u_2"][side])?;
        Ok(PosteriorCrm::of_counts(fit.spec.crm(draw, side)?, ln_tilt.exp()))
    }

    fn simulate(&self, request: Simulating<'_>) -> Result<Simulated> {
        // λ itself may be past an f64, so the weights take up all of it but the 2 of a one-mode graph.
        let ln_lambda = request.spec.parameters.derived_value(request.draw, "ln_lambda")?;
        let unit = (0.5 * (ln_lambda - LN_2)).exp();
        let side =
            |side| Ok::<_, Error>(request.crm(side)?.scale(unit).map_err(mcmc::Error::from)?);
        let (first, second) = (side(0)?, side(1)?);
        Ok(Simulated::TwoMode(request.simulator.two_mode(&first, &second, 2.0, request.rng)?))
    }
}
