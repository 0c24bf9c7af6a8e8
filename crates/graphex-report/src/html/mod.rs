//! `report.html`: one file, with no scripts and nothing to fetch.

pub(crate) mod degrees;
pub(crate) mod page;
pub(crate) mod posterior;
pub(crate) mod provenance;
pub(crate) mod species;
pub(crate) mod tables;
pub(crate) mod weights;
