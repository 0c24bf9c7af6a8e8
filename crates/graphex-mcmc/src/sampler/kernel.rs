//! What a run asks of a chain, and what the two pass to each other.

use crate::{
    Chain, Draw, Error,
    workers::{Generator, Workers},
};
use std::ops::Range;

/// What a chain is given to start with.
pub(crate) struct ChainSetup<'a> {
    pub workers: &'a Workers,
    /// The sweeps per draw, if the caller has set them.
    pub thin: Option<usize>,
    pub rng: Generator,
}

/// A Markov transition kernel, with the state of one chain.
pub(crate) trait Kernel {
    /// Takes warm-up step number `step` of `steps`, and adapts.
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error>;

    /// Ends warm-up. `None` means that every node's weight is recorded, once for each draw.
    fn begin_draws(&mut self) -> Option<RecordingPlan> {
        None
    }

    /// Moves on to the next draw, and returns its parameters and statistics. `record` is given its
    /// weights, and each node's index s if that is part of the chain's state. Any later call gives
    /// it another draw of the weights, for their summaries alone.
    fn draw(
        &mut self,
        record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error>;

    /// How many indices s are part of the chain's state.
    fn index_count(&self) -> usize {
        0
    }

    /// Adds to the finished chain what only the kernel knows, such as the weights of the nodes that
    /// were not recorded.
    fn finish(&mut self, _chain: &mut Chain) {}
}

/// The weights that a chain leaves to the [`WeightRecorder`](super::recorder::WeightRecorder).
#[derive(Debug)]
pub(crate) struct RecordingPlan {
    pub nodes: Vec<Range<usize>>,
    /// How many times it is given them for each draw.
    pub per_draw: usize,
}

impl RecordingPlan {
    pub(crate) fn of_all(nodes: usize) -> Self {
        Self { nodes: std::iter::once(0..nodes).collect(), per_draw: 1 }
    }
}

/// Where a chain is in its run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// The first quarter of warm-up, in which the counts settle and the mode moves with them.
    Settling,
    /// The rest of warm-up.
    Learning,
    /// After warm-up, when nothing adapts.
    Drawing,
}

impl Phase {
    pub(crate) fn settling_steps(warmup: usize) -> usize {
        warmup.div_ceil(4)
    }
}

/// Each node's weight, in order of increasing degree. A sweep may leave some out of date, but the
/// sums cover all.
#[derive(Debug, Clone)]
pub(crate) struct Weights {
    pub ln: Vec<f64>,
    pub linear: Vec<f64>,
    pub sum: f64,
    /// The weight of all atoms that are not nodes.
    pub w_star: f64,
}

impl Weights {
    pub(crate) fn zero(nodes: usize) -> Self {
        Self { ln: vec![0.0; nodes], linear: vec![0.0; nodes], sum: 0.0, w_star: 0.0 }
    }
}
