//! A folder, and which of its files are graphex's.

use super::{
    lock,
    names::{COMMUNITY_MANIFEST, COMMUNITY_TABLES},
    names::{
        DRAWS, EXPERIMENT, FORECAST, Format, MANIFEST, NODE_TABLE, Role, chain_of, is_expected,
    },
    path::FixedPath,
    staging::{Staged, Stager},
};
use crate::error::Result;
use serde::Serialize;
use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
    sync::Arc,
};

#[derive(Debug, Clone)]
pub(crate) struct Folder {
    path: FixedPath,
    /// A comparison shares one with the folders inside it.
    stager: Arc<Stager>,
}

/// The files that have one of graphex's names, in order of name.
#[derive(Debug, Default)]
pub(super) struct Listing {
    pub ours: Vec<(String, Role)>,
    pub foreign: Vec<String>,
}

impl Listing {
    /// The files that a new result would replace. A `draws.csv` of the user's is not among them: no
    /// fit needs one, so it is passed over.
    pub(super) fn in_the_way(&self) -> impl Iterator<Item = &str> {
        let foreign = self.foreign.iter().filter(|&name| name != DRAWS);
        self.ours.iter().map(|(name, _)| name).chain(foreign).map(String::as_str)
    }
}

impl Folder {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        let path = FixedPath::new(if path.as_os_str().is_empty() { ".".into() } else { path });
        Self { stager: Stager::new(path.absolute()).into(), path }
    }

    pub(crate) fn path(&self) -> &FixedPath {
        &self.path
    }

    /// The folder of one model's fit in a comparison.
    pub(crate) fn part(&self, model: &str) -> Self {
        Self { path: self.file(model), stager: self.stager.clone() }
    }

    /// The folder of a comparison's split, counted from 0. The first is the comparison's own.
    pub(crate) fn split(&self, index: usize) -> Self {
        if index == 0 { self.clone() } else { self.part(&format!("split-{}", index + 1)) }
    }

    pub(crate) fn is_comparison(&self) -> bool {
        self.file(EXPERIMENT).absolute().exists()
    }

    pub(crate) fn is_forecast(&self) -> bool {
        self.file(FORECAST).absolute().exists()
    }

    pub(crate) fn is_fit(&self) -> bool {
        self.file(MANIFEST).absolute().exists()
    }

    pub(crate) fn has_communities(&self) -> bool {
        self.file(COMMUNITY_MANIFEST).absolute().exists()
    }

    /// The tables that the folder has and that its manifest of communities lists, if it has one.
    fn community_tables(&self) -> impl Iterator<Item = &'static str> {
        #[derive(Default, serde::Deserialize)]
        struct Listed {
            tables: Vec<String>,
        }
        // Reading a pipe would wait for its writer.
        let manifest = Some(self.file(COMMUNITY_MANIFEST)).filter(|path| path.absolute().is_file());
        let bytes = manifest.and_then(|path| path.read().ok()).unwrap_or_default();
        let Listed { tables } = serde_json::from_slice(&bytes).unwrap_or_default();
        COMMUNITY_TABLES.into_iter().filter(move |name| {
            tables.iter().any(|table| table == name) && self.file(name).is_taken()
        })
    }

    pub(super) fn file(&self, name: &str) -> FixedPath {
        self.path.join(name)
    }

    /// A file is graphex's if it starts as graphex's does. In a folder that holds a result, so is one
    /// that the result must have, however it was edited or damaged.
    pub(super) fn list(&self) -> Result<Listing> {
        let unreadable = self.path.cannot("read the folder");
        let entries = match fs::read_dir(self.path.absolute()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Listing::default()),
            entries => entries.map_err(&unreadable)?,
        };
        let mut files = Vec::new();
        for entry in entries {
            let name = entry.map_err(&unreadable)?.file_name().into_string();
            files.extend(name.ok().and_then(|name| Some((Format::of(&name)?, name))));
        }
        files.sort_by(|a, b| a.1.cmp(&b.1));
        let matches = |format: Format, name: &str| format.matches(self.file(name).absolute());
        let holds_result = files.iter().any(|&(format, ref name)| {
            format.role != Role::Derived && matches(format, name).unwrap_or(false)
        });
        let has_nodes = files.iter().any(|(_, name)| name == NODE_TABLE);
        let mut listing = Listing::default();
        for (format, name) in files {
            let is_expected = holds_result && is_expected(&name, has_nodes);
            let is_gone = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
            if is_expected || matches(format, &name).unwrap_or_else(is_gone) {
                listing.ours.push((name, format.role));
            } else {
                listing.foreign.push(name);
            }
        }
        listing.ours.extend(self.community_tables().map(|name| (name.into(), Role::Derived)));
        listing.ours.sort();
        Ok(listing)
    }

    /// The numbers of the chains that have a file, in order.
    pub(super) fn chains(&self) -> Result<Vec<usize>> {
        let mut chains: Vec<_> =
            self.list()?.ours.iter().filter_map(|(name, _)| chain_of(name)).collect();
        chains.sort_unstable();
        chains.dedup();
        Ok(chains)
    }

    pub(crate) fn remove_derived(&self) -> Result {
        let mut derived = self.list()?.ours.into_iter().filter(|&(_, role)| role == Role::Derived);
        derived.try_for_each(|(name, _)| self.file(&name).remove())
    }

    /// Removes the hidden files that a killed program left.
    pub(super) fn remove_abandoned(&self) {
        lock::remove_abandoned(self.path.absolute());
    }

    pub(super) fn stage(
        &self,
        name: &str,
        mut body: impl FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged> {
        self.stager.stage(self.file(name), &mut body)
    }

    pub(super) fn stage_json(&self, name: &str, value: &impl Serialize) -> Result<Staged> {
        self.stage(name, |output| {
            serde_json::to_writer_pretty(&mut *output, value)?;
            writeln!(output)
        })
    }
}
