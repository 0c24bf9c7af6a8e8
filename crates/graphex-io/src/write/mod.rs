//! Writers whose output the reader takes back unchanged.
//!
//! [`Writer`] checks that the labels fit the graph. It then hands both, as `content`, to the file
//! that is named for the format.

pub(crate) mod content;
mod edge_list;
mod graphml;
mod matrix_market;

use std::io::{self, BufWriter, Write};

use graphex::Graph;

use crate::{Error, Labels};
use content::Content;

/// Writes a graph, loops included. The output is buffered here and flushed at the end.
///
/// Reading it back gives the same edges between the same labels, whatever their text. Matrix Market
/// and GraphML also keep isolated nodes and the order of the nodes; an edge list cannot.
///
/// ```
/// let graph = graphex::Graph::from_pairs([(0, 1), (1, 1)])?;
/// let mut file = Vec::new();
/// graphex_io::Writer::new(&graph).comment("seed = 7").write_edge_list(&mut file)?;
/// assert!(file.ends_with(b"# seed = 7\n0\t1\n1\t1\n"));
/// # Ok::<(), graphex_io::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Writer<'a> {
    content: Content<'a>,
}

impl<'a> Writer<'a> {
    /// A writer that names nodes by their index: from 0, or in Matrix Market from 1.
    pub fn new(graph: &'a Graph) -> Self {
        Self { content: Content { graph, labels: None, comments: Vec::new() } }
    }

    /// Names the nodes by these labels, and records their sides if they have any.
    pub fn labels(self, labels: &'a Labels) -> Self {
        Self { content: Content { labels: Some(labels), ..self.content } }
    }

    /// Adds a comment, of one line or several, at the top of the file.
    pub fn comment(mut self, text: impl AsRef<str>) -> Self {
        let lines = text.as_ref().lines();
        self.content
            .comments
            .extend(lines.map(|line| line.replace(|c: char| c.is_control() && c != '\t', " ")));
        self
    }

    /// Writes a tab-separated edge list under `#` comments, the first of which gives the number of
    /// rows. Labels are quoted as in CSV where they need it. One that a spreadsheet would run as a
    /// formula gets a `'` in front, which the reader takes off.
    ///
    /// # Errors
    /// [`Error::Io`] if `output` fails. [`Error::Mismatch`], before anything is written,
    /// if there is not one label per node, or an edge stays within one side.
    pub fn write_edge_list(&self, output: impl Write) -> Result<(), Error> {
        self.write(output, edge_list::write)
    }

    /// Writes a symmetric pattern matrix. Labels go into comments, which other programs pass over.
    ///
    /// # Errors
    /// As [`Writer::write_edge_list`].
    pub fn write_matrix_market(&self, output: impl Write) -> Result<(), Error> {
        self.write(output, matrix_market::write)
    }

    /// Writes GraphML with the labels as node ids. If the nodes have sides, or a label holds a
    /// character that XML forbids, the labels go percent-encoded into a node attribute instead.
    ///
    /// # Errors
    /// As [`Writer::write_edge_list`].
    pub fn write_graphml(&self, output: impl Write) -> Result<(), Error> {
        self.write(output, graphml::write)
    }

    fn write<W: Write>(
        &self,
        output: W,
        format: impl FnOnce(&Content<'a>, &mut BufWriter<W>) -> io::Result<()>,
    ) -> Result<(), Error> {
        let content = &self.content;
        if let Some(labels) = content.labels {
            check_fit(content.graph, labels)?;
            if labels.is_bipartite()
                && content.rows().any(|[a, b]| labels.side(a) == labels.side(b))
            {
                return Err(Error::Mismatch(
                    "the labels have sides, but an edge stays within one".into(),
                ));
            }
        }
        let mut output = BufWriter::with_capacity(64 << 10, output);
        format(content, &mut output).and_then(|()| output.flush()).map_err(Error::Io)
    }
}

fn check_fit(graph: &Graph, labels: &Labels) -> Result<(), Error> {
    if labels.len() == graph.node_count() {
        return Ok(());
    }
    Err(Error::Mismatch(format!("{} labels for {} nodes", labels.len(), graph.node_count())))
}
