//! Each edge's zero-truncated Poisson count, which is nearly always 1.

use crate::{Error, workers::Generator};
use crm_core::variate::Poisson;
use crm_numerics::simd::{self, Lanes};
use multiversion::multiversion;
use rand::{RngExt, distr::Distribution};

const BATCH: usize = 512;
/// Below this chance it is quicker to skip from one candidate to the next than to test every edge.
const SKIP_BELOW: f64 = 0.7;

/// Each count is the inverse distribution function of a uniform. Only an edge whose uniform is below
/// the greatest P(count > 1) of its group can repeat, and such an edge is a *candidate*.
pub(super) struct Repeats<'a> {
    weights: &'a [f64],
    /// Each node's ends beyond those observed.
    tally: &'a mut [u32],
    rng: Generator,
    lanes: Lanes,
    /// Of a batch of candidates: the uniform, the rate, and the count less 1.
    uniforms: [f64; BATCH],
    rates: [f64; BATCH],
    repeats: [u32; BATCH],
}

impl<'a> Repeats<'a> {
    pub(super) fn new(mut rng: Generator, weights: &'a [f64], tally: &'a mut [u32]) -> Self {
        let lanes = Lanes::new(&mut rng);
        Self { weights, tally, rng, lanes, uniforms: [0.0; _], rates: [0.0; _], repeats: [0; _] }
    }

    /// Adds each edge's count beyond the first to both of its ends, which are offsets from the
    /// `origins`. No wᵢwⱼ is above `bound`.
    pub(super) fn add(
        &mut self,
        mut edges: &[[u16; 2]],
        origins: [usize; 2],
        bound: f64,
    ) -> Result<(), Error> {
        // P(count > 1) = 1 − λ/(e^λ − 1) grows with the rate λ, and is below λ/2.
        let chance = if bound < 0.01 { bound } else { 1.0 - 2.0 * bound / (2.0 * bound).exp_m1() };
        if chance < SKIP_BELOW {
            let mut candidates = [[0; 2]; BATCH];
            while !edges.is_empty() {
                let count = self.skip(&mut edges, chance, &mut candidates);
                self.settle(&candidates[..count], origins, chance, bound)?;
            }
        }
        edges.chunks(BATCH).try_for_each(|batch| self.settle(batch, origins, 1.0, bound))
    }

    /// Takes the next candidates, which come at geometric gaps, and returns their number.
    fn skip(&mut self, edges: &mut &[[u16; 2]], chance: f64, out: &mut [[u16; 2]; BATCH]) -> usize {
        let likely = ((1.1 * chance * edges.len() as f64) as usize + 4).next_multiple_of(16);
        let (uniforms, gaps) = (&mut self.uniforms[..likely.min(BATCH)], &mut self.repeats);
        self.lanes.fill(uniforms);
        to_gaps(uniforms, (-chance).ln_1p().abs().recip(), gaps);
        let mut place = 0;
        for (count, (&gap, candidate)) in gaps[..uniforms.len()].iter().zip(out).enumerate() {
            let Some(&edge) = edges.get(place + gap as usize) else {
                *edges = &[];
                return count;
            };
            (*candidate, place) = (edge, place + gap as usize + 1);
        }
        *edges = &edges[place..];
        uniforms.len()
    }

    /// Draws and tallies the counts of edges whose uniforms are known to be below `ceiling`.
    fn settle(
        &mut self,
        batch: &[[u16; 2]],
        [first, second]: [usize; 2],
        ceiling: f64,
        bound: f64,
    ) -> Result<(), Error> {
        let ranks = batch.iter().map(|&[a, b]| [first + usize::from(a), second + usize::from(b)]);
        for (rate, [a, b]) in self.rates.iter_mut().zip(ranks.clone()) {
            *rate = 2.0 * self.weights[a] * self.weights[b];
        }
        // The kernels are quickest on whole vectors. What they make of the spare places is not read.
        let padded = batch.len().next_multiple_of(16);
        self.lanes.fill(&mut self.uniforms[..padded]);
        // They settle all but about one count in a hundred.
        let kernel = match bound {
            ..0.3 => count_repeats::<3>,
            ..1.2 => count_repeats::<6>,
            ..4.0 => count_repeats::<12>,
            _ => count_repeats::<24>,
        };
        let settled = kernel(&self.rates[..padded], &self.uniforms, ceiling, &mut self.repeats);
        let tally = &mut *self.tally;
        for ((ends, &repeats), &rate) in ranks.zip(&self.repeats).zip(&self.rates) {
            let extra = if repeats < settled {
                repeats
            } else {
                count_past(settled, rate, &mut self.rng)? - 1
            };
            for node in ends {
                tally[node] = tally[node].saturating_add(extra);
            }
        }
        Ok(())
    }
}

/// The whole part of a number from 0 to 2³¹, which is in the low bits of its sum with 2⁵².
#[inline(always)]
fn whole_part(x: f64) -> u32 {
    (x.floor() + (1_u64 << 52) as f64).to_bits() as u32
}

/// Turns uniforms into the whole parts of exponential variates of this mean.
#[multiversion(targets = "simd")]
fn to_gaps(uniforms: &[f64], mean: f64, gaps: &mut [u32]) {
    for (gap, &uniform) in gaps.iter_mut().zip(uniforms) {
        *gap = whole_part((-mean * simd::ln(uniform)).min(1e9));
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
    whole_part(repeats)
}

/// Returns `SETTLED`, the number of repeats that stands for that many or more.
#[multiversion(targets = "simd")]
fn count_repeats<const SETTLED: u32>(
    rates: &[f64],
    uniforms: &[f64],
    ceiling: f64,
    repeats: &mut [u32],
) -> u32 {
    for ((&rate, &uniform), repeats) in rates.iter().zip(uniforms).zip(repeats) {
        *repeats = repeats_of::<SETTLED>(rate, ceiling * uniform);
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
        count_repeats::<12>(&rates, &uniforms, 1.0, &mut repeats);
        assert!(
            (0..BATCH).all(
                |k| repeats[k] == repeats_of::<12>(std::hint::black_box(rates[k]), uniforms[k])
            )
        );
    }

    #[test]
    fn counts_are_zero_truncated_poisson() {
        const EDGES: usize = 60_000;
        let edges: Vec<_> = (0..EDGES as u16).map(|k| [k, k]).collect();
        let mut rng = Generator::seed_from_u64(1);
        for rate in [0.01, 0.15, 0.49, 0.7, 1.5, 1.9, 6.0, 19.0, 23.0, 25.0, 3000.0_f64] {
            let (weights, mut tally) = (vec![(0.5 * rate).sqrt(); 2 * EDGES], vec![0; 2 * EDGES]);
            let mut repeats = Repeats::new(Generator::from_rng(&mut rng), &weights, &mut tally);
            repeats.add(&edges, [0, EDGES], 0.6 * rate).unwrap();
            let (first, second) = tally.split_at(EDGES);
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
