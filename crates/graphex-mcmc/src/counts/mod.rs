//! The latent multigraph given the weights. Only its degrees are kept.

mod repeats;

use crate::{
    Error,
    layout::Layout,
    workers::{Generator, NODE_BLOCK, Streams, Workers},
};
use crm_core::variate::{Poisson, ZeroTruncatedPoisson};
use graphex::Node;
use rand::{RngExt, distr::Distribution};
use rand_distr::Exp1;
use repeats::{BATCH, Repeats};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Edges are handed out in blocks of this many batches.
const BLOCK: usize = 64;
/// Weights are bounded over groups of this many nodes.
const GROUP: usize = 32;
const MAX_DEGREE: u32 = 1 << 31;

/// Each node's degree in the latent multigraph, in which a loop counts twice.
#[derive(Debug)]
pub(crate) struct Counts {
    pub degrees: Vec<u32>,
    /// For each thread, the edge ends beyond those observed. Whole numbers add in any order.
    tallies: Vec<Vec<u32>>,
    /// For each batch of edges, the last group that holds a smaller end and a larger end.
    last_groups: Vec<[usize; 2]>,
    /// The largest weight up to each group.
    ceilings: Vec<f64>,
}

impl Counts {
    /// Every observed edge counted once.
    pub(crate) fn new(layout: &Layout, workers: &Workers) -> Self {
        let mut degrees = layout.degrees.clone();
        layout.observed_loops.iter().for_each(|node| degrees[node.index()] += 2);
        let threads = workers.count().min(layout.edges.len().div_ceil(BLOCK * BATCH)).max(1);
        let last_groups = |batch: &[[Node; 2]]| {
            [0, 1].map(|end| batch.iter().map(|edge| edge[end].index() / GROUP).fold(0, usize::max))
        };
        Self {
            tallies: vec![vec![0; degrees.len()]; threads],
            last_groups: layout.edges.chunks(BATCH).map(last_groups).collect(),
            ceilings: vec![0.0; degrees.len().div_ceil(GROUP)],
            degrees,
        }
    }

    /// Redraws each edge's count, a zero-truncated Poisson(2wᵢwⱼ), and each node's loops.
    pub(crate) fn update(
        &mut self,
        layout: &Layout,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        self.bound_weights(weights, workers)?;
        let (streams, next) = (Streams::new(rng), AtomicUsize::new(0));
        workers.for_each(self.tallies.iter_mut(), |tally| {
            tally.fill(0);
            // The hubs' edges are last and cost most, so they start first.
            let blocks = layout
                .edges
                .chunks(BLOCK * BATCH)
                .zip(self.last_groups.chunks(BLOCK))
                .enumerate()
                .rev();
            while let Some((block, (edges, last_groups))) =
                blocks.clone().nth(next.fetch_add(1, Ordering::Relaxed))
            {
                let mut repeats = Repeats::new(streams.block(block));
                for (batch, &[a, b]) in edges.chunks(BATCH).zip(last_groups) {
                    repeats.add(batch, weights, self.ceilings[a] * self.ceilings[b], tally)?;
                }
            }
            Ok(())
        })?;
        for node in &layout.observed_loops {
            let law = ZeroTruncatedPoisson::new(weights[node.index()].powi(2))
                .or(Err(Error::CountOverflow))?;
            add(&mut self.tallies[0][node.index()], 2 * law.sample(rng));
        }
        let streams = Streams::new(rng);
        workers.for_each(self.degrees.chunks_mut(NODE_BLOCK).enumerate(), |(block, degrees)| {
            let range = block * NODE_BLOCK..block * NODE_BLOCK + degrees.len();
            degrees.copy_from_slice(&layout.degrees[range.clone()]);
            for tally in &self.tallies {
                degrees
                    .iter_mut()
                    .zip(&tally[range.clone()])
                    .for_each(|(degree, &extra)| *degree = degree.saturating_add(extra));
            }
            if layout.hides_loops {
                add_unseen_loops(&weights[range], degrees, &mut streams.block(block))?;
            }
            if degrees.iter().fold(0, |bits, degree| bits | degree) < MAX_DEGREE {
                Ok(())
            } else {
                Err(Error::CountOverflow)
            }
        })
    }

    fn bound_weights(&mut self, weights: &[f64], workers: &Workers) -> Result<(), Error> {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        workers.for_each(
            self.ceilings.chunks_mut(NODE_BLOCK / GROUP).zip(weights.chunks(NODE_BLOCK)),
            |(ceilings, weights)| {
                for (ceiling, group) in ceilings.iter_mut().zip(weights.chunks(GROUP)) {
                    *ceiling = group.iter().copied().fold(0.0, larger);
                }
                Ok(())
            },
        )?;
        let mut largest = 0.0;
        for ceiling in &mut self.ceilings {
            largest = larger(largest, *ceiling);
            *ceiling = largest;
        }
        Ok(())
    }
}

fn add(total: &mut u32, count: u64) {
    *total = total.saturating_add(u32::try_from(count).unwrap_or(u32::MAX));
}

/// Adds 2 · Poisson(w²) to each degree. One exponential gap skips all the nodes without a loop.
fn add_unseen_loops(
    weights: &[f64],
    degrees: &mut [u32],
    rng: &mut Generator,
) -> Result<(), Error> {
    let mut gap: f64 = rng.sample(Exp1);
    for (weight, degree) in weights.iter().zip(degrees) {
        gap -= weight * weight;
        if gap < 0.0 {
            add(degree, 2 + 2 * Poisson::new(-gap).or(Err(Error::CountOverflow))?.sample(rng));
            gap = rng.sample(Exp1);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_core::internal::testing::assert_mean;
    use rand::SeedableRng;

    #[test]
    fn degrees_have_their_exact_means_on_a_graph_of_many_blocks() {
        let mut rng = Generator::seed_from_u64(1);
        let simulation =
            graphex::simulate(&crm_mgg::Mgg::rapid(0.1, 0.1, 2500.0).unwrap(), &mut rng).unwrap();
        let (layout, workers) = (
            Layout::of_graph(&simulation.graph, crate::Loops::Ignore).unwrap(),
            Workers::new(2).unwrap(),
        );
        let weights: Vec<_> =
            layout.nodes.iter().map(|node| simulation.ln_weights[node.index()].exp()).collect();
        let mut means: Vec<_> = weights.iter().map(|weight| 2.0 * weight * weight).collect();
        for &[a, b] in &layout.edges {
            let rate = (2.0 * weights[a.index()] * weights[b.index()]).max(1e-300);
            [a, b].iter().for_each(|node| means[node.index()] -= rate / (-rate).exp_m1());
        }
        let (mut counts, nodes) = (Counts::new(&layout, &workers), weights.len());
        assert!(counts.tallies.len() == 2 && nodes > NODE_BLOCK);
        let ranges =
            [0..nodes / 2, nodes / 2..nodes - 1000, nodes - 1000..nodes - 1, nodes - 1..nodes];
        let sums: Vec<_> = (0..1000)
            .map(|_| {
                counts.update(&layout, &weights, &workers, &mut rng).unwrap();
                ranges.clone().map(|range| f64::from(counts.degrees[range].iter().sum::<u32>()))
            })
            .collect();
        for (k, range) in ranges.into_iter().enumerate() {
            assert_mean(k, sums.iter().map(|sums| sums[k]), means[range].iter().sum());
        }
    }
}
