//! The data to fit, of any kind.

use crate::{
    checksum,
    dataset::{IN_MEMORY, Source},
    error::{Error, Result},
    kind::Kind,
    seed::Stream,
};
use graphex::{Graph, Side, Subgraph, TwoMode};
use graphex_io::Labels;
use graphex_mcmc::{Degrees, Spectrum};

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Network(Graph),
    TwoMode(TwoMode),
    Species { spectrum: Spectrum, read_as_spectrum: bool },
}

/// A network or species counts to fit, with an account of where they came from.
#[derive(Debug, Clone)]
pub struct Data {
    pub(crate) content: Content,
    pub(crate) labels: Labels,
    pub(crate) source: Source,
}

impl Content {
    /// The graph as a two-mode network, whose sides are those of the labels.
    pub(crate) fn two_mode(name: &str, graph: Graph, labels: &Labels) -> Result<Self> {
        if !labels.is_bipartite() && graph.node_count() > 0 {
            let reason =
                "it does not say which side each node is on, so it cannot be a two-mode network";
            return Err(in_network(name)(graphex_io::Error::Mismatch(reason.into())));
        }
        let side = |node| labels.side(node).unwrap_or(Side::First);
        Ok(Self::TwoMode(TwoMode::new(graph, side)?))
    }
}

impl Data {
    /// A graph in memory, whose nodes are labelled by their indices. Results call it `name`.
    ///
    /// # Errors
    /// As [`labelled`](Self::labelled).
    pub fn new(name: &str, graph: Graph) -> Result<Self> {
        let labels = Labels::new((0..graph.node_count()).map(|index| index.to_string()));
        Self::labelled(name, graph, labels.map_err(in_network(name))?)
    }

    /// A graph in memory, with a label for each node.
    ///
    /// # Errors
    /// The labels are not as many as the nodes.
    pub fn labelled(name: &str, graph: Graph, labels: Labels) -> Result<Self> {
        let source = graph_source(name, &graph, labels.len())?;
        Ok(Self { content: Content::Network(graph), labels, source })
    }

    /// A two-mode network in memory, with a label for each node of its graph. The sides may share labels.
    ///
    /// # Errors
    /// The labels are not as many as the nodes, or one repeats within a side.
    pub fn two_mode(
        name: &str,
        network: TwoMode,
        labels: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Self> {
        let labels: Vec<_> = labels.into_iter().map(|label| label.to_string()).collect();
        let source = graph_source(name, network.graph(), labels.len())?;
        let labels =
            Labels::with_sides(labels, network.sides().to_vec()).map_err(in_network(name))?;
        Ok(Self { content: Content::TwoMode(network), labels, source })
    }

    /// Species counts in memory.
    pub fn species(name: &str, spectrum: Spectrum) -> Self {
        let size = format!("{} items of {} species", spectrum.items(), spectrum.species());
        let source = in_memory(name, checksum::of_spectrum(&spectrum), &size);
        Self {
            content: Content::Species { spectrum, read_as_spectrum: false },
            labels: Labels::default(),
            source,
        }
    }

    /// Adds warnings about how the data were prepared, which results keep as they do a reader's.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.source.warnings.extend(warnings);
        self
    }

    /// Their kind.
    pub fn kind(&self) -> Kind {
        match self.content {
            Content::Network(_) => Kind::Network,
            Content::TwoMode(_) => Kind::TwoMode,
            Content::Species { .. } => Kind::Species,
        }
    }

    /// The graph; `None` for species counts.
    pub fn graph(&self) -> Option<&Graph> {
        match &self.content {
            Content::Network(graph) => Some(graph),
            Content::TwoMode(network) => Some(network.graph()),
            Content::Species { .. } => None,
        }
    }

    /// Its nodes' labels, with their sides if they have any. Species counts have none.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Where they came from, with the reader's warnings.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The training and test sides that `graphex split` and [`compare`](crate::compare) make with
    /// this seed. Each node goes to the first with probability `p`.
    ///
    /// # Errors
    /// `p` is not a probability, or the data are no network.
    pub fn split(&self, p: f64, seed: u64) -> Result<[Self; 2]> {
        let graph = self.graph().ok_or_else(|| Error::usage("only a network can be split"))?;
        let split = graph.split(p, &mut Stream::Split.generator(seed))?;
        let side = |name, Subgraph { graph, original, .. }| {
            let labels = self.labels.select(&original).map_err(in_network("the split"))?;
            let content = match self.kind() {
                Kind::TwoMode => Content::two_mode("the split", graph, &labels)?,
                _ => Content::Network(graph),
            };
            Ok::<_, Error>(Self { content, labels, source: self.source.side(name, p) })
        };
        Ok([side("training", split.train)?, side("test", split.test)?])
    }

    /// The distribution of degrees or frequencies on each of the kind's [sides](Kind::sides).
    pub(crate) fn degrees(&self) -> Vec<Degrees> {
        match &self.content {
            Content::Network(graph) => vec![graph.into()],
            Content::TwoMode(network) => {
                Side::BOTH.map(|side| Degrees::of_side(network, side)).into()
            }
            Content::Species { spectrum, .. } => vec![spectrum.into()],
        }
    }
}

fn graph_source(name: &str, graph: &Graph, labels: usize) -> Result<Source> {
    let nodes = graph.node_count();
    if labels != nodes {
        return Err(in_network(name)(graphex_io::Error::Mismatch(format!(
            "{labels} labels for {nodes} nodes"
        ))));
    }
    Ok(in_memory(
        name,
        checksum::of_graph(graph),
        &format!("{nodes} nodes, {} edges", graph.edge_count()),
    ))
}

fn in_memory(name: &str, sha256: String, size: &str) -> Source {
    Source {
        name: name.into(),
        sha256,
        description: format!("{IN_MEMORY}: {size}"),
        warnings: Vec::new(),
    }
}

pub(crate) fn in_network(name: &str) -> impl Fn(graphex_io::Error) -> Error {
    move |cause| Error::Network { name: name.into(), cause }
}
