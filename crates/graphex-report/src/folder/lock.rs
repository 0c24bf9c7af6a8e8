//! Telling the hidden files of a running program from those that a killed one left behind.
//!
//! While a program has files under hidden names, it holds a lock on one more, `.graphex-XXXXXX`,
//! whose name theirs all start with. The system releases the lock however the program ends.

use std::{
    fs::{self, File, TryLockError},
    io,
    path::Path,
    time::Duration,
};
use tempfile::NamedTempFile;

const PREFIX: &str = ".graphex-";
/// A comparison has one lock, in its own folder, for files as deep as `split-2/mgg/`.
const DEPTH: usize = 3;
/// Where the file system has no locks, a lock file of this age is taken as abandoned.
const MAX_AGE: Duration = Duration::from_secs(24 * 3600);

/// A locked file, which is removed when it is dropped.
#[derive(Debug)]
pub(super) struct Lock(NamedTempFile);

/// A new file whose name starts with `prefix`. Unlike the default of `tempfile`, it has the
/// permissions of an ordinary file.
fn create_in(folder: &Path, prefix: &str) -> io::Result<NamedTempFile> {
    fs::create_dir_all(folder)?;
    tempfile::Builder::new().prefix(prefix).make_in(folder, |path| File::create_new(path))
}

impl Lock {
    pub(super) fn new(folder: &Path) -> io::Result<Self> {
        // Another program may find the file before it is locked, and remove it.
        for _ in 0..100 {
            let file = create_in(folder, PREFIX)?;
            let is_contested = matches!(file.as_file().try_lock(), Err(TryLockError::WouldBlock));
            if !is_contested && file.path().exists() {
                return Ok(Self(file));
            }
        }
        Err(io::Error::other("another program keeps removing its hidden files"))
    }

    /// A new hidden file, which this lock protects.
    pub(super) fn hidden_file(&self, folder: &Path) -> io::Result<NamedTempFile> {
        let name = self.0.path().file_name().unwrap_or_default();
        create_in(folder, &format!("{}.", name.display()))
    }
}

/// Removes the folder's hidden files that no running program has a lock for. One that cannot be
/// removed does no harm, and is left.
pub(super) fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let Some(rest) = name.to_str().and_then(|name| name.strip_prefix(PREFIX)) else { continue };
        let lock_name = format!("{PREFIX}{}", rest.split_once('.').map_or(rest, |parts| parts.0));
        let mut places = folder.ancestors().take(DEPTH).map(|folder| folder.join(&lock_name));
        let lock = places.find(|path| path.is_file());
        // The lock is held until the file is gone, so that a program which has just made it notices.
        let taken = lock.map(|path| take_if_abandoned(&path));
        if !matches!(taken, Some(None)) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn take_if_abandoned(lock: &Path) -> Option<File> {
    let file = File::open(lock).ok()?;
    match file.try_lock_shared() {
        Ok(()) => Some(file),
        Err(TryLockError::WouldBlock) => None,
        Err(TryLockError::Error(_)) => {
            let age = file.metadata().ok()?.modified().ok()?.elapsed().ok()?;
            (age > MAX_AGE).then_some(file)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hidden_files_are_removed_once_their_lock_is_released() {
        let root = tempfile::tempdir().unwrap();
        let (root, part) = (root.path(), root.path().join("split-2/mgg"));
        let lock = Lock::new(root).unwrap();
        let hidden =
            [root, &part].map(|folder| lock.hidden_file(folder).unwrap().keep().unwrap().1);
        let sweep = || [&part, root].into_iter().for_each(remove_abandoned);
        sweep();
        assert!(lock.0.path().exists() && hidden.iter().all(|path| path.exists()));

        // As a killed program does, this leaves the lock's file.
        let (file, lock_path) = lock.0.keep().unwrap();
        file.unlock().unwrap();
        sweep();
        assert!(!lock_path.exists() && hidden.iter().all(|path| !path.exists()));
    }
}
