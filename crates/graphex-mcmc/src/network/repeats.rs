//! Each edge's zero-truncated Poisson count, which is nearly always 1.

use crate::{Error, workers::Generator};
use crm_core::variate::Poisson;
use crm_numerics::simd::{self, Lanes};
use graphex::Node;
use multiversion::multiversion;
use rand::{RngExt, distr::Distribution};

pub(super) const BATCH: usize = 512;
/// Below this bound it is quicker to skip from one candidate to the next than to test every edge.
const SKIP_BELOW: f64 = 0.3;
/// How many gaps between candidates are made at once.
const GAPS_AT_ONCE: usize = 128;

/// Each count is the inverse distribution function of a uniform. As P(count > 1) ≤ wᵢwⱼ, only the
/// edges whose uniform is below that product stay open.
pub(super) struct Repeats {
    rng: Generator,
    lanes: Lanes,
    /// Exponential variates, of which the first `unused` are unused.
    exponentials: [f64; GAPS_AT_ONCE],
    unused: usize,
    /// The places in the batch of the edges whose uniform is below the bound.
    candidates: [u16; BATCH],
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
            exponentials: [0.0; _],
            unused: 0,
            candidates: [0; _],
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
        let open = if bound < SKIP_BELOW {
            let count = self.skip(batch.len(), bound);
            self.open(count, bound, |candidates, k| candidates[k].into(), batch, weights)
        } else {
            self.open(batch.len(), 1.0, |_, k| k, batch, weights)
        };
        // The vector kernel settles all but about one count in a hundred.
        let (rates, uniforms, repeats) = (&self.rates[..open], &self.uniforms, &mut self.repeats);
        let settled = match bound {
            ..0.3 => count_repeats::<3>(rates, uniforms, repeats),
            ..1.2 => count_repeats::<6>(rates, uniforms, repeats),
            ..4.0 => count_repeats::<12>(rates, uniforms, repeats),
            _ => count_repeats::<24>(rates, uniforms, repeats),
        };
        for ((&place, &repeats), &rate) in
            self.places[..open].iter().zip(&self.repeats).zip(&self.rates)
        {
            let extra = if repeats < settled {
                repeats
            } else {
                count_past(settled, rate, &mut self.rng)? - 1
            };
            for node in batch[usize::from(place)] {
                tally[node.index()] = tally[node.index()].saturating_add(extra);
            }
        }
        Ok(())
    }

    /// Finds the candidates, which come at geometric gaps, and returns their number.
    fn skip(&mut self, edges: usize, bound: f64) -> usize {
        let (mean_gap, mut place, mut count) = ((-bound).ln_1p().abs().recip(), 0, 0);
        loop {
            if self.unused == 0 {
                self.lanes.fill(&mut self.exponentials);
                to_exponentials(&mut self.exponentials);
                self.unused = GAPS_AT_ONCE;
            }
            for (used, gap) in self.exponentials[..self.unused].iter().enumerate().rev() {
                place += (mean_gap * gap).min(BATCH as f64) as i32 as usize;
                if place >= edges {
                    self.unused = used;
                    return count;
                }
                self.candidates[count % BATCH] = place as u16;
                (count, place) = (count + 1, place + 1);
            }
            self.unused = 0;
        }
    }

    /// Gives each of `count` edges a uniform below `bound`, and packs the open ones to the front.
    #[inline(always)]
    fn open(
        &mut self,
        count: usize,
        bound: f64,
        place: impl Fn(&[u16; BATCH], usize) -> usize,
        batch: &[[Node; 2]],
        weights: &[f64],
    ) -> usize {
        // The products come first, in a loop so short that its cache misses overlap.
        for (k, rate) in self.rates[..count].iter_mut().enumerate() {
            let [a, b] = batch[place(&self.candidates, k)];
            *rate = 2.0 * weights[a.index()] * weights[b.index()];
        }
        self.lanes.fill(&mut self.uniforms[..count]);
        let mut open = 0;
        for k in 0..count.min(BATCH) {
            let (uniform, rate, slot) = (bound * self.uniforms[k], self.rates[k], open % BATCH);
            (self.places[slot], self.uniforms[slot], self.rates[slot]) =
                (place(&self.candidates, k) as u16, uniform, rate);
            open += usize::from(2.0 * uniform < rate);
        }
        open
    }
}

