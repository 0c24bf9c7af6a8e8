//! A result, and all that can be had from it.

use crate::{
    call::{Call, Callers, Watch},
    error::Result,
    measure::Array,
    simulation::{Arrays, to_arrays},
};
use graphex_bindings::outcome::Outcome as Inner;
use numpy::IntoPyArray;
use pyo3::{prelude::*, types::PyDict};
use std::path::PathBuf;

/// A fit, a comparison, a forecast, communities, or one model's fit within a comparison.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Outcome {
    pub inner: Inner,
    /// Those of the Python functions in its families.
    pub callers: Vec<Callers>,
}

impl Outcome {
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Inner, &Watch) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let inner = self.inner.clone();
        Call::new(py, &self.callers).run(move |watch| work(&inner, watch))
    }
}

#[pymethods]
impl Outcome {
    fn is_comparison(&self) -> bool {
        self.inner.is_comparison()
    }

    fn is_forecast(&self) -> bool {
        self.inner.is_forecast()
    }

    fn of_model(&self, model: String) -> Self {
        Self { inner: self.inner.of_model(model), callers: self.callers.clone() }
    }

    fn is_communities(&self) -> bool {
        self.inner.is_communities()
    }

    fn summary(&self, py: Python<'_>) -> PyResult<(String, String, String)> {
        self.run(py, |result, _| result.summary())
    }

    fn notices(&self) -> Vec<String> {
        self.inner.notices()
    }

    fn warnings(&self, of_input: bool) -> Vec<String> {
        self.inner.warnings(of_input)
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |result, _| result.report())
    }

    fn figures(&self, py: Python<'_>) -> PyResult<Vec<(String, String)>> {
        let figures = self.run(py, |result, _| result.figures())?;
        Ok(figures.into_iter().map(|figure| (figure.name, figure.svg)).collect())
    }

    fn save(&self, py: Python<'_>, folder: PathBuf, force: bool) -> PyResult<Vec<String>> {
        self.run(py, move |result, _| result.save(&folder, force))
    }

    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (nodes, table) = (self.run(py, |fit, _| fit.nodes())?, PyDict::new(py));
        table.set_item("label", nodes.labels)?;
        for (name, column) in nodes.counts {
            table.set_item(name, column.into_pyarray(py))?;
        }
        for (name, column) in nodes.weights {
            table.set_item(name, column.into_pyarray(py))?;
        }
        Ok(table)
    }

    fn quantities(&self, py: Python<'_>) -> PyResult<Vec<&'static str>> {
        self.run(py, |fit, _| fit.quantities())
    }

    fn chains<'py>(&self, py: Python<'py>) -> PyResult<Vec<(usize, usize, Array<'py, f64>)>> {
        let chains = self.run(py, |fit, _| fit.chains())?.into_iter();
        Ok(chains.map(|chain| (chain.id, chain.draws, chain.values.into_pyarray(py))).collect())
    }

    fn values(&self, py: Python<'_>, draw: usize, side: Option<u8>) -> PyResult<Vec<f64>> {
        self.run(py, move |fit, _| fit.values((draw, side)))
    }

    fn tilt(&self, py: Python<'_>, draw: usize, side: Option<u8>) -> PyResult<f64> {
        self.run(py, move |fit, _| fit.tilt((draw, side)))
    }

    fn ln_weights<'py>(
        &self,
        py: Python<'py>,
        draw: usize,
        side: Option<u8>,
        frequencies: Vec<u32>,
        seed: u64,
    ) -> PyResult<Array<'py, f64>> {
        let drawn =
            self.run(py, move |fit, watch| fit.ln_weights((draw, side), &frequencies, seed, watch));
        Ok(drawn?.into_pyarray(py))
    }

    fn new_species<'py>(
        &self,
        py: Python<'py>,
        further: Vec<u64>,
        futures: usize,
        seed: u64,
    ) -> PyResult<Array<'py, u64>> {
        let drawn = self.run(py, move |fit, watch| fit.new_species(&further, futures, seed, watch));
        Ok(drawn?.into_pyarray(py))
    }

    fn simulate<'py>(
        &self,
        py: Python<'py>,
        size: f64,
        max_edges: u64,
        seed: u64,
    ) -> PyResult<Arrays<'py>> {
        Ok(to_arrays(py, self.run(py, move |fit, _| fit.simulate(size, max_edges, seed))?))
    }
}
