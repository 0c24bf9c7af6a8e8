//! The latent multigraph given the weights. Only its degrees are kept.

use crate::{
    Error, Loops,
    layout::Layout,
    workers::{Generator, NODE_BLOCK, Streams, Workers},
};
use crm_core::{
    internal::simd::{self, Lanes},
    variate::{Poisson, ZeroTruncatedPoisson},
};
use graphex::Node;
use multiversion::multiversion;
use rand::{RngExt, distr::Distribution};
use rand_distr::Exp1;
use std::sync::atomic::{AtomicUsize, Ordering};

const EDGE_BLOCK: usize = 1 << 15;
const BATCH: usize = 512;
/// Counts up to this are settled by the vector kernel.
const SETTLED: u32 = 8;
const MAX_DEGREE: u32 = 1 << 31;

/// Each node's degree in the latent multigraph, in which a loop counts twice.
#[derive(Debug)]
pub(crate) struct Counts {
    pub degrees: Vec<u32>,
    /// For each thread, the edge ends beyond those observed. Whole numbers add in any order.
    tallies: Vec<Vec<u32>>,
}

impl Counts {
    /// Every observed edge counted once.
    pub(crate) fn new(layout: &Layout, workers: &Workers) -> Self {
        let mut degrees = layout.degrees.clone();
        layout.graph.loops().iter().for_each(|node| degrees[node.index()] += 2);
        let threads = workers.count().min(layout.graph.edge_count().div_ceil(EDGE_BLOCK)).max(1);
        Self { tallies: vec![vec![0; degrees.len()]; threads], degrees }
    }

