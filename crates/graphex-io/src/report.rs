use std::fmt;

use crate::{
    Argument, Delimiter, Format, Warning, WarningKind,
    error::{list, show},
};

/// What was read and what was done to it. It displays as one line, without the warnings.
///
/// Every row is accounted for: `rows = edges + loops + directions_merged + repeats_merged`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// The format of the text.
    pub format: Format,
    /// The compression and archives around it, outermost first, such as `bzip2` and `tar`.
    pub packing: Vec<String>,
    /// The archive member that was read.
    pub member: Option<String>,
    /// The name of the text's encoding.
    pub encoding: String,
    /// A table's delimiter.
    pub delimiter: Option<Delimiter>,
    /// The line of a table's header row.
    pub header_line: Option<u64>,
    /// The two columns used, by name or else by position from 1; empty if it is not an edge list.
    pub columns: Vec<String>,
    /// The other columns, or the edge attributes of a format that has no columns.
    pub unused_columns: Vec<String>,
    /// Whether ids such as `1.0e+00` were read as whole numbers.
    pub float_ids: bool,
    /// Edges as the file lists them.
    pub rows: usize,
    /// Nodes, isolated ones included.
    pub nodes: usize,
    /// Distinct undirected edges, loops aside.
    pub edges: usize,
    /// Distinct loops. They are in [`Graph::loops`](graphex::Graph::loops), not among the edges.
    pub loops: usize,
    /// Edges that were listed in both directions.
    pub directions_merged: usize,
    /// Rows that repeat an earlier one in the same direction.
    pub repeats_merged: usize,
    /// What the user should check. Show these.
    pub warnings: Vec<Warning>,
    /// The columns of a [`Frame`](crate::Frame) that hold labels, from 0: an edge list's two ends, or
    /// the names of a matrix's rows. With them a binding can give each node its own object back.
    #[doc(hidden)]
    #[cfg_attr(feature = "serde", serde(skip))]
    pub label_columns: Vec<usize>,
    /// The number of interactions, if repeats were counted.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) interactions: Option<u64>,
}

impl Report {
    pub(crate) fn warn(
        &mut self,
        kind: WarningKind,
        line: Option<u64>,
        message: impl Into<String>,
    ) {
        self.advise(kind, line, message, []);
    }

    /// Warns of something that these options would read in another way.
    pub(crate) fn advise(
        &mut self,
        kind: WarningKind,
        line: Option<u64>,
        message: impl Into<String>,
        advice: impl IntoIterator<Item = Argument>,
    ) {
        let advice = advice.into_iter().collect();
        self.warnings.push(Warning { kind, line, message: message.into(), advice });
    }

    /// Notes an edge attribute that is not read. Only the first few names are kept.
    pub(crate) fn unused(&mut self, name: &str) {
        if self.unused_columns.len() < 64 && !self.unused_columns.iter().any(|seen| seen == name) {
            self.unused_columns.push(name.into());
        }
    }

    /// Where a file's header is. A frame has no encoding, and no lines to speak of.
    pub(crate) fn header(&self) -> Option<String> {
        let place = self.header_line.map(|line| format!("header on line {line}"));
        (!self.encoding.is_empty()).then(|| place.unwrap_or("no header".into()))
    }

    /// How the text was found and cut, for a summary.
    pub(crate) fn details(&self) -> Vec<String> {
        let mut details = Vec::new();
        if !self.packing.is_empty() {
            details.push(self.packing.join(" + "));
        }
        details.extend(self.member.iter().map(|name| format!("member {}", show(name))));
        if !matches!(self.encoding.as_str(), "" | "UTF-8") {
            details.push(self.encoding.clone());
        }
        details.extend(self.delimiter.map(|delimiter| format!("{delimiter}-separated")));
        if let [source, target] = &self.columns[..] {
            details.extend(self.header());
            if self.columns != ["1", "2"] {
                details.push(format!("columns {} and {}", show(source), show(target)));
            }
        }
        details
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.format)?;
        let details = self.details();
        if !details.is_empty() {
            write!(f, " ({})", details.join(", "))?;
        }
        write!(f, ": {}, ", counted(self.nodes, "node"))?;
        if let Some(interactions) = self.interactions {
            let interactions = counted(interactions as usize, "interaction");
            let (pairs, rows) = (counted(self.edges, "pair"), counted(self.rows, "row"));
            write!(f, "{interactions} of {pairs}, from {rows}")?;
        } else {
            write!(f, "{}", counted(self.edges, "edge"))?;
            if self.rows != self.edges {
                write!(f, " from {}", counted(self.rows, "row"))?;
            }
            if self.directions_merged > 0 {
                write!(f, "; directions merged in {}", counted(self.directions_merged, "pair"))?;
            }
            if self.repeats_merged > 0 {
                write!(f, "; {} merged", counted(self.repeats_merged, "repeat"))?;
            }
        }
        if self.loops > 0 {
            write!(f, "; {} set aside", counted(self.loops, "loop"))?;
        }
        if self.float_ids {
            write!(f, "; decimal ids read as whole numbers")?;
        }
        match self.unused_columns.len() {
            0 => Ok(()),
            1 => write!(f, "; column {} unused", list(&self.unused_columns)),
            _ => write!(f, "; columns {} unused", list(&self.unused_columns)),
        }
    }
}
