//! One line of a verdict.

use std::fmt;

/// Whether a [`Finding`] is welcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// A check is passed.
    Good,
    /// Something is wrong.
    Bad,
    /// Neither.
    Neutral,
}

/// One line of a verdict, in words that may change between releases.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it is welcome.
    pub tone: Tone,
    /// The finding in a sentence.
    pub headline: String,
    /// What it rests on.
    pub detail: String,
    /// A command to try next.
    pub command: Option<String>,
}

impl Finding {
    pub(crate) fn new(tone: Tone, headline: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { tone, headline: headline.into(), detail: detail.into(), command: None }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.headline, self.detail)?;
        self.command.iter().try_for_each(|command| write!(f, "\n    {command}"))
    }
}
