//! The communities of a network, and all that can be had from them.

use super::{files, page, pairs::NodeIndex};
use crate::{
    error::{Error, Result},
    folder::{
        claim::Claim, derived::Derived, files::Folder, stored_communities::StoredCommunities,
    },
    number::counted,
    observer::Observer,
    plot::Figure,
    summary::{CommunityRow, CommunitySummary, Predictive},
    warning::{Warning, WarningKind},
};
use graphex::{Graph, Node};
use graphex_communities::{Community, CommunityChains, Link, Memberships};
use graphex_io::Labels;
use graphex_mcmc::diagnostics;
use std::{fmt, path::Path};

/// A network's communities with their summary, from [`communities`](crate::communities) or
/// [`open`](crate::open).
pub struct CommunityFit {
    pub(super) stored: StoredCommunities,
    summary: CommunitySummary,
    memberships: Memberships,
    /// The chances of the stored pairs, and the likeliest links, if they were asked for and the call was
    /// not cancelled first.
    pub(super) scores: Option<Vec<f64>>,
    top_links: Option<Vec<Link>>,
    threads: Option<usize>,
    pub(crate) notices: Vec<Warning>,
}

impl CommunityFit {
    pub(super) fn new(
        stored: StoredCommunities,
        threads: Option<usize>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let memberships = stored.chains.memberships();
        let summary = summarise(&stored, &memberships);
        let mut fit = Self {
            stored,
            summary,
            memberships,
            scores: None,
            top_links: None,
            threads,
            notices: Vec::new(),
        };
        match fit.predict_links(observer) {
            Err(_) if observer.is_cancelled() => {
                let message = "The links were not scored, as the run was stopped; `graphex report` scores them.";
                fit.summary.warnings.push(WarningKind::Incomplete.saying(message));
            }
            result => result?,
        }
        Ok(fit)
    }

    pub(crate) fn open(
        folder: &Folder,
        threads: Option<usize>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        Self::new(StoredCommunities::read(folder)?, threads, observer)
    }

    fn predict_links(&mut self, observer: &dyn Observer) -> Result {
        if let Some(pairs) = &self.stored.pairs {
            let (scores, warning) = self.score(pairs, observer)?;
            self.scores = Some(scores);
            self.summary.warnings.extend(warning);
        }
        let count = self.stored.record.top_links;
        self.top_links = count.map(|count| self.likeliest_links(count, observer)).transpose()?;
        Ok(())
    }

    /// The communities, the evidence for them, the check and the warnings.
    pub fn summary(&self) -> &CommunitySummary {
        &self.summary
    }

    /// Warnings about the folder that the call wrote to.
    pub fn notices(&self) -> &[Warning] {
        &self.notices
    }

    /// Each node's shares. Communities are counted from 0 here, and from 1 in the summary and the files.
    pub fn memberships(&self) -> &Memberships {
        &self.memberships
    }

    /// The chains' draws.
    pub fn chains(&self) -> &CommunityChains {
        &self.stored.chains
    }

    /// The network.
    pub fn graph(&self) -> &Graph {
        &self.stored.graph
    }

    /// Its nodes' labels.
    pub fn labels(&self) -> &Labels {
        &self.stored.labels
    }

    /// The [chance of a link](CommunityChains::link_probabilities) for each pair of labels, and a
    /// warning if some labels are not in the network.
    ///
    /// # Errors
    /// A pair has one label twice, no label is in the network, or the call is cancelled.
    pub fn score(
        &self,
        pairs: &[[String; 2]],
        observer: &dyn Observer,
    ) -> Result<(Vec<f64>, Option<Warning>)> {
        let (nodes, warning) = NodeIndex::new(self.labels()).resolve(pairs)?;
        let go_on = || !observer.is_cancelled();
        Ok((self.chains().link_probabilities(&nodes, self.threads, &go_on)?, warning))
    }

    /// The labels of the pairs in a [file](crate::CommunityOptions::score_file), for [`score`](Self::score),
    /// and a warning if the row that was taken for its header may be a pair.
    ///
    /// # Errors
    /// The file cannot be read, or a row does not have two labels.
    pub fn read_pairs(
        &self,
        path: impl AsRef<Path>,
    ) -> Result<(Vec<[String; 2]>, Option<Warning>)> {
        NodeIndex::new(self.labels()).read(path.as_ref())
    }

