//! Tables with a row for each edge.
//!
//! An edge list may be too long to hold as text, so everything is decided from its first rows, and
//! the rest is streamed. `head` sorts the first rows into titles, header and body, with the help
//! of `header`, `marked` and `size_line`. `plan` then fixes how every row will be read. It asks
//! `columns` which two hold the ends: each column is a `candidate`, `node_properties` marks those
//! that only describe the nodes, and `score` compares the pairs. `doubts` and `list_cells` look
//! for signs that the rows are not simply edges. `rows` reads the table, through `fast` where it
//! can, and `first_row` settles what only the whole table can show. A table in memory has
//! the same plan, and `frame` hands its rows over.

mod candidate;
mod columns;
mod doubts;
pub(crate) mod fast;
pub(crate) mod first_row;
pub(crate) mod frame;
pub(crate) mod head;
mod header;
mod list_cells;
mod marked;
mod node_properties;
pub(crate) mod plan;
pub(crate) mod rows;
mod score;
mod size_line;
