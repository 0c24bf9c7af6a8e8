//! How well removed edges are told from pairs that were never joined.

use crate::{CommunityChains, rows::Rows};
use graphex::{Graph, Node};
use graphex_mcmc::Error;
use rand::{
    Rng,
    seq::{IndexedRandom, SliceRandom},
};

const ABSENT_PER_EDGE: usize = 10;

/// How well a score ranks the removed edges above the absent pairs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The area under the ROC curve: the chance that an edge scores above an absent pair, where a tie
    /// counts a half. A guess gets 0.5.
    pub auc: f64,
    /// The mean, over the edges, of the share of edges among the pairs that score at least as high. A
    /// guess gets about 1/11.
    pub average_precision: f64,
}

impl Accuracy {
    /// The first `edges` scores are those of the edges.
    fn new(scores: impl IntoIterator<Item = f64>, edges: usize) -> Self {
        let mut ranked: Vec<_> = scores.into_iter().zip(0..).map(|(s, k)| (s, k < edges)).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mut found, mut wrong, mut area, mut precision) = (0.0, 0.0, 0.0, 0.0);
        for tied in ranked.chunk_by(|a, b| a.0 == b.0) {
            let hits = tied.iter().filter(|pair| pair.1).count() as f64;
            let misses = tied.len() as f64 - hits;
            area += misses * (found + 0.5 * hits);
            (found, wrong) = (found + hits, wrong + misses);
            precision += hits * found / (found + wrong);
        }
        Self { auc: area / (found * wrong), average_precision: precision / found }
    }
}

/// The accuracy of the model, beside that of two usual scores on the same pairs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct HoldoutScores {
    /// Of the model's chance of a link.
    pub model: Accuracy,
    /// Of the product of the two nodes' degrees.
    pub degree_product: Accuracy,
    /// Of resource allocation: the sum of 1/degree over the two nodes' common neighbours.
    pub resource_allocation: Accuracy,
}

/// A graph with some edges removed at random, and ten times as many absent pairs to rank them among.
///
/// Only nodes that still have an edge are tested, since no score knows anything of the others. The
/// absent pairs are drawn uniformly, with replacement, from the pairs of those nodes that the whole
/// graph does not join.
#[derive(Debug, Clone, PartialEq)]
pub struct Holdout {
    train: Graph,
    /// The edges that are tested, and then the absent pairs.
    pairs: Vec<[Node; 2]>,
    edges: usize,
}

impl Holdout {
    /// Removes this fraction of the edges.
    ///
    /// # Errors
    /// The fraction is not strictly between 0 and 1, or it leaves no edge or no absent pair to test.
    pub fn new<R: Rng + ?Sized>(graph: &Graph, fraction: f64, rng: &mut R) -> Result<Self, Error> {
        let require = |holds, rule| crm_core::Error::require("holdout", fraction, holds, rule);
        require(fraction > 0.0 && fraction < 1.0, "strictly between 0 and 1")?;
        let mut rest = graph.edges().to_vec();
        rest.shuffle(rng);
        let mut pairs = rest.split_off(((1.0 - fraction) * rest.len() as f64).round() as usize);
        rest.extend(graph.loops().iter().map(|&node| [node; 2]));
        let train = Graph::from_edges(graph.node_count(), rest)?;
        let degrees = train.degrees();
        pairs.retain(|edge| edge.iter().all(|node| degrees[node.index()] > 0));
        let edges = pairs.len();
        require(edges > 0, "such that it removes an edge whose nodes both keep another")?;

        let nodes: Vec<_> =
            (0..).map(Node::new).zip(degrees).filter(|n| n.1 > 0).map(|n| n.0).collect();
        let is_absent =
            |&[a, b]: &[Node; 2]| a < b && graph.edges().binary_search(&[a, b]).is_err();
        let wanted = ABSENT_PER_EDGE * edges;
        if nodes.len().saturating_pow(2) > 4 * graph.edge_count() + nodes.len() {
            let mut any = || Some([*nodes.choose(rng)?, *nodes.choose(rng)?]);
            pairs.extend(std::iter::from_fn(&mut any).filter(is_absent).take(wanted));
        } else {
            // Most pairs may be joined, so the others are listed.
            let all = nodes.iter().flat_map(|&a| nodes.iter().map(move |&b| [a, b]));
            let absent: Vec<_> = all.filter(is_absent).collect();
            require(!absent.is_empty(), "left out for a graph that joins every pair")?;
            pairs.extend((0..wanted).filter_map(|_| absent.choose(rng)));
        }
        Ok(Self { train, pairs, edges })
    }

    /// The graph without the removed edges, to be fitted. It has the same nodes.
    pub fn train(&self) -> &Graph {
        &self.train
    }

    /// The removed edges that are tested.
    pub fn edges(&self) -> &[[Node; 2]] {
        &self.pairs[..self.edges]
    }

    /// The absent pairs.
    pub fn absent(&self) -> &[[Node; 2]] {
        &self.pairs[self.edges..]
    }

    /// Scores a fit of [`train`](Self::train).
    ///
    /// # Errors
    /// As [`CommunityChains::link_probabilities`].
    pub fn score(
        &self,
        fit: &CommunityChains,
        threads: Option<usize>,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<HoldoutScores, Error> {
        let ends = self.train.edges().iter().flat_map(|&[a, b]| [(a.index(), b), (b.index(), a)]);
        // The edges are in order, so each node's neighbours are too.
        let neighbours = Rows::grouped(self.train.node_count(), ends);
        let degree = |node: &Node| neighbours[node.index()].len() as f64;
        let allocation = |pair: &[Node; 2]| {
            let mut lists = pair.map(|node| &neighbours[node.index()]);
            lists.sort_by_key(|list| list.len());
            let common = lists[0].iter().filter(|node| lists[1].binary_search(node).is_ok());
            common.fold(0.0, |sum, node| sum + degree(node).recip())
        };
        let (pairs, edges) = (&self.pairs, self.edges);
        Ok(HoldoutScores {
            model: Accuracy::new(fit.link_probabilities(pairs, threads, go_on)?, edges),
            degree_product: Accuracy::new(pairs.iter().map(|[a, b]| degree(a) * degree(b)), edges),
            resource_allocation: Accuracy::new(pairs.iter().map(allocation), edges),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_count_as_they_do_by_hand() {
        // The edges score 3, 2 and 1, and the absent pairs 2, 2 and 0.
        let Accuracy { auc, average_precision } = Accuracy::new([3.0, 2.0, 1.0, 2.0, 2.0, 0.0], 3);
        approx::assert_relative_eq!(auc, (3.0 + 2.0 + 1.0) / 9.0);
        approx::assert_relative_eq!(average_precision, (1.0 + 2.0 / 4.0 + 3.0 / 5.0) / 3.0);
    }
}
