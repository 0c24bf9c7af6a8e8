//! What a summary says of the data: where they came from, their kind and their size.

use crate::warning::{Warning, WarningKind};
use graphex_io::Preview;
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;

/// A kind of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A graph.
    Network,
    /// A network whose edges join two sets of nodes, each with a CRM of its own.
    TwoMode,
    /// How often each species was seen.
    Species,
    /// A one-mode network with the number of times that each pair has met.
    Multigraph,
    /// Presence and absence: in how many of some units, such as plots, each species was found.
    Incidence,
}

/// Whether a command could read the data again, which decides what advice can say.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Origin {
    /// A file of the source's name holds just these data.
    #[default]
    File,
    /// They were read, but are in no file that has a name: standard input, or a side of a split.
    Unnamed,
    /// A program gave them.
    Memory,
}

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
    /// The largest nodes or species, and the first rows as they were understood.
    #[serde(default, skip_serializing_if = "Preview::is_empty")]
    pub preview: Preview,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

impl Source {
    /// The source of one side of a split.
    pub(crate) fn side(&self, side: &str, p: f64) -> Self {
        let origin = if self.origin == Origin::File { Origin::Unnamed } else { self.origin };
        Self { name: format!("{} ({side} side, p = {p})", self.name), origin, ..self.clone() }
    }

    /// As in `Total (4,120), Apis (31), Bombus (12)`; `None` if the data have no labels.
    pub(crate) fn largest(&self) -> Option<String> {
        (!self.preview.largest.is_empty()).then(|| self.preview.to_string())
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
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Shape {
    /// A two-mode network.
    TwoMode(TwoModeShape),
    /// A graph.
    Network(NetworkShape),
    /// Species counts.
    Species(SpeciesShape),
    /// A multigraph.
    Multigraph(MultigraphShape),
    /// Presence and absence.
    Incidence(IncidenceShape),
}

/// Each kind is known by a key that only it has. A graph's keys are among those of other kinds.
impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let keys = Value::deserialize(deserializer)?;
        let has = |key: &str| keys.get(key).is_some();
        let shape = if has("units") {
            IncidenceShape::deserialize(&keys).map(Self::Incidence)
        } else if has("spectrum_sha256") {
            SpeciesShape::deserialize(&keys).map(Self::Species)
        } else if has("nodes_1") {
            TwoModeShape::deserialize(&keys).map(Self::TwoMode)
        } else if has("pairs_sha256") {
            MultigraphShape::deserialize(&keys).map(Self::Multigraph)
        } else {
            NetworkShape::deserialize(&keys).map(Self::Network)
        };
        shape.map_err(de::Error::custom)
    }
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

/// A multigraph's sizes and checksums.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MultigraphShape {
    /// Those of its graph with the repeats merged, whose edges are the distinct pairs.
    #[serde(flatten)]
    pub network: NetworkShape,
    /// The SHA-256 of `fit-pairs.csv`.
    pub pairs_sha256: String,
    /// The interactions of two different nodes.
    pub interactions: usize,
    /// Those of a node with itself.
    pub loop_interactions: usize,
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

/// How a file lays out presence and absence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum IncidenceLayout {
    /// A matrix or a long table, which says which units have which species.
    Table,
    /// For each species, the number of units that have it.
    Counts,
    /// Numbers of units, each with the number of species that are in exactly so many.
    Spectrum,
}

/// The sizes and checksum of presence and absence.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IncidenceShape {
    /// The SHA-256 of their frequency spectrum.
    pub spectrum_sha256: String,
    /// How they were given.
    pub layout: IncidenceLayout,
    /// The number of units, empty ones included.
    pub units: u64,
    /// The number of species.
    pub species: u64,
    /// The number of pairs of a unit and a species that it has.
    pub presences: u64,
    /// The sum over the units of the square of each one's number of species. Only a table gives it.
    pub sum_of_squared_totals: Option<u64>,
}

impl Shape {
    /// The kind of the data.
    pub fn kind(&self) -> Kind {
        match self {
            Self::TwoMode(_) => Kind::TwoMode,
            Self::Network(_) => Kind::Network,
            Self::Species(_) => Kind::Species,
            Self::Multigraph(_) => Kind::Multigraph,
            Self::Incidence(_) => Kind::Incidence,
        }
    }

    /// The graph's sizes; `None` for species counts, and for presence and absence.
    pub fn network(&self) -> Option<&NetworkShape> {
        match self {
            Self::Network(network)
            | Self::TwoMode(TwoModeShape { network, .. })
            | Self::Multigraph(MultigraphShape { network, .. }) => Some(network),
            Self::Species(_) | Self::Incidence(_) => None,
        }
    }
}
