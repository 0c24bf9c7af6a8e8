//! One chain's latent edges and their colours: the step that communities add to the collapsed sweep.
//!
//! A *colour* is a community as a chain numbers it. `counts` holds each node's ends by colour, and
//! gives the law of one more edge. `edges` goes through the pairs with that law, and `concentration`
//! draws the parameters of the shares and the background. This file puts them in order, and records.

mod concentration;
mod counts;
mod edges;
#[cfg(test)]
mod tests;

use crate::{
    chains::{CommunityChain, CommunityDraw},
    network::Network,
    number::Number,
    rows::Rows,
    start::Start,
    state::State,
};
use counts::Counts;
use edges::ColouredEdges;
use graphex_mcmc::{
    Error,
    internal::{Generator, LatentEdges},
};
use std::collections::btree_map::{BTreeMap, Entry};

pub(crate) struct ColourChain<'a> {
    network: &'a Network,
    number: Number,
    counts: Counts,
    edges: ColouredEdges,
    /// Each node's latent degree, by rank.
    degrees: Vec<u32>,
    /// How much of warm-up has been done.
    warmed: f64,
    output: CommunityChain,
}

impl<'a> ColourChain<'a> {
    pub(crate) fn start(network: &'a Network, number: Number, rng: &mut Generator) -> Self {
        let clusters = Start::of(number).partition(network, rng);
        let mut counts = Counts::new(network.node_count(), number.colours());
        let edges = ColouredEdges::new(network, &clusters, &mut counts);
        let (degrees, output) = (network.degrees.clone(), CommunityChain::default());
        Self { network, number, counts, edges, degrees, warmed: 0.0, output }
    }

    fn state(&self, mean_weight: &dyn Fn(u32) -> Result<f64, Error>) -> Result<State, Error> {
        let mut by_degree = BTreeMap::new();
        for &degree in self.degrees.iter().chain(&[1]) {
            if let Entry::Vacant(slot) = by_degree.entry(degree) {
                slot.insert(mean_weight(degree)? as f32);
            }
        }
        let (mut ends, mut weights, mut row) = (Rows::default(), Vec::new(), Vec::new());
        for rank in self.network.ranks.iter().map(|rank| rank.map(|rank| rank as usize)) {
            weights.push(by_degree[&rank.map_or(1, |rank| self.degrees[rank])]);
            row.extend(rank.iter().flat_map(|&rank| &self.counts.nodes[rank].by_colour));
            row.sort_unstable();
            ends.push(row.drain(..));
        }
        let concentrations = self.counts.colours.iter().map(|c| c.concentration).collect();
        let background = (self.counts.background, self.counts.background_edges);
        Ok(State::new(ends.shrunk(), (weights, by_degree[&1]), concentrations, background))
    }

    /// How many states a chain keeps whole: 50, or as few as 10 on a large graph.
    fn states_to_keep(&self) -> usize {
        (2_000_000 / self.network.ranks.len()).clamp(10, 50)
    }
}

impl LatentEdges for ColourChain<'_> {
    type Output = CommunityChain;

    fn degrees(&self) -> &[u32] {
        &self.degrees
    }

    fn sweep(&mut self, weights: &[f64], rng: &mut Generator) -> Result<(), Error> {
        let Self { network, number, counts, edges, degrees, warmed, .. } = self;
        let held = Start::of(*number).concentration(*warmed);
        concentration::draw_background(counts, rng)?;
        concentration::draw_concentrations(counts, number.shape(), held, rng)?;
        counts.nodes.iter_mut().zip(weights).for_each(|(node, &weight)| node.weight = weight);
        edges.sweep(network, counts, rng)?;
        for (degree, node) in degrees.iter_mut().zip(&counts.nodes) {
            *degree = node.coloured + node.background;
        }
        Ok(())
    }

    fn warmed_up(&mut self, done: usize, steps: usize) {
        self.warmed = done as f64 / steps as f64;
    }

    fn record(
        &mut self,
        draws: usize,
        mean_weight: &dyn Fn(u32) -> Result<f64, Error>,
    ) -> Result<(), Error> {
        self.warmed = 1.0;
        let colours = &self.counts.colours;
        let place = self.output.draws.len();
        self.output.draws.push(CommunityDraw {
            concentration: self.counts.concentration(),
            background: self.counts.background,
            in_use: colours.iter().filter(|colour| colour.edges > 0).count(),
            latent_edges: self.counts.edges as usize,
        });
        // Evenly spaced, from the first on, so that a chain that is stopped early has one.
        if place * self.states_to_keep() >= self.output.states.len() * draws {
            self.output.states.push(self.state(mean_weight)?);
        }
        Ok(())
    }

    fn finish(self) -> CommunityChain {
        self.output
    }
}
