//! The label, degree and side of each node that has a weight.

use super::cell;
use graphex::{Node, Side};
use graphex_io::Labels;
use graphex_mcmc::{Degrees, NodeWeight, Posterior, WeightSummary};
use std::{collections::HashMap, io::Write, num::NonZeroU8};

/// One node with its posterior weight: a row of `nodes.csv`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NodeRow<'a> {
    /// Its index in the graph that was fitted.
    pub node: Node,
    /// Its label, with no escaping.
    pub label: &'a str,
    /// Its degree, without loops.
    pub degree: u32,
    /// 1 or 2 in a bipartite network.
    pub side: Option<u8>,
    /// Its weight; `None` if no chain has a node summary.
    pub weight: Option<NodeWeight>,
    /// K, if its draws are the chain files' column `w.K`.
    pub trace: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct NodeEntry {
    pub node: Node,
    pub degree: u32,
    pub side: Option<NonZeroU8>,
    label: std::ops::Range<usize>,
}

/// The rows in order of node, with their labels in one string.
#[derive(Debug, Default)]
pub(crate) struct NodeTable {
    pub rows: Vec<NodeEntry>,
    labels: String,
}

impl NodeTable {
    /// The table of a graph's nodes that have a weight, from the labels and the degrees of all.
    pub(crate) fn new(labels: &Labels, degrees: &[u32], has_weight: impl Fn(Node) -> bool) -> Self {
        let (nodes, mut table) = ((0..u32::MAX).map(Node::new), Self::default());
        for ((node, &degree), label) in nodes.zip(degrees).zip(labels.iter()) {
            if has_weight(node) {
                let number = |side| NonZeroU8::new(1 + u8::from(side == Side::Second));
                table.push(node, &label, degree, labels.side(node).and_then(number));
            }
        }
        table
    }

    pub(crate) fn parse(bytes: &[u8]) -> csv::Result<Self> {
        let (mut reader, mut record) = (csv::Reader::from_reader(bytes), csv::StringRecord::new());
        let mut table = Self::default();
        while reader.read_record(&mut record)? {
            let (node, label, degree, side) = record.deserialize(None)?;
            table.push(Node::new(node), cell::decode(label), degree, side);
        }
        Ok(table)
    }

    fn push(&mut self, node: Node, label: &str, degree: u32, side: Option<NonZeroU8>) {
        let start = self.labels.len();
        self.labels.push_str(label);
        self.rows.push(NodeEntry { node, degree, side, label: start..self.labels.len() });
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut table = b"node,label,degree,side\n".to_vec();
        for row in &self.rows {
            let (label, side) =
                (cell::encode(self.label(row)), row.side.map(|side| side.to_string()));
            // Writing to a vector cannot fail.
            let _ = writeln!(
                table,
                "{},{label},{},{}",
                row.node.index(),
                row.degree,
                side.unwrap_or_default()
            );
        }
        table
    }

    /// Whether the summary is of just these nodes.
    pub(crate) fn matches(&self, summary: &WeightSummary) -> bool {
        let mut nodes: Vec<_> = summary.nodes.iter().map(|weight| weight.node).collect();
        nodes.sort();
        nodes.into_iter().eq(self.rows.iter().map(|row| row.node))
    }

    /// The rows with their weights under a posterior that [matches](Self::matches).
    pub(crate) fn with(
        &self,
        posterior: &Posterior,
    ) -> impl ExactSizeIterator<Item = NodeRow<'_>> + use<'_> {
        let weights = posterior.weights().unwrap_or_default();
        let traces: HashMap<_, _> = posterior.traced().iter().copied().zip(1..).collect();
        self.rows.iter().enumerate().map(move |(k, row)| NodeRow {
            node: row.node,
            label: self.label(row),
            degree: row.degree,
            side: row.side.map(u8::from),
            weight: weights.get(k).copied(),
            trace: traces.get(&row.node).copied(),
        })
    }

    pub(crate) fn label(&self, row: &NodeEntry) -> &str {
        &self.labels[row.label.clone()]
    }

    pub(crate) fn find(&self, node: Node) -> Option<&NodeEntry> {
        self.rows.binary_search_by_key(&node, |row| row.node).ok().map(|k| &self.rows[k])
    }

    /// How many nodes of one side, or of the whole graph, have an edge.
    pub(crate) fn count(&self, side: Option<u8>) -> usize {
        self.rows.iter().filter(|row| row.degree > 0 && row.is_on(side)).count()
    }

    /// The distribution of one side, or of the whole graph.
    pub(crate) fn degrees(&self, side: Option<u8>) -> Degrees {
        let counts =
            self.rows.iter().filter(|row| row.is_on(side)).map(|row| (row.degree as usize, 1));
        if side.is_some() { Degrees::of_partition(counts) } else { Degrees::from_counts(counts) }
    }
}

impl NodeEntry {
    /// Every node is on no side in particular.
    pub(crate) fn is_on(&self, side: Option<u8>) -> bool {
        side.is_none() || self.side.map(u8::from) == side
    }
}
