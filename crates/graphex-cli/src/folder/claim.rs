//! A job's right to write its chains in a folder.

use super::{
    ChainWriter, Folder, MANIFEST, Manifest, NODE_TABLE, chain_of, draws_name, weights_name,
};
use crate::error::{Error, Result};
use std::{ops::Range, path::Path};

#[derive(Debug)]
pub(crate) struct Claim<'a> {
    pub folder: &'a Folder,
    pub chains: Range<usize>,
    /// Whether other jobs of the same fit may use the folder. Their chains are never touched.
    pub shared: bool,
    pub force: bool,
}

impl Claim<'_> {
    /// Refuses early what [`take`](Self::take) would refuse, and an input that it would replace.
    pub(crate) fn check(&self, input: &Path) -> Result {
        let input = input.canonicalize().ok();
        let mut paths = self.folder.own_files()?.into_iter().map(|name| self.folder.file(&name));
        match paths.find(|path| input.is_some() && path.canonicalize().ok() == input) {
            Some(path) => {
                Err(Error::Exists { path, advice: "it is the input, so choose another folder" })
            }
            None => self.check_vacant(),
        }
    }

    fn check_vacant(&self) -> Result {
        // Listed first: a job that starts meanwhile writes its manifest before any other file.
        let names = self.folder.own_files()?;
        let joins = self.shared && self.folder.is_fit();
        let is_ours = |name: &str| chain_of(name).is_some_and(|chain| self.chains.contains(&chain));
        let Some(name) = names.iter().find(|name| !joins || is_ours(name)) else { return Ok(()) };
        let advice = match (self.force, self.shared && !joins) {
            (_, true) => "a job with --first-chain needs a new folder, or one of the same fit",
            (true, _) => return Ok(()),
            (false, _) => "pass --force to replace the earlier result, or choose another folder",
        };
        let name = if joins || !self.folder.is_fit() { name } else { MANIFEST };
        Err(Error::Exists { path: self.folder.file(name), advice })
    }

    /// Makes room, and starts a file for each chain, so that one which never runs is seen to be missing.
    pub(crate) fn take(
        &self,
        manifest: &Manifest,
        node_table: &[u8],
        estimated: &[&str],
    ) -> Result<Vec<ChainWriter>> {
        let folder = self.folder;
        self.check_vacant()?;
        if self.force && !self.shared {
            folder.clear()?;
        }
        manifest.establish(folder)?;
        folder.write(NODE_TABLE, |output| output.write_all(node_table))?;
        folder.remove_derived()?;
        let start = |chain| {
            if self.force {
                folder.remove(&weights_name(chain))?;
                folder.remove(&draws_name(chain))?;
            }
            ChainWriter::create(folder.file(&draws_name(chain)), manifest, estimated, chain)
        };
        self.chains.clone().map(start).collect()
    }

    /// Whether the folder has no other job's chains.
    pub(crate) fn is_alone(&self) -> Result<bool> {
        Ok(self.folder.chains()?.iter().all(|chain| self.chains.contains(chain)))
    }
}
