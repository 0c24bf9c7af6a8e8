//! A summary in words.
//!
//! `tables` turns its numbers into cells, and `verdict` its diagnostics into sentences, the last of which
//! may be `advice` with a command. `display` lays these out for a terminal; the module `html` lays out the
//! same ones for the report.

pub(crate) mod advice;
pub(crate) mod display;
pub(crate) mod tables;
pub(crate) mod verdict;
