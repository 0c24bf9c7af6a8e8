use std::fmt;

use crate::{Argument, error::escape_controls, flags};

/// Something about a file that was read which its user should check.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// The first line concerned, from 1, where there is one.
    pub line: Option<u64>,
    /// The value, the cause and the fix.
    pub message: String,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub(crate) advice: Vec<Argument>,
}

impl Warning {
    /// The options that read the input in the other way that the message describes, to be given
    /// with those that already were. Each replaces any earlier one of its name. Empty if no option
    /// would change what the warning is about.
    pub fn advice(&self) -> Vec<Argument> {
        self.advice.clone()
    }

    /// Its text with the options as flags, however the front end [spells](Argument::set_spelling)
    /// them. What is stored must not depend on the program that wrote it.
    #[doc(hidden)]
    pub fn with_flags(&self) -> String {
        let respell = |text: String, argument: &Argument| {
            text.replace(&argument.to_string(), &escape_controls(&argument.to_flag()))
        };
        self.advice.iter().chain(flags::ALL).fold(self.to_string(), respell)
    }
}

/// What a [`Warning`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum WarningKind {
    /// The network has two sides.
    Bipartite,
    /// The file lists no edges.
    NoEdges,
    /// The text is not UTF-8 and does not say what it is.
    Encoding,
    /// A count declared in the file does not hold, or is missing.
    DeclaredCount,
    /// A title, size line, repeated header or other line was passed over.
    SkippedLines,
    /// The header, columns, delimiter or comments could be read in another way.
    Layout,
    /// Labels repeat, nearly repeat, or do not look like the rest.
    Labels,
    /// Entries of weight zero or less were read as edges.
    Weights,
    /// Nested graphs or several relations were merged.
    Flattened,
    /// The archive has other members that may be networks.
    OtherMembers,
    /// An option does not apply to this input.
    UnusedOption,
    /// Species with a count of zero were dropped.
    ZeroCounts,
    /// A file that was read as counts looks like a frequency spectrum.
    Spectrum,
    /// A row or column that was read is unlike the rest, or may be a total.
    Misfit,
    /// The rarest species seem to have been filtered out, or the commonest put in one bin.
    Filtered,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}
