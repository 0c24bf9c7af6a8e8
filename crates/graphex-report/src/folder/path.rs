//! Paths that do not follow the working directory.

use crate::error::{Error, Result};
use std::{
    fmt::Display,
    fs::{self, File},
    io,
    path::{self, Path, PathBuf},
};

/// A path that is made absolute when it is given, so that it names the same file if the program
/// later changes its working directory. The system gets the absolute form, and messages the given one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct FixedPath {
    given: PathBuf,
    absolute: PathBuf,
}

impl FixedPath {
    pub(super) fn new(given: PathBuf) -> Self {
        // Without a working directory every use of the path fails, and says so then.
        Self { absolute: path::absolute(&given).unwrap_or_else(|_| given.clone()), given }
    }

    pub(super) fn join(&self, name: &str) -> Self {
        Self { given: self.given.join(name), absolute: self.absolute.join(name) }
    }

    pub(crate) fn given(&self) -> &Path {
        &self.given
    }

    pub(crate) fn absolute(&self) -> &Path {
        &self.absolute
    }

    /// For `map_err`: an I/O error while doing `action` to this path.
    pub(super) fn cannot(&self, action: &'static str) -> impl Fn(io::Error) -> Error {
        Error::file(action, &self.given)
    }

    /// The error for a stored file or folder that is damaged, or is not what it should be.
    pub(crate) fn unusable(&self, reason: impl Display) -> Error {
        Error::stored(&self.given, reason)
    }

    /// The error for a file that must not be replaced.
    pub(super) fn is_in_the_way(&self, advice: &'static str) -> Error {
        Error::Exists { path: self.given.clone(), advice }
    }

    pub(super) fn open(&self) -> Result<File> {
        File::open(&self.absolute).map_err(self.cannot("read"))
    }

    pub(super) fn read(&self) -> Result<Vec<u8>> {
        fs::read(&self.absolute).map_err(self.cannot("read"))
    }

    /// Whether anything has this name, even a link that leads nowhere.
    pub(super) fn is_taken(&self) -> bool {
        self.absolute.symlink_metadata().is_ok()
    }

    /// Removes the file, if there is one.
    pub(super) fn remove(&self) -> Result {
        match fs::remove_file(&self.absolute) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result.map_err(self.cannot("remove")),
        }
    }

    /// Whether both exist and lead to one place, so that removing the one removes the other.
    pub(super) fn is_same_as(&self, other: &Path) -> bool {
        let own = self.absolute.canonicalize();
        own.is_ok_and(|own| other.canonicalize().is_ok_and(|other| own == other))
    }
}
