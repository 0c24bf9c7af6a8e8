//! The error of every call.

use crate::terminal::{printable, printable_path};
use graphex_io::{Argument, escape_controls};
use std::{
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a fit could not be made, stored or opened. Messages name options as [`Argument`]s,
/// which display as the command's flags unless a front end spells them in its own way.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options are wrong, whatever the data.
    #[error("{}", printable(.0))]
    Usage(String),
    /// Data could not be read or labelled.
    #[error("{}: {cause}", escape_controls(name))]
    #[non_exhaustive]
    Network {
        /// Their name.
        name: String,
        /// What is wrong with them.
        cause: graphex_io::Error,
    },
    /// A file or a folder could not be read or written.
    #[error("cannot {action} {}: {cause}", printable_path(path))]
    #[non_exhaustive]
    File {
        /// What was tried, such as `"write"`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// Writing would replace a file that must not be lost.
    #[error("{} already exists; {advice}", printable_path(path))]
    #[non_exhaustive]
    Exists {
        /// The file.
        path: PathBuf,
        /// What to do.
        advice: &'static str,
    },
    /// A stored file is damaged, of a newer format, or of another fit.
    #[error("{} cannot be used: {}", printable_path(path), printable(reason))]
    #[non_exhaustive]
    Stored {
        /// The file or folder.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// Two folders are not jobs of one fit.
    #[error(
        "{} and {} cannot be merged: {}",
        printable_path(first),
        printable_path(second),
        printable(reason)
    )]
    #[non_exhaustive]
    Merge {
        /// One folder.
        first: PathBuf,
        /// The other.
        second: PathBuf,
        /// How they clash.
        reason: String,
    },
    /// A label names no node that has a weight.
    #[error("{}: {reason}", Argument::label("trace", label))]
    #[non_exhaustive]
    Trace {
        /// The label.
        label: String,
        /// Why it cannot be traced.
        reason: &'static str,
    },
    /// A side of a split has nothing to fit or to predict.
    #[error("the {side} side of the split has no edges at p = {p}; choose a p nearer 0.5")]
    #[non_exhaustive]
    EmptySide {
        /// `"training"` or `"test"`.
        side: &'static str,
        /// The probability of the training side.
        p: f64,
    },
    /// Every model of a comparison failed, for these reasons.
    #[error("no model could be fitted: {0}")]
    NoModel(String),
    /// The observer cancelled a call that had nothing to return yet.
    #[error("cancelled before there was a result")]
    Cancelled,
    /// The system has no source of random numbers, for this reason.
    #[error("the system refused a random seed: {0}")]
    Seed(String),
    /// A graph could not be simulated or split.
    #[error(transparent)]
    Graph(#[from] graphex::Error),
    /// The sampler refused its settings, or failed.
    #[error(transparent)]
    Sampler(#[from] graphex_mcmc::Error),
    /// No forecast could be made of these data.
    #[error(transparent)]
    Forecast(graphex_forecast::Error),
}

impl Error {
    /// Whether the options are at fault, rather than the data or the system.
    pub fn is_usage(&self) -> bool {
        use graphex_mcmc::Error::{Kind, Parameter, Setting};
        matches!(
            self,
            Self::Usage(_) | Self::Sampler(Setting { .. } | Parameter { .. } | Kind { .. })
        )
    }

    /// The options most likely to get the input read, as [`graphex_io::Error::advice`] gives them.
    pub fn advice(&self) -> Vec<Argument> {
        match self {
            Self::Network { cause, .. } => modelling_sides(cause.advice()),
            _ => Vec::new(),
        }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    /// An option, or its value, breaks a rule.
    pub(crate) fn option(argument: Argument, rule: impl Display) -> Self {
        Self::Usage(format!("{argument}: {rule}"))
    }

    /// For `map_err`: the data of this name could not be read or labelled.
    pub(crate) fn in_data(name: &str) -> impl Fn(graphex_io::Error) -> Self {
        move |cause| Self::Network { name: name.into(), cause }
    }

    /// For `map_err`: a forecast failed, or was cancelled.
    pub(crate) fn of_forecast(cause: graphex_forecast::Error) -> Self {
        if cause == graphex_forecast::Error::Cancelled {
            Self::Cancelled
        } else {
            Self::Forecast(cause)
        }
    }

    pub(crate) fn stored(path: &Path, reason: impl Display) -> Self {
        Self::Stored { path: path.into(), reason: reason.to_string() }
    }

    /// For `map_err`: an I/O error while doing `action` to `path`.
    pub(crate) fn file(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { action, path: path.into(), cause }
    }
}

pub(crate) const TWO_MODE: Argument = Argument::switch("two-mode");

/// A reader only keeps two kinds of node apart, but a fit should also give each a model.
pub(crate) fn modelling_sides(mut advice: Vec<Argument>) -> Vec<Argument> {
    advice
        .iter_mut()
        .filter(|given| given.name() == "bipartite")
        .for_each(|given| *given = TWO_MODE);
    advice
}
