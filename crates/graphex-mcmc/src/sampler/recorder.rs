//! Nodes' weights summarised from their own draws, in memory that does not grow with the draws.

use super::kernel::{RecordingPlan, Weights};
use crate::{
    Error, NodeWeight, WeightSummary,
    workers::{NODE_BLOCK, Workers},
};
use graphex::Node;
use multiversion::multiversion;
use std::ops::Range;

/// How many of a block's most extreme draws are kept on each side.
const KEPT: usize = 16;
/// The longest block whose 2.5% quantile is among those.
const MAX_BLOCK: usize = 600;

/// The smallest values seen, in increasing order, in one cache line.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Smallest([f32; KEPT]);

/// The lower tail of each node's ln w, or of its −ln w.
#[derive(Debug, Clone)]
struct LowerTail {
    smallest: Vec<Smallest>,
    /// The last of each node's values, kept apart so that most draws touch nothing else.
    thresholds: Vec<f32>,
    /// The mean of the quantiles of the finished blocks of draws.
    quantiles: Vec<f32>,
}

impl LowerTail {
    fn new(nodes: usize) -> Self {
        Self {
            smallest: vec![Smallest([f32::MAX; _]); nodes],
            thresholds: vec![f32::MAX; nodes],
            quantiles: vec![0.0; nodes],
        }
    }

    fn blocks(&mut self) -> impl Iterator<Item = (&mut [Smallest], &mut [f32])> + Send {
        self.smallest.chunks_mut(NODE_BLOCK).zip(self.thresholds.chunks_mut(NODE_BLOCK))
    }

    /// Ends a block of `draws` draws, which is this `share` of all so far.
    fn close(&mut self, draws: usize, share: f32) {
        // The median-unbiased position of the 2.5% quantile, counted from 0.
        let position = (0.025 * (draws as f32 + 1.0 / 3.0) - 2.0 / 3.0).max(0.0);
        let (below, fraction) = (position as usize, position.fract());
        for (Smallest(values), mean) in self.smallest.iter_mut().zip(&mut self.quantiles) {
            *mean +=
                share * ((1.0 - fraction) * values[below] + fraction * values[below + 1] - *mean);
            *values = [f32::MAX; _];
        }
        self.thresholds.fill(f32::MAX);
    }
}

#[multiversion(targets = "simd")]
fn insert(smallest: &mut [Smallest], thresholds: &mut [f32], ln_weights: &[f64], sign: f64) {
    let value_of = |ln_weight: f64| ((sign * ln_weight) as f32).max(-1e37);
    let mut entering = [0_u16; NODE_BLOCK];
    let mut count = 0;
    for (row, (ln_weights, thresholds)) in
        ln_weights.chunks(64).zip(thresholds.chunks(64)).enumerate()
    {
        let mut below = 0_u64;
        for (k, (&ln_weight, &threshold)) in ln_weights.iter().zip(thresholds).enumerate() {
            below |= u64::from(value_of(ln_weight) < threshold) << k;
        }
        while below != 0 {
            entering[count] = 64 * row as u16 + below.trailing_zeros() as u16;
            (count, below) = (count + 1, below & (below - 1));
        }
    }
    // The new thresholds come first, in a loop so short that its cache misses overlap.
    for node in entering[..count].iter().map(|&node| usize::from(node)) {
        thresholds[node] = smallest[node].0[KEPT - 2];
    }
    for node in entering[..count].iter().map(|&node| usize::from(node)) {
        let (value, old) = (value_of(ln_weights[node]), &smallest[node].0);
        let mut new = [0.0; KEPT];
        for j in 0..KEPT {
            let before = if j == 0 { value } else { old[j - 1] };
            let pushed = if before > value { before } else { value };
            new[j] = if old[j] < pushed { old[j] } else { pushed };
        }
        smallest[node].0 = new;
        thresholds[node] = thresholds[node].max(value);
    }
}

/// Adds each value to its sum and its sum of squares.
fn add_moments(moments: &mut [[f64; 2]], values: &[f64]) {
    for ([sum, squares], value) in moments.iter_mut().zip(values) {
        *sum += value;
        *squares += value * value;
    }
}

fn mean_and_sd([sum, squares]: [f64; 2], draws: usize) -> [f32; 2] {
    let n = draws as f64;
    [sum / n, ((squares - sum * sum / n).max(0.0) / (n - 1.0).max(1.0)).sqrt()].map(|x| x as f32)
}

/// A run of nodes. Each array is one allocation, which the system takes back whole when the chain ends.
#[derive(Debug)]
struct RecordedRange {
    nodes: Range<usize>,
    moments: Vec<[f64; 2]>,
    tails: [LowerTail; 2],
}

#[derive(Debug)]
pub(crate) struct WeightRecorder {
    parts: Vec<RecordedRange>,
    indices: Vec<[f64; 2]>,
    block_length: usize,
    /// How many sets of weights it has been given.
    draws: usize,
}

