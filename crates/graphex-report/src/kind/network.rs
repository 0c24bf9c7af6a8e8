//! A one-mode network: a graph whose repeated edges are hidden.

use super::{
    graphs,
    interface::{DataKind, Fitted, GoOn, KindInfo, KindOption, Simulating},
    statistic::Statistic,
};
use crate::{
    at_draw::Simulated,
    data::{Data, KeptData, Observations},
    error::{Error, Result},
    model::{AnyFamily, ModelSpec, Structure},
    number::counted,
    options::{LoopsName, SamplerName},
    reading::{Contents, Input},
    summary::{Finding, Kind, NetworkShape, Settings, Shape, Summary},
};
use crm_core::Ladder;
use graphex::{Graph, Node};
use graphex_io::{Argument, Labels, Network, Reader};
use graphex_mcmc::{
    self as mcmc, Degrees, IntensityBand, Model, Posterior, Prediction, Predictor, Sampler,
};
use std::sync::Arc;

pub(super) static INFO: KindInfo = KindInfo {
    name: "one-mode networks",
    command: "fit",
    words: graphs::WORDS,
    structure: Structure { sides: &[None], model: |families| model(families).without_family() },
    options: &[
        KindOption::Hmc,
        KindOption::ModelledLoops,
        KindOption::Trace,
        KindOption::PredictiveMaxEdges,
        KindOption::Compare,
    ],
    bounds_the_rate: true,
    statistics: &[
        Statistic::NODES,
        Statistic::EDGES,
        Statistic::DEGREE_ONE,
        Statistic::MAX_DEGREE,
        Statistic::KS,
    ],
    forecast: None,
    format_version: 1,
    stored_file: None,
    tables: &[graphs::NODE_WEIGHTS],
};

fn model(families: &[AnyFamily]) -> Model<AnyFamily> {
    Model::new(families[0].clone())
}

impl Data {
    /// A graph in memory, whose nodes are labelled by their indices. Results call it `name`.
    ///
    /// # Errors
    /// As [`labelled`](Self::labelled).
    pub fn new(name: &str, graph: Graph) -> Result<Self> {
        let labels = Labels::new((0..graph.node_count()).map(|index| index.to_string()));
        Self::labelled(name, graph, labels.map_err(Error::in_data(name))?)
    }

    /// A graph in memory, with a label for each node.
    ///
    /// # Errors
    /// The labels are not as many as the nodes.
    pub fn labelled(name: &str, graph: Graph, labels: Labels) -> Result<Self> {
        graphs::check_labels(name, graph.node_count(), labels.len())?;
        Ok(graphs::in_memory(name, graph, |graph| graph, labels))
    }
}

pub(super) fn read(input: &mut Input<'_>, reader: &Reader) -> Result<Contents> {
    let Network { graph, labels, report, .. } = input.network(reader)?;
    Ok(Contents::new(graph, labels, &report, &report.warnings))
}

impl Observations for Graph {
    fn kind(&self) -> Kind {
        Kind::Network
    }

    fn graph(&self) -> Option<&Graph> {
        Some(self)
    }

    fn degrees(&self) -> Vec<Degrees> {
        vec![self.into()]
    }

    fn ladder(&self, degrees: &[Degrees], side: usize) -> Result<Ladder, crm_core::Error> {
        let own = &degrees[side];
        Ladder::for_graph(own.nodes(), own.edges(), own.max_degree())
    }

    fn keep(&self, labels: &Labels, loops: LoopsName) -> KeptData {
        graphs::keep_nodes(self, &Graph::degrees(self), labels, loops)
    }

    fn shape(&self, kept: &KeptData, nodes_sha256: String) -> Shape {
        Shape::Network(graphs::shape(self, kept, nodes_sha256))
    }

    fn traced(&self, spec: &ModelSpec, sampler: &Sampler) -> Vec<Node> {
        sampler.traced(&spec.parameters, self)
    }

    fn sample(
        &self,
        spec: &ModelSpec,
        name: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, mcmc::Error> {
        match name {
            SamplerName::Collapsed => sampler.run(&spec.model(model)?, self),
            SamplerName::Hmc => spec.run_hmc(sampler, self),
        }
    }

    fn part(&self, graph: Graph, _: &Labels) -> Result<Arc<dyn Observations>> {
        Ok(Arc::new(graph))
    }
}

impl DataKind for NetworkShape {
    fn checksum(&self) -> &str {
        &self.graph_sha256
    }

    fn sizes(&self) -> [String; 2] {
        [counted(self.nodes, "node"), counted(self.edges, "edge")]
    }

    fn arguments(&self, settings: &Settings) -> Vec<Argument> {
        graphs::loops_argument(settings).into_iter().collect()
    }

    fn observed(&self, fit: Fitted<'_>) -> Vec<Degrees> {
        vec![fit.data.nodes.degrees(None)]
    }

    fn predict(
        &self,
        fit: Fitted<'_>,
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Prediction>, mcmc::Error> {
        Ok(vec![predictor.run_while(&fit.spec.model(model)?, fit.posterior, go_on)?])
    }

    fn intensity(
        &self,
        fit: Fitted<'_>,
        _: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, mcmc::Error> {
        fit.spec.model(model)?.intensity(fit.posterior, degrees)
    }

    fn simulate(&self, request: Simulating<'_>) -> Result<Simulated> {
        let crm = request.crm(0)?;
        Ok(Simulated::Graph(request.simulator.graph(&crm, request.rng)?))
    }

    fn findings(&self, summary: &Summary) -> Vec<Finding> {
        graphs::sparsity(summary).into_iter().collect()
    }
}
