//! Each edge's zero-truncated Poisson count, which is nearly always 1.

use crate::{Error, workers::Generator};
use crm_core::{
    internal::simd::{self, Lanes},
    variate::Poisson,
};
use graphex::Node;
use multiversion::multiversion;
use rand::{RngExt, distr::Distribution};
use rand_distr::Exp1;

pub(super) const BATCH: usize = 512;
/// Counts up to this are settled by the vector kernel.
const SETTLED: u32 = 8;
/// Below this bound it is quicker to skip from one candidate to the next than to test every edge.
const SKIP_BELOW: f64 = 0.1;

/// Each count is the inverse distribution function of a uniform. As P(count > 1) ≤ wᵢwⱼ, only the
/// edges whose uniform is below that product stay open.
pub(super) struct Repeats {
    rng: Generator,
    lanes: Lanes,
    /// Of the open edges: the place in the batch, the uniform, the rate, and the count less 1.
    places: [u16; BATCH],
    uniforms: [f64; BATCH],
    rates: [f64; BATCH],
    repeats: [u32; BATCH],
}

impl Repeats {
    pub(super) fn new(mut rng: Generator) -> Self {
        Self {
            lanes: Lanes::new(&mut rng),
            rng,
            places: [0; _],
            uniforms: [0.0; _],
            rates: [0.0; _],
            repeats: [0; _],
        }
    }

    /// Adds each edge's count beyond the first to both of its ends. No wᵢwⱼ is above `bound`.
    pub(super) fn add(
        &mut self,
        batch: &[[Node; 2]],
        weights: &[f64],
        bound: f64,
        tally: &mut [u32],
    ) -> Result<(), Error> {
        let product =
            |place: usize| weights[batch[place][0].index()] * weights[batch[place][1].index()];
        let open = if bound < SKIP_BELOW {
            self.skip(batch.len(), bound, product)
        } else {
            self.scan(batch.len(), product)
        };
        count_repeats(&self.rates[..open], &self.uniforms, &mut self.repeats);
        for ((&place, &repeats), &rate) in
            self.places[..open].iter().zip(&self.repeats).zip(&self.rates)
        {
            let extra = if repeats < SETTLED {
                repeats
            } else {
                count_past_settled(rate, &mut self.rng)? - 1
            };
            for node in batch[usize::from(place)] {
                tally[node.index()] = tally[node.index()].saturating_add(extra);
            }
        }
        Ok(())
    }

    /// Opens the edges whose uniform is below `bound`, which come at geometric gaps.
    fn skip(&mut self, edges: usize, bound: f64, product: impl Fn(usize) -> f64) -> usize {
        let (mean_gap, mut next, mut open) = ((-bound).ln_1p().abs().recip(), 0.0, 0);
        loop {
            next += mean_gap * self.rng.sample::<f64, _>(Exp1);
            if next >= edges as f64 || next.is_nan() {
                return open;
            }
            let place = next as u16;
            (self.places[open], self.uniforms[open]) = (place, bound * self.rng.random::<f64>());
            self.rates[open] = 2.0 * product(place.into());
            open += usize::from(2.0 * self.uniforms[open] < self.rates[open]);
            next = f64::from(place + 1);
        }
    }

    /// Tests every edge, and packs the open ones to the front.
    fn scan(&mut self, edges: usize, product: impl Fn(usize) -> f64) -> usize {
        let mut uniforms = [0.0; BATCH];
        self.lanes.fill(&mut uniforms[..edges]);
        let mut open = 0;
        for (place, &uniform) in uniforms[..edges].iter().enumerate() {
            let (product, slot) = (product(place), open % BATCH);
            (self.places[slot], self.uniforms[slot], self.rates[slot]) =
                (place as u16, uniform, 2.0 * product);
            open += usize::from(uniform < product);
        }
        open
    }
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
        for rate in [0.01, 0.15, 0.7, 5.0, 9.0, 19.0, 21.0, 3000.0_f64] {
            let mut tally = vec![0; 2 * EDGES as usize];
            let (weights, mut repeats) = (
                vec![(0.5 * rate).sqrt(); tally.len()],
                Repeats::new(Generator::from_rng(&mut rng)),
            );
            edges
                .chunks(BATCH)
                .for_each(|batch| repeats.add(batch, &weights, 0.6 * rate, &mut tally).unwrap());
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
