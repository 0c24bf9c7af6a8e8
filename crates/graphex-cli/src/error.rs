//! Why a command failed.

use graphex_report::internal::printable_path;
use std::{
    io,
    path::{Path, PathBuf},
    process::ExitCode,
};

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The flags are wrong, whatever the data.
    #[error("{0}")]
    Usage(String),
    #[error("{name}: {cause}")]
    Network { name: String, cause: graphex_io::Error },
    #[error("cannot {action} {}: {cause}", printable_path(path))]
    File { action: &'static str, path: PathBuf, cause: io::Error },
    #[error("interrupted; the draws so far are kept, and `graphex report {}` reads them", printable_path(.0))]
    Interrupted(PathBuf),
    #[error("the system refused a signal handler: {0}")]
    Signal(io::Error),
    #[error("{0}; raise the limit with --max-edges, or choose a larger decay or a smaller --eta")]
    TooLarge(graphex::Error),
    #[error(transparent)]
    Library(#[from] graphex_report::Error),
}

impl Error {
    pub(crate) fn exit_code(&self) -> ExitCode {
        match self {
            Self::Usage(_) => 2.into(),
            Self::Library(error) if error.is_usage() => 2.into(),
            _ => ExitCode::FAILURE,
        }
    }

    /// The flags most likely to get the input read.
    pub(crate) fn advice(&self) -> Vec<graphex_io::Argument> {
        match self {
            Self::Network { cause, .. } => cause.advice(),
            Self::Library(error) => error.advice(),
            _ => Vec::new(),
        }
    }

    /// For `map_err`: an I/O error while doing `action` to `path`.
    pub(crate) fn file(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { action, path: path.into(), cause }
    }
}
