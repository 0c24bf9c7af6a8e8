//! Finding communities, and their memberships and links as columns.

use crate::{
    error::Result,
    keywords::{self, Keywords, within},
    measure::Measure,
    outcome::Outcome,
    simulation::{Drawn, simulator},
    task::options_of,
    watch::Watch,
};
use graphex::{Communities, Node};
use graphex_report::{
    CommunityFit, CommunityOptions, Data, NamedModel, Outcome as Held, Simulated, Warning,
    internal::simulation_generator as generator,
};
use serde::Deserialize;
use std::{path::PathBuf, sync::Arc};

/// The command's flags that a fit does not have.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Flags {
    k: Option<usize>,
    max_k: Option<usize>,
    holdout: Option<f64>,
    top_links: Option<usize>,
}

/// Pairs to be scored.
#[derive(Debug, Clone)]
pub enum Pairs {
    /// The two labels of each.
    Labels(Vec<[String; 2]>),
    /// A file of them.
    File(PathBuf),
}

/// A search whose options have been checked, before any data are read.
#[derive(Debug, Clone)]
pub struct CommunityTask {
    model: NamedModel,
    options: CommunityOptions,
}

impl CommunityTask {
    /// The keywords are those of a fit, and `k`, `max_k`, `holdout` and `top_links`. `input` is the file
    /// that will be read, and `output` the folder to write.
    pub fn new(
        model: NamedModel,
        mut keywords: Keywords,
        input: Option<PathBuf>,
        output: Option<PathBuf>,
    ) -> Result<Self> {
        let own = ["k", "max_k", "holdout", "top_links"].map(|name| keywords.remove_entry(name));
        let Flags { k, max_k, holdout, top_links } =
            keywords::parse(own.into_iter().flatten().collect())?;
        let mut options = CommunityOptions::new(0);
        keywords.entry("warmup").or_insert(options.run.warmup.into());
        keywords.entry("draws").or_insert(options.run.draws.into());
        options.run = options_of(keywords)?;
        (options.run.input, options.run.output) = (input, output);
        (options.k, options.max_k, options.holdout, options.top_links) =
            (k, max_k, holdout, top_links);
        options.check(&model)?;
        Ok(Self { model, options })
    }

    /// Runs it. The chances of any pairs go in the folder's `scores.csv`.
    pub fn run(mut self, data: Arc<Data>, score: Option<Pairs>, watch: &Watch) -> Result<Outcome> {
        match score {
            Some(Pairs::Labels(pairs)) => self.options.score = Some(pairs),
            Some(Pairs::File(path)) => self.options.score_file = Some(path),
            None => {}
        }
        let found = graphex_report::communities(data, &self.model, &self.options, watch)?;
        Ok(Outcome::new(Held::Communities(found.into())))
    }
}

/// The columns of `memberships.csv`.
#[derive(Debug, Default)]
pub struct MembershipColumns {
    /// The node's label.
    pub labels: Vec<String>,
    /// The community, from 1.
    pub communities: Vec<i64>,
    /// The node's share of it.
    pub shares: Vec<f64>,
    /// Whether the node is a member.
    pub is_member: Vec<bool>,
}

/// The columns of `scores.csv` or of `top-links.csv`.
#[derive(Debug, Default)]
pub struct LinkColumns {
    /// The two labels of each pair, end to end.
    pub ends: Vec<String>,
    /// Each pair's chance of a link.
    pub probabilities: Vec<f64>,
    /// What to warn of.
    pub warnings: Vec<String>,
}

fn label(found: &CommunityFit, node: Node) -> String {
    found.labels().get(node).map(|label| label.to_string()).unwrap_or_default()
}

/// What only communities have. Their table is in the summary.
impl Outcome {
    /// Each node's shares.
    pub fn memberships(&self) -> Result<MembershipColumns> {
        let (found, mut columns) = (self.communities()?, MembershipColumns::default());
        for (node, part) in found.memberships().iter() {
            columns.labels.push(label(found, node));
            columns.communities.push(part.community as i64 + 1);
            columns.shares.push(part.share);
            columns.is_member.push(part.is_member);
        }
        Ok(columns)
    }

    /// The chance of a link for each pair, in their order.
    pub fn score(&self, pairs: Pairs, watch: &Watch) -> Result<LinkColumns> {
        let found = self.communities()?;
        let (pairs, doubt) = match pairs {
            Pairs::Labels(pairs) => (pairs, None),
            Pairs::File(path) => found.read_pairs(path)?,
        };
        let (probabilities, warning) = found.score(&pairs, watch)?;
        let warnings = doubt.iter().chain(&warning).map(Warning::spelled).collect();
        Ok(LinkColumns { ends: pairs.into_flattened(), probabilities, warnings })
    }

    /// The likeliest absent links.
    pub fn top_links(&self, count: u64, watch: &Watch) -> Result<LinkColumns> {
        let found = self.communities()?;
        let links = found.likeliest_links(within("count", count, 1, 100_000)? as usize, watch)?;
        Ok(LinkColumns {
            ends: links.iter().flat_map(|link| link.ends).map(|end| label(found, end)).collect(),
            probabilities: links.iter().map(|link| link.probability).collect(),
            warnings: Vec::new(),
        })
    }

    /// The text of `memberships.graphml`.
    pub fn graphml(&self) -> Result<String> {
        Ok(self.communities()?.graphml())
    }
}

impl Measure {
    /// A multigraph with communities, and the community of each edge: from 1, or 0 for the background.
    pub fn simulate_communities(
        &self,
        concentrations: &[f64],
        background: f64,
        max_edges: u64,
        seed: u64,
    ) -> Result<(Drawn, Vec<i64>)> {
        let law = Communities::new(concentrations, background)?;
        let drawn = simulator(max_edges)?.communities(&self.crm, &law, &mut generator(seed))?;
        let numbers = drawn.communities.iter().map(|k| k.map_or(0, |k| i64::from(k) + 1)).collect();
        Ok((Drawn::new(Simulated::Multigraph(drawn.simulation))?, numbers))
    }
}
