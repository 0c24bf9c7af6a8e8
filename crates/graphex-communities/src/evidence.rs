//! Whether a graph has communities at all.

use crate::CommunityModel;
use crm_core::{Family, log_scale::ln_sum_exp};
use graphex::Graph;
use graphex_mcmc::{Error, Observer, Sampler, internal::Generator};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use std::ops::ControlFlow;

const FOLDS: usize = 10;
/// No further fold is tried once this many edges have been held out, or the log ratio is this high.
const ENOUGH_EDGES: usize = 2000;
const ENOUGH_EVIDENCE: f64 = 30.0;
/// The weights that the communities are given, in a mixture with no communities.
const TRUST: [f64; 8] = [0.99, 0.9, 0.75, 0.5, 0.25, 0.1, 0.03, 0.01];

/// How much better communities predict edges that the model has not seen than degrees alone do.
///
/// Chains will divide any sparse graph into clusters, even a random one, and may agree on them. So
/// the test is by prediction. A tenth of the edges are held out, a short chain is run on the rest,
/// and each held-out edge is given the ratio of its rates with and without communities. A small graph
/// has up to ten such folds.
///
/// With no communities each ratio has a mean of about 1 at most, and so has a fold's product, which
/// is therefore seldom large. The product is averaged over mixtures of the two models, so that weak
/// communities count even where the chain has overrated them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Evidence {
    /// How many edges were held out.
    pub edges: usize,
    /// The log of the product of their ratios.
    pub ln_ratio: f64,
}

impl Evidence {
    /// The least ratio that shows communities.
    pub const LEAST_RATIO: f64 = 100.0;

    /// Whether the ratio is at least [`LEAST_RATIO`](Self::LEAST_RATIO). If not, the graph has no
    /// communities, or too few edges to show them.
    pub fn finds_communities(&self) -> bool {
        self.ln_ratio >= Self::LEAST_RATIO.ln()
    }
}

/// Stops a chain once the function says `false`.
struct While<'a>(&'a (dyn Fn() -> bool + Sync));

impl Observer for While<'_> {
    fn on_progress(&self, _chain: usize, _done: usize, _total: usize) -> ControlFlow<()> {
        if self.0() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl<F: Family> CommunityModel<F> {
    /// Tests whether a graph has communities, on one thread. It asks `go_on` at each sweep.
    ///
    /// # Errors
    /// As [`sample`](Self::sample), or [`Error::Cancelled`] once the answer is `false`.
    pub fn evidence(
        &self,
        graph: &Graph,
        seed: u64,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Evidence, Error> {
        let (mut rng, mut edges) = (Generator::seed_from_u64(seed), graph.edges().to_vec());
        edges.shuffle(&mut rng);
        let (mut evidence, mut ln_products) =
            (Evidence { edges: 0, ln_ratio: 0.0 }, [0.0; TRUST.len()]);
        // One edge cannot be parted, and one community is none.
        while evidence.edges < edges.len().min(ENOUGH_EDGES)
            && evidence.ln_ratio < ENOUGH_EVIDENCE
            && edges.len() > 1
            && self.number.colours() > 1
        {
            let fold =
                evidence.edges..edges.len().min(evidence.edges + edges.len().div_ceil(FOLDS));
            let loops: Vec<_> = graph.loops().iter().map(|&node| [node; 2]).collect();
            let rest = [&edges[..fold.start], &edges[fold.end..], &loops].concat();
            let observer = While(go_on);
            let sampler = Sampler::new(rng.next_u64()).chains(1).warmup(40).draws(20).thin(1);
            let rest = Graph::from_edges(graph.node_count(), rest)?;
            let chains = self.sample(&sampler.observer(&observer), &rest)?.communities;
            if !go_on() {
                return Err(Error::Cancelled);
            }
            let states = chains.states().count() as f64;
            for &edge in &edges[fold.clone()] {
                let ratio = chains.states().map(|state| state.affinity(edge)).sum::<f64>() / states;
                for (ln_product, trust) in ln_products.iter_mut().zip(TRUST) {
                    *ln_product += (trust * (ratio - 1.0)).ln_1p();
                }
            }
            let ln_ratio = ln_sum_exp(ln_products) - (TRUST.len() as f64).ln();
            evidence = Evidence { edges: fold.end, ln_ratio };
        }
        Ok(evidence)
    }
}