    /// Redraws each edge's count, a zero-truncated Poisson(2wᵢwⱼ), and each node's loops.
    pub(crate) fn update(
        &mut self,
        layout: &Layout,
        weights: &[f64],
        workers: &Workers,
        rng: &mut Generator,
    ) -> Result<(), Error> {
        let (streams, next) = (Streams::new(rng), AtomicUsize::new(0));
        workers.for_each(self.tallies.iter_mut(), |tally| {
            tally.fill(0);
            loop {
                let block = next.fetch_add(1, Ordering::Relaxed);
                let Some(edges) = layout.graph.edges().chunks(EDGE_BLOCK).nth(block) else {
                    return Ok(());
                };
                add_repeats(edges, weights, tally, &mut streams.block(block))?;
            }
        })?;
        for node in layout.graph.loops() {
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
            if layout.loops == Loops::Ignore {
                add_unseen_loops(&weights[range], degrees, &mut streams.block(block))?;
            }
            if degrees.iter().fold(0, |bits, degree| bits | degree) < MAX_DEGREE {
                Ok(())
            } else {
                Err(Error::CountOverflow)
            }
        })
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

/// Adds each edge's count beyond the first to both of its ends.
fn add_repeats(
    edges: &[[Node; 2]],
    weights: &[f64],
    tally: &mut [u32],
    rng: &mut Generator,
) -> Result<(), Error> {
    let mut lanes = Lanes::new(rng);
    let ([mut uniforms, mut products], mut places) = ([[0.0; BATCH]; 2], [0_u16; BATCH]);
    let ([mut kept_uniforms, mut rates], mut repeats) = ([[0.0; BATCH]; 2], [0; BATCH]);
    for batch in edges.chunks(BATCH) {
        lanes.fill(&mut uniforms[..batch.len()]);
        for (product, [a, b]) in products.iter_mut().zip(batch) {
            *product = weights[a.index()] * weights[b.index()];
        }
        // P(count > 1) ≤ rate/2, which settles most edges with no exponential.
        let mut open = 0;
        for k in 0..batch.len() {
            places[open % BATCH] = k as u16;
            open += usize::from(uniforms[k] < products[k]);
        }
        for (k, &place) in places[..open].iter().enumerate() {
            let place = usize::from(place) % BATCH;
            (kept_uniforms[k], rates[k]) = (uniforms[place], 2.0 * products[place]);
        }
        count_repeats(&rates[..open], &kept_uniforms, &mut repeats);
        for (k, &place) in places[..open].iter().enumerate() {
            let extra = if repeats[k] < SETTLED {
                repeats[k]
            } else {
                count_past_settled(rates[k], rng)? - 1
            };
            for node in batch[usize::from(place)] {
                tally[node.index()] = tally[node.index()].saturating_add(extra);
            }
        }
    }
    Ok(())
}

/// How many of P(count > 1), …, P(count > SETTLED) are above the uniform.
#[inline(always)]
fn repeats_of(rate: f64, uniform: f64) -> u32 {
    let rate = rate.min(700.0);
    let mut chance = rate / simd::exp_m1(rate);
    let (mut tail, mut repeats) = (1.0, 0.0);
    for count in 1..SETTLED + 1 {
        tail -= chance;
        repeats += if uniform < tail { 1.0 } else { 0.0 };
        chance *= rate * f64::from(count + 1).recip();
    }
    // A small whole number added to 2⁵² is the low bits of the sum.
    (repeats + (1_u64 << 52) as f64).to_bits() as u32
}

#[multiversion(targets = "simd")]
fn count_repeats(rates: &[f64], uniforms: &[f64], repeats: &mut [u32]) {
    for ((&rate, &uniform), repeats) in rates.iter().zip(uniforms).zip(repeats) {
        *repeats = repeats_of(rate, uniform);
    }
}

/// A Poisson count given that it is above `SETTLED`.
#[inline(never)]
fn count_past_settled(rate: f64, rng: &mut Generator) -> Result<u32, Error> {
    // Above this rate a plain Poisson draw is nearly always large enough.
    if rate >= 20.0 {
        let law = Poisson::new(rate).or(Err(Error::CountOverflow))?;
        let count = law.sample_iter(rng).find(|&count| count > SETTLED.into());
        return count.and_then(|count| count.try_into().ok()).ok_or(Error::CountOverflow);
    }
    // Otherwise invert, with the probabilities taken relative to the first.
    let terms = || {
        std::iter::successors(Some((SETTLED + 1, 1.0)), |&(count, term)| {
            Some((count + 1, term * rate / f64::from(count + 1)))
        })
    };
    let total: f64 = terms().map(|(_, term)| term).take_while(|&term| term > 1e-17).sum();
    let mut left = total * rng.random::<f64>();
    let found = terms().find(|&(_, term)| {
        left -= term;
        left < 0.0 || term <= 1e-17
    });
    Ok(found.map_or(SETTLED + 1, |(count, _)| count))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_core::internal::testing::assert_uniform;
    use rand::SeedableRng;
    use statrs::distribution::DiscreteCDF;

    #[test]
    fn the_dispatched_kernel_gives_the_scalar_counts() {
        let rates: Vec<_> = (1..=BATCH).map(|k| k as f64 / 50.0).collect();
        let (mut uniforms, mut repeats) = ([0.0; BATCH], [0; BATCH]);
        Lanes::new(&mut Generator::seed_from_u64(1)).fill(&mut uniforms);
        count_repeats(&rates, &uniforms, &mut repeats);
        assert!(
            (0..BATCH)
                .all(|k| repeats[k] == repeats_of(std::hint::black_box(rates[k]), uniforms[k]))
        );
    }

    #[test]
    fn counts_are_zero_truncated_poisson() {
        const EDGES: u32 = 100_000;
        let edges: Vec<_> = (0..EDGES).map(|k| [k, k + EDGES].map(Node::new)).collect();
        let mut rng = Generator::seed_from_u64(1);
        for rate in [0.01, 0.7, 5.0, 9.0, 19.0, 21.0, 3000.0_f64] {
            let mut tally = vec![0; 2 * EDGES as usize];
            add_repeats(&edges, &vec![(0.5 * rate).sqrt(); tally.len()], &mut tally, &mut rng)
                .unwrap();
            let (first, second) = tally.split_at(EDGES as usize);
            assert_eq!(first, second);
            let law = statrs::distribution::Poisson::new(rate).unwrap();
            let spread = |&extra: &u32| {
                let [above, beyond] =
                    [extra, extra + 1].map(|count| law.sf(count.into()) / law.sf(0));
                beyond + rng.random::<f64>() * (above - beyond)
            };
            assert_uniform(rate, first.iter().map(spread));
        }
    }
}
