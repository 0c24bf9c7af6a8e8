//! Which sweeps are whole, as warm-up learns it.

use super::Nodes;
use crate::{
    counts::Counts,
    kernel::{Recording, Scope, Weights},
    layout::Layout,
};

const MAX_PERIOD: usize = 16;
/// With fewer light nodes than this, a sweep's time goes to the parameters.
const LEAST_LIGHT: usize = 2000;
/// The most that held counts may add to a weight's Monte Carlo variance, as a share of that of
/// independent draws. Pooling, or drawing the heavy weights twice, takes away at least as much.
const WEIGHT_ALLOWANCE: f64 = 0.5;
/// The same for the parameters, summed over all directions.
const PARAMETER_ALLOWANCE: f64 = 0.1;
/// Light nodes are pooled if cold edges explain no more than this share of any weight's variance.
const POOLED_BELOW: f64 = 0.3;
/// How many whole sweeps the parameters' share is measured over.
const WINDOW: usize = 16;

#[derive(Debug)]
pub(crate) struct Schedule {
    /// One sweep in this many is whole.
    period: usize,
    since_whole: usize,
    /// Whether there are enough light nodes for a period above 1 to pay.
    pub can_skip: bool,
    /// How many whole sweeps warm-up has seen, and the latest measures of the parameters' share.
    seen: usize,
    parameter_shares: [f64; WINDOW],
    /// The largest share of a weight's variance that the cold edges' counts explain.
    weight_share: f64,
    /// For each node, the weight of its neighbours along cold edges.
    neighbours: Vec<f32>,
}

impl Schedule {
    pub(crate) fn new(layout: &Layout) -> Self {
        let light: usize = layout.sides.iter().map(|tiers| tiers.light.len()).sum();
        Self {
            period: 1,
            since_whole: 0,
            can_skip: light >= LEAST_LIGHT && 3 * light >= 2 * layout.nodes.len(),
            seen: 0,
            parameter_shares: [f64::INFINITY; _],
            weight_share: f64::INFINITY,
            neighbours: vec![0.0; layout.nodes.len()],
        }
    }

    /// The scope of the next sweep.
    pub(crate) fn next(&mut self) -> Scope {
        self.since_whole += 1;
        if self.since_whole < self.period {
            return Scope::Core;
        }
        self.since_whole = 0;
        Scope::Whole
    }

    /// Whether some sweeps are not whole.
    pub(crate) fn skips(&self) -> bool {
        self.period > 1
    }

    /// Learns from a whole sweep of warm-up. The `changes` are from [`follow`](Nodes::follow),
    /// and a node of degree m has a weight near m/`tilt`.
    pub(crate) fn learn(
        &mut self,
        layout: &Layout,
        counts: &Counts,
        weights: &[f64],
        tilt: f64,
        changes: &[f64],
    ) {
        self.parameter_shares[self.seen % WINDOW] = changes.iter().map(|x| 0.25 * x * x).sum();
        self.seen += 1;
        if !self.seen.is_multiple_of(4) {
            return;
        }
        // Node i's extra ends have a variance near wᵢ Σ wⱼ, against the m = tilt · wᵢ of a gamma law.
        self.neighbours.fill(0.0);
        for [a, b] in layout.cold_edges().iter().map(|edge| edge.map(|node| node.index())) {
            self.neighbours[a] += weights[b] as f32;
            self.neighbours[b] += weights[a] as f32;
        }
        self.weight_share = f64::from(self.neighbours.iter().copied().fold(0.0, f32::max)) / tilt;
        // Hot edges feed a change in a hub's weight back to it, and leave less for a second draw to gain.
        let heavy = layout.sides.iter().flat_map(|tiers| tiers.heavy.clone());
        let fed_back =
            heavy.map(|k| f64::from(self.neighbours[k]) * counts.growth(k).powi(2) / tilt);
        let weight_share = fed_back.fold(self.weight_share, f64::max);
        let parameter_share = self.parameter_shares.iter().sum::<f64>() / WINDOW as f64;
        let skipped = [WEIGHT_ALLOWANCE / weight_share, PARAMETER_ALLOWANCE / parameter_share]
            .map(|sweeps| (sweeps as usize).min(MAX_PERIOD - 1));
        let period = 1 + skipped[0].min(skipped[1]);
        self.period = if self.can_skip && period > 2 { period } else { 1 };
    }

    /// Whether the pools take a sweep's weights. If all sweeps are whole, those of the draws will do.
    pub(crate) fn pools(&self, scope: Scope, is_draw: bool) -> bool {
        scope == Scope::Whole && (is_draw || self.skips())
    }

    /// Ends warm-up, so that the next sweep is whole.
    pub(crate) fn begin_draws(&mut self) {
        (self.since_whole, self.neighbours) = (self.period, Vec::new());
    }

    /// Ends warm-up, and pools the light nodes if it may, as it may whenever sweeps are skipped.
    pub(crate) fn recording<const N: usize>(
        &mut self,
        sides: [&mut Nodes; N],
        weights: &Weights,
    ) -> Recording {
        self.begin_draws();
        let nodes = sides.map(|side| side.begin_pools(self.weight_share <= POOLED_BELOW, weights));
        Recording { nodes: nodes.into(), per_draw: 1 + usize::from(self.skips()) }
    }
}
