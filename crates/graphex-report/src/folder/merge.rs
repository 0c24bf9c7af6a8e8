//! Joining the chains of jobs that ran apart.

use super::{
    files::Folder,
    kept_data,
    manifest::Manifest,
    names::{MANIFEST, draws_name, weights_name},
    staging::Staged,
    stored_fit::{StoredFit, read_chains},
};
use crate::{
    error::{Error, Result},
    model::NamedModel,
};
use graphex_io::Argument;
use graphex_mcmc::Chain;
use std::io;

/// The chains of one or more folders, which must all be of one fit, and the folder of each.
pub(crate) fn read<'a>(
    first: &'a Folder,
    others: &'a [Folder],
    models: &[NamedModel],
) -> Result<(StoredFit, Vec<&'a Folder>)> {
    let refuse = |first: &Folder, second: &Folder, reason| Error::Merge {
        first: first.path().given().into(),
        second: second.path().given().into(),
        reason,
    };
    let mut origins = Vec::new();
    let stored = StoredFit::read(first, Manifest::read(first)?, models, |manifest, spec| {
        let mut chains = Vec::new();
        for folder in [first].into_iter().chain(others) {
            if let Some(difference) = manifest.difference(&Manifest::read(folder)?) {
                return Err(refuse(first, folder, difference));
            }
            chains.extend(
                read_chains(folder, manifest, spec)?.into_iter().map(|chain| (folder, chain)),
            );
        }
        chains.sort_by_key(|(_, chain)| chain.id);
        if let Some([(first, chain), (second, _)]) =
            chains.array_windows().find(|[a, b]| a.1.id == b.1.id)
        {
            let reason = format!(
                "both have chain {}; give each job its own {}",
                chain.id,
                Argument::named("first-chain")
            );
            return Err(refuse(first, second, reason));
        }
        origins.extend(chains.iter().map(|(folder, _)| *folder));
        Ok(chains.into_iter().map(|(_, chain)| chain).collect())
    })?;
    Ok((stored, origins))
}

/// `output` may hold some of the chains already, as after an earlier merge, but nothing that would
/// be lost.
pub(crate) fn check_output(stored: &StoredFit, output: &Folder) -> Result {
    if !output.is_fit() {
        let refuse = |name: &str| Err(output.file(name).is_in_the_way("choose another folder"));
        return output.list()?.in_the_way().next().map_or(Ok(()), refuse);
    }
    stored.manifest.check_joins(output)?;
    if output.chains()?.is_empty() {
        return Ok(());
    }
    let is_kept = |old: &Chain| match stored.chain(old.id) {
        Some(new) => {
            new.draws.starts_with(&old.draws) && (new.weights.is_some() || old.weights.is_none())
        }
        None => old.draws.is_empty() && stored.ids.contains(&old.id),
    };
    match read_chains(output, &stored.manifest, &stored.spec)?.iter().find(|old| !is_kept(old)) {
        Some(old) => Err(output.file(&draws_name(old.id)).is_in_the_way(
            "it holds draws that are not among those merged, so choose another folder",
        )),
        None => Ok(()),
    }
}

/// Makes `output` a folder of all the chains, which are in the folders `origins`.
pub(crate) fn copy(stored: &StoredFit, origins: &[&Folder], output: &Folder) -> Result {
    check_output(stored, output)?;
    let data = kept_data::listed(&stored.manifest.input.shape).map(|(name, _)| name.to_owned());
    let mut files: Vec<_> = data.filter_map(|name| Some((*origins.first()?, name))).collect();
    for (&id, &folder) in stored.ids.iter().zip(origins) {
        files.push((folder, draws_name(id)));
        let has_weights = stored.chain(id).is_some_and(|chain| chain.weights.is_some());
        files.extend(has_weights.then(|| (folder, weights_name(id))));
    }
    // A chain that is still running must keep its own file.
    files.retain(|(folder, name)| !folder.file(name).is_same_as(output.file(name).absolute()));
    let stage = |(folder, name): (&Folder, String)| {
        let mut file = folder.file(&name).open()?;
        output.stage(&name, |output| io::copy(&mut file, output).map(drop))
    };
    let staged = files.into_iter().map(stage).collect::<Result<Vec<_>>>()?;
    let manifest = output.stage_json(MANIFEST, &stored.manifest)?;
    let place = if output.is_fit() { Staged::replace } else { Staged::create };
    output.remove_derived()?;
    staged.into_iter().try_for_each(place)?;
    // It comes last, so that a copy which is cut short does not pass for a whole fit.
    stored.manifest.establish(output, manifest)
}
