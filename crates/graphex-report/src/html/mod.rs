//! `report.html`: one file, with no scripts and nothing to fetch. These parts suit any kind of data.

pub(crate) mod page;
pub(crate) mod posterior;
pub(crate) mod tables;
