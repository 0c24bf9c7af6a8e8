//! What the kinds of data that have nodes and edges share.

use super::interface::{CsvFile, ResultTable};
use crate::{
    checksum,
    data::{Data, KeptData, Observations},
    error::{Error, Result},
    nodes::{NodeTable, weights_csv},
    options::LoopsName,
    summary::{Finding, NetworkShape, Settings, Summary, Tone},
    words::Words,
};
use graphex::Graph;
use graphex_io::{Argument, Labels};

pub(super) const WORDS: Words = Words {
    noun: "network",
    replicate: "predictive graph",
    things: "nodes",
    count: "degree",
    counts: "degrees",
    checked: "size and degrees",
    figure: "degrees",
    heading: "Degree distribution",
    legend: "w* is the total weight of the atoms that are not nodes.",
    counts_legend: "Numbers of nodes by degree are expected ones, and their degrees count repeated edges.",
    intensity_note: Some(
        "A hub's point lies to the left of its weight, which counts repeated edges.",
    ),
};

/// Every node's posterior weight.
pub(super) const NODE_WEIGHTS: ResultTable = ResultTable {
    file: CsvFile { name: weights_csv::NAME, header: weights_csv::HEADER },
    write: |fit, output| weights_csv::write(output, fit.data.nodes.with(fit.posterior)),
};

/// The nodes that have a weight: those with an edge, and those with only a loop if loops are modelled.
pub(super) fn keep_nodes(
    graph: &Graph,
    degrees: &[u32],
    labels: &Labels,
    loops: LoopsName,
) -> KeptData {
    let has_loop = |node| loops == LoopsName::Model && graph.loops().binary_search(&node).is_ok();
    let nodes = NodeTable::new(labels, degrees, |node| degrees[node.index()] > 0 || has_loop(node));
    KeptData { nodes, ..KeptData::default() }
}

pub(super) fn shape(graph: &Graph, kept: &KeptData, nodes_sha256: String) -> NetworkShape {
    NetworkShape {
        graph_sha256: checksum::of_graph(graph),
        nodes_sha256,
        nodes: kept.nodes.count(None),
        edges: graph.edge_count(),
        self_loops: graph.loops().len(),
    }
}

pub(super) fn check_labels(name: &str, nodes: usize, labels: usize) -> Result {
    if labels == nodes {
        return Ok(());
    }
    let reason = format!("{labels} labels for {nodes} nodes");
    Err(Error::in_data(name)(graphex_io::Error::Mismatch(reason)))
}

/// Data in memory that are described by their graph alone.
pub(super) fn in_memory<O: Observations + 'static>(
    name: &str,
    network: O,
    graph: fn(&O) -> &Graph,
    labels: Labels,
) -> Data {
    let graph = graph(&network);
    let size = format!("{} nodes, {} edges", graph.node_count(), graph.edge_count());
    let sha256 = checksum::of_graph(graph);
    Data::in_memory(name, network, labels, sha256, &size)
}

pub(super) fn loops_argument(settings: &Settings) -> Option<Argument> {
    (settings.loops == LoopsName::Model).then(|| Argument::text("loops", "model"))
}

/// Caron and Fox's test, for a model whose σ may be negative.
pub(super) fn sparsity(summary: &Summary) -> Option<Finding> {
    let detail = "This is the share of the draws in which the model's graphs are sparse.";
    let headline = format!("P(σ ≥ 0) = {:.3}.", summary.prob_sigma_nonnegative?);
    Some(Finding::new(Tone::Neutral, headline, detail))
}
