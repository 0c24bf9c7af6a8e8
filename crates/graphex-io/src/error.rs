use std::{io, path::PathBuf};

use crate::{
    Argument,
    flags::{ENCODING, MEMBER},
};

/// Why a network could not be read or written.
///
/// A message names the line, the value, the cause and the fix. It names options as
/// [`Argument`]s, which by default are spelled as command-line flags:
/// `--max-nodes` is [`Limits::max_nodes`](crate::Limits::max_nodes), `--columns` is
/// [`Reader::columns`](crate::Reader::columns), and so on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened.
    #[error("cannot read {}: {cause}", escape_controls(&path.to_string_lossy()))]
    #[non_exhaustive]
    Open {
        /// The path given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The underlying reader or writer failed.
    #[error(transparent)]
    Io(io::Error),
    /// The input holds nothing but blanks.
    #[error("the input is empty; check that the download or export that made it succeeded")]
    Empty,
    /// The input is of a kind that this crate does not read.
    #[error("{0}")]
    Unsupported(String),
    /// A line breaks the rules of the format.
    #[error("line {line}: {message}")]
    #[non_exhaustive]
    Malformed {
        /// The line, from 1.
        line: u64,
        /// The value, the cause and the fix.
        message: String,
        /// See [`Error::advice`].
        advice: Vec<Argument>,
    },
    /// The input can be read in two ways that give different graphs.
    #[error("line {line}: {message}")]
    #[non_exhaustive]
    Ambiguous {
        /// The line, from 1.
        line: u64,
        /// The readings, and the option that chooses between them.
        message: String,
        /// See [`Error::advice`].
        advice: Vec<Argument>,
    },
    /// The text ends before the network does.
    #[error("line {line}: the file looks cut short: {message}")]
    #[non_exhaustive]
    Truncated {
        /// The line, from 1.
        line: u64,
        /// What is missing.
        message: String,
        /// See [`Error::advice`].
        advice: Vec<Argument>,
    },
    /// Some bytes are not text in the file's encoding.
    #[error(
        "line {line}: {message}; name the encoding with {}, or save the file as UTF-8",
        ENCODING
    )]
    #[non_exhaustive]
    Encoding {
        /// The line, from 1.
        line: u64,
        /// The bytes and the encoding.
        message: String,
    },
    /// Compressed data or an archive is damaged or incomplete.
    #[error("the {packing} data is damaged or cut short ({cause}); download it again")]
    #[non_exhaustive]
    Damaged {
        /// `gzip`, `bzip2`, `xz`, `zstd`, `zip`, `tar` or `xlsx`.
        packing: &'static str,
        /// What the decoder said.
        cause: String,
    },
    /// No single member of an archive is the network.
    #[error("{problem}; choose with {} from: {}", MEMBER, list(members))]
    #[non_exhaustive]
    Member {
        /// Why none was chosen.
        problem: String,
        /// The names to choose from.
        members: Vec<String>,
    },
    /// The input passes one of the [`Limits`](crate::Limits).
    #[error("{}{}", line.map_or(String::new(), |n| format!("line {n}: ")), limit.explain(*max))]
    #[non_exhaustive]
    Limit {
        /// Which limit.
        limit: crate::Limit,
        /// Its value.
        max: u64,
        /// The line reached, where there is one.
        line: Option<u64>,
    },
    /// The system would not give the memory that the input needs.
    #[error(
        "there is not enough memory for {what}; allow the program more, or read a smaller file"
    )]
    #[non_exhaustive]
    Memory {
        /// What had to be held.
        what: String,
    },
    /// An option's text could not be parsed.
    #[error("{value:?} is not {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The text given.
        value: String,
        /// What would have been accepted.
        expected: &'static str,
    },
    /// Labels repeat or do not fit the graph, or a matrix is not square.
    #[error("{0}")]
    Mismatch(String),
    /// The graph could not be built.
    #[error(transparent)]
    Graph(#[from] graphex::Error),
}

