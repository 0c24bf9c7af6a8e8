//! A multigraph: a one-mode network in which it is known how often each pair has met. Each meeting is
//! an interaction. A fit keeps the pairs, so that it can predict how many further ones will be new.

use super::{
    graphs,
    interface::{
        CsvFile, DataKind, Fitted, ForecastInfo, GoOn, KindInfo, KindOption, Section, Simulating,
    },
    statistic::{Measure, Statistic},
};
use crate::{
    at_draw::Simulated,
    checksum,
    data::{Data, KeptData, Observations},
    error::{Error, Result},
    model::{AnyFamily, ModelSpec, Structure},
    number::{counted, grouped},
    options::{LoopsName, SamplerName},
    reading::{Contents, Input},
    summary::{Finding, Kind, MultigraphShape, NewSpecies, Settings, Shape, Summary, Tone},
    text_table::{TextRow, TextTable},
    words::Words,
};
use crm_core::Ladder;
use graphex::{Graph, Multigraph, Node};
use graphex_io::{Argument, Labels, Reader};
use graphex_mcmc::{
    self as mcmc, Degrees, IntensityBand, Loops, Model, NewNodesAndPairs, Posterior, Prediction,
    Predictor, Sampler,
};
use serde_json::{Value, json};
use std::{io::Write, sync::Arc};

pub(super) static INFO: KindInfo = KindInfo {
    name: "multigraphs",
    command: "fit",
    words: Words {
        noun: "multigraph",
        checked: "size, degrees and distinct pairs",
        legend: "w* is the total weight of the atoms that are not nodes. A node's degree is its number of interactions.",
        counts_legend: "Numbers of nodes by degree are expected ones.",
        intensity_note: None,
        ..graphs::WORDS
    },
    structure: Structure { sides: &[None], model: |families| model(families).without_family() },
    options: &[KindOption::ModelledLoops, KindOption::Trace, KindOption::PredictiveMaxEdges],
    bounds_the_rate: true,
    statistics: &[
        Statistic::NODES,
        INTERACTIONS,
        PAIRS,
        Statistic::DEGREE_ONE,
        Statistic::MAX_DEGREE,
        Statistic::KS,
    ],
    forecast: Some(ForecastInfo {
        name: "prediction of new nodes and pairs",
        max_further: NewNodesAndPairs::MAX_FURTHER,
    }),
    format_version: 3,
    stored_file: Some(PAIRS_FILE),
    tables: &[graphs::NODE_WEIGHTS],
};

const INTERACTIONS: Statistic = Statistic::new("interactions", "interactions", Measure::Edges);
/// The second distribution has the repeats merged, so its edges are the distinct pairs.
const PAIRS: Statistic = Statistic::new("pairs", "distinct pairs", Measure::Edges).of(1);
const PAIRS_FILE: CsvFile = CsvFile { name: "fit-pairs.csv", header: "first,second,interactions" };
const NEW_NODES: &str = "new_nodes";
const NEW_PAIRS: &str = "new_pairs";
/// The most further interactions that are predicted unless more are asked for.
const DEFAULT_REACH: u64 = 1_000_000;
/// About how many interactions are simulated, over all futures.
const BUDGET: u64 = 100_000_000;

fn model(families: &[AnyFamily]) -> Model<AnyFamily> {
    Model::multigraph(families[0].clone())
}

#[derive(Debug)]
struct Interactions {
    all: Multigraph,
    merged: Graph,
}

impl Data {
    /// A multigraph in memory, with a label for each node. Every repeat of an edge is data, and the
    /// edges' directions and order are not.
    ///
    /// # Errors
    /// The labels are not as many as the nodes.
    pub fn multigraph(name: &str, graph: Multigraph, labels: Labels) -> Result<Self> {
        graphs::check_labels(name, graph.node_count(), labels.len())?;
        let size = format!("{} nodes, {} interactions", graph.node_count(), graph.edges().len());
        let sha256 = checksum::of_bytes(&encode_pairs(&graph, LoopsName::Model));
        let preview = graphex_io::Preview::of_network(graph.edges(), &labels);
        let interactions = Interactions { merged: graph.clone().into(), all: graph };
        let mut data = Self::in_memory(name, interactions, labels, sha256, &size);
        data.source.preview = preview;
        Ok(data)
    }
}

impl Summary {
    /// For a multigraph, the nodes that will first take part in each number of
    /// [further](crate::Options::further) interactions. Other data have none.
    pub fn new_nodes(&self) -> Vec<NewSpecies> {
        self.extra_forecast(NEW_NODES)
    }

