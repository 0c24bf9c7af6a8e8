//! Files that appear whole or not at all, on file systems that lack some of the means.

use crate::error::{Error, Result};
use std::{
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, Write},
    path::PathBuf,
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

/// A file written under a hidden name beside its own. It is closed, and is removed if dropped.
#[derive(Debug)]
pub(crate) struct Staged {
    hidden: TempPath,
    path: PathBuf,
}

impl Staged {
    pub(super) fn new(
        path: PathBuf,
        body: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self> {
        let mut write = || {
            let folder = path.parent().ok_or(ErrorKind::InvalidInput)?;
            fs::create_dir_all(folder)?;
            // Unlike the default of `tempfile`, this gives the permissions of an ordinary file.
            let staged = tempfile::Builder::new()
                .prefix(".graphex-")
                .make_in(folder, |path| File::create_new(path))?;
            let mut output = BufWriter::with_capacity(64 << 10, staged.as_file());
            body(&mut output)?;
            sync(output.into_inner()?)?;
            Ok(staged.into_temp_path())
        };
        let hidden = write().map_err(Error::file("write", &path))?;
        Ok(Self { hidden, path })
    }

    /// Gives the file its name, replacing any that has it.
    pub(crate) fn replace(self) -> Result {
        self.hidden
            .persist(&self.path)
            .map_err(|refusal| Error::file("write", &self.path)(refusal.error))
    }

    /// Gives the file its name, or fails with [`ErrorKind::AlreadyExists`] as the cause.
    pub(super) fn create(self) -> Result {
        let created = match self.hidden.persist_noclobber(&self.path) {
            Ok(()) => Ok(()),
            Err(refusal) if refusal.error.kind() == ErrorKind::AlreadyExists => Err(refusal.error),
            Err(refusal) => create_by_copy(&refusal.path, &self.path),
        };
        created.map_err(Error::file("create", &self.path))
    }
}

/// For a file system with neither hard links nor a rename that refuses to replace. The file is
/// still made by one writer only, but another may see it half written.
fn create_by_copy(from: &std::path::Path, to: &std::path::Path) -> io::Result<()> {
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