#[multiversion(targets = "simd")]
fn to_exponentials(uniforms: &mut [f64; GAPS_AT_ONCE]) {
    for uniform in uniforms {
        *uniform = -simd::ln(*uniform);
    }
}

/// How many of P(count > 1), …, P(count > SETTLED) are above the uniform.
#[inline(always)]
fn repeats_of<const SETTLED: u32>(rate: f64, uniform: f64) -> u32 {
    // The count is above k if the terms λʲ/j! up to k sum to less than (1 − U)(e^λ − 1).
    let rate = rate.min(700.0);
    let (mut left, mut term, mut repeats) = ((1.0 - uniform) * simd::exp_m1(rate), rate, 0.0);
    for count in 1..SETTLED + 1 {
        left -= term;
        repeats += if left > 0.0 { 1.0 } else { 0.0 };
        term *= rate * f64::from(count + 1).recip();
    }
    // A small whole number added to 2⁵² is the low bits of the sum.
    (repeats + (1_u64 << 52) as f64).to_bits() as u32
}

/// Returns `SETTLED`, the number of repeats that stands for that many or more.
#[multiversion(targets = "simd")]
fn count_repeats<const SETTLED: u32>(rates: &[f64], uniforms: &[f64], repeats: &mut [u32]) -> u32 {
    for ((&rate, &uniform), repeats) in rates.iter().zip(uniforms).zip(repeats) {
        *repeats = repeats_of::<SETTLED>(rate, uniform);
    }
    SETTLED
}

/// A Poisson count given that it is above `settled`.
#[inline(never)]
fn count_past(settled: u32, rate: f64, rng: &mut Generator) -> Result<u32, Error> {
    // From this rate on, about half of all plain Poisson draws or more are large enough.
    if rate >= settled.into() {
        let law = Poisson::new(rate).or(Err(Error::CountOverflow))?;
        let count = law.sample_iter(rng).find(|&count| count > settled.into());
        return count.and_then(|count| count.try_into().ok()).ok_or(Error::CountOverflow);
    }
    // Otherwise each term is at most rate/(settled + 2) of the one before. Propose that geometric
    // law a step at a time, and start again where the true term falls short of it.
    let (steepest, mut count) = (rate / f64::from(settled + 2), settled + 1);
    loop {
        let uniform = rng.random::<f64>();
        if uniform >= steepest {
            return Ok(count);
        }
        count = if uniform * f64::from(count + 1) < rate { count + 1 } else { settled + 1 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::assert_uniform;
    use rand::SeedableRng;
    use statrs::distribution::DiscreteCDF;

    #[test]
    fn the_dispatched_kernel_gives_the_scalar_counts() {
        let rates: Vec<_> = (1..=BATCH).map(|k| k as f64 / 50.0).collect();
        let (mut uniforms, mut repeats) = ([0.0; BATCH], [0; BATCH]);
        Lanes::new(&mut Generator::seed_from_u64(1)).fill(&mut uniforms);
        count_repeats::<12>(&rates, &uniforms, &mut repeats);
        assert!(
            (0..BATCH).all(
                |k| repeats[k] == repeats_of::<12>(std::hint::black_box(rates[k]), uniforms[k])
            )
        );
    }

    #[test]
    fn counts_are_zero_truncated_poisson() {
        const EDGES: u32 = 100_000;
        let edges: Vec<_> = (0..EDGES).map(|k| [k, k + EDGES].map(Node::new)).collect();
        let mut rng = Generator::seed_from_u64(1);
        for rate in [0.01, 0.15, 0.49, 0.7, 1.9, 6.0, 19.0, 23.0, 25.0, 3000.0_f64] {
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
