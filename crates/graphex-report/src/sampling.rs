//! Running the chains of one model on one data set.

use crate::{
    checksum,
    data::{Content, Data},
    dataset::{Dataset, NetworkShape, Shape, SpeciesShape, TwoModeShape},
    error::{Error, Result},
    folder::{
        chain_csv::Columns,
        manifest::{Manifest, Settings},
        node_table::NodeTable,
        record::Record,
        recording::{Destination, Recording},
    },
    model::{NamedModel, engine::Engine, outline::Outline},
    observer::{Observer, Stage},
    options::{LoopsName, Options},
};
use graphex::{Graph, Node};
use graphex_io::Side;
use indexmap::IndexSet;
use std::num::NonZeroU8;

/// A fit that has passed every check that needs no sampling.
pub(crate) struct Job<'a> {
    data: &'a Data,
    options: &'a Options,
    outline: Outline,
    engine: Engine,
    manifest: Manifest,
    node_table: Option<Vec<u8>>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(data: &'a Data, model: &NamedModel, options: &'a Options) -> Result<Self> {
        let (model, nodes) = (&model.for_data(data, options)?, weighted_nodes(data, options.loops));
        let settings = Settings::new(model, options)?;
        let engine = model.engine(&settings.priors, options.loops)?;
        let mut traced = chosen_nodes(&options.trace, data, &nodes)?;
        traced.extend(engine.traced(&options.sampler(), &data.content));
        options.sampler().check(traced.len())?;
        let node_table = nodes.encode();
        let input =
            Dataset { source: data.source().clone(), shape: shape(data, &nodes, &node_table) };
        let node_table = input.shape.network().map(|_| node_table);
        let traced = traced.into_iter().map(u32::from).collect();
        let mut manifest = Manifest::new(model, options, settings, input, traced);
        if let Content::Species { spectrum, .. } = &data.content {
            manifest.spectrum = spectrum.pairs().collect();
        }
        Ok(Self { data, options, outline: model.outline.clone(), engine, manifest, node_table })
    }

    pub(crate) fn run(
        self,
        destination: Option<Destination<'_>>,
        observer: &dyn Observer,
    ) -> Result<Record> {
        let Self { data, options, outline, engine, manifest, node_table } = self;
        let steps = options.chains as u64 * (options.warmup + options.draws) as u64;
        observer.on_stage(Stage::Sampling { model: &manifest.settings.model, steps });
        let columns = Columns::of(&engine.model);
        let recording =
            Recording::new(destination, &manifest, columns.clone(), node_table, observer);
        let traced = manifest.traced.iter().copied().map(Node::new);
        let sampler = options.sampler().trace(traced).observer(&recording);
        let posterior = engine.sample(options.sampler, &sampler, &data.content);
        recording.finish()?;
        Ok(Record {
            posterior: posterior?,
            // Made again, so that it takes no memory while the chains run.
            nodes: weighted_nodes(data, options.loops),
            ids: options.chain_numbers(),
            manifest,
            outline,
            engine: Some(engine),
            columns,
            was_read: false,
        })
    }
}

fn shape(data: &Data, nodes: &NodeTable, node_table: &[u8]) -> Shape {
    let count = |side| nodes.rows.iter().filter(|row| row.degree > 0 && row.is_on(side)).count();
    let network = |graph: &Graph| NetworkShape {
        graph_sha256: checksum::of_graph(graph),
        nodes_sha256: checksum::of_bytes(node_table),
        nodes: count(None),
        edges: graph.edge_count(),
        self_loops: graph.loops().len(),
    };
    match &data.content {
        Content::Network(graph) => Shape::Network(network(graph)),
        Content::TwoMode(two_mode) => Shape::TwoMode(TwoModeShape {
            network: network(two_mode.graph()),
            nodes_1: count(Some(1)),
            nodes_2: count(Some(2)),
        }),
        &Content::Species { ref spectrum, read_as_spectrum } => Shape::Species(SpeciesShape {
            spectrum_sha256: checksum::of_spectrum(spectrum),
            read_as_spectrum,
            items: spectrum.items(),
            species: spectrum.species(),
        }),
    }
}

/// The nodes that have a weight in the model.
fn weighted_nodes(data: &Data, loops: LoopsName) -> NodeTable {
    let (labels, mut table) = (data.labels(), NodeTable::default());
    let Some(graph) = data.graph() else { return table };
    for ((node, degree), label) in
        (0..u32::MAX).map(Node::new).zip(graph.degrees()).zip(labels.iter())
    {
        if degree > 0 || (loops == LoopsName::Model && graph.loops().binary_search(&node).is_ok()) {
            let side = labels
                .side(node)
                .and_then(|side| NonZeroU8::new(1 + u8::from(side == Side::Second)));
            table.push(node, &label, degree, side);
        }
    }
    table
}

/// In a bipartite network a label may name a node on each side; both are taken.
fn chosen_nodes(names: &[String], data: &Data, nodes: &NodeTable) -> Result<IndexSet<Node>> {
    let mut chosen = IndexSet::new();
    for name in names {
        let found: Vec<_> = nodes.rows.iter().filter(|row| nodes.label(row) == name).collect();
        if found.is_empty() {
            let reason = match data.labels().find(name) {
                Some(_) => "that node has no edge, so it has no weight in the model",
                None => "no node has that label",
            };
            return Err(Error::Trace { label: name.clone(), reason });
        }
        chosen.extend(found.into_iter().map(|row| row.node));
    }
    Ok(chosen)
}