impl Error {
    /// The line at fault, from 1, where there is one.
    pub fn line(&self) -> Option<u64> {
        match *self {
            Self::Malformed { line, .. }
            | Self::Ambiguous { line, .. }
            | Self::Truncated { line, .. }
            | Self::Encoding { line, .. } => Some(line),
            Self::Limit { line, .. } => line,
            _ => None,
        }
    }

    /// The options most likely to get the input read, to be given with those that already were.
    /// Each replaces any earlier one of its name. Empty if no option would help.
    pub fn advice(&self) -> Vec<Argument> {
        match self {
            Self::Malformed { advice, .. }
            | Self::Ambiguous { advice, .. }
            | Self::Truncated { advice, .. } => advice.clone(),
            Self::Member { members, .. } => {
                members.iter().take(1).map(|name| Argument::label("member", name)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The message and the advice, of an error that has both.
    pub(crate) fn message_and_advice(&mut self) -> Option<(&mut String, &mut Vec<Argument>)> {
        match self {
            Self::Malformed { message, advice, .. }
            | Self::Ambiguous { message, advice, .. }
            | Self::Truncated { message, advice, .. } => Some((message, advice)),
            _ => None,
        }
    }

    pub(crate) fn advising(mut self, arguments: impl IntoIterator<Item = Argument>) -> Self {
        if let Some((_, advice)) = self.message_and_advice() {
            crate::argument::merge(advice, arguments);
        }
        self
    }

    /// Adds a further fix to the message, and its options to the advice.
    pub(crate) fn adding(
        mut self,
        fix: &str,
        arguments: impl IntoIterator<Item = Argument>,
    ) -> Self {
        if let Some((message, _)) = self.message_and_advice() {
            *message += &format!("; {fix}");
        }
        self.advising(arguments)
    }

    pub(crate) fn malformed(line: u64, message: impl Into<String>) -> Self {
        Self::Malformed { line, message: message.into(), advice: Vec::new() }
    }

    pub(crate) fn ambiguous(line: u64, message: impl Into<String>) -> Self {
        Self::Ambiguous { line, message: message.into(), advice: Vec::new() }
    }

    pub(crate) fn unsupported(what: &str) -> Self {
        Self::Unsupported(format!("the input is {what}"))
    }

    pub(crate) fn damaged(packing: &'static str, cause: impl ToString) -> Self {
        Self::Damaged { packing, cause: one_line(cause) }
    }

    pub(crate) fn second_graph(line: u64) -> Self {
        Self::ambiguous(line, "a second graph starts here; save the one you want on its own")
    }

    #[cfg(not(all(feature = "json", feature = "xlsx", feature = "xz", feature = "zstd")))]
    pub(crate) fn needs_feature(what: &str, feature: &str, fix: &str) -> Self {
        Self::unsupported(&format!(
            "{what}; {fix}, or turn on the feature `{feature}` of graphex-io"
        ))
    }

    pub(crate) fn truncated(line: u64, message: impl Into<String>) -> Self {
        Self::Truncated { line, message: message.into(), advice: Vec::new() }
    }
}

/// Adapters pass an `Error` through `io::Read` inside an `io::Error`; this takes it out again.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// Another crate's message, which may quote the file, made safe and short.
pub(crate) fn one_line(cause: impl ToString) -> String {
    escape_controls(&cause.to_string().chars().take(200).collect::<String>())
}

/// Text from a file, made safe and short enough for a one-line message.
pub(crate) fn show(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("`{}…`", escape_controls(&text[..end])),
        None => format!("`{}`", escape_controls(text)),
    }
}

/// The text with each control character written out, as in `\n` or `\u{1b}`, so that a terminal
/// shows it and does not obey it. So are the marks that reverse the direction of what follows.
pub fn escape_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// The first few of `names`, for a message.
pub(crate) fn list(names: &[String]) -> String {
    list_of(names, 12)
}

/// At most `most` of `names`, for a message.
pub(crate) fn list_of(names: &[String], most: usize) -> String {
    let shown: Vec<_> = names.iter().take(most).map(|name| show(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
