//! The libraries' errors as Python exceptions.

use pyo3::{
    exceptions::{PyBaseException, PyFileExistsError, PyKeyboardInterrupt, PyValueError},
    prelude::*,
};
use std::{cell::RefCell, fmt::Display, io};

/// Why a call failed. It needs no interpreter until it is raised.
#[derive(Debug)]
pub(crate) enum Failure {
    Crm(crm_core::Error),
    Raised(PyErr),
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

thread_local! {
    /// The last exception that this thread made of a CRM's error, with that error.
    static REFUSAL: RefCell<Option<(Py<PyBaseException>, crm_core::Error)>> = const { RefCell::new(None) };
}

impl Failure {
    pub(crate) fn value(message: impl Display) -> Self {
        Self::Raised(PyValueError::new_err(message.to_string()))
    }

    pub(crate) fn raise(self, py: Python<'_>) -> PyErr {
        match self {
            Self::Raised(error) => error,
            Self::Crm(cause) => {
                let error = PyValueError::new_err(cause.to_string());
                REFUSAL.replace(Some((error.value(py).clone().unbind(), cause)));
                error
            }
        }
    }
}

/// The CRM's error that this exception was made of, if it has just passed through Python code. A
/// sampler rejects values that name no member of a family, and any other exception ends the fit.
pub(crate) fn refusal(py: Python<'_>, error: &PyErr) -> Option<crm_core::Error> {
    REFUSAL.take().filter(|(raised, _)| raised.is(error.value(py))).map(|(_, cause)| cause)
}

impl From<crm_core::Error> for Failure {
    fn from(error: crm_core::Error) -> Self {
        Self::Crm(error)
    }
}

impl From<graphex_report::Error> for Failure {
    fn from(error: graphex_report::Error) -> Self {
        use graphex_io::Error::{Io, Open};
        use graphex_report::Error::{Cancelled, Exists, File, Network};
        let message = error.to_string();
        Self::Raised(match error {
            // The kind picks the subclass of `OSError`.
            File { cause, .. } | Network { cause: Open { cause, .. } | Io(cause), .. } => {
                io::Error::new(cause.kind(), message).into()
            }
            Exists { .. } => PyFileExistsError::new_err(message),
            Cancelled => PyKeyboardInterrupt::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

macro_rules! value_errors {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::value(error)
            }
        }
    )*};
}

value_errors!(graphex::Error, graphex_io::Error, graphex_mcmc::Error, serde_json::Error);

/// For a name that the package should never pass.
pub(crate) fn unknown(name: &str) -> Failure {
    Failure::value(format!("`{name}` is not known to the native module"))
}
