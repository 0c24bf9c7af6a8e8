//! How data are to be read, and what was read.

use crate::{
    error::{Failure, Result},
    keywords::{self, Keywords},
};
use graphex::{Node, Side};
use graphex_io::{Limits, Reader, SpeciesReader};
use graphex_report::{Data, Reading, internal::Doubt};
use serde::Deserialize;

/// The command's reading flags.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
struct Flags {
    species: bool,
    spectrum: bool,
    incidence: bool,
    units: Option<u64>,
    two_mode: bool,
    multigraph: bool,
    max_line_bytes: Option<usize>,
    max_nodes: Option<usize>,
    max_unpacked_bytes: Option<u64>,
    /// The readers know the others by name.
    #[serde(flatten)]
    others: Keywords,
}

impl Flags {
    fn reading(self) -> Result<Reading> {
        for (clashes, message) in [
            (
                self.two_mode && self.multigraph,
                "a network is fitted as two-mode or as a multigraph, not as both",
            ),
            (
                self.spectrum && self.incidence,
                "a spectrum does not list its units; give `units` in place of `incidence`",
            ),
            (
                self.species && (self.two_mode || self.multigraph),
                "`two_mode` and `multigraph` are only for networks",
            ),
            (
                !self.species && (self.spectrum || self.incidence || self.units.is_some()),
                "`spectrum`, `incidence` and `units` are only for species",
            ),
        ] {
            if clashes {
                return Err(Failure::value(message));
            }
        }
        let limits = self.max_line_bytes.into_iter().fold(Limits::new(), Limits::max_line_bytes);
        let limits = self.max_nodes.into_iter().fold(limits, Limits::max_nodes);
        let limits = self.max_unpacked_bytes.into_iter().fold(limits, Limits::max_unpacked_bytes);
        let mut reader = Reader::new().limits(limits);
        for (keyword, value) in self.others {
            let argument = keywords::argument(&keyword, value)?;
            reader = (reader.with(&argument))
                .map_err(|error| Failure::value(format!("{keyword}: {error}")))?;
        }
        Ok(if self.multigraph {
            Reading::Multigraph(reader)
        } else if !self.species {
            (if self.two_mode { Reading::TwoMode } else { Reading::Network })(reader)
        } else {
            Reading::species(SpeciesReader::from(reader), self.spectrum, self.incidence, self.units)
        })
    }
}

/// What these keywords ask for. The switches `species`, `two_mode` and `multigraph` choose the kind.
pub fn reading(keywords: Keywords) -> Result<Reading> {
    keywords::parse::<Flags>(keywords)?.reading()
}

/// The doubts about how the data were read, each with the keywords that follow its advice.
pub fn warnings(data: &Data) -> Vec<String> {
    let text = |Doubt { message, advice }: &Doubt| keywords::with_advice(message, advice);
    data.doubts().iter().map(text).collect()
}

/// The labels of the nodes, or of each side's.
pub fn labels(data: &Data) -> Vec<Vec<String>> {
    let labels = data.labels();
    let mut sides = vec![Vec::new(); 1 + usize::from(labels.is_bipartite())];
    for (label, node) in labels.iter().zip(0..) {
        let is_second = labels.side(Node::new(node)) == Some(Side::Second);
        sides[usize::from(is_second)].push(label.to_string());
    }
    sides
}
