//! Fitting, comparing and loading.

use crate::{
    call::{Call, Callers},
    data::Data,
    family::{Model, unpack},
    outcome::Outcome,
};
use graphex_bindings::{keywords, reading::reading, task};
use pyo3::prelude::*;
use std::path::PathBuf;

/// A fit or a comparison whose options have been checked, before any data are read.
#[pyclass(frozen, module = "crm_graphex._native")]
#[derive(Debug)]
pub(crate) struct Task {
    inner: task::Task,
    callers: Vec<Callers>,
}

#[pymethods]
impl Task {
    #[new]
    fn new(
        py: Python<'_>,
        switches: &str,
        models: Vec<Py<Model>>,
        design: Option<(f64, usize)>,
        flags: &str,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> PyResult<Self> {
        let (models, callers) = unpack(&models);
        let inner = Call::new(py, &callers).brief(|_| {
            let kind = reading(keywords::from_json(switches)?)?.kind();
            task::Task::new(kind, models, design, keywords::from_json(flags)?, input, output)
        })?;
        Ok(Self { inner, callers })
    }

    fn run(
        &self,
        py: Python<'_>,
        data: &Data,
        trace: Vec<String>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<(Outcome, bool)> {
        let (task, data) = (self.inner.clone(), data.0.clone());
        let call = Call::new(py, &self.callers).showing(progress).keeping_partial();
        let inner = call.run(move |watch| task.run(data, trace, watch))?;
        Ok((Outcome { inner, callers: self.callers.clone() }, call.was_interrupted()))
    }
}

#[pyfunction]
pub(crate) fn load(
    py: Python<'_>,
    folders: Vec<PathBuf>,
    models: Vec<Py<Model>>,
    flags: String,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<Outcome> {
    let (models, callers) = unpack(&models);
    let call = Call::new(py, &callers).showing(progress);
    let inner =
        call.run(move |watch| task::load(&folders, models, keywords::from_json(&flags)?, watch))?;
    Ok(Outcome { inner, callers })
}
