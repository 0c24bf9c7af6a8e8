//! A job's right to write its chains in a folder.
//!
//! Nothing is removed before the files that replace it are written under hidden names. An old result's
//! manifest is removed before its draws, and a new one's appears after them. So a program that is
//! killed in between leaves no result, rather than one that looks whole and is not.

use super::{
    experiment::{Experiment, Parts},
    files::{Folder, Listing},
    kept_data::DataFiles,
    manifest::Manifest,
    names::{DRAWS, MANIFEST, Role, chain_of, weights_name},
    path::FixedPath,
    staging::Staged,
};
use crate::error::Result;
use graphex_io::Argument;
use std::{fs, path::Path, sync::LazyLock};

const NOT_OURS: &str = "it is not part of a graphex result, so move it or choose another folder";
// The advice of an error is static, and how options are spelled is settled only at run time.
static PASS_FORCE: LazyLock<String> = LazyLock::new(|| {
    format!(
        "pass {} to replace the earlier result, or choose another folder",
        Argument::switch("force")
    )
});
static JOB_NEEDS_ITS_FOLDER: LazyLock<String> = LazyLock::new(|| {
    format!(
        "a job with {} needs a new folder, or one of the same fit",
        Argument::named("first-chain")
    )
});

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
    data: Vec<Staged>,
    chains: Vec<Staged>,
}

impl StagedFit {
    pub(super) fn new(
        folder: &Folder,
        manifest: &Manifest,
        data: &DataFiles,
        chains: Vec<Staged>,
    ) -> Result<Self> {
        let stage =
            |(name, bytes): &(&str, Vec<u8>)| folder.stage(name, |output| output.write_all(bytes));
        let data = data.0.iter().map(stage).collect::<Result<_>>()?;
        Ok(Self { manifest: folder.stage_json(MANIFEST, manifest)?, data, chains })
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
            for path in folder.list()?.in_the_way().map(|name| folder.file(name)) {
                let advice = if input.is_some_and(|input| path.is_same_as(input)) {
                    "it is the input, so choose another folder"
                } else if path.absolute().symlink_metadata().is_ok_and(|entry| entry.is_dir()) {
                    "it is a folder where a file must go, so choose another folder"
                } else {
                    continue;
                };
                return Err(path.is_in_the_way(advice));
            }
        }
        self.check_vacant()
    }

    /// Refuses a folder where a file of the user's has one of these names.
    pub(crate) fn check_names<'a>(&self, names: impl Iterator<Item = &'a str>) -> Result {
        let ours = self.folder.list()?.ours;
        let others = names.filter(|&name| ours.iter().all(|own| own.0 != name));
        let taken = others.map(|name| self.folder.file(name)).find(FixedPath::is_taken);
        taken.map_or(Ok(()), |path| Err(path.is_in_the_way(NOT_OURS)))
    }

    fn has(&self, chain: usize) -> bool {
        self.chains.binary_search(&chain).is_ok()
    }

    fn check_vacant(&self) -> Result {
        // Listed first: a job that starts meanwhile writes its manifest before any other file.
        let Listing { ours, foreign } = self.folder.list()?;
        if let Some(name) = foreign.iter().find(|&name| name != DRAWS) {
            return Err(self.folder.file(name).is_in_the_way(NOT_OURS));
        }
        let joins = self.shared && self.folder.is_fit();
        let is_claimed = |name: &str| !joins || chain_of(name).is_some_and(|chain| self.has(chain));
        let Some((name, _)) = ours.iter().find(|(name, _)| is_claimed(name)) else { return Ok(()) };
        let advice = match (self.force, self.shared && !joins) {
            (_, true) => &JOB_NEEDS_ITS_FOLDER,
            (true, _) => return Ok(()),
            (false, _) => &PASS_FORCE,
        };
        let name = if joins || !self.folder.is_fit() { name } else { MANIFEST };
        Err(self.folder.file(name).is_in_the_way(advice))
    }

    /// Removes an earlier result if it may, and no other file.
    pub(crate) fn make_room(&self) -> Result {
        self.check_vacant()?;
        if self.shared {
            return Ok(());
        }
        let folders = with_parts(&self.folder);
        folders.iter().for_each(Folder::remove_abandoned);
        if self.force {
            removal_order(&folders)?.iter().try_for_each(FixedPath::remove)?;
            for part in folders[1..].iter().rev() {
                // This fails, as it should, on a folder that holds anything else.
                let _ = fs::remove_dir(part.path().absolute());
            }
        }
        Ok(())
    }

    pub(crate) fn take(&self, manifest: &Manifest, staged: StagedFit) -> Result {
        self.make_room()?;
        if !self.shared {
            staged.chains.into_iter().chain(staged.data).try_for_each(Staged::create)?;
            return manifest.establish(&self.folder, staged.manifest);
        }
        // A job's chains have no draws yet, so here the manifest can come first, and settle whose
        // folder it is.
        manifest.establish(&self.folder, staged.manifest)?;
        staged.data.into_iter().try_for_each(Staged::replace)?;
        self.folder.remove_derived()?;
        if !self.force {
            return staged.chains.into_iter().try_for_each(Staged::create);
        }
        self.chains
            .iter()
            .try_for_each(|&chain| self.folder.file(&weights_name(chain)).remove())?;
        staged.chains.into_iter().try_for_each(Staged::replace)
    }

    /// Whether the folder has no other job's chains.
    pub(crate) fn is_alone(&self) -> Result<bool> {
        Ok(self.folder.chains()?.into_iter().all(|chain| self.has(chain)))
    }
}

