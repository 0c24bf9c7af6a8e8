//! Which sweeps are full, as warm-up learns it.

use super::{LatentDegrees, RankedGraph, Scope, WeightSampler, edge_groups::Tier};
use crate::sampler::{RecordingPlan, Weights};

const MAX_PERIOD: usize = 16;
/// With fewer light nodes than this, a sweep's time goes to the parameters.
const LEAST_LIGHT: usize = 2000;
/// The most that held counts may add to a weight's Monte Carlo variance, as a share of that of
/// independent draws. Pooling, or drawing the heavy weights twice, takes away at least as much.
const WEIGHT_ALLOWANCE: f64 = 0.5;
/// The same for the parameters, summed over all directions.
const PARAMETER_ALLOWANCE: f64 = 0.1;
/// Light nodes are pooled if light edges explain no more than this share of any weight's variance.
const POOLED_BELOW: f64 = 0.3;
/// How many full sweeps the parameters' share is measured over.
const WINDOW: usize = 16;

#[derive(Debug)]
pub(crate) struct SweepSchedule {
    /// One sweep in this many is full.
    period: usize,
    since_full: usize,
    /// Whether there are enough light nodes for a period above 1 to pay.
    pub can_skip: bool,
    /// How many full sweeps warm-up has seen, and the latest measures of the parameters' share.
    seen: usize,
    parameter_shares: [f64; WINDOW],
    /// The largest share of a weight's variance that the light edges' counts explain.
    weight_share: f64,
    /// For each node, the weight of its neighbours along light edges.
    neighbours: Vec<f32>,
}

impl SweepSchedule {
    pub(crate) fn new(graph: &RankedGraph) -> Self {
        let light: usize = graph.sides.iter().map(|ranks| ranks.light.len()).sum();
        Self {
            period: 1,
            since_full: 0,
            can_skip: light >= LEAST_LIGHT && 3 * light >= 2 * graph.nodes.len(),
            seen: 0,
            parameter_shares: [f64::INFINITY; _],
            weight_share: f64::INFINITY,
            neighbours: vec![0.0; graph.nodes.len()],
        }
    }

    /// The scope of the next sweep.
    pub(crate) fn next(&mut self) -> Scope {
        self.since_full += 1;
        if self.since_full < self.period {
            return Scope::Heavy;
        }
        self.since_full = 0;
        Scope::All
    }

    /// Whether some sweeps are not full.
    pub(crate) fn skips(&self) -> bool {
        self.period > 1
    }

    /// Learns from a full sweep of warm-up. The `changes` are from [`regroup`](WeightSampler::regroup),
    /// and a node of degree m has a weight near m/`tilt`.
    pub(crate) fn learn(
        &mut self,
        graph: &RankedGraph,
        counts: &LatentDegrees,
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
        for [a, b] in graph.edges.ranks(Tier::Light) {
            self.neighbours[a] += weights[b] as f32;
            self.neighbours[b] += weights[a] as f32;
        }
        self.weight_share = f64::from(self.neighbours.iter().copied().fold(0.0, f32::max)) / tilt;
        // Heavy edges feed a change in a hub's weight back to it, and leave less for a second draw to gain.
        let heavy = graph.sides.iter().flat_map(|ranks| ranks.heavy.clone());
        let fed_back =
            heavy.map(|k| f64::from(self.neighbours[k]) * counts.growth(k).powi(2) / tilt);
        let weight_share = fed_back.fold(self.weight_share, f64::max);
        let parameter_share = self.parameter_shares.iter().sum::<f64>() / WINDOW as f64;
        let skipped = [WEIGHT_ALLOWANCE / weight_share, PARAMETER_ALLOWANCE / parameter_share]
            .map(|sweeps| (sweeps as usize).min(MAX_PERIOD - 1));
        let period = 1 + skipped[0].min(skipped[1]);
        self.period = if self.can_skip && period > 2 { period } else { 1 };
    }

    /// Whether the pools take a sweep's weights. If all sweeps are full, those of the draws will do.
    pub(crate) fn pools(&self, scope: Scope, is_draw: bool) -> bool {
        scope == Scope::All && (is_draw || self.skips())
    }

    /// Ends warm-up, so that the next sweep is full.
    pub(crate) fn begin_draws(&mut self) {
        (self.since_full, self.neighbours) = (self.period, Vec::new());
    }

    /// Ends warm-up, and pools the light nodes if it may, as it may whenever sweeps are skipped.
    pub(crate) fn recording<const N: usize>(
        &mut self,
        sides: [&mut WeightSampler; N],
        weights: &Weights,
    ) -> RecordingPlan {
        self.begin_draws();
        let nodes = sides.map(|side| side.begin_pools(self.weight_share <= POOLED_BELOW, weights));
        RecordingPlan { nodes: nodes.into(), per_draw: 1 + usize::from(self.skips()) }
    }
}
