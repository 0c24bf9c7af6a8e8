//! The names of a result's files, and how each file starts. Its start tells it from a file of the
//! user's that has the same name.

use crate::{nodes::weights_csv, summary::Kind};
use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

pub(super) const MANIFEST: &str = "fit.json";
pub(super) const EXPERIMENT: &str = "compare.json";
pub(super) const FORECAST: &str = "fit-forecast.json";
pub(super) const NODE_TABLE: &str = "fit-nodes.csv";
pub(crate) const DRAWS: &str = "draws.csv";
pub(super) const SUMMARY: &str = "summary.json";
pub(super) const REPORT: &str = "report.html";
pub(super) const DRAWS_HEADER: &str = ".chain,.iteration,.draw,lp__";

pub(super) const COMMUNITY_MANIFEST: &str = "fit-communities.json";
pub(super) const COMMUNITY_STATES: &str = "fit-communities.states";
pub(super) const COMMUNITY_STATES_START: &str = "graphex communities";
/// These are graphex's only where that manifest lists them.
pub(crate) const COMMUNITY_TABLES: [&str; 5] =
    ["memberships.csv", "communities.csv", "memberships.graphml", "scores.csv", "top-links.csv"];

const JSON_START: &str = r#"{ "format_version":"#;
const REPORT_START: &str = r#"<!DOCTYPE html> <html lang="en"> <head> <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none';"#;

/// What a file is to its result, in the order in which an old result's files are removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// It can be made again from the others.
    Derived,
    /// It is what makes the folder a fit, a comparison, a forecast or a search for communities.
    Manifest,
    /// It holds draws or data.
    Stored,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Format {
    pub role: Role,
    start: &'static str,
}

/// Whether a result is certain to have a file of this name. A folder of format 1 may lack `draws.csv`,
/// and of the files that only some kinds have, just the nodes' weights can be told from the other files.
pub(super) fn is_expected(name: &str, has_nodes: bool) -> bool {
    match Format::of_a_kind(name) {
        Some(_) => has_nodes && name == weights_csv::NAME,
        None => name != DRAWS,
    }
}

pub(super) fn draws_name(chain: usize) -> String {
    format!("chain-{chain}.csv")
}

pub(super) fn weights_name(chain: usize) -> String {
    format!("chain-{chain}.weights")
}

/// The chain whose draws or node summary would have exactly this name.
pub(super) fn chain_of(name: &str) -> Option<usize> {
    let chain = name.strip_prefix("chain-")?.split_once('.')?.0.parse().ok()?;
    (name == draws_name(chain) || name == weights_name(chain)).then_some(chain)
}

impl Format {
    /// `None` for a name that graphex never writes.
    pub(super) fn of(name: &str) -> Option<Self> {
        let (role, start) = match name {
            MANIFEST | EXPERIMENT | FORECAST => (Role::Manifest, JSON_START),
            SUMMARY => (Role::Derived, JSON_START),
            REPORT => (Role::Derived, REPORT_START),
            DRAWS => (Role::Derived, DRAWS_HEADER),
            COMMUNITY_MANIFEST => (Role::Manifest, JSON_START),
            COMMUNITY_STATES => (Role::Stored, COMMUNITY_STATES_START),
            NODE_TABLE => (Role::Stored, "node,label,degree,side"),
            _ => match chain_of(name) {
                Some(chain) if name == draws_name(chain) => (Role::Stored, "# format_version ="),
                Some(_) => (Role::Stored, "graphex weights"),
                None => return Self::of_a_kind(name),
            },
        };
        Some(Self { role, start })
    }

    /// The format of a file that only some kinds of data have.
    fn of_a_kind(name: &str) -> Option<Self> {
        let mut files = Kind::ALL.iter().map(|kind| kind.info()).flat_map(|info| {
            let derived = info.tables.iter().map(|table| (Role::Derived, table.file));
            derived.chain(info.stored_file.map(|file| (Role::Stored, file)))
        });
        let (role, file) = files.find(|(_, file)| file.name == name)?;
        Some(Self { role, start: file.header })
    }

    /// Whether the file starts as graphex's does, white space aside.
    pub(super) fn matches(self, path: &Path) -> io::Result<bool> {
        let mut start = Vec::new();
        // Opening a pipe would wait for its writer.
        if path.metadata()?.is_file() {
            File::open(path)?.take(1024).read_to_end(&mut start)?;
        }
        let is_visible = |byte: &u8| !byte.is_ascii_whitespace();
        let mut found = start.into_iter().filter(is_visible);
        Ok(self.start.bytes().filter(is_visible).all(|byte| found.next() == Some(byte)))
    }
}
