//! Python functions that the libraries call, from any thread.

use crate::{
    call::{Callers, exiting},
    shutdown,
};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::{exceptions::PyValueError, prelude::*};

#[derive(Debug)]
pub(crate) struct Callback {
    function: Py<PyAny>,
    pub callers: Callers,
}

impl Callback {
    pub(crate) fn new(function: Py<PyAny>, callers: &Callers) -> Self {
        Self { function, callers: callers.clone() }
    }

    /// `None` if the calls that depend on the function have ended. They end if it raises, or if Python
    /// is exiting.
    pub(crate) fn with<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Option<T> {
        if self.callers.are_abandoned() {
            return None;
        }
        let outcome = shutdown::attach(|py| {
            let fail = |error: PyErr| self.callers.fail(|| error.clone_ref(py));
            call(self.function.bind(py)).map_err(fail).ok()
        });
        if outcome.is_none() {
            self.callers.fail(exiting);
        }
        outcome?
    }

    /// Applies a function from an array to one as long. If it fails, `out` is NaN.
    pub(crate) fn map(&self, arguments: &[f64], out: &mut [f64]) {
        out.fill(f64::NAN);
        self.with(|function| {
            let values = function.call1((PyArray1::from_slice(function.py(), arguments),))?;
            let values: PyReadonlyArray1<'_, f64> = values.extract()?;
            let values = values.as_slice()?;
            if values.len() != out.len() {
                return Err(PyValueError::new_err("the function must give one value per point"));
            }
            out.copy_from_slice(values);
            Ok(())
        });
    }

    /// As [`map`](Self::map), at one point.
    pub(crate) fn at(&self, argument: f64) -> f64 {
        let mut value = [f64::NAN];
        self.map(&[argument], &mut value);
        value[0]
    }
}
