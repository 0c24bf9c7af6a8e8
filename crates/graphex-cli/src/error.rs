//! Why a command failed.

use std::{
    fmt::Display,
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
    #[error("cannot {action} {}: {cause}", path.display())]
    File { action: &'static str, path: PathBuf, cause: io::Error },
    #[error("{} already exists; {advice}", path.display())]
    Exists { path: PathBuf, advice: &'static str },
    #[error("{} cannot be used: {reason}", path.display())]
    Stored { path: PathBuf, reason: String },
    #[error("{} and {} cannot be merged: {reason}", first.display(), second.display())]
    Merge { first: PathBuf, second: PathBuf, reason: String },
    #[error("--trace {label:?}: {reason}")]
    Trace { label: String, reason: &'static str },
    #[error("the {side} side of the split has no edges at p = {p}; choose a p nearer 0.5")]
    EmptySide { side: &'static str, p: f64 },
    #[error("no model could be fitted: {0}")]
    NoModel(String),
    #[error("interrupted; {0}")]
    Interrupted(String),
    #[error("the system refused {what}: {cause}")]
    System { what: &'static str, cause: String },
    #[error("{0}; raise the limit with --max-edges, or choose a larger decay or a smaller --eta")]
    TooLarge(graphex::Error),
    #[error(transparent)]
    Graph(#[from] graphex::Error),
    #[error(transparent)]
    Sampler(#[from] graphex_mcmc::Error),
}

impl Error {
    pub(crate) fn exit_code(&self) -> ExitCode {
        match self {
            Self::Usage(_) | Self::Sampler(graphex_mcmc::Error::Setting { .. }) => 2.into(),
            _ => ExitCode::FAILURE,
        }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    pub(crate) fn stored(path: &Path, reason: impl Display) -> Self {
        Self::Stored { path: path.into(), reason: reason.to_string() }
    }

    /// For `map_err`: an I/O error while doing `action` to `path`.
    pub(crate) fn file(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { action, path: path.into(), cause }
    }
}
