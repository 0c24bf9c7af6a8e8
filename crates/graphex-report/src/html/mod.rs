//! `report.html`: one file, with no scripts and nothing to fetch.
//!
//! `page` has the elements, and escapes all text. Each other file adds one section to a page: the
//! `tables`, the figures of `degrees`, the `posterior` of the parameters, the node `weights`, and the
//! `provenance` of the data and settings. A fit and a comparison each put the sections in their own order.

pub(crate) mod degrees;
pub(crate) mod page;
pub(crate) mod posterior;
pub(crate) mod provenance;
pub(crate) mod tables;
pub(crate) mod weights;