/// The folder, and then those of the comparison that it holds, if any. Each comes before those inside it.
pub(super) fn with_parts(folder: &Folder) -> Vec<Folder> {
    let parts = folder.is_comparison().then(|| {
        Experiment::read(folder).map_or_else(|_| Parts::default(), |experiment| experiment.parts)
    });
    let parts = parts.iter().flat_map(|parts| parts.folders(folder));
    let parts = parts.filter(|part| part.path().absolute().is_dir());
    [folder.clone()].into_iter().chain(parts).collect()
}

/// All of graphex's files in these folders: the derived ones, then the manifests, then the rest.
fn removal_order(folders: &[Folder]) -> Result<Vec<FixedPath>> {
    let mut files: Vec<(Role, FixedPath)> = Vec::new();
    for folder in folders {
        files.extend(folder.list()?.ours.iter().map(|(name, role)| (*role, folder.file(name))));
    }
    files.sort_by_key(|&(role, _)| role);
    Ok(files.into_iter().map(|(_, path)| path).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A comparison of two splits, each with a fit of two chains.
    fn comparison(root: &Path) -> Folder {
        let experiment = r#"{"format_version": 2, "p": 0.5, "seed": 1, "test_degrees": [], "failures": {},
            "input": {"name": "", "sha256": "", "description": "", "warnings": []},
            "parts": {"models": ["mgg"], "splits": 2}}"#;
        for split in [root.into(), root.join("split-2")] {
            fs::create_dir_all(split.join("mgg")).unwrap();
            for name in ["compare.json", "summary.json", "mgg/fit.json", "mgg/summary.json"] {
                fs::write(split.join(name), experiment).unwrap();
            }
            for name in ["mgg/chain-1.csv", "mgg/chain-2.csv"] {
                fs::write(split.join(name), "# format_version = 2").unwrap();
            }
        }
        Folder::new(root)
    }

    #[test]
    fn a_removal_that_stops_anywhere_leaves_no_result_that_lacks_a_part() {
        for removed in 0..=12 {
            let root = tempfile::tempdir().unwrap();
            let root = comparison(root.path());
            let folders = with_parts(&root);
            let order = removal_order(&folders).unwrap();
            assert_eq!(order.len(), 12);
            order[..removed].iter().try_for_each(FixedPath::remove).unwrap();
            for folder in &folders {
                let has_summary = folder.file("summary.json").absolute().exists();
                assert!(!has_summary || folder.is_fit() || folder.is_comparison());
                assert!(!folder.is_fit() || folder.chains().unwrap() == [1, 2]);
                assert!(!folder.is_comparison() || folder.part("mgg").is_fit());
            }
            assert!(!root.is_comparison() || root.split(1).is_comparison());
            // What is left can still be replaced.
            for folder in folders {
                Claim::whole(folder.clone(), true).make_room().unwrap();
                assert!(folder.list().unwrap().ours.is_empty());
            }
        }
    }

    #[test]
    fn a_stored_fit_has_no_manifest_until_its_chains_are_in_place() {
        let root = tempfile::tempdir().unwrap();
        let folder = Folder::new(root.path());
        let manifest = r#"{"format_version": 1, "program_version": "", "fit_id": "", "seed": 1,
            "settings": {"model": "mgg", "priors": {}, "sampler": "collapsed", "loops": "ignore",
                "warmup": 0, "draws": 1},
            "input": {"name": "", "sha256": "", "description": "", "warnings": [], "graph_sha256": "",
                "nodes_sha256": "", "nodes": 2, "edges": 1, "self_loops": 0},
            "traced": [], "predictive": {}}"#;
        let manifest: Manifest = serde_json::from_str(manifest).unwrap();
        // Two files of one name stop the work part way.
        let chains = [(); 2].map(|()| folder.stage("chain-1.csv", |_| Ok(())).unwrap());
        let staged =
            StagedFit::new(&folder, &manifest, &DataFiles::default(), chains.into()).unwrap();
        assert!(Claim::whole(folder.clone(), false).take(&manifest, staged).is_err());
        assert!(folder.file("chain-1.csv").absolute().exists() && !folder.is_fit());
    }
}
