//! The likeliest absent links, without visiting all pairs.

use crate::{CommunityChains, chains::CommunityChain, mean_shares::MeanShares};
use graphex::{Graph, Node};
use graphex_mcmc::Error;
use std::collections::{BinaryHeap, HashSet};

/// The search doubles its depth at most this many times.
const ROUNDS: usize = 5;
/// The most chains that propose pairs. All chains score them.
const PROPOSERS: usize = 8;

/// A pair of nodes that are not joined.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The nodes, the smaller first.
    pub ends: [Node; 2],
    /// Their [chance of a link](CommunityChains::link_probabilities).
    pub probability: f64,
}

impl Link {
    /// The most that can be asked for.
    pub const LIMIT: usize = 100_000;
}

impl CommunityChains {
    /// The `count` likeliest links that the fitted `graph` lacks, the likeliest first. There are fewer
    /// only if fewer pairs are absent.
    ///
    /// Each chain proposes the pairs that have the highest rate within one community, and the pairs of
    /// the heaviest nodes. Those are scored exactly, and twice as many are proposed until that changes
    /// nothing, or five times. So the chances are exact, but a pair whose rate is spread over many
    /// communities can be missed.
    ///
    /// # Errors
    /// `count` is past [`Link::LIMIT`]; the graph has other nodes than the fitted one; or as
    /// [`link_probabilities`](Self::link_probabilities).
    pub fn likeliest_links(
        &self,
        graph: &Graph,
        count: usize,
        threads: Option<usize>,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Link>, Error> {
        if count > Link::LIMIT {
            let name = "the number of links";
            return Err(Error::Setting { name, value: count, least: 0, most: Link::LIMIT });
        }
        if graph.node_count() != self.node_count() {
            return Err(Error::Chains { reason: "they are of another graph" });
        }
        let mut proposers: Vec<_> =
            self.chains.iter().take(PROPOSERS).flat_map(proposers).collect();
        let (mut best, mut seen) = (Vec::<Link>::new(), HashSet::new());
        for round in 0..ROUNDS {
            let more = (count + 1000) << round;
            let mut pairs = Vec::new();
            for proposer in &mut proposers {
                let absent = proposer.filter(|pair| graph.edges().binary_search(pair).is_err());
                pairs.extend(absent.take(more).filter(|&pair| seen.insert(pair)));
            }
            let chances = self.link_probabilities(&pairs, threads, go_on)?;
            let before = best.clone();
            best.extend(
                pairs
                    .into_iter()
                    .zip(chances)
                    .map(|(ends, probability)| Link { ends, probability }),
            );
            best.sort_by(|a, b| b.probability.total_cmp(&a.probability).then(a.ends.cmp(&b.ends)));
            best.truncate(count);
            if best == before {
                break;
            }
        }
        Ok(best)
    }
}

/// A chain's pairs by their rate within one colour, and by their weights alone.
fn proposers(chain: &CommunityChain) -> [ByProduct; 2] {
    let mean = MeanShares::of_chain(chain);
    let mut densities = vec![0.0; mean.prior.len()];
    for state in &chain.states {
        // A state where the colour is nearly empty has a huge density, so the mean is harmonic.
        densities
            .iter_mut()
            .zip(&state.densities)
            .for_each(|(sum, density)| *sum += density.recip());
    }
    let (mut by_colour, mut by_weight) = (vec![Vec::new(); densities.len()], Vec::new());
    for ((own, &weight), node) in mean.own.iter().zip(&mean.weights).zip((0..).map(Node::new)) {
        by_weight.push((weight, node));
        for &(colour, share) in own {
            let colour = usize::from(colour);
            by_colour[colour].push((weight * f64::from(share) / densities[colour].sqrt(), node));
        }
    }
    [by_colour, vec![by_weight]].map(ByProduct::new)
}

/// The pairs within each of some lists of nodes, in decreasing order of the product of their values.
struct ByProduct {
    /// Each in decreasing order.
    lists: Vec<Vec<(f64, Node)>>,
    /// The pairs that may come next: the bits of the product, the list, and the two places.
    frontier: BinaryHeap<(u64, usize, [usize; 2])>,
}

impl ByProduct {
    fn new(mut lists: Vec<Vec<(f64, Node)>>) -> Self {
        lists.iter_mut().for_each(|list| list.sort_by(|a, b| b.0.total_cmp(&a.0)));
        let mut pairs = Self { lists, frontier: BinaryHeap::new() };
        (0..pairs.lists.len()).for_each(|list| pairs.offer(list, [0, 1]));
        pairs
    }

    fn offer(&mut self, list: usize, [a, b]: [usize; 2]) {
        if let Some(second) = self.lists[list].get(b) {
            self.frontier.push(((self.lists[list][a].0 * second.0).to_bits(), list, [a, b]));
        }
    }
}

impl Iterator for ByProduct {
    type Item = [Node; 2];

    fn next(&mut self) -> Option<[Node; 2]> {
        let (_, list, [a, b]) = self.frontier.pop()?;
        self.offer(list, [a, b + 1]);
        if b == a + 1 {
            self.offer(list, [b, b + 1]);
        }
        let [a, b] = [a, b].map(|place| self.lists[list][place].1);
        Some([a.min(b), a.max(b)])
    }
}
