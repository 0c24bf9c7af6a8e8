//! The names in a folder, and which of them are ours.

use super::staging::Staged;
use crate::error::{Error, Result};
use serde::Serialize;
use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

pub(super) const MANIFEST: &str = "fit.json";
pub(super) const EXPERIMENT: &str = "compare.json";
pub(super) const NODE_TABLE: &str = "fit-nodes.csv";
pub(super) const NODES: &str = "nodes.csv";
pub(super) const DRAWS: &str = "draws.csv";
pub(super) const SUMMARY: &str = "summary.json";
pub(super) const REPORT: &str = "report.html";
/// The files that can be made again from the others.
const DERIVED: [&str; 4] = [REPORT, SUMMARY, NODES, DRAWS];
/// How our `draws.csv` starts.
pub(super) const DRAWS_HEADER: &str = ".chain,.iteration,.draw,lp__";

pub(super) fn draws_name(chain: usize) -> String {
    format!("chain-{chain}.csv")
}

pub(super) fn weights_name(chain: usize) -> String {
    format!("chain-{chain}.weights")
}

/// The chain whose draws or node summary would have exactly this name.
pub(super) fn chain_of(name: &str) -> Option<usize> {
    let chain = name.strip_prefix("chain-")?.split_once('.')?.0.parse().ok()?;
    (name == draws_name(chain) || name == weights_name(chain)).then_some(chain)
}

#[derive(Debug, Clone)]
pub(crate) struct Folder(PathBuf);

impl Folder {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        Self(if path.as_os_str().is_empty() { ".".into() } else { path })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    /// The folder of one model's fit in a comparison.
    pub(crate) fn part(&self, model: &str) -> Self {
        Self(self.file(model))
    }

    /// The folder of a comparison's split, counted from 0. The first is the comparison's own.
    pub(crate) fn split(&self, index: usize) -> Self {
        if index == 0 { self.clone() } else { self.part(&format!("split-{}", index + 1)) }
    }

    pub(crate) fn is_comparison(&self) -> bool {
        self.file(EXPERIMENT).exists()
    }

    pub(crate) fn is_fit(&self) -> bool {
        self.file(MANIFEST).exists()
    }

    pub(super) fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// A folder of format 1 may lack `draws.csv`, so a file of that name may be the user's own.
    pub(super) fn has_foreign_draws(&self) -> bool {
        let mut start = [0; DRAWS_HEADER.len()];
        let path = self.file(DRAWS);
        let read = path.is_file()
            && File::open(&path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
        path.exists() && !(read && start == DRAWS_HEADER.as_bytes())
    }

    /// The names in it that graphex writes, sorted; none if there is no such folder.
    pub(super) fn own_files(&self) -> Result<Vec<String>> {
        let unreadable = Error::file("read the folder", &self.0);
        let entries = match fs::read_dir(&self.0) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(&unreadable)?,
        };
        let mut names = Vec::new();
        for entry in entries {
            names.extend(entry.map_err(&unreadable)?.file_name().into_string());
        }
        names.retain(|name| match name.as_str() {
            DRAWS => !self.has_foreign_draws(),
            MANIFEST | EXPERIMENT | NODE_TABLE => true,
            name => DERIVED.contains(&name) || chain_of(name).is_some(),
        });
        names.sort();
        Ok(names)
    }

    /// The numbers of the chains that have a file, in order.
    pub(super) fn chains(&self) -> Result<Vec<usize>> {
        let mut chains: Vec<_> =
            self.own_files()?.iter().filter_map(|name| chain_of(name)).collect();
        chains.sort_unstable();
        chains.dedup();
        Ok(chains)
    }

    pub(crate) fn remove_derived(&self) -> Result {
        let mut ours =
            DERIVED.into_iter().filter(|&name| name != DRAWS || !self.has_foreign_draws());
        ours.try_for_each(|name| self.remove(name))
    }

    pub(super) fn remove(&self, name: &str) -> Result {
        let path = self.file(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result.map_err(Error::file("remove", &path)),
        }
    }

    pub(super) fn stage(
        &self,
        name: &str,
        mut body: impl FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged> {
        Staged::new(self.file(name), &mut body)
    }

    pub(super) fn stage_json(&self, name: &str, value: &impl Serialize) -> Result<Staged> {
        self.stage(name, |output| {
            serde_json::to_writer_pretty(&mut *output, value)?;
            writeln!(output)
        })
    }
}

/// Whether both exist and lead to one place, so that removing the one removes the other.
pub(super) fn is_same_path(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}
