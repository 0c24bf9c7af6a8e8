//! Format versions. A folder is written in the oldest that can hold it.

use super::path::FixedPath;
use crate::error::Result;
use serde::{Deserialize, de::DeserializeOwned};

const FORMAT_VERSION: u64 = 2;
/// The models that format 1 knows. Its comparisons are of just these, in this order.
pub(crate) const FIRST_MODELS: [&str; 2] = ["mgg", "ggp"];

pub(super) fn check_version(path: &FixedPath, version: u64) -> Result {
    if (1..=FORMAT_VERSION).contains(&version) {
        return Ok(());
    }
    let reason = format!(
        "it has format version {version}, and this graphex reads versions 1 to {FORMAT_VERSION}; upgrade graphex"
    );
    Err(path.unusable(reason))
}

/// The version is judged first, since a later format may have other fields.
pub(super) fn read_versioned<T: DeserializeOwned>(path: &FixedPath) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u64,
    }
    let bytes = path.read()?;
    let damaged = |error| path.unusable(error);
    check_version(
        path,
        serde_json::from_slice::<Versioned>(&bytes).map_err(damaged)?.format_version,
    )?;
    serde_json::from_slice(&bytes).map_err(damaged)
}
