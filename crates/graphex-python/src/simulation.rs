//! Simulated graphs. Edges come as one flat array of their ends.

use crate::{
    call::Call,
    measure::{Array, Measure},
};
use graphex::{Graph, Leftover, Multigraph, Node, Side, Simulator};
use graphex_report::internal::simulation_generator as generator;
use numpy::IntoPyArray;
use pyo3::prelude::*;

/// The edges' ends, each node's ln w, and what else there is to say of that kind of network.
type Drawn<'py, Rest> = (Array<'py, u32>, Array<'py, f64>, Rest);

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
) -> PyResult<Drawn<'py, f64>> {
    let (ends, ln_weights, w_star) = measure.run(py, move |crm, _| {
        let mut simulator = Simulator::new().max_edges(max_edges);
        if let Some((atoms, singletons)) = truncation {
            let leftover = if singletons { Leftover::Singletons } else { Leftover::Dropped };
            simulator = simulator.truncated(atoms, leftover);
        }
        Ok(if multigraph {
            let drawn = simulator.multigraph(crm, &mut generator(seed))?;
            (flat(drawn.graph.edges()), drawn.ln_weights, drawn.w_star)
        } else {
            let drawn = simulator.graph(crm, &mut generator(seed))?;
            (with_loops(&drawn.graph), drawn.ln_weights, drawn.w_star)
        })
    })?;
    Ok((ends.into_pyarray(py), ln_weights.into_pyarray(py), w_star))
}

#[pyfunction]
pub(crate) fn simulate_two_mode<'py>(
    py: Python<'py>,
    first: &Measure,
    second: &Measure,
    rate: f64,
    max_edges: u64,
    seed: u64,
) -> PyResult<Drawn<'py, ([f64; 2], usize)>> {
    let call = Call::new(py, &[&first.callers[..], &second.callers].concat());
    let (first, second) = (first.crm.clone(), second.crm.clone());
    let drawn = call.run(move |_| {
        let simulator = Simulator::new().max_edges(max_edges);
        Ok(simulator.two_mode(&first, &second, rate, &mut generator(seed))?)
    })?;
    let on_first = drawn.network.sides().iter().filter(|&&side| side == Side::First).count();
    let ends = flat(drawn.network.graph().edges());
    Ok((ends.into_pyarray(py), drawn.ln_weights.into_pyarray(py), (drawn.w_star, on_first)))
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
