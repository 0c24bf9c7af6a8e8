//! Missing links. The chance of a link does not depend on how a chain names its communities, so all
//! chains' states are simply averaged.
//!
//! This file scores given pairs, `likeliest` searches for the best pairs that are not joined, and
//! `holdout` measures how well removed edges are found again.

mod holdout;
mod likeliest;

pub use holdout::{Accuracy, Holdout, HoldoutScores};
pub use likeliest::Link;

use crate::CommunityChains;
use graphex::Node;
use graphex_mcmc::{Error, internal::map_on_threads};

/// Threads are given pairs, and `go_on` is asked, this many at a time.
const BLOCK: usize = 4096;

impl CommunityChains {
    /// For each pair, the chance that it would be joined in another graph on the same nodes. It is
    /// 1 − e^{−λ}, for the mean number λ of edges that a state gives the pair, averaged over the states.
    /// Whether the pair is joined in the fitted graph makes no difference to the formula.
    ///
    /// A node that has no edge, or is past the fitted graph's nodes, is taken for a newcomer: it has the
    /// weight of a node of degree one, and no known community.
    ///
    /// It runs on this many threads, or one per core, and asks `go_on` between blocks of pairs.
    ///
    /// # Errors
    /// A pair is of one node twice; the threads cannot be started; or [`Error::Cancelled`].
    pub fn link_probabilities(
        &self,
        pairs: &[[Node; 2]],
        threads: Option<usize>,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<f64>, Error> {
        if let Some([node, _]) = pairs.iter().find(|[a, b]| a == b) {
            let (name, rule) = ("a pair's second node", "another than its first");
            return Err(crm_core::Error::Domain { name, value: node.index() as f64, rule }.into());
        }
        let (blocks, states) = (Vec::from_iter(pairs.chunks(BLOCK)), self.states().count() as f64);
        let chances = map_on_threads(threads, blocks.len(), |block| {
            if !go_on() {
                return Err(Error::Cancelled);
            }
            let mut sums = vec![0.0; blocks[block].len()];
            for state in self.states() {
                for (sum, &[a, b]) in sums.iter_mut().zip(blocks[block]) {
                    *sum += state.link_chance([a.min(b), a.max(b)]);
                }
            }
            Ok(sums)
        })?;
        Ok(chances.into_iter().flatten().map(|sum| sum / states).collect())
    }
}
