//! The libraries' errors, sorted by what a language would raise for them.

use std::{fmt, io};

/// Why a call failed.
#[derive(Debug)]
pub enum Failure {
    /// A CRM refused its parameters or an argument. In a family, such values have no probability.
    Crm(crm_core::Error),
    /// Any other argument, or the data, is not valid, or a sampler failed.
    Value(String),
    /// A file cannot be read or written.
    File(io::ErrorKind, String),
    /// The folder already holds a result.
    Exists(String),
    /// The work was interrupted before it had anything to return.
    Cancelled(String),
}

/// The result of any call.
pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// A [`Value`](Self::Value) with this message.
    pub fn value(message: impl fmt::Display) -> Self {
        Self::Value(message.to_string())
    }

    /// For what should never happen, such as a panic.
    pub fn bug(message: &str) -> Self {
        Self::Value(format!("a fault in graphex, which is worth reporting: {message}"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crm(cause) => cause.fmt(f),
            Self::Value(text)
            | Self::File(_, text)
            | Self::Exists(text)
            | Self::Cancelled(text) => f.write_str(text),
        }
    }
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
        let message = crate::keywords::with_advice(&error.to_string(), &error.advice());
        match error {
            File { cause, .. } | Network { cause: Open { cause, .. } | Io(cause), .. } => {
                Self::File(cause.kind(), message)
            }
            Exists { .. } => Self::Exists(message),
            Cancelled => Self::Cancelled(message),
            _ => Self::Value(message),
        }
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

/// For a name that a package should never pass.
pub fn unknown(name: &str) -> Failure {
    Failure::value(format!("`{name}` is not known to the native module"))
}
