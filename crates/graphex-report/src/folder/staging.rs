//! Files that appear whole or not at all, on file systems that lack some of the means.

use super::{lock::Lock, path::FixedPath};
use crate::error::Result;
use std::{
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, Weak},
};
use tempfile::TempPath;

/// Some file systems report a full disk only here. Others have no such call, which is no failure.
pub(super) fn sync(file: &File) -> io::Result<()> {
    match file.sync_data() {
        Err(error) if is_unsupported(&error) => Ok(()),
        result => result,
    }
}

fn is_unsupported(error: &io::Error) -> bool {
    // ENOTTY and ENOTSUP, with which macOS answers on network mounts, have no kind of their own.
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || (cfg!(target_vendor = "apple") && matches!(error.raw_os_error(), Some(25 | 45)))
}

/// Writes the hidden files of one folder and of those inside it, and holds a [`Lock`] while there are any.
#[derive(Debug)]
pub(super) struct Stager {
    root: PathBuf,
    lock: Mutex<Weak<Lock>>,
}

/// A file written under a hidden name beside its own. It is closed, and is removed if dropped.
#[derive(Debug)]
pub(crate) struct Staged {
    hidden: TempPath,
    path: FixedPath,
    _lock: Arc<Lock>,
}

impl Stager {
    pub(super) fn new(root: &Path) -> Self {
        Self { root: root.into(), lock: Mutex::default() }
    }

    fn lock(&self) -> io::Result<Arc<Lock>> {
        let mut held = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
        let lock = held.upgrade().map_or_else(|| Lock::new(&self.root).map(Arc::new), Ok)?;
        *held = Arc::downgrade(&lock);
        Ok(lock)
    }

    pub(super) fn stage(
        &self,
        path: FixedPath,
        body: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged> {
        let mut write = || {
            let lock = self.lock()?;
            let file =
                lock.hidden_file(path.absolute().parent().ok_or(ErrorKind::InvalidInput)?)?;
            let mut output = BufWriter::with_capacity(64 << 10, file.as_file());
            body(&mut output)?;
            sync(output.into_inner()?)?;
            Ok((file.into_temp_path(), lock))
        };
        let (hidden, lock) = write().map_err(path.cannot("write"))?;
        Ok(Staged { hidden, path, _lock: lock })
    }
}

impl Staged {
    /// Gives the file its name, replacing any that has it.
    pub(crate) fn replace(self) -> Result {
        let persisted = self.hidden.persist(self.path.absolute());
        persisted.map_err(|refusal| self.path.cannot("write")(refusal.error))
    }

    /// Gives the file its name, or fails with [`ErrorKind::AlreadyExists`] as the cause.
    pub(super) fn create(self) -> Result {
        let created = match self.hidden.persist_noclobber(self.path.absolute()) {
            Ok(()) => Ok(()),
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => Err(refusal.error),
            Err(refusal) => create_by_copy(&refusal.path, self.path.absolute()),
        };
        created.map_err(self.path.cannot("create"))
    }
}

/// For a file system with neither hard links nor a rename that refuses to replace. The file is
/// still made by one writer only, but another may see it half written.
fn create_by_copy(from: &Path, to: &Path) -> io::Result<()> {
    let (mut source, mut file) = (File::open(from)?, File::create_new(to)?);
    let copied = io::copy(&mut source, &mut file).and_then(|_| sync(&file));
    copied.inspect_err(|_| drop(fs::remove_file(to)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_stands_in_for_a_link_and_replaces_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second, target] = ["a", "b", "c"].map(|name| folder.path().join(name));
        fs::write(&first, "first").unwrap();
        fs::write(&second, "second").unwrap();
        create_by_copy(&first, &target).unwrap();
        assert_eq!(create_by_copy(&second, &target).unwrap_err().kind(), ErrorKind::AlreadyExists);
        assert_eq!(fs::read(target).unwrap(), b"first");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_that_cannot_be_synchronised_is_no_failure_but_a_full_disk_is() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_data().is_err() && sync(&device).is_ok());
        // ENOSYS and EOPNOTSUPP; then EIO, ENOSPC and EDQUOT.
        let passed =
            [38, 95, 5, 28, 122].map(|code| is_unsupported(&io::Error::from_raw_os_error(code)));
        assert_eq!(passed, [true, true, false, false, false]);
    }
}
