//! Joining the chains of jobs that ran apart.

use super::{
    Folder, Manifest, NODE_TABLE, StoredFit, draws_name, stored::read_chains, weights_name,
};
use crate::error::{Error, Result};
use graphex_mcmc::Chain;
use std::{fs::File, io};

impl StoredFit {
    /// The chains of one or more folders, which must all be of one fit.
    pub(crate) fn merge(folders: &[Folder]) -> Result<Self> {
        let refuse = |first: &Folder, second: &Folder, reason| Error::Merge {
            first: first.path().into(),
            second: second.path().into(),
            reason,
        };
        let mut fit = Self::open(&folders[0], |_| true)?;
        for folder in &folders[1..] {
            let manifest = Manifest::read(folder)?;
            if let Some(difference) = fit.manifest.difference(&manifest) {
                return Err(refuse(&folders[0], folder, difference));
            }
            fit.chains.extend(read_chains(folder, &manifest, |_| true)?);
        }
        fit.chains.sort_by_key(|(_, chain)| chain.id);
        if let Some([(first, chain), (second, _)]) =
            fit.chains.array_windows().find(|[a, b]| a.1.id == b.1.id)
        {
            let reason =
                format!("both have chain {}; give each job its own --first-chain", chain.id);
            return Err(refuse(first, second, reason));
        }
        Ok(fit)
    }

    /// Makes `output` a folder of all the chains. It may hold some already, as after an earlier
    /// merge, but nothing that would be lost.
    pub(crate) fn copy_to(&self, output: &Folder) -> Result {
        let names = output.own_files()?;
        if let Some(name) = names.first().filter(|_| !output.is_fit()) {
            return Err(Error::Exists { path: output.file(name), advice: "choose another folder" });
        }
        self.manifest.establish(output)?;
        let held = if output.chains()?.is_empty() {
            Vec::new()
        } else {
            read_chains(output, &self.manifest, |_| true)?
        };
        let extends = |new: &Chain, old: &Chain| {
            new.id == old.id
                && new.draws.starts_with(&old.draws)
                && (new.weights.is_some() || old.weights.is_none())
        };
        if let Some((_, old)) =
            held.iter().find(|(_, old)| !self.chains.iter().any(|(_, new)| extends(new, old)))
        {
            let advice = "it holds draws that are not among those merged, so choose another folder";
            return Err(Error::Exists { path: output.file(&draws_name(old.id)), advice });
        }
        let copy = |from: &Folder, name: &str| {
            let path = from.file(name);
            // A chain that is still running must keep its own file.
            if path
                .canonicalize()
                .is_ok_and(|path| output.file(name).canonicalize().is_ok_and(|to| to == path))
            {
                return Ok(());
            }
            let mut file = File::open(&path).map_err(Error::file("read", &path))?;
            output.write(name, |output| io::copy(&mut file, output).map(drop))
        };
        output.remove_derived()?;
        copy(&self.folder, NODE_TABLE)?;
        self.chains.iter().try_for_each(|(folder, chain)| {
            copy(folder, &draws_name(chain.id))?;
            chain.weights.iter().try_for_each(|_| copy(folder, &weights_name(chain.id)))
        })
    }
}
