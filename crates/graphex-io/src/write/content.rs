//! What is to be written, and what the formats share.

use std::io::{self, Write};

use graphex::{Graph, Node};
use percent_encoding::{AsciiSet, CONTROLS};

use crate::Labels;

/// What is percent-encoded, besides all that is not ASCII, where a format cannot hold any text.
pub(super) const ENCODED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'&').add(b'<').add(b'>');

#[derive(Debug, Clone)]
pub(super) struct Content<'a> {
    pub(super) graph: &'a Graph,
    pub(super) labels: Option<&'a Labels>,
    pub(super) comments: Vec<String>,
}

impl Content<'_> {
    pub(super) fn rows(&self) -> impl Iterator<Item = [Node; 2]> {
        rows(self.graph)
    }

    pub(super) fn row_count(&self) -> usize {
        self.graph.edge_count() + self.graph.loops().len()
    }

    pub(super) fn is_bipartite(&self) -> bool {
        self.labels.is_some_and(Labels::is_bipartite)
    }
}

/// The edges, then the loops.
pub(crate) fn rows(graph: &Graph) -> impl Iterator<Item = [Node; 2]> {
    graph.edges().iter().copied().chain(graph.loops().iter().map(|&node| [node; 2]))
}

#[inline]
pub(super) fn write_number(output: &mut impl Write, number: impl itoa::Integer) -> io::Result<()> {
    output.write_all(itoa::Buffer::new().format(number).as_bytes())
}
