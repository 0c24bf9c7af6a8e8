//! The latent multigraph given the weights. Only its degrees are kept.

use super::{
    edge_groups::{EdgeGroup, Tier},
    ranked::{RankedGraph, Scope},
    repeats::Repeats,
};
use crate::{
    Error,
    workers::{Generator, NODE_BLOCK, Streams, Workers},
};
use crm_core::variate::{Poisson, ZeroTruncatedPoisson};
use rand::{RngExt, distr::Distribution};
use rand_distr::Exp1;
use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

/// Edges are handed out in blocks of this many.
const BLOCK: usize = 1 << 15;
const MAX_DEGREE: u32 = 1 << 31;

/// Each node's degree in the latent multigraph, in which a loop counts twice.
#[derive(Debug)]
pub(crate) struct LatentDegrees {
    pub degrees: Vec<u32>,
    /// The degrees with one count on each heavy edge, and no loops.
    held_degrees: Vec<u32>,
    /// For each thread, the edge ends beyond those observed, and 0 between updates. Whole numbers add
    /// in any order.
    tallies: Vec<Vec<u32>>,
    /// The groups of edges of each [`Tier`], cut into blocks.
    blocks: [Vec<Vec<EdgeGroup>>; 2],
    /// The largest weight of each degree bin.
    max_weights: Vec<f64>,
}

impl LatentDegrees {
    /// Every observed edge counted once.
    pub(crate) fn new(graph: &RankedGraph, workers: &Workers) -> Self {
        let mut degrees = graph.degrees.clone();
        graph.observed_loops.iter().for_each(|&node| degrees[node] += 2);
        let threads = workers.count().min(graph.edge_count().div_ceil(BLOCK)).max(1);
        Self {
            held_degrees: graph.degrees.clone(),
            tallies: vec![vec![0; degrees.len()]; threads],
            blocks: graph.edges.groups.each_ref().map(|groups| cut_into_blocks(groups)),
            max_weights: vec![0.0; graph.bins.len()],
            degrees,
        }
    }

    /// Redraws the count of each edge in the scope, a zero-truncated Poisson(2wᵢwⱼ), and the loops of
    /// each node in it.
    pub(crate) fn update(
        &mut self,
        graph: &RankedGraph,
        scope: Scope,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        let is_full = scope == Scope::All;
        let ranges =
            graph.sides.iter().map(|side| if is_full { side.all() } else { side.heavy.clone() });
        let is_drawn = |node: usize| ranges.clone().any(|range| range.contains(&node));
        let bins = self.max_weights.iter_mut().zip(&graph.bins);
        workers.for_each(
            bins.filter(|(_, bin)| is_drawn(bin.ranks.start)),
            |(max_weight, bin)| {
                *max_weight = largest(&weights[bin.ranks.clone()]);
                Ok(())
            },
        )?;
        if is_full && !self.blocks[Tier::Light as usize].is_empty() {
            self.tally(Tier::Light, graph, weights, workers, rng)?;
            collect(&mut self.held_degrees, &graph.degrees, &mut self.tallies, 0..weights.len());
        }
        self.tally(Tier::Heavy, graph, weights, workers, rng)?;
        for &node in graph.observed_loops.iter().filter(|&&node| is_drawn(node)) {
            let law =
                ZeroTruncatedPoisson::new(weights[node].powi(2)).or(Err(Error::CountOverflow))?;
            add(&mut self.tallies[0][node], 2 * law.sample(rng));
        }
        for range in ranges.clone() {
            collect(&mut self.degrees, &self.held_degrees, &mut self.tallies, range.clone());
            let streams = Streams::new(rng);
            let blocks = self.degrees[range.clone()].chunks_mut(NODE_BLOCK);
            let blocks = blocks.zip(weights[range].chunks(NODE_BLOCK)).enumerate();
            workers.for_each(blocks, |(block, (degrees, weights))| {
                if graph.hides_loops {
                    add_unseen_loops(weights, degrees, &mut streams.block(block))?;
                }
                let bits = degrees.iter().fold(0, |bits, degree| bits | degree);
                if bits < MAX_DEGREE { Ok(()) } else { Err(Error::CountOverflow) }
            })?;
        }
        Ok(())
    }

