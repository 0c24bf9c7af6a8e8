//! Format versions. A folder is written in the oldest that can hold it.

use crate::error::{Error, Result};
use serde::{Deserialize, de::DeserializeOwned};
use std::{fs, path::Path};

const FORMAT_VERSION: u64 = 2;
/// The models that format 1 knows. Its comparisons are of just these, in this order.
pub(crate) const FIRST_MODELS: [&str; 2] = ["mgg", "ggp"];

pub(super) fn check_version(path: &Path, version: u64) -> Result {
    if (1..=FORMAT_VERSION).contains(&version) {
        return Ok(());
    }
    let reason = format!(
        "it has format version {version}, and this graphex reads versions 1 to {FORMAT_VERSION}; upgrade graphex"
    );
    Err(Error::stored(path, reason))
}

/// The version is judged first, since a later format may have other fields.
pub(super) fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u64,
    }
    let bytes = fs::read(path).map_err(Error::file("read", path))?;
    let damaged = |error| Error::stored(path, error);
    check_version(
        path,
        serde_json::from_slice::<Versioned>(&bytes).map_err(damaged)?.format_version,
    )?;
    serde_json::from_slice(&bytes).map_err(damaged)
}
