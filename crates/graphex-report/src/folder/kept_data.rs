//! The files that hold what a fit keeps of its data: `fit-nodes.csv`, and any of the kind's own.

use super::{files::Folder, manifest::Manifest, names::NODE_TABLE};
use crate::{checksum, data::KeptData, error::Result, nodes::NodeTable, summary::Shape};

/// The names of those that data of this shape have, each with its checksum.
pub(super) fn listed(shape: &Shape) -> impl Iterator<Item = (&'static str, &str)> {
    let nodes = shape.network().map(|network| (NODE_TABLE, &*network.nodes_sha256));
    let own = shape.info().stored_file.map(|file| (file.name, shape.as_kind().checksum()));
    nodes.into_iter().chain(own)
}

/// Those files, ready to be written.
#[derive(Debug, Default)]
pub(crate) struct DataFiles(pub(super) Vec<(&'static str, Vec<u8>)>);

impl DataFiles {
    /// `nodes` is the encoded table of nodes, and `own` the kind's own file.
    pub(crate) fn new(shape: &Shape, nodes: Vec<u8>, own: Vec<u8>) -> Self {
        let nodes = shape.network().map(|_| (NODE_TABLE, nodes));
        let own = shape.info().stored_file.map(|file| (file.name, own));
        Self(nodes.into_iter().chain(own).collect())
    }
}

pub(super) fn read(folder: &Folder, manifest: &Manifest) -> Result<KeptData> {
    let mut kept = KeptData { spectrum: manifest.spectrum(), ..KeptData::default() };
    for (name, expected) in listed(&manifest.input.shape) {
        let path = folder.file(name);
        let bytes = path.read()?;
        if checksum::of_bytes(&bytes) != expected {
            return Err(path.unusable("it was changed after the fit, or is of another one"));
        }
        if name == NODE_TABLE {
            kept.nodes = NodeTable::parse(&bytes).map_err(|error| path.unusable(error))?;
        } else {
            kept.file = bytes;
        }
    }
    Ok(kept)
}
