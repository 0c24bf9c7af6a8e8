//! The fit folder: its files, and the rules for replacing them. `docs/fit-folder.md` is the format.

mod cell;
mod chain_csv;
mod claim;
mod manifest;
mod merge;
pub(crate) mod node_summary;
pub(crate) mod node_table;
pub(crate) mod nodes_csv;
mod stored;

pub(crate) use chain_csv::ChainWriter;
pub(crate) use claim::Claim;
pub(crate) use manifest::{
    Dataset, Experiment, FORMAT_VERSION, LoopsName, Manifest, SamplerName, Settings, Source,
};
pub(crate) use stored::StoredFit;

use crate::{
    console,
    error::{Error, Result},
    model::ModelName,
};
use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;

const MANIFEST: &str = "fit.json";
const EXPERIMENT: &str = "compare.json";
const NODE_TABLE: &str = "fit-nodes.csv";
const NODES: &str = "nodes.csv";
pub(crate) const SUMMARY: &str = "summary.json";
pub(crate) const REPORT: &str = "report.html";
/// The files that `graphex report` can make again.
const DERIVED: [&str; 3] = [REPORT, SUMMARY, NODES];

fn draws_name(chain: usize) -> String {
    format!("chain-{chain}.csv")
}

fn weights_name(chain: usize) -> String {
    format!("chain-{chain}.weights")
}

/// The chain whose draws or node summary would have exactly this name.
fn chain_of(name: &str) -> Option<usize> {
    let chain = name.strip_prefix("chain-")?.split_once('.')?.0.parse().ok()?;
    (name == draws_name(chain) || name == weights_name(chain)).then_some(chain)
}

#[derive(Debug, Clone)]
pub(crate) struct Folder(PathBuf);

impl Folder {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    pub(crate) fn for_output(path: &Path) -> Result<Self> {
        if console::is_dash(path) {
            return Err(Error::usage(
                "--output is a folder, so it cannot be `-`; --json prints the summary",
            ));
        }
        Ok(Self::new(path))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    /// The folder of one model's fit in a comparison.
    pub(crate) fn part(&self, model: ModelName) -> Self {
        Self(self.file(&model.to_string()))
    }

    pub(crate) fn is_comparison(&self) -> bool {
        self.file(EXPERIMENT).exists()
    }

    pub(crate) fn is_fit(&self) -> bool {
        self.file(MANIFEST).exists()
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// The names in it that graphex writes, sorted; none if there is no such folder.
    fn own_files(&self) -> Result<Vec<String>> {
        let unreadable = Error::file("read the folder", &self.0);
        let entries = match fs::read_dir(&self.0) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(&unreadable)?,
        };
        let mut names = Vec::new();
        for entry in entries {
            names.extend(entry.map_err(&unreadable)?.file_name().into_string());
        }
        let is_named = |name: &str| {
            [MANIFEST, EXPERIMENT, NODE_TABLE].contains(&name) || DERIVED.contains(&name)
        };
        names.retain(|name| is_named(name) || chain_of(name).is_some());
        names.sort();
        Ok(names)
    }

    /// The numbers of the chains that have a file, in order.
    fn chains(&self) -> Result<Vec<usize>> {
        let mut chains: Vec<_> =
            self.own_files()?.iter().filter_map(|name| chain_of(name)).collect();
        chains.sort_unstable();
        chains.dedup();
        Ok(chains)
    }

    /// Removes an earlier result, and no other file.
    pub(crate) fn clear(&self) -> Result {
        self.remove_derived()?;
        if self.is_comparison() {
            ModelName::ALL.into_iter().try_for_each(|model| self.part(model).clear())?;
        }
        self.own_files()?.iter().try_for_each(|name| self.remove(name))
    }

    pub(crate) fn remove_derived(&self) -> Result {
        DERIVED.into_iter().try_for_each(|name| self.remove(name))
    }

    fn remove(&self, name: &str) -> Result {
        let path = self.file(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result.map_err(Error::file("remove", &path)),
        }
    }

    /// Writes a file whole or not at all, replacing any of that name.
    pub(crate) fn write(
        &self,
        name: &str,
        body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result {
        let path = self.file(name);
        let written = self.stage(body).and_then(|staged| Ok(staged.persist(&path)?));
        written.map(drop).map_err(Error::file("write", &path))
    }

    fn stage(
        &self,
        body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<NamedTempFile> {
        fs::create_dir_all(&self.0)?;
        // Unlike the default of `tempfile`, this gives the permissions of an ordinary file.
        let staged = tempfile::Builder::new()
            .prefix(".graphex-")
            .make_in(&self.0, |path| File::create_new(path))?;
        let mut output = BufWriter::with_capacity(64 << 10, staged.as_file());
        body(&mut output)?;
        output.into_inner()?.sync_data()?;
        Ok(staged)
    }
}
