//! Warnings, each with its kind.

use crate::terminal::printable;
use graphex_io::Argument;
use serde::{Serialize, Serializer};
use std::fmt;

/// What a [`Warning`] is about.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum WarningKind {
    /// How the input was read.
    Input,
    /// Chains, draws or splits are missing.
    Incomplete,
    /// Convergence, or the reach of a prior.
    Sampler(graphex_mcmc::Warning),
    /// A prior leaves the posterior improper.
    Prior,
    /// The predictive check is weak, or it or the intensity could not be worked out.
    Predictive,
    /// The model is not built in, and its family was not given.
    NoFamily,
    /// A model of a comparison could not be fitted.
    Failure,
    /// Something qualifies the communities, or the chances of links.
    Communities,
    /// A derived file was not written.
    Folder,
    /// Other jobs share the folder, so it has no derived files yet.
    Shared,
    /// A reason to doubt a forecast.
    Forecast(graphex_forecast::Warning),
}

/// What to know before using a result. As text and in JSON it is its message.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// What is wrong and what to do, in words that may change between releases.
    pub message: String,
    /// The options that the message names. It has them as flags, since it is stored, and a folder must
    /// not depend on the front end that wrote it.
    options: Vec<Argument>,
}

impl WarningKind {
    pub(crate) fn saying(self, message: impl Into<String>) -> Warning {
        Warning { kind: self, message: printable(message.into()), options: Vec::new() }
    }
}

impl Warning {
    /// Its message with the options as this front end [spells](Argument::set_spelling) them.
    #[doc(hidden)]
    pub fn spelled(&self) -> String {
        let spell =
            |text: String, option: &Argument| text.replace(&option.to_flag(), &option.to_string());
        self.options.iter().fold(self.message.clone(), spell)
    }

    /// Adds a last sentence, which starts with an option.
    pub(crate) fn then(mut self, option: Argument, does: &str) -> Self {
        self.message += &format!(" {} {does}.", option.to_flag());
        self.options.push(option);
        self
    }

    /// The same warning, of one part of a comparison.
    pub(crate) fn of(&self, part: &str) -> Self {
        Self { message: format!("{part}: {self}"), ..self.clone() }
    }
}

impl From<graphex_mcmc::Warning> for Warning {
    fn from(warning: graphex_mcmc::Warning) -> Self {
        Self {
            message: warning.to_string(),
            kind: WarningKind::Sampler(warning),
            options: Vec::new(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&self.message)
    }
}
