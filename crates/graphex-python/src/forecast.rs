//! Forecasting new species.

use crate::{call::Call, data::Data, measure::Array, outcome::Outcome};
use graphex_bindings::{forecast, keywords};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use std::path::PathBuf;

/// A forecast whose options have been checked, before any data are read.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct ForecastTask(forecast::ForecastTask);

#[pymethods]
impl ForecastTask {
    #[new]
    fn new(
        py: Python<'_>,
        flags: &str,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> PyResult<Self> {
        let task = |_: &_| forecast::ForecastTask::new(keywords::from_json(flags)?, input, output);
        Call::new(py, &[]).brief(task).map(Self)
    }

    fn run(
        &self,
        py: Python<'_>,
        data: &Data,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Outcome> {
        let (task, data) = (self.0.clone(), data.0.clone());
        let inner = Call::new(py, &[]).showing(progress).run(move |watch| task.run(data, watch))?;
        Ok(Outcome { inner, callers: Vec::new() })
    }
}

#[pyfunction]
pub(crate) fn ask_forecast<'py>(
    py: Python<'py>,
    outcome: &Outcome,
    question: String,
    values: Vec<f64>,
) -> PyResult<Vec<(&'static str, Array<'py, f64>)>> {
    let columns =
        outcome.run(py, move |result, watch| forecast::ask(result, &question, &values, watch))?;
    Ok(columns.into_iter().map(|(name, column)| (name, column.into_pyarray(py))).collect())
}
