//! The files that are made from the stored ones.

use super::{
    claim::with_parts,
    draws_csv,
    files::Folder,
    names::{DRAWS, REPORT, SUMMARY},
    staging::Staged,
    stored_fit::StoredFit,
};
use crate::{
    error::Result,
    warning::{Warning, WarningKind},
};
use serde::Serialize;
use std::io::{self, Write};

/// New derived files under hidden names. The old ones stay until all of these are written.
#[derive(Debug, Default)]
pub(crate) struct Derived {
    folders: Vec<Folder>,
    files: Vec<Staged>,
    warnings: Vec<Warning>,
}

impl Derived {
    /// `draws.csv`, and the tables of the fit's kind of data.
    pub(crate) fn tables(&mut self, folder: &Folder, stored: &StoredFit) -> Result {
        self.folders.push(folder.clone());
        for table in stored.info().tables {
            self.file(folder, table.file.name, |output| (table.write)(stored.fitted(), output))?;
        }
        self.file(folder, DRAWS, |output| draws_csv::write(output, stored))
    }

    /// One more file, or a notice if the user has a file of that name.
    pub(crate) fn file(
        &mut self,
        folder: &Folder,
        name: &str,
        write: impl FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result {
        if folder.list()?.foreign.iter().any(|foreign| foreign == name) {
            let what = if name == DRAWS { "the draws in one table" } else { "ours" };
            self.warnings.push(WarningKind::Folder.saying(format!(
                "{} is not graphex's, so it is left as it is. Move it, and run `graphex report`, to get {what}.",
                folder.file(name).given().display()
            )));
        } else {
            self.files.push(folder.stage(name, write)?);
        }
        Ok(())
    }

    /// `summary.json`, and `report.html` if there is a page.
    pub(crate) fn summary(
        &mut self,
        folder: &Folder,
        summary: &impl Serialize,
        page: Option<&str>,
    ) -> Result {
        self.folders.push(folder.clone());
        self.files.push(folder.stage_json(SUMMARY, summary)?);
        if let Some(page) = page {
            self.files.push(folder.stage(REPORT, |output| output.write_all(page.as_bytes()))?);
        }
        Ok(())
    }

    /// The old files all go first, so that a failure cannot leave a mixture.
    pub(crate) fn publish(self) -> Result<Vec<Warning>> {
        self.folders.iter().try_for_each(Folder::remove_derived)?;
        self.files.into_iter().try_for_each(Staged::replace)?;
        self.folders.iter().flat_map(with_parts).for_each(|folder| folder.remove_abandoned());
        Ok(self.warnings)
    }
}

/// The folder's `summary.json` as it stands; null if there is none that can be read.
pub(crate) fn earlier_summary(folder: &Folder) -> serde_json::Value {
    let bytes = folder.file(SUMMARY).read().unwrap_or_default();
    serde_json::from_slice(&bytes).unwrap_or_default()
}
