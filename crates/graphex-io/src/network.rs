use graphex::{Graph, Multigraph, Node};

use crate::{
    Error, Labels, Preview, Report, Side, WarningKind, edges::as_integer, flags::TWO_MODE,
    labels::parsed::Parsed, memory, multigraph, options::Options,
};

/// A graph as read from a file, with its nodes' labels and an account of the reading.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Network {
    /// The graph, with directions and repeats merged and loops kept apart.
    pub graph: Graph,
    /// A label for each node of the graph.
    pub labels: Labels,
    /// What was read and what was done to it.
    pub report: Report,
    /// How often each of the graph's edges occurs, in their order, and then each of its loops.
    /// Empty unless the reader was asked for a [multigraph](crate::Reader::multigraph).
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub counts: Vec<u64>,
    /// The largest nodes and the first edges. Show these.
    #[cfg_attr(feature = "serde", serde(default))]
    pub preview: Preview,
}

impl Network {
    /// Each edge and loop as often as [`counts`](Self::counts) says, or once if there are none.
    /// Directions and the order of the rows are not kept.
    ///
    /// # Errors
    /// There would be 2³¹ edges or more, or there is no memory for them.
    pub fn to_multigraph(&self) -> Result<Multigraph, Error> {
        let loops = self.graph.loops().iter().map(|&node| [node; 2]);
        let counts = self.counts.iter().copied().chain(std::iter::repeat(1));
        let pairs = self.graph.edges().iter().copied().chain(loops).zip(counts);
        let total = pairs.clone().fold(0_u64, |sum, (_, count)| sum.saturating_add(count));
        if total > i32::MAX as u64 {
            let message = format!("a multigraph has fewer than 2³¹ edges, and this has {total}");
            return Err(Error::Mismatch(message));
        }
        memory::ensure(8 * total as usize, || format!("{total} edges"))?;
        let mut edges = Vec::with_capacity(total as usize);
        edges.extend(pairs.flat_map(|(pair, count)| std::iter::repeat_n(pair, count as usize)));
        Ok(Multigraph::from_edges(self.graph.node_count(), edges)?)
    }

    pub(crate) fn assemble(
        parsed: Parsed,
        options: &Options,
        mut report: Report,
    ) -> Result<Self, Error> {
        let Parsed { mut edges, labels } = parsed;
        let preview = Preview::of_edges(&edges, &labels);
        let mut totals = Vec::new();
        if options.keeps_counts() {
            multigraph::check_format(options, &mut report)?;
            totals = multigraph::totals(&mut edges, &mut report)?;
        }
        report.rows = edges.rows();
        let mut edges = edges.into_list();
        let ordered_pairs = count_ordered_pairs(&mut edges);
        memory::ensure(8 * edges.len() + 16 * labels.len(), || {
            format!("{} nodes and {} edges", labels.len(), edges.len())
        })?;
        let graph = Graph::from_edges(labels.len(), edges)?;
        report.nodes = graph.node_count();
        report.edges = graph.edge_count();
        report.loops = graph.loops().len();
        report.repeats_merged = report.rows - ordered_pairs;
        report.directions_merged = ordered_pairs - report.edges - report.loops;
        if labels.is_bipartite() {
            let first = labels.sides.iter().filter(|&&side| side == Side::First).count();
            let message = format!(
                "the network is bipartite ({first} + {} nodes); its sides are kept apart, but a \
                 one-mode model expects edges within them too; {TWO_MODE} models each side",
                labels.len() - first
            );
            report.warn(WarningKind::Bipartite, None, message);
        }
        if report.rows == 0 {
            report.warn(WarningKind::NoEdges, None, "the file lists no edges");
        }
        let counts =
            if totals.is_empty() { Vec::new() } else { multigraph::counts(&graph, &totals)? };
        report.interactions =
            options.keeps_counts().then(|| counts.iter().take(report.edges).sum());
        let edges =
            graph.edges().iter().copied().zip(counts.iter().copied().chain(std::iter::repeat(1)));
        let preview = preview.with_degrees(edges, &labels);
        Ok(Self { graph, labels, report, counts, preview })
    }
}

/// Drops repeats of the same ordered pair and counts what is left. The edges come back sorted with
/// the smaller end first, which also makes building the graph a sequential pass.
fn count_ordered_pairs(edges: &mut Vec<[Node; 2]>) -> usize {
    // The direction rides in the lowest bit, so that a comparison is one of 64-bit integers.
    for edge in edges.iter_mut() {
        let [a, b] = edge.map(u32::from);
        *edge = [a.max(b) << 1 | u32::from(a > b), a.min(b)].map(Node::new);
    }
    edges.sort_unstable_by_key(as_integer);
    edges.dedup();
    for edge in edges.iter_mut() {
        *edge = [edge[1], Node::new(u32::from(edge[0]) >> 1)];
    }
    edges.len()
}