    /// As [`new_nodes`](Self::new_nodes), for the pairs of different nodes that will first meet.
    pub fn new_pairs(&self) -> Vec<NewSpecies> {
        self.extra_forecast(NEW_PAIRS)
    }
}

pub(super) fn read(input: &mut Input<'_>, reader: &Reader) -> Result<Contents> {
    let network = input.network(&reader.clone().multigraph(true))?;
    let all = network.to_multigraph().map_err(Error::in_data(input.name))?;
    let (interactions, report) = (Interactions { all, merged: network.graph }, network.report);
    Ok(Contents::new(interactions, network.labels, &report, &report.warnings))
}

/// The text of the pairs' file: each pair in order, with its count. Ignored loops are left out.
fn encode_pairs(graph: &Multigraph, loops: LoopsName) -> Vec<u8> {
    let kept = graph.edges().iter().filter(|[a, b]| a != b || loops == LoopsName::Model);
    let mut pairs: Vec<_> = kept.map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    pairs.sort_unstable();
    let mut text = format!("{}\n", PAIRS_FILE.header).into_bytes();
    for repeats in pairs.chunk_by(|a, b| a == b) {
        let [first, second] = repeats[0].map(Node::index);
        // Writing to a vector cannot fail.
        let _ = writeln!(text, "{first},{second},{}", repeats.len());
    }
    text
}

fn decode_pairs(data: &KeptData) -> Result<Multigraph, mcmc::Error> {
    let invalid = || mcmc::Error::Chains { reason: "fit-pairs.csv is not of their multigraph" };
    let mut edges = Vec::new();
    for row in csv::Reader::from_reader(&data.file[..]).deserialize() {
        let (first, second, count): (u32, u32, u32) = row.map_err(|_| invalid())?;
        let count = count as usize;
        if edges.len() + count > i32::MAX as usize || edges.try_reserve(count).is_err() {
            return Err(invalid());
        }
        edges.extend(std::iter::repeat_n([first, second].map(Node::new), count));
    }
    let nodes = data.nodes.rows.last().map_or(0, |row| row.node.index() + 1);
    Multigraph::from_edges(nodes, edges).map_err(|_| invalid())
}

impl Observations for Interactions {
    fn kind(&self) -> Kind {
        Kind::Multigraph
    }

    fn graph(&self) -> Option<&Graph> {
        Some(&self.merged)
    }

    fn degrees(&self) -> Vec<Degrees> {
        let [with_repeats, _] = Degrees::of_multigraph(&self.all, Loops::Ignore);
        vec![with_repeats]
    }

    fn ladder(&self, degrees: &[Degrees], side: usize) -> Result<Ladder, crm_core::Error> {
        // The number of nodes does not cap a degree that counts repeats.
        Ladder::for_graph(usize::MAX, degrees[side].edges(), degrees[side].max_degree())
    }

    fn keep(&self, labels: &Labels, loops: LoopsName) -> KeptData {
        let mut degrees = self.all.degrees();
        self.all.edges().iter().filter(|[a, b]| a == b).for_each(|[a, _]| degrees[a.index()] -= 2);
        let file = encode_pairs(&self.all, loops);
        KeptData { file, ..graphs::keep_nodes(&self.merged, &degrees, labels, loops) }
    }

    fn shape(&self, kept: &KeptData, nodes_sha256: String) -> Shape {
        let loops = self.all.edges().iter().filter(|[a, b]| a == b).count();
        Shape::Multigraph(MultigraphShape {
            network: graphs::shape(&self.merged, kept, nodes_sha256),
            pairs_sha256: checksum::of_bytes(&kept.file),
            interactions: self.all.edges().len() - loops,
            loop_interactions: loops,
        })
    }

    fn traced(&self, spec: &ModelSpec, sampler: &Sampler) -> Vec<Node> {
        sampler.traced_multigraph(&spec.parameters, &self.all)
    }

    fn sample(
        &self,
        spec: &ModelSpec,
        _: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, mcmc::Error> {
        sampler.run_multigraph(&spec.model(model)?, &self.all)
    }

    fn part(&self, _: Graph, _: &Labels) -> Result<Arc<dyn Observations>> {
        Err(Error::usage("a multigraph cannot be split"))
    }
}

impl DataKind for MultigraphShape {
    fn checksum(&self) -> &str {
        &self.pairs_sha256
    }

    fn sizes(&self) -> [String; 2] {
        let pairs = counted(self.network.edges, "pair");
        [
            counted(self.network.nodes, "node"),
            format!("{} of {pairs}", counted(self.interactions, "interaction")),
        ]
    }

    fn arguments(&self, settings: &Settings) -> Vec<Argument> {
        [Argument::switch("multigraph")]
            .into_iter()
            .chain(graphs::loops_argument(settings))
            .collect()
    }

