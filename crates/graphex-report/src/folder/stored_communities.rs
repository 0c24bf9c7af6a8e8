//! The two stored files of a search for communities, and the names of its tables.
//!
//! A user may well have a `communities.csv` or a `scores.csv` of their own. So those names are graphex's
//! only in a folder whose manifest lists them.

use super::{
    claim::Claim,
    derived::Derived,
    files::Folder,
    names::{COMMUNITY_MANIFEST, COMMUNITY_STATES, COMMUNITY_STATES_START, COMMUNITY_TABLES},
    version::read_versioned,
};
use crate::{
    checksum,
    error::Result,
    model::StoredFamily,
    summary::{CommunityEvidence, HoldoutSummary, Predictive, Settings, Source},
    warning::Warning,
};
use graphex::{Graph, Node};
use graphex_communities::CommunityChains;
use graphex_io::Labels;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// All that a run worked out, but for its states.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct CommunityRecord {
    pub program_version: String,
    pub seed: u64,
    pub complete: bool,
    pub input: Source,
    pub settings: Settings,
    pub family: StoredFamily,
    pub k: Option<usize>,
    pub max_k: Option<usize>,
    pub top_links: Option<usize>,
    pub evidence: CommunityEvidence,
    pub holdout: Option<HoldoutSummary>,
    pub predictive: Option<Predictive>,
    /// What the sampler and the check had to say.
    pub warnings: Vec<String>,
    /// Each quantity's draws, by chain. The first is `lp__`.
    pub draws: IndexMap<String, Vec<Vec<f64>>>,
}

/// `fit-communities.json`.
#[derive(Serialize, Deserialize)]
struct Manifest {
    format_version: u64,
    tables: Vec<String>,
    states_sha256: String,
    #[serde(flatten)]
    record: CommunityRecord,
}

#[derive(Debug)]
pub(crate) struct StoredCommunities {
    pub record: CommunityRecord,
    pub graph: Graph,
    pub labels: Labels,
    /// The labels of the pairs to be scored.
    pub pairs: Option<Vec<[String; 2]>>,
    pub chains: CommunityChains,
}

/// The tables that a run writes, given whether it scores pairs and lists the likeliest links.
pub(crate) fn table_names(scores: bool, top_links: bool) -> impl Iterator<Item = &'static str> {
    let is_written = [true, true, true, scores, top_links];
    COMMUNITY_TABLES.into_iter().zip(is_written).filter(|table| table.1).map(|table| table.0)
}

impl StoredCommunities {
    pub(crate) fn tables(&self) -> impl Iterator<Item = &'static str> {
        table_names(self.pairs.is_some(), self.record.top_links.is_some())
    }

    /// Replaces the folder's result by these files, and then by the `derived` ones.
    pub(crate) fn write(&self, claim: &Claim, derived: Derived) -> Result<Vec<Warning>> {
        let (folder, bytes) = (&claim.folder, self.encode());
        let manifest = Manifest {
            format_version: 3,
            tables: self.tables().map(String::from).collect(),
            states_sha256: checksum::of_bytes(&bytes),
            record: self.record.clone(),
        };
        let states = folder.stage(COMMUNITY_STATES, |output| output.write_all(&bytes))?;
        let manifest = folder.stage_json(COMMUNITY_MANIFEST, &manifest)?;
        claim.check_names(self.tables())?;
        claim.make_room()?;
        states.create()?;
        manifest.create()?;
        derived.publish()
    }

    pub(crate) fn read(folder: &Folder) -> Result<Self> {
        let (listing, path) = (folder.file(COMMUNITY_MANIFEST), folder.file(COMMUNITY_STATES));
        let Manifest { states_sha256, record, tables, .. } = read_versioned(&listing)?;
        let bytes = path.read()?;
        if checksum::of_bytes(&bytes) != states_sha256 {
            return Err(path.unusable(format_args!("it is not the one in {COMMUNITY_MANIFEST}")));
        }
        let stored = Self::decode(record, &bytes).ok_or_else(|| path.unusable("it is damaged"))?;
        let lengths = || stored.chains.draws().map(<[_]>::len);
        let is_whole = |draws: &Vec<Vec<f64>>| draws.iter().map(Vec::len).eq(lengths());
        if !stored.record.draws.values().all(is_whole) || !stored.tables().eq(&tables) {
            return Err(listing.unusable("its draws or its tables are not those of its chains"));
        }
        Ok(stored)
    }

    /// Under a first line, a line of JSON has the labels, the pairs and the number of edges and loops.
    /// Those follow, as little-endian 32-bit nodes, and then the chains.
    fn encode(&self) -> Vec<u8> {
        let loops = self.graph.loops().iter().flat_map(|&node| [node; 2]);
        let ends = self.graph.edges().as_flattened().iter().copied().chain(loops);
        let labels: Vec<_> = self.labels.iter().map(|label| label.to_string()).collect();
        let head = serde_json::json!([labels, self.pairs, ends.clone().count() / 2]);
        let mut bytes = format!("{COMMUNITY_STATES_START}\n{head}\n").into_bytes();
        bytes.extend(ends.flat_map(|node| u32::from(node).to_le_bytes()));
        self.chains.encode(&mut bytes);
        bytes
    }

    fn decode(record: CommunityRecord, bytes: &[u8]) -> Option<Self> {
        let mut parts = bytes.splitn(3, |&byte| byte == b'\n').skip(1);
        let (labels, pairs, edges): (Vec<String>, _, usize) =
            serde_json::from_slice(parts.next()?).ok()?;
        let (edges, chains) = parts.next()?.split_at_checked(edges.checked_mul(8)?)?;
        let edges = edges.as_chunks::<4>().0.as_chunks::<2>().0.iter();
        let edges = edges.map(|edge| edge.map(u32::from_le_bytes).map(Node::new)).collect();
        let graph = Graph::from_edges(labels.len(), edges).ok()?;
        let chains = CommunityChains::decode(chains).filter(|c| c.node_count() == labels.len())?;
        Some(Self { record, graph, labels: Labels::new(labels).ok()?, pairs, chains })
    }
}
