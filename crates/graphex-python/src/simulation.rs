//! Simulated graphs. Edges come as one flat array of their ends.

use crate::{
    call::Call,
    error::unknown,
    measure::{Array, Measure},
};
use graphex::{Graph, Leftover, Multigraph, Node, Side, Simulator};
use graphex_report::{Simulated, internal::simulation_generator as generator};
use numpy::IntoPyArray;
use pyo3::prelude::*;

/// The edges' ends, each node's ln w, each side's w*, and the number of nodes on side 1 if there are two.
pub(crate) type Drawn<'py> = (Array<'py, u32>, Array<'py, f64>, Vec<f64>, Option<usize>);

pub(crate) fn to_arrays(py: Python<'_>, network: Simulated) -> PyResult<Drawn<'_>> {
    let (ends, ln_weights, w_star, on_first) = match network {
        Simulated::Graph(drawn) => {
            (with_loops(&drawn.graph), drawn.ln_weights, vec![drawn.w_star], None)
        }
        Simulated::Multigraph(drawn) => {
            (flat(drawn.graph.edges()), drawn.ln_weights, vec![drawn.w_star], None)
        }
        Simulated::TwoMode(drawn) => {
            let on_first =
                drawn.network.sides().iter().filter(|&&side| side == Side::First).count();
            (
                flat(drawn.network.graph().edges()),
                drawn.ln_weights,
                drawn.w_star.into(),
                Some(on_first),
            )
        }
        _ => return Err(unknown("that kind of network").raise(py)),
    };
    Ok((ends.into_pyarray(py), ln_weights.into_pyarray(py), w_star, on_first))
}

fn flat(edges: &[[Node; 2]]) -> Vec<u32> {
    edges.as_flattened().iter().copied().map(u32::from).collect()
}

fn with_loops(graph: &Graph) -> Vec<u32> {
    let mut ends = flat(graph.edges());
    ends.extend(graph.loops().iter().flat_map(|&node| [u32::from(node); 2]));
    ends
}

#[pyfunction]
pub(crate) fn simulate<'py>(
    py: Python<'py>,
    measure: &Measure,
    multigraph: bool,
    max_edges: u64,
    truncation: Option<(usize, bool)>,
    seed: u64,
) -> PyResult<Drawn<'py>> {
    let drawn = measure.run(py, move |crm, _| {
        let mut simulator = Simulator::new().max_edges(max_edges);
        if let Some((atoms, singletons)) = truncation {
            let leftover = if singletons { Leftover::Singletons } else { Leftover::Dropped };
            simulator = simulator.truncated(atoms, leftover);
        }
        Ok(if multigraph {
            Simulated::Multigraph(simulator.multigraph(crm, &mut generator(seed))?)
        } else {
            Simulated::Graph(simulator.graph(crm, &mut generator(seed))?)
        })
    })?;
    to_arrays(py, drawn)
}

#[pyfunction]
pub(crate) fn simulate_two_mode<'py>(
    py: Python<'py>,
    first: &Measure,
    second: &Measure,
    rate: f64,
    max_edges: u64,
    seed: u64,
) -> PyResult<Drawn<'py>> {
    let call = Call::new(py, &[&first.callers[..], &second.callers].concat());
    let (first, second) = (first.crm.clone(), second.crm.clone());
    let drawn = call.run(move |_| {
        let simulator = Simulator::new().max_edges(max_edges);
        Ok(simulator.two_mode(&first, &second, rate, &mut generator(seed))?)
    })?;
    to_arrays(py, Simulated::TwoMode(drawn))
}

#[pyfunction]
pub(crate) fn edge_exchangeable<'py>(
    py: Python<'py>,
    measure: &Measure,
    edges: usize,
    seed: u64,
) -> PyResult<Array<'py, u32>> {
    let ends = measure.run(py, move |crm, _| {
        Ok(flat(Multigraph::edge_exchangeable(crm, edges, &mut generator(seed))?.edges()))
    });
    Ok(ends?.into_pyarray(py))
}
