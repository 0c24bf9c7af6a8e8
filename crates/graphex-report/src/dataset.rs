//! What a fit keeps of its data. Each kind of data is a [`Shape`], and the folder, the tables, the
//! verdict and the page know it only through that.

use crate::{
    number::counted,
    warning::{Warning, WarningKind},
};
use serde::{Deserialize, Serialize};

/// How the description of data that had no file starts.
pub(crate) const IN_MEMORY: &str = "data in memory";

/// Where data came from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The file's name without its folder, or the name given to data in memory.
    pub name: String,
    /// The SHA-256 of the file, or of the graph if there was no file.
    pub sha256: String,
    /// How it was read.
    pub description: String,
    /// The reader's warnings.
    pub warnings: Vec<String>,
}

impl Source {
    /// The source of one side of a split.
    pub(crate) fn side(&self, side: &str, p: f64) -> Self {
        Self { name: format!("{} ({side} side, p = {p})", self.name), ..self.clone() }
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        self.description.starts_with(IN_MEMORY)
    }

    /// Its name, if a file of that name held just these data.
    pub(crate) fn file_name(&self) -> Option<&str> {
        let is_file = !self.is_in_memory()
            && self.name != "standard input"
            && !self.name.contains(" side, p = ");
        is_file.then_some(&self.name)
    }

    pub(crate) fn typed_warnings(&self) -> Vec<Warning> {
        self.warnings.iter().map(|text| WarningKind::Input.saying(text)).collect()
    }
}

/// The data that were fitted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dataset {
    /// Where they came from.
    #[serde(flatten)]
    pub source: Source,
    /// Their kind and size.
    #[serde(flatten)]
    pub shape: Shape,
}

/// The kind of the data, with their sizes and checksums.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Shape {
    /// A graph.
    Network(NetworkShape),
}

/// A graph's sizes and checksums.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NetworkShape {
    /// The SHA-256 of its edges and loops.
    pub graph_sha256: String,
    /// The SHA-256 of `fit-nodes.csv`.
    pub nodes_sha256: String,
    /// The nodes with an edge that is not a loop.
    pub nodes: usize,
    /// The edges, without loops.
    pub edges: usize,
    /// The nodes with a loop.
    pub self_loops: usize,
}

/// One statistic of a predictive check.
pub(crate) struct Statistic {
    pub name: &'static str,
    pub title: &'static str,
    pub is_count: bool,
}

/// How a kind of data is spoken of.
pub(crate) struct Words {
    pub noun: &'static str,
    /// One simulated data set.
    pub replicate: &'static str,
    /// What the check looks at: in short, as a kind of statistic, and in full.
    pub checked: [&'static str; 3],
    pub statistics: &'static [Statistic],
}

const NETWORK: Words = Words {
    noun: "network",
    replicate: "predictive graph",
    checked: ["degrees", "degree statistics", "size and degrees"],
    statistics: &[
        Statistic { name: "nodes", title: "nodes", is_count: true },
        Statistic { name: "edges", title: "edges", is_count: true },
        Statistic { name: "degree_one", title: "share of degree one", is_count: false },
        Statistic { name: "max_degree", title: "largest degree", is_count: true },
        Statistic { name: "ks", title: "reweighted KS distance", is_count: false },
    ],
};

impl Words {
    fn statistic(&self, name: &str) -> Option<&Statistic> {
        self.statistics.iter().find(|statistic| statistic.name == name)
    }

    pub(crate) fn title<'a>(&self, name: &'a str) -> &'a str {
        self.statistic(name).map_or(name, |statistic| statistic.title)
    }

    pub(crate) fn is_count(&self, name: &str) -> bool {
        self.statistic(name).is_some_and(|statistic| statistic.is_count)
    }
}

impl Shape {
    /// The checksum of the data as read, which merged chains must share.
    pub(crate) fn checksum(&self) -> &str {
        match self {
            Self::Network(network) => &network.graph_sha256,
        }
    }

    /// The checksum of the table of nodes; `None` for data that have none.
    pub(crate) fn nodes_checksum(&self) -> Option<&str> {
        match self {
            Self::Network(network) => Some(&network.nodes_sha256),
        }
    }

    /// Such as "12 nodes" and "30 edges".
    pub(crate) fn sizes(&self) -> Vec<String> {
        match self {
            Self::Network(network) => {
                vec![counted(network.nodes, "node"), counted(network.edges, "edge")]
            }
        }
    }

    pub(crate) fn words(&self) -> &'static Words {
        match self {
            Self::Network(_) => &NETWORK,
        }
    }
}