    fn observed(&self, fit: Fitted<'_>) -> Vec<Degrees> {
        // Pairs that cannot be read fail the forecast and the check, which say so.
        let graph = decode_pairs(fit.data).unwrap_or_default();
        Degrees::of_multigraph(&graph, fit.spec.loops.into()).into()
    }

    fn predict(
        &self,
        fit: Fitted<'_>,
        predictor: Predictor,
        go_on: GoOn<'_>,
    ) -> Result<Vec<Prediction>, mcmc::Error> {
        decode_pairs(fit.data)?;
        Ok(predictor.run_multigraph(&fit.spec.model(model)?, fit.posterior, go_on)?.into())
    }

    fn intensity(
        &self,
        fit: Fitted<'_>,
        _: usize,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, mcmc::Error> {
        fit.spec.model(model)?.intensity(fit.posterior, degrees)
    }

    /// The new nodes and the new pairs among each number of `further` interactions.
    fn forecast(
        &self,
        fit: Fitted<'_>,
        further: &[u64],
        predictor: Predictor,
        go_on: GoOn<'_>,
        summary: &mut Summary,
    ) -> Result<(), mcmc::Error> {
        let graph = decode_pairs(fit.data)?;
        let seen = graph.edges().len() as u64;
        let default = [seen.div_ceil(2), seen].map(|size| size.min(DEFAULT_REACH));
        let mut sizes = if further.is_empty() { default.into() } else { further.to_vec() };
        sizes.sort_unstable();
        sizes.dedup();
        let futures = (BUDGET / sizes[sizes.len() - 1].max(1)).clamp(40, 1000);
        let (model, predictor) = (fit.spec.model(model)?, predictor.graphs(futures as usize));
        let predicted =
            predictor.new_nodes_and_pairs(&model, fit.posterior, &graph, &sizes, go_on)?;
        let (nodes, pairs): (Vec<NewSpecies>, Vec<NewSpecies>) = predicted
            .iter()
            .map(|new| (NewSpecies::from(new.nodes), NewSpecies::from(new.pairs)))
            .unzip();
        summary.extra.extend([(NEW_NODES.into(), json!(nodes)), (NEW_PAIRS.into(), json!(pairs))]);
        Ok(())
    }

    fn simulate(&self, request: Simulating<'_>) -> Result<Simulated> {
        let crm = request.crm(0)?;
        Ok(Simulated::Multigraph(request.simulator.multigraph(&crm, request.rng)?))
    }

    fn carry_over(&self, earlier: &Value, summary: &mut Summary) {
        summary.keep_extra(earlier, &[NEW_NODES, NEW_PAIRS]);
    }

    fn findings(&self, summary: &Summary) -> Vec<Finding> {
        graphs::sparsity(summary).into_iter().chain(pairs_misfit(summary)).collect()
    }

    fn section(&self, summary: &Summary) -> Option<Section> {
        let rows = [("nodes", summary.new_nodes()), ("pairs", summary.new_pairs())]
            .into_iter()
            .flat_map(|(what, all)| {
                all.into_iter().map(move |new| {
                    TextRow::new(
                        format!(
                            "{what} in {}",
                            counted(new.further as usize, "further interaction")
                        ),
                        new.cells(),
                    )
                })
            });
        Some(Section {
            heading: "New nodes and pairs",
            table: TextTable::new(&["new", "mean", "2.5%", "median", "97.5%"], rows)
                .unless_empty()?,
            figures: Box::new(|_| Vec::new()),
            caption: "These predictions take the model as true: every node goes on at the rate that it has \
                shown, and chooses its partners by their weights alone. Where nodes come and go over time, \
                there will be more new ones than this.".into(),
        })
    }
}

/// What it means for the forecast if the model gives the right number of interactions, and the wrong
/// number of pairs.
fn pairs_misfit(summary: &Summary) -> Option<Finding> {
    let check = summary.predictive.as_ref()?.check.as_ref()?;
    let fails = |statistic: Statistic| check.misfits.contains(&statistic.key());
    let band =
        check.statistics.get(&PAIRS.key()).filter(|_| fails(PAIRS) && !fails(INTERACTIONS))?;
    let (often, error) =
        if band.observed < band.median { ("more", "high") } else { ("less", "low") };
    let [observed, lower, upper] =
        [band.observed, band.lower, band.upper].map(|x| grouped(x.round() as u64));
    Some(Finding::new(
        Tone::Bad,
        format!("Pairs meet again {often} often than their nodes' weights explain."),
        format!(
            "There are {observed} distinct pairs, and the model expects {lower} to {upper}. So expect its \
             prediction of new pairs to be too {error}."
        ),
    ))
}
