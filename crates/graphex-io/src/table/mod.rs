//! Tables, before it is known whether they hold edges, a matrix or counts.
//!
//! Text becomes cells in three steps: `preamble` reads the comments above the table, `dialect` and
//! `delimiter` find how its lines are cut, and `row` cuts them. `sample` holds the first rows, from
//! which the header is found.
//!
//! `cells` holds a table in memory, whether it came from text or from a `frame`, and `summary`
//! describes each of its columns. That one description is what every reading asks. `names` says
//! what a header's words suggest, and `whole` reads counts exactly.
//!
//! `matrix` picks out the rows and columns that hold a table's entries. It has them tested by
//! `margins`, for sums of the others, and by `misfits`, for those that are unlike the rest.

pub(crate) mod cells;
mod delimiter;
pub(crate) mod dialect;
pub(crate) mod frame;
mod margins;
pub(crate) mod matrix;
mod misfits;
pub(crate) mod names;
pub(crate) mod preamble;
pub(crate) mod row;
pub(crate) mod sample;
pub(crate) mod summary;
pub(crate) mod whole;