    /// The [likeliest links](CommunityChains::likeliest_links) that the network lacks.
    ///
    /// # Errors
    /// `count` is above 100,000, or the call is cancelled.
    pub fn likeliest_links(&self, count: usize, observer: &dyn Observer) -> Result<Vec<Link>> {
        let go_on = || !observer.is_cancelled();
        Ok(self.chains().likeliest_links(self.graph(), count, self.threads, &go_on)?)
    }

    /// The text of `memberships.graphml`: the network with each node's communities, for Gephi.
    pub fn graphml(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = files::graphml(self, &mut bytes);
        String::from_utf8(bytes).unwrap_or_default()
    }

    /// The text of `report.html`.
    pub fn report(&self) -> String {
        page::page(self).finish()
    }

    /// Every figure of the report, in its order.
    pub fn figures(&self) -> Vec<Figure> {
        page::page(self).figures
    }

    /// Writes the whole folder that a search with an [`output`](crate::Options::output) writes, and returns
    /// any warnings about it.
    ///
    /// # Errors
    /// The folder holds a result and `force` is not set, has another file where a table must go, or
    /// cannot be written.
    pub fn save(&self, folder: impl AsRef<Path>, force: bool) -> Result<Vec<Warning>> {
        let claim = Claim::whole(Folder::new(folder.as_ref()), force);
        claim.check(None)?;
        self.write(&claim, true)
    }

    pub(super) fn write(&self, claim: &Claim, with_report: bool) -> Result<Vec<Warning>> {
        self.stored.write(claim, self.derive(&claim.folder, with_report)?)
    }

    pub(crate) fn derive(&self, folder: &Folder, with_report: bool) -> Result<Derived> {
        let mut derived = Derived::default();
        files::stage(self, folder, &mut derived)?;
        derived.summary(folder, &self.summary, with_report.then(|| self.report()).as_deref())?;
        Ok(derived)
    }

    pub(super) fn top_links(&self) -> Option<&[Link]> {
        self.top_links.as_deref()
    }

    pub(super) fn label(&self, node: Node) -> String {
        label_of(self.labels(), node)
    }

    /// Refuses the options of [`report`](crate::report) that would need the chains to be run again.
    pub(crate) fn refuse_predictions(
        options: &crate::PredictiveOptions,
        further: &[u64],
    ) -> Result {
        if !options.ask_for_a_check() && further.is_empty() {
            return Ok(());
        }
        Err(Error::usage(
            "communities keep the predictive check of their run, and take no options for another",
        ))
    }
}

impl fmt::Debug for CommunityFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CommunityFit").field("summary", &self.summary).finish_non_exhaustive()
    }
}

fn label_of(labels: &Labels, node: Node) -> String {
    labels.get(node).map(|label| label.to_string()).unwrap_or_default()
}

fn summarise(stored: &StoredCommunities, memberships: &Memberships) -> CommunitySummary {
    let StoredCommunities { record, graph, labels, chains, .. } = stored;
    let row = |(community, found): (usize, &Community)| CommunityRow {
        community,
        size: found.members,
        edge_share: found.edge_share,
        agreement: found.agreement,
        stable: found.is_stable().map(|is_stable| is_stable && record.evidence.found),
        leading_nodes: found.leaders.iter().map(|&node| label_of(labels, node)).collect(),
    };
    let estimates =
        record.draws.iter().skip(1).filter_map(|(name, draws)| {
            Some((name.clone(), diagnostics::Summary::new(draws)?.into()))
        });
    let mut warnings = record.input.typed_warnings();
    let alone = graph.degrees().iter().filter(|&&degree| degree == 0).count();
    warnings.extend((alone > 0).then(|| {
        WarningKind::Communities.saying(format!(
            "The network has {} with no edge to another. Such a node has the shares of the prior, so its \
             memberships say nothing about it.",
            counted(alone, "node")
        ))
    }));
    warnings.extend(record.warnings.iter().map(|text| WarningKind::Communities.saying(text)));
    warnings.extend(record.predictive.iter().flat_map(Predictive::warnings));
    CommunitySummary {
        format_version: 3,
        program_version: record.program_version.clone(),
        seed: record.seed,
        complete: record.complete,
        input: record.input.clone(),
        nodes: graph.node_count(),
        edges: graph.edge_count(),
        settings: record.settings.clone(),
        chains: chains.draws().len(),
        k: record.k,
        max_k: record.max_k,
        met_cap: chains.met_cap(),
        evidence: record.evidence,
        agreement: memberships.agreement(),
        communities: (1..).zip(memberships.communities()).map(row).collect(),
        parameters: estimates.collect(),
        holdout: record.holdout,
        predictive: record.predictive.clone(),
        warnings,
        title: record.family.title.clone(),
    }
}
