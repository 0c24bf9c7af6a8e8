//! Nodes in the formats that only name them, where equal labels are the same node.

use graphex::Node;

use super::{audit, interner::Interner, keys::FIRST_TEXT, numbering, parsed::Parsed};
use crate::{Error, Limits, Report, edges::Edges};

/// How far labels can be trusted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LabelSource {
    /// A file of unknown origin, whose labels are tidied and may be refused.
    Text,
    /// A frame, whose labels are kept but may be warned of.
    Frame,
    /// This crate's own file or the names in a matrix, which are taken as they stand.
    Exact,
}

/// Edges between label keys, which are kept as `Node`s so that they can be renumbered in place.
#[derive(Default)]
pub(crate) struct KeyedEdges {
    pub(crate) edges: Edges,
    /// Nodes that are listed with no edge, each as a loop.
    pub(crate) lone: Edges,
    pub(crate) interner: Interner,
    /// The line on which each text label first occurs.
    lines: Vec<u64>,
    /// The number of edges at which numeric ids were last counted.
    counted: usize,
    keys: Vec<u32>,
}

impl KeyedEdges {
    pub(crate) fn key(&mut self, label: &str, line: u64) -> Node {
        let key = self.interner.key(label);
        self.lines.resize(self.interner.texts.len(), line);
        Node::new(key)
    }

    /// Adds an edge for each of the lines after `line`.
    pub(crate) fn extend(&mut self, rows: &[[&str; 2]], line: u64) -> Result<(), Error> {
        self.keys.clear();
        self.interner.keys(rows.as_flattened(), &mut self.keys);
        for (line, &[a, b]) in (line + 1..).zip(self.keys.as_chunks().0) {
            self.edges.push([a, b].map(Node::new))?;
            let texts = (a.max(b) + 1).saturating_sub(FIRST_TEXT) as usize;
            if texts > self.lines.len() {
                self.lines.resize(texts, line);
            }
        }
        Ok(())
    }

    /// Numeric ids are counted only when there could be too many, and then at each doubling.
    pub(crate) fn check(&mut self, limits: &Limits, line: u64) -> Result<(), Error> {
        let mut nodes = self.interner.texts.len();
        if self.edges.len() > (limits.nodes / 2).max(2 * self.counted) {
            nodes += numbering::count_numbers(&self.edges)?;
            self.counted = self.edges.len();
        }
        limits.check_nodes(nodes as u64, line)?;
        self.interner.check_memory(0)
    }

    /// Numbers the nodes.
    pub(crate) fn finish(
        self,
        source: LabelSource,
        bipartite: bool,
        report: &mut Report,
    ) -> Result<Parsed, Error> {
        let Self { mut edges, mut lone, interner, mut lines, .. } = self;
        let mut texts = interner.into_texts();
        let is_rounded =
            source != LabelSource::Exact && audit::warn_of_rounding(&texts, &lines, report);
        if source == LabelSource::Text && !is_rounded {
            let ends = edges.iter_mut().chain(lone.iter_mut()).flatten();
            audit::respell_floats(ends, &mut texts, &mut lines, report);
        }
        let parsed = numbering::number(edges, &lone, texts, bipartite)?;
        if source != LabelSource::Exact {
            audit::check(&parsed.labels, &lines, source == LabelSource::Text, report)?;
        }
        Ok(parsed)
    }
}
