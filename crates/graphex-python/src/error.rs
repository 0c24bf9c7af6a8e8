//! The libraries' errors as Python exceptions.

pub(crate) use graphex_bindings::error::{Failure, Result};
use pyo3::{
    exceptions::{PyBaseException, PyFileExistsError, PyKeyboardInterrupt, PyValueError},
    prelude::*,
};
use std::{cell::RefCell, io};

thread_local! {
    /// The last exception that this thread made of a CRM's error, with that error.
    static REFUSAL: RefCell<Option<(Py<PyBaseException>, crm_core::Error)>> = const { RefCell::new(None) };
}

pub(crate) fn raise(py: Python<'_>, failure: Failure) -> PyErr {
    match failure {
        Failure::Crm(cause) => {
            let error = PyValueError::new_err(cause.to_string());
            REFUSAL.replace(Some((error.value(py).clone().unbind(), cause)));
            error
        }
        Failure::Value(message) => PyValueError::new_err(message),
        // The kind picks the subclass of `OSError`.
        Failure::File(kind, message) => io::Error::new(kind, message).into(),
        Failure::Exists(message) => PyFileExistsError::new_err(message),
        Failure::Cancelled(message) => PyKeyboardInterrupt::new_err(message),
    }
}

/// The CRM's error that this exception was made of, if it has just passed through Python code. A
/// sampler rejects values that name no member of a family, and any other exception ends the fit.
pub(crate) fn refusal(py: Python<'_>, error: &PyErr) -> Option<crm_core::Error> {
    REFUSAL.take().filter(|(raised, _)| raised.is(error.value(py))).map(|(_, cause)| cause)
}
