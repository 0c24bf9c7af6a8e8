//! Which member of an archive is the network.

use crate::{
    Error, Report, WarningKind,
    error::{list, show},
    flags::{BIPARTITE, MEMBER},
    options::Options,
};

/// What was read, with an account of it.
pub(super) type Outcome<T> = Result<(T, Report), Error>;

/// The most names that are kept of each rank, and the most bytes of each.
const KEPT: usize = 4096;

/// How surely a name is that of the network, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Never,
    /// A sheet that the workbook's user does not see.
    #[cfg(feature = "xlsx")]
    Hidden,
    /// A sheet named like notes. Unlike a file of that name, it may well be a table.
    #[cfg(feature = "xlsx")]
    Notes,
    /// Named like a table of nodes, or like notes.
    Unlikely,
    Possible,
    /// A sheet whose header names the ends of edges.
    #[cfg(feature = "xlsx")]
    NamesEnds,
    NetworkFormat,
    /// KONECT's `out.*`, SuiteSparse's `name/name.mtx`, or the Open Graph Benchmark's
    /// `raw/edge.csv.gz`.
    Conventional,
    Requested,
}

/// The last three are KONECT's.
const COMPANIONS: [&str; 9] =
    ["readme", "license", "licence", "copying", "citation", "changelog", "meta", "ent", "rel"];
const NOT_DATA: [&str; 14] =
    ["html", "htm", "md", "pdf", "png", "jpg", "bib", "doc", "docx", "py", "r", "m", "clu", "vec"];
const FORMATS: [&str; 9] =
    ["mtx", "edges", "edgelist", "net", "paj", "gml", "graphml", "gexf", "sif"];
const ABOUT_NODES: [&str; 6] =
    ["nodes", "nodelist", "vertices", "labels", "features", "attributes"];

fn rank(path: &str) -> Rank {
    let path = path.to_lowercase();
    let mut parts = path.rsplit(['/', '\\']);
    let (name, folder) = (parts.next().unwrap_or(""), parts.next());
    let name =
        [".gz", ".bz2", ".xz", ".zst"].iter().fold(name, |name, end| name.trim_end_matches(end));
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let prefix = name.split('.').next().unwrap_or("");
    let is_hidden = prefix.is_empty() || path.starts_with("__macosx/");
    // `CITATION.txt` is a note, but `citation.edges` is a network of citations.
    let is_data =
        prefix == stem && (FORMATS.contains(&extension) || matches!(extension, "csv" | "tsv"));
    let is_companion = COMPANIONS.contains(&prefix) || prefix == "read me";
    if is_hidden || (is_companion && !is_data) || NOT_DATA.contains(&extension) {
        Rank::Never
    } else if (prefix == "out" && !matches!(extension, "txt" | "csv" | "log"))
        || (extension == "mtx" && folder == Some(stem))
        || (name == "edge.csv" && (folder == Some("raw") || path.contains("raw/relations/")))
    {
        Rank::Conventional
    } else if FORMATS.contains(&extension) || stem.ends_with("edges") || stem.ends_with("edgelist")
    {
        Rank::NetworkFormat
    } else if (is_companion && prefix != "citation")
        || ABOUT_NODES.iter().any(|word| stem.ends_with(word))
    {
        Rank::Unlikely
    } else {
        Rank::Possible
    }
}

/// The Open Graph Benchmark names a relation's folder as in `author___writes___paper`.
fn two_kinds(path: &str) -> Option<[String; 2]> {
    let parts: Vec<_> = path.rsplit('/').nth(1)?.split("___").collect();
    let [from, _, to] = parts[..] else { return None };
    (from != to).then(|| [from.into(), to.into()])
}

/// What is known of a workbook's sheet besides its name.
#[cfg(feature = "xlsx")]
pub(super) struct SheetTraits {
    pub(super) is_hidden: bool,
    /// One of its first rows names the two ends of an edge.
    pub(super) names_ends: bool,
}

/// The members seen so far.
pub(super) struct Choice<'a> {
    requested: Option<&'a str>,
    bipartite: bool,
    members: Vec<(Rank, String)>,
    counts: [usize; Rank::Requested as usize + 1],
    best: Rank,
}

impl<'a> Choice<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self {
            requested: options.member.as_deref(),
            bipartite: options.bipartite,
            members: Vec::new(),
            counts: Default::default(),
            best: Rank::Never,
        }
    }

    /// Notes a member, and says whether it is better than all before it.
    pub(super) fn offer(&mut self, path: &str) -> bool {
        self.offer_ranked(path, rank(path))
    }

    /// As [`offer`](Self::offer). Every sheet that holds anything may be the data.
    #[cfg(feature = "xlsx")]
    pub(super) fn offer_sheet(&mut self, name: &str, sheet: SheetTraits) -> bool {
        let least = if sheet.names_ends { Rank::NamesEnds } else { Rank::Notes };
        self.offer_ranked(name, if sheet.is_hidden { Rank::Hidden } else { rank(name).max(least) })
    }

    fn offer_ranked(&mut self, path: &str, unrequested: Rank) -> bool {
        let rank = match self.requested.map(|name| path.strip_suffix(name)) {
            None => unrequested,
            Some(Some("" | "./")) => Rank::Requested,
            Some(Some(folder)) if folder.ends_with('/') => Rank::Conventional,
            Some(_) => Rank::Never,
        };
        self.counts[rank as usize] += 1;
        if self.counts[rank as usize] <= KEPT {
            self.members.push((rank, path[..path.floor_char_boundary(KEPT)].into()));
        }
        let better = rank > self.best;
        self.best = self.best.max(rank);
        better
    }

    fn names(&self, keep: impl Fn(Rank) -> bool) -> Vec<String> {
        self.members.iter().filter(|(rank, _)| keep(*rank)).map(|(_, name)| name.clone()).collect()
    }

    /// Calls `read` for the best member, if there is just one.
    pub(super) fn settle<T>(self, read: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        let mut members = self.names(|rank| rank == self.best);
        if members.is_empty() {
            return Err(Error::Empty);
        }
        if self.best > Rank::Never
            && members.len() > 1
            && members.iter().all(|name| *name == members[0])
        {
            return Err(Error::Unsupported(format!(
                "the archive has several members named {}; unpack the one you want",
                show(&members[0])
            )));
        }
        if self.best == Rank::Never || members.len() > 1 {
            let problem = match (self.best, self.requested) {
                (Rank::Never, Some(name)) => format!("the archive has no member {}", show(name)),
                (Rank::Never, None) => "no member of the archive is named like a network".into(),
                _ => "several members of the archive could be the network".into(),
            };
            return Err(Error::Member { problem, members });
        }
        let (value, mut report) = read()?;
        let others = self.names(|rank| Rank::Never < rank && rank < self.best);
        if !others.is_empty() && self.requested.is_none() {
            let message =
                format!("the archive also holds {}; {MEMBER} reads another", list(&others));
            report.warn(WarningKind::OtherMembers, None, message);
        }
        if let Some(kinds) = two_kinds(&members[0]).filter(|_| !self.bipartite) {
            let message = format!(
                "the member joins {} nodes, numbered apart; pass {BIPARTITE}",
                list(&kinds)
            );
            report.advise(WarningKind::Layout, None, message, [BIPARTITE]);
        }
        report.member = members.pop();
        Ok((value, report))
    }
}
