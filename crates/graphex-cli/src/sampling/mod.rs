//! Running the chains of one fit into its folder.

mod flags;
mod progress;
mod recording;
pub(crate) mod signals;

pub(crate) use flags::{SamplerFlags, Threads};
pub(crate) use progress::spinner;

use crate::{
    checksum,
    error::{Error, Result},
    folder::{Claim, Dataset, LoopsName, Manifest, SamplerName, Settings, Source, node_table},
    model::with_model,
    summary::PredictiveFlags,
};
use graphex::{Graph, Node};
use graphex_io::Labels;
use graphex_mcmc::{Hmc, Sampler};
use indexmap::IndexSet;
use recording::Recording;
use signals::Interrupt;

pub(crate) struct Job<'a> {
    pub claim: &'a Claim<'a>,
    pub settings: Settings,
    pub seed: u64,
    pub source: Source,
    /// The labels of the nodes to trace besides the usual ones.
    pub trace: &'a [String],
    pub predictive: PredictiveFlags,
    pub threads: Threads,
    pub interrupt: &'a Interrupt,
}

impl Job<'_> {
    pub(crate) fn run(self, graph: &Graph, labels: &Labels) -> Result {
        let Self { claim, settings, seed, .. } = self;
        let model = settings.build_model()?;
        let mut sampler = Sampler::new(seed)
            .first_chain(claim.chains.start)
            .chains(claim.chains.len())
            .warmup(settings.warmup)
            .draws(settings.draws);
        sampler = settings.thin.into_iter().fold(sampler, Sampler::thin);
        sampler = self.threads.count().into_iter().fold(sampler, Sampler::threads);

        let nodes = weighted_nodes(graph, settings.loops);
        let mut traced = chosen_nodes(self.trace, labels, &nodes)?;
        traced.extend(with_model!(&model, model => sampler.traced(model, graph)));
        let table = node_table::encode(&nodes, labels);
        let input = Dataset {
            source: self.source,
            graph_sha256: checksum::of_graph(graph),
            nodes_sha256: checksum::of_bytes(&table),
            nodes: nodes.iter().filter(|&&(_, degree)| degree > 0).count(),
            edges: graph.edge_count(),
            self_loops: graph.loops().len(),
        };
        drop(nodes);
        let indices = traced.iter().map(|&node| node.into()).collect();
        let manifest = Manifest::new(seed, settings, input, indices, self.predictive);

        let recording = Recording::new(claim, &manifest, model.estimated(), table, self.interrupt);
        let sampler = sampler.trace(traced).observer(&recording);
        let outcome = with_model!(&model, model => match manifest.settings.sampler {
            SamplerName::Collapsed => sampler.run(model, graph),
            SamplerName::Hmc => sampler.run_hmc(model, graph, Hmc::default()),
        });
        recording.finish()?;
        Ok(outcome.map(drop)?)
    }
}

/// The nodes that have a weight in the model, with their degrees.
fn weighted_nodes(graph: &Graph, loops: LoopsName) -> Vec<(Node, u32)> {
    let has_weight = |(node, degree): &(Node, u32)| {
        *degree > 0 || (loops == LoopsName::Model && graph.loops().binary_search(node).is_ok())
    };
    (0..u32::MAX).map(Node::new).zip(graph.degrees()).filter(has_weight).collect()
}

/// In a bipartite network a label may name a node on each side; both are taken.
fn chosen_nodes(
    names: &[String],
    labels: &Labels,
    nodes: &[(Node, u32)],
) -> Result<IndexSet<Node>> {
    let mut chosen = IndexSet::new();
    for name in names {
        let is_named = |&node: &Node| labels.get(node).is_some_and(|label| label == *name);
        let found: Vec<_> = nodes.iter().map(|&(node, _)| node).filter(is_named).collect();
        if found.is_empty() {
            let reason = match labels.find(name) {
                Some(_) => "that node has no edge, so it has no weight in the model",
                None => "no node has that label",
            };
            return Err(Error::Trace { label: name.clone(), reason });
        }
        chosen.extend(found);
    }
    Ok(chosen)
}
