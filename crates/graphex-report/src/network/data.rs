use crate::{
    checksum::{self, Summing},
    dataset::{IN_MEMORY, Source},
    error::{Error, Result},
    seed::Stream,
};
use graphex::{Graph, Subgraph};
use graphex_io::{Labels, Network, Reader};
use std::{fs::File, io::Read, path::Path};

/// A graph to fit, with its nodes' labels and an account of where it came from.
#[derive(Debug, Clone)]
pub struct Data {
    graph: Graph,
    labels: Labels,
    source: Source,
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
        if labels.len() != graph.node_count() {
            let counts = format!("{} labels for {} nodes", labels.len(), graph.node_count());
            return Err(in_network(name)(graphex_io::Error::Mismatch(counts)));
        }
        let source = Source {
            name: name.into(),
            sha256: checksum::of_graph(&graph),
            description: format!(
                "{IN_MEMORY}: {} nodes, {} edges",
                graph.node_count(),
                graph.edge_count()
            ),
            warnings: Vec::new(),
        };
        Ok(Self { graph, labels, source })
    }

    /// Reads a file. Results name it without its folder, which has no place in what is published.
    ///
    /// # Errors
    /// The file cannot be opened, or the reader refuses it.
    pub fn read_path(path: impl AsRef<Path>, reader: &Reader) -> Result<Self> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        Self::read(&name, &mut File::open(path).map_err(Error::file("read", path))?, reader)
    }

    /// Reads a stream to its end, and keeps the checksum of its bytes.
    ///
    /// # Errors
    /// The stream fails, or the reader refuses it.
    pub fn read(name: &str, stream: &mut dyn Read, reader: &Reader) -> Result<Self> {
        let mut stream = Summing::new(stream);
        let Network { graph, labels, report, .. } =
            reader.read(&mut stream).map_err(in_network(name))?;
        let source = Source {
            name: name.into(),
            sha256: stream.finish().map_err(Error::file("read", Path::new(name)))?,
            description: report.to_string(),
            warnings: report.warnings.iter().map(ToString::to_string).collect(),
        };
        Ok(Self { graph, labels, source })
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Its nodes' labels.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Where it came from, with the reader's warnings.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The training and test sides that `graphex split` and [`compare`](crate::compare) make with
    /// this seed. Each node goes to the first with probability `p`.
    ///
    /// # Errors
    /// `p` is not a probability.
    pub fn split(&self, p: f64, seed: u64) -> Result<[Self; 2]> {
        let split = self.graph.split(p, &mut Stream::Split.generator(seed))?;
        let side = |name, Subgraph { graph, original, .. }| {
            let labels = self.labels.select(&original).map_err(in_network("the split"))?;
            Ok::<_, Error>(Self { graph, labels, source: self.source.side(name, p) })
        };
        Ok([side("training", split.train)?, side("test", split.test)?])
    }
}

fn in_network(name: &str) -> impl Fn(graphex_io::Error) -> Error {
    move |cause| Error::Network { name: name.into(), cause }
}
