//! Simulated graphs. Edges come as one flat array of their ends.

use crate::{
    call::Call,
    measure::{Array, Measure},
};
use graphex_bindings::simulation::Drawn;
use numpy::IntoPyArray;
use pyo3::prelude::*;

/// The fields of a [`Drawn`].
pub(crate) type Arrays<'py> = (Array<'py, u32>, Array<'py, f64>, Vec<f64>, Option<usize>);

pub(crate) fn to_arrays(py: Python<'_>, drawn: Drawn) -> Arrays<'_> {
    (
        drawn.ends.into_pyarray(py),
        drawn.ln_weights.into_pyarray(py),
        drawn.w_star,
        drawn.on_first_side,
    )
}

#[pyfunction]
pub(crate) fn simulate<'py>(
    py: Python<'py>,
    measure: &Measure,
    multigraph: bool,
    max_edges: u64,
    truncation: Option<(usize, bool)>,
    seed: u64,
) -> PyResult<Arrays<'py>> {
    Ok(to_arrays(
        py,
        measure.run(py, move |crm, _| crm.simulate(multigraph, max_edges, truncation, seed))?,
    ))
}

#[pyfunction]
pub(crate) fn simulate_two_mode<'py>(
    py: Python<'py>,
    first: &Measure,
    second: &Measure,
    rate: f64,
    max_edges: u64,
    seed: u64,
) -> PyResult<Arrays<'py>> {
    let call = Call::new(py, &[&first.callers[..], &second.callers].concat());
    let (first, second) = (first.inner.clone(), second.inner.clone());
    Ok(to_arrays(py, call.run(move |_| first.simulate_two_mode(&second, rate, max_edges, seed))?))
}

#[pyfunction]
pub(crate) fn edge_exchangeable<'py>(
    py: Python<'py>,
    measure: &Measure,
    edges: usize,
    seed: u64,
) -> PyResult<Array<'py, u32>> {
    Ok(measure.run(py, move |crm, _| crm.edge_exchangeable(edges, seed))?.into_pyarray(py))
}
