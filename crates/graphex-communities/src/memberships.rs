//! One set of communities from all chains, and how far the chains agree on it.

use crate::{
    CommunityChains, Number,
    mean_shares::MeanShares,
    rows::{Rows, Tally},
    state::Colour,
};
use graphex::Node;

/// The chain that names the communities is chosen from this many.
const CANDIDATES: usize = 8;
/// A learnt community must be the largest share of this many nodes.
const LEAST_CORE: usize = 3;
/// The most leaders that a community lists.
const LEADERS: usize = 10;

/// A node's part in a community.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Membership {
    /// The community's place in [`Memberships::communities`].
    pub community: usize,
    /// The posterior mean of the share of the node's edges that belong to it, background aside.
    pub share: f64,
    /// Whether that is the node's largest share, or at least [`Memberships::MEMBER_SHARE`].
    pub is_member: bool,
}

/// One community.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Community {
    /// How many members it has; at least 1.
    pub members: usize,
    /// Its share of all edges, background aside.
    pub edge_share: f64,
    /// Up to 10 members that have the most edges in it, the most first.
    pub leaders: Vec<Node>,
    /// How well the chains agree on its members, from 0 to 1; `None` if there is one chain.
    ///
    /// It is the mean Jaccard index between its members in the reference chain and those of the
    /// most similar community in each other chain. That index is the number of nodes in both sets over
    /// the number in either.
    pub agreement: Option<f64>,
}

impl Community {
    /// The least agreement of a stable community, as Hennig (2007) suggests for clusters.
    pub const STABLE: f64 = 0.75;

    /// Whether its agreement is at least [`STABLE`](Self::STABLE); `None` if there is one chain.
    pub fn is_stable(&self) -> Option<bool> {
        self.agreement.map(|agreement| agreement >= Self::STABLE)
    }
}

/// The communities of a graph, and each node's shares of them.
///
/// Chains stay in different modes, and number their communities differently. So the chain that agrees
/// best with the others is the *reference*. Every community of every other chain is counted as the
/// reference's most similar one, and the shares are then averaged over the chains. Communities that are
/// left with no member are dropped. A learnt number always brings a few tiny ones that come and go, so
/// there a community must also be the largest share of at least three nodes.
///
/// A node with no edge has the shares that the prior gives, which say nothing about it.
#[derive(Debug, Clone, PartialEq)]
pub struct Memberships {
    shares: Rows<(Colour, f32)>,
    communities: Vec<Community>,
}

impl Memberships {
    /// A node is a member of each community that has this share of it, and always of its largest.
    pub const MEMBER_SHARE: f64 = 0.25;
    /// Smaller shares are not listed, unless they are a node's largest.
    pub const LEAST_SHARE: f64 = 0.01;

    /// The communities, with the most members first.
    pub fn communities(&self) -> &[Community] {
        &self.communities
    }

    /// A node's shares, largest first. There are none only if the graph has no such node.
    pub fn of(&self, node: Node) -> impl Iterator<Item = Membership> + Clone {
        let row = if node.index() < self.shares.len() { &self.shares[node.index()] } else { &[] };
        row.iter().enumerate().map(|(place, &(community, share))| Membership {
            community: community.into(),
            share: share.into(),
            is_member: place == 0 || f64::from(share) >= Self::MEMBER_SHARE,
        })
    }

    /// Each node with each of its shares, in order of node.
    pub fn iter(&self) -> impl Iterator<Item = (Node, Membership)> + Clone {
        let nodes = (0..self.shares.len() as u32).map(Node::new);
        nodes.flat_map(|node| self.of(node).map(move |membership| (node, membership)))
    }

    /// The mean [agreement](Community::agreement) of the communities, weighted by their members.
    pub fn agreement(&self) -> Option<f64> {
        let weighted = |c: &Community| c.agreement.map(|agreement| agreement * c.members as f64);
        let members: usize = self.communities.iter().map(|community| community.members).sum();
        Some(self.communities.iter().map(weighted).sum::<Option<f64>>()? / members as f64)
    }
}

impl CommunityChains {
    /// Pools the chains into one set of communities.
    pub fn memberships(&self) -> Memberships {
        let colours = self.number.colours();
        let means: Vec<_> = self.chains.iter().map(MeanShares::of_chain).collect();
        let sets: Vec<_> = means.iter().map(MemberSets::new).collect();
        let (reference, agreements) = most_central(&sets);
        let renamed = means.iter().zip(&sets).enumerate().map(|(chain, (mean, own))| {
            let matches = own.best_matches(&sets[reference]).into_iter().zip(0..);
            // The reference keeps its names, even for two communities that have the same members.
            let name = |(best, colour): (Option<(Colour, f64)>, Colour)| {
                if chain == reference { Some(colour) } else { best.map(|best| best.0) }
            };
            (mean, matches.map(name).collect())
        });
        let pooled = MeanShares::pooled(&renamed.collect::<Vec<_>>(), colours);
        // Dropping communities raises the other shares, so the order of size is known only afterwards.
        let is_learnt = matches!(self.number, Number::AtMost(_));
        let (pooled, kept) = by_size(&pooled, if is_learnt { LEAST_CORE } else { 0 });
        let (pooled, order) = by_size(&pooled, 0);
        let community = |&place: &usize| Community {
            members: 0,
            edge_share: 0.0,
            leaders: Vec::new(),
            agreement: (sets.len() > 1).then(|| agreements[kept[place]]),
        };
        let shares = pooled.at_least(Memberships::LEAST_SHARE);
        let mut memberships =
            Memberships { shares, communities: order.iter().map(community).collect() };
        describe(&mut memberships, &pooled.weights);
        memberships
    }
}

