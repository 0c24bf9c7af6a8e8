//! Zip and tar archives.

use std::{
    fs::File,
    io::{BufReader, Read},
};

use zip::{ZipArchive, result::ZipError};

use super::{
    Unpacker,
    guard::{Exact, Outer, blame},
    member::Choice,
};
use crate::{Error, Limit, Network};

impl Unpacker<'_> {
    pub(super) fn zip(&self, file: File, depth: usize) -> Result<Network, Error> {
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(zip_error)?;
        let mut choice = Choice::new(self.options);
        let mut best = 0;
        for (index, name) in archive.file_names().enumerate() {
            let name = name.map_err(zip_error)?;
            if name == "[Content_Types].xml" || name == "META-INF/manifest.xml" {
                let message =
                    "the input is a spreadsheet or office document; save the sheet as CSV";
                return Err(Error::Unsupported(message.into()));
            }
            if !name.ends_with('/') && choice.offer(&name) {
                best = index;
            }
        }
        choice.settle(|| self.decompress("zip", archive.by_index(best).map_err(zip_error)?, depth))
    }

    /// A tar stream cannot be rewound, so each member that is the best so far is read as it passes.
    pub(super) fn tar(&self, input: &mut dyn Read, depth: usize) -> Result<Network, Error> {
        let mut archive = tar::Archive::new(Outer(input));
        let mut choice = Choice::new(self.options);
        let mut best = Err(Error::Empty);
        for member in archive.entries().map_err(|error| blame("tar", error))? {
            let member = member.map_err(|error| blame("tar", error))?;
            let is_file = member.header().entry_type().is_file();
            if is_file && choice.offer(&String::from_utf8_lossy(&member.path_bytes())) {
                best = match self.layer(&mut Exact { left: member.size(), member }, depth + 1) {
                    Err(
                        fatal @ (Error::Damaged { .. }
                        | Error::Limit { limit: Limit::UnpackedBytes, .. }
                        | Error::Io(_)),
                    ) => {
                        return Err(fatal);
                    }
                    result => result,
                };
            }
        }
        let mut network = choice.settle(|| best)?;
        network.report.packing.insert(0, "tar".into());
        Ok(network)
    }
}

fn zip_error(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => blame("zip", error),
        ZipError::InvalidArchive(cause) => Error::Damaged { packing: "zip", cause: cause.into() },
        other => {
            Error::Unsupported(format!("the zip archive cannot be read ({other}); unpack it first"))
        }
    }
}
