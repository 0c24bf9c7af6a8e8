//! The latent multigraph given the weights. Only its degrees are kept.

mod repeats;

use crate::{
    Error,
    kernel::Scope,
    layout::{Layout, Tile},
    workers::{Generator, NODE_BLOCK, Streams, Workers},
};
use crm_core::variate::{Poisson, ZeroTruncatedPoisson};
use rand::{RngExt, distr::Distribution};
use rand_distr::Exp1;
use repeats::{BATCH, Repeats};
use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

/// Edges are handed out in blocks of this many batches.
const BLOCK: usize = 64;
const MAX_DEGREE: u32 = 1 << 31;

/// Each node's degree in the latent multigraph, in which a loop counts twice.
#[derive(Debug)]
pub(crate) struct Counts {
    pub degrees: Vec<u32>,
    /// The degrees with one count on each hot edge, and no loops.
    held: Vec<u32>,
    /// For each thread, the edge ends beyond those observed, and 0 between updates. Whole numbers add
    /// in any order.
    tallies: Vec<Vec<u32>>,
    /// The tiles of cold and of hot edges, cut into batches.
    batches: [Vec<Tile>; 2],
    /// The largest weight of each grade.
    ceilings: Vec<f64>,
}

impl Counts {
    /// Every observed edge counted once.
    pub(crate) fn new(layout: &Layout, workers: &Workers) -> Self {
        let mut degrees = layout.degrees.clone();
        layout.observed_loops.iter().for_each(|node| degrees[node.index()] += 2);
        let threads = workers.count().min(layout.edges.len().div_ceil(BLOCK * BATCH)).max(1);
        let cut = |&Tile { ref edges, grades }: &Tile| {
            let end = edges.end;
            edges.clone().step_by(BATCH).map(move |k| Tile { edges: k..end.min(k + BATCH), grades })
        };
        Self {
            held: layout.degrees.clone(),
            tallies: vec![vec![0; degrees.len()]; threads],
            batches: layout.tiles.each_ref().map(|tiles| tiles.iter().flat_map(cut).collect()),
            ceilings: vec![0.0; layout.grades.len()],
            degrees,
        }
    }

    /// Redraws the count of each edge in the scope, a zero-truncated Poisson(2wᵢwⱼ), and the loops of
    /// each node in it.
    pub(crate) fn update(
        &mut self,
        layout: &Layout,
        scope: Scope,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        let is_whole = scope == Scope::Whole;
        let ranges =
            layout.sides.iter().map(|side| if is_whole { side.all() } else { side.heavy.clone() });
        let is_drawn = |node: usize| ranges.clone().any(|range| range.contains(&node));
        let grades = self.ceilings.iter_mut().zip(&layout.grades);
        workers.for_each(
            grades.filter(|(_, nodes)| is_drawn(nodes.start)),
            |(ceiling, nodes)| {
                *ceiling = largest(&weights[nodes.clone()]);
                Ok(())
            },
        )?;
        if is_whole && !self.batches[0].is_empty() {
            self.tally(0, layout, weights, workers, rng)?;
            collect(&mut self.held, &layout.degrees, &mut self.tallies, 0..weights.len());
        }
        self.tally(1, layout, weights, workers, rng)?;
        for node in layout.observed_loops.iter().filter(|node| is_drawn(node.index())) {
            let law = ZeroTruncatedPoisson::new(weights[node.index()].powi(2))
                .or(Err(Error::CountOverflow))?;
            add(&mut self.tallies[0][node.index()], 2 * law.sample(rng));
        }
        for range in ranges.clone() {
            collect(&mut self.degrees, &self.held, &mut self.tallies, range.clone());
            let streams = Streams::new(rng);
            let blocks = self.degrees[range.clone()].chunks_mut(NODE_BLOCK);
            let blocks = blocks.zip(weights[range].chunks(NODE_BLOCK)).enumerate();
            workers.for_each(blocks, |(block, (degrees, weights))| {
                if layout.hides_loops {
                    add_unseen_loops(weights, degrees, &mut streams.block(block))?;
                }
                let bits = degrees.iter().fold(0, |bits, degree| bits | degree);
                if bits < MAX_DEGREE { Ok(()) } else { Err(Error::CountOverflow) }
            })?;
        }
        Ok(())
    }

    /// The factor by which the hot edges' counts and the loops have raised a node's degree.
    pub(crate) fn growth(&self, node: usize) -> f64 {
        f64::from(self.degrees[node]) / f64::from(self.held[node].max(1))
    }

    /// Tallies the extra ends of the cold edges, or of the hot ones.
    fn tally(
        &mut self,
        heat: usize,
        layout: &Layout,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        let (streams, next) = (Streams::new(rng), AtomicUsize::new(0));
        // The hubs' edges are last and cost most, so they start first.
        let blocks = self.batches[heat].chunks(BLOCK).enumerate().rev();
        workers.for_each(self.tallies.iter_mut(), |tally| {
            while let Some((block, batches)) =
                blocks.clone().nth(next.fetch_add(1, Ordering::Relaxed))
            {
                let mut repeats = Repeats::new(streams.block(block));
                for Tile { edges, grades: [a, b] } in batches {
                    let bound = self.ceilings[*a] * self.ceilings[*b];
                    repeats.add(&layout.edges[edges.clone()], weights, bound, tally)?;
                }
            }
            Ok(())
        })
    }
}

fn largest(weights: &[f64]) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let (rows, rest) = weights.as_chunks::<8>();
    let tops =
        rows.iter().fold([0.0; 8], |tops, row| std::array::from_fn(|k| larger(tops[k], row[k])));
    tops.iter().chain(rest).copied().fold(0.0, larger)
}

/// Over a range of nodes, sets `degrees` to `base` plus the tallies, and empties those.
fn collect(degrees: &mut [u32], base: &[u32], tallies: &mut [Vec<u32>], range: Range<usize>) {
    let degrees = &mut degrees[range.clone()];
    degrees.copy_from_slice(&base[range.clone()]);
    for tally in tallies {
        for (degree, extra) in degrees.iter_mut().zip(&mut tally[range.clone()]) {
            *degree = degree.saturating_add(std::mem::take(extra));
        }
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
        assert!(counts.batches.iter().all(|batches| batches.len() > BLOCK));
        let ranges =
            [0..nodes / 2, nodes / 2..nodes - 1000, nodes - 1000..nodes - 1, nodes - 1..nodes];
        let sums: Vec<_> = (0..1000)
            .map(|_| {
                for scope in [Scope::Whole, Scope::Core] {
                    counts.update(&layout, scope, &weights, &workers, &mut rng).unwrap();
                }
                ranges.clone().map(|range| f64::from(counts.degrees[range].iter().sum::<u32>()))
            })
            .collect();
        for (k, range) in ranges.into_iter().enumerate() {
            assert_mean(k, sums.iter().map(|sums| sums[k]), means[range].iter().sum());
        }
    }
}
