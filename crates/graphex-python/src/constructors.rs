//! Every way to make a [`Measure`].

use crate::{
    call::{Call, Callers},
    callback::Callback,
    error::Result,
    measure::Measure,
};
use graphex_bindings::measure::Measure as Inner;
use pyo3::prelude::*;

fn make(
    py: Python<'_>,
    callers: Vec<Callers>,
    make: impl FnOnce() -> Result<Inner> + Send,
) -> PyResult<Measure> {
    Ok(Measure { inner: Call::new(py, &callers).brief(|_| make())?, callers })
}

/// A built-in CRM, with the values of its class's parameters.
#[pyfunction]
pub(crate) fn builtin(
    py: Python<'_>,
    name: &str,
    values: Vec<f64>,
) -> PyResult<(Measure, Vec<f64>)> {
    let (inner, values) = Call::new(py, &[]).brief(|_| Inner::builtin(name, &values))?;
    Ok((Measure { inner, callers: Vec::new() }, values))
}

#[pyfunction]
pub(crate) fn flexible(
    py: Python<'_>,
    exposure: f64,
    rungs: Vec<f64>,
    sigma: f64,
    ln_leaves: f64,
    theta: Vec<f64>,
) -> PyResult<Measure> {
    make(py, Vec::new(), || Inner::flexible(exposure, rungs, sigma, ln_leaves, &theta))
}

#[pyfunction]
pub(crate) fn custom(
    py: Python<'_>,
    ln_rho: Py<PyAny>,
    support: [f64; 2],
    breakpoints: Vec<f64>,
    modes: Vec<f64>,
) -> PyResult<Measure> {
    let callers = vec![Callers::default()];
    let ln_rho = Callback::new(ln_rho, &callers[0]);
    make(py, callers, || {
        Inner::custom(move |ln_ws, out| ln_rho.map(ln_ws, out), support, breakpoints, modes)
    })
}

#[pyfunction]
pub(crate) fn mixture(
    py: Python<'_>,
    interval: [f64; 2],
    g: Py<PyAny>,
    ln_h: Py<PyAny>,
    max_weight: f64,
) -> PyResult<Measure> {
    let callers = vec![Callers::default()];
    let [g, ln_h] = [g, ln_h].map(|function| Callback::new(function, &callers[0]));
    make(py, callers, || {
        Inner::mixture(interval, |s| g.at(s), move |ln_w| ln_h.at(ln_w), max_weight)
    })
}

#[pyfunction]
pub(crate) fn transform(
    py: Python<'_>,
    measure: &Measure,
    name: &str,
    value: f64,
) -> PyResult<Measure> {
    make(py, measure.callers.clone(), || measure.inner.transform(name, value))
}

#[pyfunction]
pub(crate) fn superpose(py: Python<'_>, parts: Vec<Py<Measure>>) -> PyResult<Measure> {
    let callers = parts.iter().flat_map(|part| part.get().callers.clone()).collect();
    let parts: Vec<_> = parts.iter().map(|part| part.get().inner.clone()).collect();
    make(py, callers, || Inner::superpose(&parts))
}
