//! A fit as read back from its folder.

use super::{Folder, Manifest, chain_csv, draws_name, node_summary, node_table::NodeTable};
use crate::error::{Error, Result};
use graphex_mcmc::Chain;

#[derive(Debug)]
pub(crate) struct StoredFit {
    /// Where the manifest and the nodes were read.
    pub folder: Folder,
    pub manifest: Manifest,
    pub nodes: NodeTable,
    /// By number, each with the folder that holds it. A chain may have no draws.
    pub chains: Vec<(Folder, Chain)>,
}

impl StoredFit {
    /// The folder's fit, with the chains whose numbers are `wanted`.
    pub(crate) fn open(folder: &Folder, wanted: impl Fn(usize) -> bool) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        let nodes = NodeTable::read(folder, &manifest)?;
        let chains = read_chains(folder, &manifest, wanted)?;
        Ok(Self { folder: folder.clone(), manifest, nodes, chains })
    }
}

pub(super) fn read_chains(
    folder: &Folder,
    manifest: &Manifest,
    wanted: impl Fn(usize) -> bool,
) -> Result<Vec<(Folder, Chain)>> {
    let model =
        manifest.settings.build_model().map_err(|error| Error::stored(folder.path(), error))?;
    let read = |id| {
        let mut chain = Chain::default();
        chain.id = id;
        chain.draws =
            chain_csv::read(&folder.file(&draws_name(id)), manifest, &model.estimated(), id)?;
        // A summary of other draws than those on disk would not agree with the rest of the report.
        let summary = node_summary::read(folder, &manifest.fit_id, id)?;
        chain.weights = summary.filter(|summary| summary.draws == chain.draws.len());
        Ok((folder.clone(), chain))
    };
    let ids: Vec<_> = folder.chains()?.into_iter().filter(|&id| wanted(id)).collect();
    if ids.is_empty() {
        return Err(Error::stored(folder.path(), "it has no chain files"));
    }
    ids.into_iter().map(read).collect()
}
