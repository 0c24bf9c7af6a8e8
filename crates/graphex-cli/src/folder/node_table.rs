//! `fit-nodes.csv`: the label, degree and side of each node that has a weight.

use super::{Folder, Manifest, NODE_TABLE, cell};
use crate::{
    checksum,
    error::{Error, Result},
};
use graphex::Node;
use graphex_io::{Labels, Side};
use graphex_mcmc::Degrees;
use std::{fs, io::Write, num::NonZeroU8};

pub(crate) fn encode(nodes: &[(Node, u32)], labels: &Labels) -> Vec<u8> {
    let mut table = b"node,label,degree,side\n".to_vec();
    for &(node, degree) in nodes {
        let label = labels.get(node);
        let side = labels.side(node).map_or("", |side| if side == Side::First { "1" } else { "2" });
        let label = cell::encode(label.as_deref().unwrap_or_default());
        // Writing to a vector cannot fail.
        let _ = writeln!(table, "{},{label},{degree},{side}", node.index());
    }
    table
}

#[derive(Debug)]
pub(crate) struct Row {
    pub node: Node,
    pub degree: u32,
    pub side: Option<NonZeroU8>,
    label: std::ops::Range<usize>,
}

/// The rows in order of node, with their labels in one string.
#[derive(Debug, Default)]
pub(crate) struct NodeTable {
    pub rows: Vec<Row>,
    labels: String,
}

impl NodeTable {
    pub(super) fn read(folder: &Folder, manifest: &Manifest) -> Result<Self> {
        let path = folder.file(NODE_TABLE);
        let bytes = fs::read(&path).map_err(Error::file("read", &path))?;
        if checksum::of_bytes(&bytes) != manifest.input.nodes_sha256 {
            return Err(Error::stored(&path, "it was changed after the fit, or is of another one"));
        }
        Self::parse(&bytes).map_err(|error| Error::stored(&path, error))
    }

    fn parse(bytes: &[u8]) -> csv::Result<Self> {
        let (mut reader, mut record) = (csv::Reader::from_reader(bytes), csv::StringRecord::new());
        let mut table = Self::default();
        while reader.read_record(&mut record)? {
            let (node, label, degree, side) = record.deserialize(None)?;
            let start = table.labels.len();
            table.labels.push_str(cell::decode(label));
            table.rows.push(Row {
                node: Node::new(node),
                degree,
                side,
                label: start..table.labels.len(),
            });
        }
        Ok(table)
    }

    pub(crate) fn label(&self, row: &Row) -> &str {
        &self.labels[row.label.clone()]
    }

    pub(crate) fn find(&self, node: Node) -> Option<&Row> {
        self.rows.binary_search_by_key(&node, |row| row.node).ok().map(|k| &self.rows[k])
    }

    pub(crate) fn degrees(&self) -> Degrees {
        Degrees::from_counts(self.rows.iter().map(|row| (row.degree as usize, 1)))
    }
}
