//! A job's right to write its chains in a folder. Nothing is removed before the files that replace
//! it are written under hidden names.

use super::{
    experiment::{Experiment, Parts},
    files::{Folder, MANIFEST, NODE_TABLE, chain_of, draws_name, is_same_path, weights_name},
    manifest::Manifest,
    staging::Staged,
};
use crate::error::{Error, Result};
use std::{fs, path::Path};

#[derive(Debug, Clone)]
pub(crate) struct Claim {
    pub folder: Folder,
    /// In increasing order.
    pub chains: Vec<usize>,
    /// Whether other jobs of the same fit may use the folder. Their chains are never touched.
    pub shared: bool,
    pub force: bool,
}

/// A fit's stored files, ready to take their names.
#[derive(Debug)]
pub(crate) struct StagedFit {
    manifest: Staged,
    nodes: Option<Staged>,
    chains: Vec<Staged>,
}

impl StagedFit {
    pub(super) fn new(
        folder: &Folder,
        manifest: &Manifest,
        node_table: Option<&[u8]>,
        chains: Vec<Staged>,
    ) -> Result<Self> {
        let nodes =
            node_table.map(|table| folder.stage(NODE_TABLE, |output| output.write_all(table)));
        Ok(Self {
            manifest: folder.stage_json(MANIFEST, manifest)?,
            nodes: nodes.transpose()?,
            chains,
        })
    }
}

impl Claim {
    /// The claim to all of a folder.
    pub(crate) fn whole(folder: Folder, force: bool) -> Self {
        Self { folder, chains: Vec::new(), shared: false, force }
    }

    /// Refuses early what [`take`](Self::take) would refuse, and an input that it would replace.
    pub(crate) fn check(&self, input: Option<&Path>) -> Result {
        for folder in with_parts(&self.folder) {
            for path in folder.own_files()?.iter().map(|name| folder.file(name)) {
                let advice = if input.is_some_and(|input| is_same_path(input, &path)) {
                    "it is the input, so choose another folder"
                } else if path.symlink_metadata().is_ok_and(|entry| entry.is_dir()) {
                    "it is a folder where a file must go, so choose another folder"
                } else {
                    continue;
                };
                return Err(Error::Exists { path, advice });
            }
        }
        self.check_vacant()
    }

    fn has(&self, chain: usize) -> bool {
        self.chains.binary_search(&chain).is_ok()
    }

    fn check_vacant(&self) -> Result {
        // Listed first: a job that starts meanwhile writes its manifest before any other file.
        let names = self.folder.own_files()?;
        let joins = self.shared && self.folder.is_fit();
        let is_ours = |name: &str| chain_of(name).is_some_and(|chain| self.has(chain));
        let Some(name) = names.iter().find(|name| !joins || is_ours(name)) else { return Ok(()) };
        let advice = match (self.force, self.shared && !joins) {
            (_, true) => "a job with --first-chain needs a new folder, or one of the same fit",
            (true, _) => return Ok(()),
            (false, _) => "pass --force to replace the earlier result, or choose another folder",
        };
        let name = if joins || !self.folder.is_fit() { name } else { MANIFEST };
        Err(Error::Exists { path: self.folder.file(name), advice })
    }

    /// Removes an earlier result if it may, and no other file.
    pub(crate) fn make_room(&self) -> Result {
        self.check_vacant()?;
        if self.force && !self.shared {
            self.folder.remove_derived()?;
            for folder in with_parts(&self.folder) {
                folder.remove_derived()?;
                folder.own_files()?.iter().try_for_each(|name| folder.remove(name))?;
                if folder.path() != self.folder.path() {
                    // This fails, as it should, on a folder that holds anything else.
                    let _ = fs::remove_dir(folder.path());
                }
            }
        }
        Ok(())
    }

    pub(crate) fn take(&self, manifest: &Manifest, staged: StagedFit) -> Result {
        self.make_room()?;
        manifest.establish(&self.folder, staged.manifest)?;
        staged.nodes.into_iter().try_for_each(Staged::replace)?;
        self.folder.remove_derived()?;
        for &chain in self.chains.iter().filter(|_| self.force) {
            self.folder.remove(&weights_name(chain))?;
            self.folder.remove(&draws_name(chain))?;
        }
        staged.chains.into_iter().try_for_each(Staged::create)
    }

    /// Whether the folder has no other job's chains.
    pub(crate) fn is_alone(&self) -> Result<bool> {
        Ok(self.folder.chains()?.into_iter().all(|chain| self.has(chain)))
    }
}

/// The folders of the comparison that it holds, if any, and last the folder itself.
fn with_parts(folder: &Folder) -> Vec<Folder> {
    let parts = folder.is_comparison().then(|| {
        Experiment::read(folder).map_or_else(|_| Parts::default(), |experiment| experiment.parts)
    });
    let parts = parts.iter().flat_map(|parts| parts.folders(folder));
    parts.filter(|part| part.path().is_dir()).chain([folder.clone()]).collect()
}