    /// The factor by which the heavy edges' counts and the loops have raised a node's degree.
    pub(crate) fn growth(&self, node: usize) -> f64 {
        f64::from(self.degrees[node]) / f64::from(self.held_degrees[node].max(1))
    }

    /// Tallies the extra ends of the light edges, or of the heavy ones.
    fn tally(
        &mut self,
        tier: Tier,
        graph: &RankedGraph,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        let (streams, next) = (Streams::new(rng), AtomicUsize::new(0));
        // The hubs' edges are last and cost most, so they start first.
        let blocks = self.blocks[tier as usize].iter().enumerate().rev();
        workers.for_each(self.tallies.iter_mut(), |tally| {
            while let Some((block, groups)) =
                blocks.clone().nth(next.fetch_add(1, Ordering::Relaxed))
            {
                let mut repeats = Repeats::new(streams.block(block), weights, tally);
                for EdgeGroup { edges, bins: [a, b], origins } in groups {
                    let bound = self.max_weights[*a] * self.max_weights[*b];
                    repeats.add(&graph.edges.offsets[edges.clone()], *origins, bound)?;
                }
            }
            Ok(())
        })
    }
}

fn cut_into_blocks(groups: &[EdgeGroup]) -> Vec<Vec<EdgeGroup>> {
    let (mut blocks, mut room) = (Vec::<Vec<_>>::new(), 0);
    for group in groups {
        let mut rest = group.edges.clone();
        while !rest.is_empty() {
            if room == 0 {
                blocks.push(Vec::new());
                room = BLOCK;
            }
            let edges = rest.start..rest.end.min(rest.start + room);
            (rest.start, room) = (edges.end, room - edges.len());
            blocks
                .last_mut()
                .into_iter()
                .for_each(|block| block.push(EdgeGroup { edges: edges.clone(), ..*group }));
        }
    }
    blocks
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
    use crm_numerics::testing::assert_mean;
    use rand::SeedableRng;

    #[test]
    fn degrees_have_their_exact_means_on_a_graph_of_many_blocks() {
        let mut rng = Generator::seed_from_u64(1);
        let simulation =
            graphex::simulate(&crm_mgg::Mgg::rapid(0.1, 0.1, 2500.0).unwrap(), &mut rng).unwrap();
        let (graph, workers) = (
            RankedGraph::untraced(&simulation.graph, crate::Loops::Ignore).unwrap(),
            Workers::new(2).unwrap(),
        );
        let weights: Vec<_> =
            graph.nodes.iter().map(|node| simulation.ln_weights[node.index()].exp()).collect();
        let mut means: Vec<_> = weights.iter().map(|weight| 2.0 * weight * weight).collect();
        for [a, b] in graph.edges.ranks(Tier::Light).chain(graph.edges.ranks(Tier::Heavy)) {
            let rate = (2.0 * weights[a] * weights[b]).max(1e-300);
            [a, b].iter().for_each(|&node| means[node] -= rate / (-rate).exp_m1());
        }
        let (mut counts, nodes) = (LatentDegrees::new(&graph, &workers), weights.len());
        assert!(counts.tallies.len() == 2 && nodes > NODE_BLOCK);
        assert!(counts.blocks.iter().all(|blocks| blocks.len() > 1));
        let ranges =
            [0..nodes / 2, nodes / 2..nodes - 1000, nodes - 1000..nodes - 1, nodes - 1..nodes];
        let sums: Vec<_> = (0..1000)
            .map(|_| {
                for scope in [Scope::All, Scope::Heavy] {
                    counts.update(&graph, scope, &weights, &workers, &mut rng).unwrap();
                }
                ranges.clone().map(|range| f64::from(counts.degrees[range].iter().sum::<u32>()))
            })
            .collect();
        for (k, range) in ranges.into_iter().enumerate() {
            assert_mean(k, sums.iter().map(|sums| sums[k]), means[range].iter().sum());
        }
    }
}
