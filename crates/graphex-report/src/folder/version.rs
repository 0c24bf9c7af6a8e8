//! Format versions. A folder is written in the oldest that can hold it.

use super::path::FixedPath;
use crate::{
    error::Result,
    model::names_two_sides,
    summary::{Kind, Origin, Source},
};
use serde::{Deserialize, de::DeserializeOwned};

/// The models that format 1 knows. Its comparisons are of just these, in this order.
pub(crate) const FIRST_MODELS: [&str; 2] = ["mgg", "ggp"];

/// The oldest format that can hold a fit of this model.
pub(crate) fn oldest_for_model(name: &str) -> u64 {
    match name {
        _ if FIRST_MODELS.contains(&name) => 1,
        _ if names_two_sides(name) => 3,
        _ => 2,
    }
}

pub(super) fn check_version(path: &FixedPath, version: u64) -> Result {
    let newest = Kind::ALL.iter().map(|kind| kind.info().format_version).fold(1, u64::max);
    if (1..=newest).contains(&version) {
        return Ok(());
    }
    let reason = format!(
        "it has format version {version}, and this graphex reads versions 1 to {newest}; upgrade graphex"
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

/// Formats 1 and 2 have no key for the origin of the data. They mark it with these fixed words, which
/// are therefore part of those formats, and are read here and nowhere else.
pub(super) fn unstored_origin(source: &Source) -> Origin {
    if source.description.starts_with("data in memory") {
        Origin::Memory
    } else if source.name == "standard input" || source.name.contains(" side, p = ") {
        Origin::Unnamed
    } else {
        Origin::File
    }
}
