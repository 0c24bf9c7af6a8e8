//! Tables, before it is known whether they hold edges, a matrix or counts.

mod delimiter;
pub(crate) mod dialect;
pub(crate) mod names;
pub(crate) mod preamble;
pub(crate) mod row;
pub(crate) mod sample;
pub(crate) mod whole;
