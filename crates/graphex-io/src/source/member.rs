//! Which member of an archive is the network.

use crate::{
    Error, Network, Reader, WarningKind,
    error::{list, show},
};

/// How surely a name is that of the network, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Never,
    Possible,
    NetworkFormat,
    /// KONECT's `out.*`, or SuiteSparse's `name/name.mtx`.
    Conventional,
    Requested,
}

/// The last three are KONECT's.
const COMPANIONS: [&str; 9] =
    ["readme", "license", "licence", "copying", "citation", "changelog", "meta", "ent", "rel"];
const NOT_DATA: [&str; 14] =
    ["html", "htm", "md", "pdf", "png", "jpg", "bib", "doc", "docx", "py", "r", "m", "clu", "vec"];
const FORMATS: [&str; 7] = ["mtx", "edges", "edgelist", "net", "paj", "gml", "graphml"];

fn rank(path: &str) -> Rank {
    let path = path.to_lowercase();
    let mut parts = path.rsplit(['/', '\\']);
    let (name, folder) = (parts.next().unwrap_or(""), parts.next());
    let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let prefix = name.split('.').next().unwrap_or("");
    let is_hidden = prefix.is_empty() || path.starts_with("__macosx/");
    if is_hidden || COMPANIONS.contains(&prefix) || NOT_DATA.contains(&extension) {
        Rank::Never
    } else if (prefix == "out" && !matches!(extension, "txt" | "csv" | "log"))
        || (extension == "mtx" && folder == Some(stem))
    {
        Rank::Conventional
    } else if FORMATS.contains(&extension) || stem.ends_with("edges") || stem.ends_with("edgelist")
    {
        Rank::NetworkFormat
    } else {
        Rank::Possible
    }
}

/// The members seen so far.
pub(super) struct Choice<'a> {
    requested: Option<&'a str>,
    members: Vec<(Rank, String)>,
    best: Rank,
}

impl<'a> Choice<'a> {
    pub(super) fn new(options: &'a Reader) -> Self {
        Self { requested: options.member.as_deref(), members: Vec::new(), best: Rank::Never }
    }

    /// Notes a member, and says whether it is better than all before it.
    pub(super) fn offer(&mut self, path: &str) -> bool {
        let rank = match self.requested.map(|name| path.strip_suffix(name)) {
            None => rank(path),
            Some(Some("" | "./")) => Rank::Requested,
            Some(Some(folder)) if folder.ends_with('/') => Rank::Conventional,
            Some(_) => Rank::Never,
        };
        self.members.push((rank, path.into()));
        let better = rank > self.best;
        self.best = self.best.max(rank);
        better
    }

    fn names(&self, keep: impl Fn(Rank) -> bool) -> Vec<String> {
        self.members.iter().filter(|(rank, _)| keep(*rank)).map(|(_, name)| name.clone()).collect()
    }

    /// Calls `read` for the best member, if there is just one.
    pub(super) fn settle(
        self,
        read: impl FnOnce() -> Result<Network, Error>,
    ) -> Result<Network, Error> {
        let mut members = self.names(|rank| rank == self.best);
        if members.is_empty() {
            return Err(Error::Empty);
        }
        if self.best == Rank::Never || members.len() > 1 {
            let problem = match (self.best, self.requested) {
                (Rank::Never, Some(name)) => format!("the archive has no member {}", show(name)),
                (Rank::Never, None) => "no member of the archive is named like a network".into(),
                _ => "several members of the archive could be the network".into(),
            };
            return Err(Error::Member { problem, members });
        }
        let mut network = read()?;
        let others = self.names(|rank| Rank::Never < rank && rank < self.best);
        if !others.is_empty() && self.requested.is_none() {
            let message =
                format!("the archive also holds {}; --member reads another", list(&others));
            network.report.warn(WarningKind::OtherMembers, None, message);
        }
        network.report.member = members.pop();
        Ok(network)
    }
}
