//! What a fit keeps of its data.

use crate::{
    kind::{Kind, Words},
    number::{counted, grouped},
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
    /// The SHA-256 of the file, or of the data if there was no file.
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
    // It comes first, since its keys include a graph's and the first variant that fits is read.
    /// A two-mode network.
    TwoMode(TwoModeShape),
    /// A graph.
    Network(NetworkShape),
    /// Species counts.
    Species(SpeciesShape),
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

/// A two-mode network's sizes and checksums.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TwoModeShape {
    /// Those of its graph.
    #[serde(flatten)]
    pub network: NetworkShape,
    /// The nodes of side 1 that have an edge.
    pub nodes_1: usize,
    /// Those of side 2.
    pub nodes_2: usize,
}

/// The sizes and checksum of species counts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SpeciesShape {
    /// The SHA-256 of their frequency spectrum.
    pub spectrum_sha256: String,
    /// Whether the file was a spectrum, rather than a count for each species.
    pub read_as_spectrum: bool,
    /// The number of items.
    pub items: u64,
    /// The number of species.
    pub species: u64,
}

impl Shape {
    /// The kind of the data.
    pub fn kind(&self) -> Kind {
        match self {
            Self::TwoMode(_) => Kind::TwoMode,
            Self::Network(_) => Kind::Network,
            Self::Species(_) => Kind::Species,
        }
    }

    /// The graph's sizes; `None` for species counts.
    pub fn network(&self) -> Option<&NetworkShape> {
        match self {
            Self::Network(network) | Self::TwoMode(TwoModeShape { network, .. }) => Some(network),
            Self::Species(_) => None,
        }
    }

    /// The checksum of the data as read, which merged chains must share.
    pub(crate) fn checksum(&self) -> &str {
        match self {
            Self::Network(network) | Self::TwoMode(TwoModeShape { network, .. }) => {
                &network.graph_sha256
            }
            Self::Species(sample) => &sample.spectrum_sha256,
        }
    }

    /// The checksum of the table of nodes; `None` for data that have none.
    pub(crate) fn nodes_checksum(&self) -> Option<&str> {
        self.network().map(|network| &*network.nodes_sha256)
    }

    /// Such as "12 nodes" and "30 edges".
    pub(crate) fn sizes(&self) -> [String; 2] {
        match self {
            Self::Network(network) => {
                [counted(network.nodes, "node"), counted(network.edges, "edge")]
            }
            Self::TwoMode(TwoModeShape { network, nodes_1, nodes_2 }) => [
                format!("{} + {}", grouped(*nodes_1 as u64), counted(*nodes_2, "node")),
                counted(network.edges, "edge"),
            ],
            Self::Species(sample) => [
                format!("{} species", grouped(sample.species)),
                counted(sample.items as usize, "item"),
            ],
        }
    }

    pub(crate) fn words(&self) -> &'static Words {
        self.kind().words()
    }
}
