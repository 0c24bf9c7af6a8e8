//! Classical random graphs, to compare against. Both refuse more than
//! [`Simulator::DEFAULT_MAX_EDGES`] edges or twice as many nodes.

use crate::{Error, Graph, Node, Simulator};
use crm_core::{Error as Invalid, validate::at_most};
use rand::{Rng, RngExt, distr::Open01};

fn check_size(nodes: usize, edges: f64) -> Result<(), Error> {
    let limit = Simulator::DEFAULT_MAX_EDGES;
    at_most("the number of nodes", nodes as f64, 2.0 * limit as f64)?;
    if edges > limit as f64 { Err(Error::TooManyEdges { edges, limit }) } else { Ok(()) }
}

/// The Erdős–Rényi graph G(n, p), in time linear in its size.
///
/// # Errors
/// `p` is not in [0, 1], or the mean size is past the limit.
pub fn erdos_renyi<R: Rng + ?Sized>(nodes: usize, p: f64, rng: &mut R) -> Result<Graph, Error> {
    Invalid::require("p", p, (0.0..=1.0).contains(&p), "between 0 and 1")?;
    check_size(nodes, 0.5 * p * nodes as f64 * (nodes as f64 - 1.0))?;
    let mut edges = Vec::new();
    for a in (1..nodes as u32).filter(|_| p > 0.0) {
        // The gaps between a node's earlier neighbours are geometric.
        let mut b = -1.0;
        loop {
            b += 1.0 + (rng.sample::<f64, _>(Open01).ln() / (-p).ln_1p()).floor();
            if b >= f64::from(a) {
                break;
            }
            edges.push([Node::new(b as u32), Node::new(a)]);
        }
    }
    Graph::from_edges(nodes, edges)
}

/// The Barabási–Albert graph: from a star on `links` + 1 nodes, each new node joins `links`
/// distinct others, picked in proportion to their degrees. It has `links` · (`nodes` − `links`) edges.
///
/// # Errors
/// Unless 1 ≤ `links` < `nodes`, or the size is past the limit.
pub fn barabasi_albert<R: Rng + ?Sized>(
    nodes: usize,
    links: usize,
    rng: &mut R,
) -> Result<Graph, Error> {
    Invalid::require(
        "links",
        links as f64,
        (1..nodes).contains(&links),
        "at least 1 and below the number of nodes",
    )?;
    check_size(nodes, links as f64 * (nodes - links) as f64)?;
    let mut edges: Vec<_> =
        (1..=links as u32).map(|leaf| [Node::new(0), Node::new(leaf)]).collect();
    let mut joined_by = vec![0; nodes];
    for new in links as u32 + 1..nodes as u32 {
        let before = edges.len();
        while edges.len() < before + links {
            let target = edges.as_flattened()[rng.random_range(0..2 * before)];
            if std::mem::replace(&mut joined_by[target.index()], new) != new {
                edges.push([target, Node::new(new)]);
            }
        }
    }
    Graph::from_edges(nodes, edges)
}