impl WeightRecorder {
    pub(crate) fn new(recording: RecordingPlan, indices: usize, planned_draws: usize) -> Self {
        let part = |nodes: Range<usize>| RecordedRange {
            moments: vec![[0.0; 2]; nodes.len()],
            tails: [LowerTail::new(nodes.len()), LowerTail::new(nodes.len())],
            nodes,
        };
        let planned = planned_draws * recording.per_draw;
        Self {
            parts: recording.nodes.into_iter().map(part).collect(),
            indices: vec![[0.0; 2]; indices],
            block_length: planned.div_ceil(planned.div_ceil(MAX_BLOCK)),
            draws: 0,
        }
    }

    pub(crate) fn record(
        &mut self,
        weights: &Weights,
        indices: &[f64],
        workers: &Workers,
    ) -> Result<(), Error> {
        for RecordedRange { nodes, moments, tails: [lower, upper] } in &mut self.parts {
            let [linear, ln] =
                [&weights.linear, &weights.ln].map(|all| all[nodes.clone()].chunks(NODE_BLOCK));
            let blocks = moments.chunks_mut(NODE_BLOCK).zip(lower.blocks().zip(upper.blocks()));
            workers.for_each(
                blocks.zip(linear.zip(ln)),
                |((moments, (lower, upper)), (linear, ln))| {
                    add_moments(moments, linear);
                    insert(lower.0, lower.1, ln, 1.0);
                    insert(upper.0, upper.1, ln, -1.0);
                    Ok(())
                },
            )?;
        }
        add_moments(&mut self.indices, indices);
        self.draws += 1;
        if self.draws.is_multiple_of(self.block_length) {
            self.close(self.block_length);
        }
        Ok(())
    }

    fn close(&mut self, draws: usize) {
        for tail in self.parts.iter_mut().flat_map(|part| &mut part.tails) {
            tail.close(draws, draws as f32 / self.draws as f32);
        }
    }

    /// The summary of a chain of at least one draw. Nodes that were not recorded have blank rows.
    pub(crate) fn finish(mut self, nodes: &[Node], chain_draws: usize) -> WeightSummary {
        let (draws, open) = (self.draws, self.draws % self.block_length);
        // Fewer than 40 draws have no 2.5% quantile, so they count only if they are all there is.
        if open >= 40 || open == draws {
            self.close(open);
        }
        let mut rows: Vec<_> =
            nodes.iter().map(|&node| NodeWeight { node, ..NodeWeight::default() }).collect();
        for RecordedRange { nodes, moments, tails: [lower, upper] } in self.parts {
            for (k, row) in rows[nodes].iter_mut().enumerate() {
                [row.mean, row.sd] = mean_and_sd(moments[k], draws);
                (row.ln_lower, row.ln_upper) = (lower.quantiles[k], -upper.quantiles[k]);
            }
        }
        let indices = self.indices.iter().map(|&moments| mean_and_sd(moments, draws)).collect();
        WeightSummary { draws: chain_draws, nodes: rows, indices }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::{assert_mean, rng};
    use rand::RngExt;

    #[test]
    fn summaries_of_uniform_log_weights_are_right() {
        let (nodes, mut rng): (Vec<_>, _) =
            ((0..NODE_BLOCK as u32 + 9).map(Node::new).collect(), rng());
        for (planned, made, block) in [(500, 500, 500.0), (1800, 1800, 600.0), (500, 130, 130.0)] {
            let mut recorder = WeightRecorder::new(RecordingPlan::of_all(nodes.len()), 0, planned);
            for _ in 0..made {
                let ln: Vec<f64> = nodes.iter().map(|_| rng.random()).collect();
                let weights = Weights {
                    linear: ln.iter().map(|x| x.exp()).collect(),
                    ln,
                    sum: 0.0,
                    w_star: 0.0,
                };
                recorder.record(&weights, &[], &Workers::new(1).unwrap()).unwrap();
            }
            let summary = recorder.finish(&nodes, made).nodes;
            // Order statistic k of n uniforms has mean k/(n + 1).
            let (tail, e) =
                ((0.025 * (block + 1.0 / 3.0) + 1.0 / 3.0) / (block + 1.0), 1_f64.exp());
            assert_mean("lower", summary.iter().map(|node| node.ln_lower.into()), tail);
            assert_mean("upper", summary.iter().map(|node| node.ln_upper.into()), 1.0 - tail);
            assert_mean("mean", summary.iter().map(|node| node.mean.into()), e - 1.0);
            assert_mean(
                "variance",
                summary.iter().map(|node| node.sd.powi(2).into()),
                0.5 * (e * e - 1.0) - (e - 1.0).powi(2),
            );
        }
    }
}