/// Fills in each community's size and leaders.
fn describe(memberships: &mut Memberships, weights: &[f64]) {
    let mut members = vec![Vec::new(); memberships.communities.len()];
    let mut masses = vec![0.0; members.len()];
    for (node, Membership { community, share, is_member }) in memberships.iter() {
        let mass = share * weights[node.index()];
        masses[community] += mass;
        members[community].extend(is_member.then_some((mass, node)));
    }
    let total: f64 = masses.iter().sum();
    for ((community, mut members), mass) in
        memberships.communities.iter_mut().zip(members).zip(masses)
    {
        members.sort_by(|a, b| b.0.total_cmp(&a.0));
        community.leaders = members.iter().take(LEADERS).map(|member| member.1).collect();
        (community.members, community.edge_share) = (members.len(), mass / total);
    }
}

/// Keeps the colours that have a member, and that are the largest share of `least_core` nodes if any is.
/// It numbers them from the largest, and returns their old numbers too.
fn by_size(shares: &MeanShares, least_core: usize) -> (MeanShares, Vec<usize>) {
    let mut sizes = vec![0; shares.prior.len()];
    let members = shares.at_least(Memberships::MEMBER_SHARE);
    members.items().iter().for_each(|&(colour, _)| sizes[usize::from(colour)] += 1);
    let mut cores = vec![0; sizes.len()];
    members.iter().for_each(|row| cores[usize::from(row[0].0)] += 1);
    let least_core = least_core.min(cores.iter().copied().max().unwrap_or(0));
    let is_kept = |&colour: &usize| sizes[colour] > 0 && cores[colour] >= least_core;
    let mut order: Vec<_> = (0..sizes.len()).filter(is_kept).collect();
    order.sort_by_key(|&colour| std::cmp::Reverse(sizes[colour]));
    let mut names = vec![None; sizes.len()];
    order.iter().zip(0..).for_each(|(&colour, name)| names[colour] = Some(name));
    (MeanShares::pooled(&[(shares, names)], order.len()), order)
}

/// The chain that agrees best with the others, and the agreement of each of its colours.
fn most_central(sets: &[MemberSets]) -> (usize, Vec<f64>) {
    let mut best = (f64::NEG_INFINITY, 0, Vec::new());
    for (chain, own) in sets.iter().enumerate().take(CANDIDATES) {
        let mut agreements = vec![0.0; own.nodes.len()];
        for other in sets[..chain].iter().chain(&sets[chain + 1..]) {
            for (agreement, found) in agreements.iter_mut().zip(own.best_matches(other)) {
                *agreement += found.map_or(0.0, |found| found.1) / (sets.len() - 1) as f64;
            }
        }
        let total: f64 =
            own.nodes.iter().zip(&agreements).map(|(set, a)| set.len() as f64 * a).sum();
        let mean = total / own.nodes.items().len().max(1) as f64;
        if mean > best.0 {
            best = (mean, chain, agreements);
        }
    }
    (best.1, best.2)
}

/// The members of one chain's colours. A node that never had an end of any colour is left out.
struct MemberSets {
    /// By node.
    colours: Rows<Colour>,
    /// By colour.
    nodes: Rows<u32>,
}

impl MemberSets {
    fn new(mean: &MeanShares) -> Self {
        let mut colours = Rows::default();
        for (row, own) in mean.at_least(Memberships::MEMBER_SHARE).iter().zip(mean.own.iter()) {
            colours.push(row.iter().map(|entry| entry.0).filter(|_| !own.is_empty()));
        }
        let pairs = colours.iter().zip(0..).flat_map(|(row, node)| {
            row.iter().map(move |&colour: &Colour| (usize::from(colour), node))
        });
        Self { nodes: Rows::grouped(mean.prior.len(), pairs), colours }
    }

    /// For each colour, the other chain's most similar one with their Jaccard index, if any has a
    /// member in common with it.
    fn best_matches(&self, other: &Self) -> Vec<Option<(Colour, f64)>> {
        let mut common = Tally::new(other.nodes.len());
        let best = |members: &[u32]| {
            for &colour in members.iter().flat_map(|&node| &other.colours[node as usize]) {
                common.add(colour.into(), 1.0);
            }
            let jaccard = |(colour, both): (usize, f64)| {
                (
                    colour as Colour,
                    both / ((members.len() + other.nodes[colour].len()) as f64 - both),
                )
            };
            common.drain().map(jaccard).max_by(|a, b| a.1.total_cmp(&b.1))
        };
        self.nodes.iter().map(best).collect()
    }
}
