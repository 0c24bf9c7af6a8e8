//! Simulated networks as arrays.

use crate::{
    error::{Result, unknown},
    keywords::within,
    measure::Measure,
};
use graphex::{Graph, Leftover, Multigraph, Node, Side, Simulator};
use graphex_report::{Simulated, internal::simulation_generator as generator};

/// A network with the weights that made it.
#[derive(Debug)]
pub struct Drawn {
    /// The two nodes of each edge or loop, end to end. Nodes are numbered from 0.
    pub ends: Vec<u32>,
    /// Each node's ln w.
    pub ln_weights: Vec<f64>,
    /// For each side, the total weight of the atoms that are not nodes.
    pub w_star: Vec<f64>,
    /// If there are two sides, how many nodes are on the first. They come first.
    pub on_first_side: Option<usize>,
}

impl Drawn {
    pub(crate) fn new(network: Simulated) -> Result<Self> {
        let one_mode = |ends, ln_weights, w_star| Self {
            ends,
            ln_weights,
            w_star: vec![w_star],
            on_first_side: None,
        };
        Ok(match network {
            Simulated::Graph(drawn) => {
                one_mode(with_loops(&drawn.graph), drawn.ln_weights, drawn.w_star)
            }
            Simulated::Multigraph(drawn) => {
                one_mode(flat(drawn.graph.edges()), drawn.ln_weights, drawn.w_star)
            }
            Simulated::TwoMode(drawn) => Self {
                ends: flat(drawn.network.graph().edges()),
                ln_weights: drawn.ln_weights,
                w_star: drawn.w_star.into(),
                on_first_side: Some(
                    drawn.network.sides().iter().filter(|&&side| side == Side::First).count(),
                ),
            },
            _ => return Err(unknown("that kind of network")),
        })
    }
}

fn flat(edges: &[[Node; 2]]) -> Vec<u32> {
    edges.as_flattened().iter().copied().map(u32::from).collect()
}

fn with_loops(graph: &Graph) -> Vec<u32> {
    let mut ends = flat(graph.edges());
    ends.extend(graph.loops().iter().flat_map(|&node| [u32::from(node); 2]));
    ends
}

pub(crate) fn simulator(max_edges: u64) -> Result<Simulator> {
    Ok(Simulator::new().max_edges(within("max-edges", max_edges, 0, 1_000_000_000)?))
}

impl Measure {
    /// A Caron–Fox graph. A `truncation` is a number of atoms, and whether the rest become singletons.
    pub fn simulate(
        &self,
        multigraph: bool,
        max_edges: u64,
        truncation: Option<(usize, bool)>,
        seed: u64,
    ) -> Result<Drawn> {
        let mut simulator = simulator(max_edges)?;
        if let Some((atoms, singletons)) = truncation {
            let leftover = if singletons { Leftover::Singletons } else { Leftover::Dropped };
            simulator = simulator.truncated(atoms, leftover);
        }
        Drawn::new(if multigraph {
            Simulated::Multigraph(simulator.multigraph(&self.crm, &mut generator(seed))?)
        } else {
            Simulated::Graph(simulator.graph(&self.crm, &mut generator(seed))?)
        })
    }

    /// A two-mode network that has this CRM on its first side.
    pub fn simulate_two_mode(
        &self,
        second: &Self,
        rate: f64,
        max_edges: u64,
        seed: u64,
    ) -> Result<Drawn> {
        let drawn =
            simulator(max_edges)?.two_mode(&self.crm, &second.crm, rate, &mut generator(seed))?;
        Drawn::new(Simulated::TwoMode(drawn))
    }

    /// The ends of so many edges, which are independent draws from the normalised CRM.
    pub fn edge_exchangeable(&self, edges: usize, seed: u64) -> Result<Vec<u32>> {
        Ok(flat(Multigraph::edge_exchangeable(&self.crm, edges, &mut generator(seed))?.edges()))
    }
}
