use graphex::{Graph, Node};
use sprs::{CsMat, CsMatViewI, SpIndex, TriMat};

use crate::{Error, write::content::rows};

/// The symmetric adjacency matrix in CSR form, with 1 for each edge and for each loop. Needs the
/// feature `sprs`.
///
/// ```
/// let graph = graphex::Graph::from_pairs([(0, 1), (1, 1)])?;
/// let matrix = graphex_io::to_sprs(&graph);
/// assert_eq!((matrix.nnz(), matrix.get(1, 0), matrix.get(1, 1)), (3, Some(&1.0), Some(&1.0)));
/// assert_eq!(graphex_io::from_sprs(matrix.view())?, graph);
/// # Ok::<(), graphex_io::Error>(())
/// ```
pub fn to_sprs(graph: &Graph) -> CsMat<f64> {
    let shape = (graph.node_count(), graph.node_count());
    let mut matrix = TriMat::with_capacity(shape, 2 * graph.edge_count() + graph.loops().len());
    for [a, b] in rows(graph) {
        matrix.add_triplet(a.index(), b.index(), 1.0);
        if a != b {
            matrix.add_triplet(b.index(), a.index(), 1.0);
        }
    }
    matrix.to_csr()
}

/// The graph with an edge wherever either triangle of a square matrix is not zero, zero being the
/// value type's default. Needs the feature `sprs`.
///
/// # Errors
/// [`Error::Mismatch`] if the matrix is not square; [`Error::Graph`] if it has more than 2³² − 1
/// rows or entries.
pub fn from_sprs<N: Default + PartialEq, I: SpIndex, P: SpIndex>(
    matrix: CsMatViewI<'_, N, I, P>,
) -> Result<Graph, Error> {
    let (rows, columns) = matrix.shape();
    if rows != columns {
        return Err(Error::Mismatch(format!(
            "an adjacency matrix is square, not {rows} by {columns}"
        )));
    }
    let entries = matrix.iter().filter(|(value, _)| **value != N::default());
    let edges = entries.map(|(_, (i, j))| [i, j].map(|index| Node::new(index.index() as u32)));
    Ok(Graph::from_edges(rows, edges.collect())?)
}
