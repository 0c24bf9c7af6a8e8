//! Running the chains of one model on one data set.

use crate::{
    checksum,
    data::Data,
    error::{Error, Result},
    folder::{
        chain_writer::{ChainWriter, Destination},
        kept_data::DataFiles,
        manifest::Manifest,
        stored_fit::StoredFit,
    },
    model::{ModelSpec, NamedModel},
    nodes::NodeTable,
    observer::{Observer, Stage},
    options::Options,
    summary::Dataset,
};
use graphex::Node;
use indexmap::IndexSet;

/// A fit that has passed every check that needs no sampling.
pub(crate) struct PlannedFit<'a> {
    data: &'a Data,
    options: &'a Options,
    spec: ModelSpec,
    manifest: Manifest,
    files: DataFiles,
}

impl<'a> PlannedFit<'a> {
    pub(crate) fn new(data: &'a Data, model: &NamedModel, options: &'a Options) -> Result<Self> {
        let ladders =
            if model.has_ladder() { data.ladders(options.ladder.as_deref())? } else { Vec::new() };
        let spec = model.specify(data.kind().info().structure, ladders, options)?;
        let kept = data.observations.keep(&data.labels, options.loops);
        let mut traced = chosen_nodes(&options.trace, data, &kept.nodes)?;
        traced.extend(data.observations.traced(&spec, &options.sampler()));
        options.sampler().check(traced.len())?;
        let nodes = kept.nodes.encode();
        let shape = data.observations.shape(&kept, checksum::of_bytes(&nodes));
        let files = DataFiles::new(&shape, nodes, kept.file);
        let input = Dataset { source: data.source.clone(), shape };
        let traced = traced.into_iter().map(u32::from).collect();
        let manifest = Manifest::new(&spec, options, input, traced, kept.spectrum.as_ref());
        Ok(Self { data, options, spec, manifest, files })
    }

    pub(crate) fn run(
        self,
        destination: Option<Destination<'_>>,
        observer: &dyn Observer,
    ) -> Result<StoredFit> {
        let Self { data, options, spec, manifest, files } = self;
        let steps = options.chains as u64 * (options.warmup + options.draws) as u64;
        observer.on_stage(Stage::Sampling { model: &spec.name, steps });
        let writer = ChainWriter::new(destination, &manifest, &spec, files, observer);
        let traced = manifest.traced.iter().copied().map(Node::new);
        let sampler = options.sampler().trace(traced).observer(&writer);
        let posterior = data.observations.sample(&spec, options.sampler, &sampler);
        writer.finish()?;
        Ok(StoredFit {
            posterior: posterior?,
            // Made again, so that they take no memory while the chains run.
            data: data.observations.keep(&data.labels, options.loops),
            ids: options.chain_numbers(),
            manifest,
            spec,
            was_read: false,
        })
    }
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
