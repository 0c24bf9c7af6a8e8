//! The light nodes' summaries.
//!
//! Given the parameters, nodes of one multigraph degree m are exchangeable. So their draws are pooled
//! into one law for each m, and a node's posterior is the mixture of those laws over its own m.

use crate::NodeWeight;

/// A node of degree d is tallied up to m = 2d + `SPARE`.
const SPARE: u32 = 8;
/// The most draws that a pool takes from one sweep.
const PER_SWEEP: u32 = 1024;
/// Bins to a unit of the [`LnWeightScale`]'s scale, which runs from −7 to 7.
const FINENESS: f64 = 256.0;
const BINS: usize = 14 * FINENESS as usize;

/// Bins of ln w that are 1/64 wide about the centre, and widen to reach ±1e37.
#[derive(Debug, Clone, Copy)]
struct LnWeightScale {
    centre: f64,
}

impl LnWeightScale {
    const ONE: u64 = 1.0_f64.to_bits();
    const OCTAVE: f64 = (1_u64 << 52) as f64;

    /// A position among the bins. The bits of a float are a logarithm that is linear in each octave.
    fn position(self, ln_weight: f64) -> f64 {
        let log = |x: f64| ((1.0 + x).to_bits() - Self::ONE) as i64 as f64 / Self::OCTAVE;
        let offset = ln_weight - self.centre;
        FINENESS * (7.0 + log(log(0.25 * offset.abs().min(1e37))).copysign(offset))
    }

    fn ln_weight(self, position: f64) -> f64 {
        let power = |x: f64| f64::from_bits(Self::ONE + (x * Self::OCTAVE) as u64) - 1.0;
        let scaled = position / FINENESS - 7.0;
        self.centre + (4.0 * power(power(scaled.abs()))).min(1e37).copysign(scaled)
    }
}

#[derive(Debug, Clone)]
struct Pool {
    /// The number of draws, and the sums of their w and w².
    moments: [f64; 3],
    /// The draws in each bin; in the end, the share of them up to it.
    bins: Vec<f64>,
    taken: u32,
}

#[derive(Debug)]
pub(super) struct Pools {
    scale: LnWeightScale,
    /// By multigraph degree.
    pools: Vec<Pool>,
    sweeps: f64,
    /// For each node in turn, the sweeps in which it had 1, 2, …, d + `SPARE` extra ends.
    tallies: Vec<u32>,
    /// The node and its ln w, in the rare sweeps when it had more.
    outliers: Vec<(usize, f64)>,
}

impl Pools {
    /// For light nodes of these increasing degrees. Any draw of their `weights` centres the bins.
    pub(super) fn new(observed: &[u32], weights: &[f64]) -> Self {
        let largest = &weights[weights.len().saturating_sub(32)..];
        let centre = (largest.iter().sum::<f64>() / largest.len() as f64).max(1e-300).ln();
        let pool = |_| Pool { moments: [0.0; 3], bins: vec![0.0; BINS], taken: 0 };
        Self {
            scale: LnWeightScale { centre },
            pools: (0..=2 * observed[observed.len() - 1] + SPARE).map(pool).collect(),
            sweeps: 0.0,
            tallies: vec![0; observed.iter().map(|degree| (degree + SPARE) as usize).sum()],
            outliers: Vec::with_capacity(1024),
        }
    }

    /// Adds a sweep. The `degrees` and weights go on past the light nodes to the heavy ones.
    pub(super) fn add(&mut self, observed: &[u32], degrees: &[u32], ln_weights: &[f64]) {
        self.sweeps += 1.0;
        let mut start = 0;
        for (node, (&degree, &m)) in observed.iter().zip(degrees).enumerate() {
            let (extra, slots) = ((m - degree) as usize, (degree + SPARE) as usize);
            if extra > slots {
                self.outliers.push((node, ln_weights[node]));
            } else if extra > 0 {
                let tally = &mut self.tallies[start + extra - 1];
                *tally = tally.saturating_add(1);
            }
            start += slots;
        }
        self.pools.iter_mut().for_each(|pool| pool.taken = 0);
        for (&m, &ln_weight) in degrees.iter().zip(ln_weights) {
            if let Some(pool) = self.pools.get_mut(m as usize).filter(|p| p.taken < PER_SWEEP) {
                pool.taken += 1;
                add_moments(&mut pool.moments, ln_weight);
                pool.bins[self.scale.position(ln_weight) as usize] += 1.0;
            }
        }
    }

    /// Writes each node's mean, standard deviation and interval, after at least one sweep.
    pub(super) fn summarise(mut self, observed: &[u32], rows: &mut [NodeWeight]) {
        for pool in self.pools.iter_mut().filter(|pool| pool.moments[0] > 0.0) {
            let mut below = 0.0;
            for bin in &mut pool.bins {
                below += *bin;
                *bin = below / pool.moments[0];
            }
        }
        self.outliers.sort_by_key(|&(node, _)| node);
        let (mut tallies, mut outliers, mut parts) =
            (&self.tallies[..], &self.outliers[..], Vec::new());
        // Most nodes never had an extra end, and share the row of their degree.
        let mut plain = vec![None; self.pools.len()];
        for (node, (&degree, row)) in observed.iter().zip(rows).enumerate() {
            let (tally, own, degree) = (degree + SPARE, outliers.iter(), degree as usize);
            let (tally, own) = (
                tallies.split_off(..tally as usize).unwrap_or_default(),
                outliers.split_off(..own.take_while(|s| s.0 == node).count()).unwrap_or_default(),
            );
            let extra = tally.iter().map(|&sweeps| f64::from(sweeps));
            let unchanged = self.sweeps - extra.clone().sum::<f64>() - own.len() as f64;
            let mut mix = || {
                let sweeps = std::iter::once(unchanged).chain(extra.clone());
                parts.clear();
                parts.extend(sweeps.zip(&self.pools[degree..]).filter(|part| part.0 > 0.0));
                self.mixture(&parts, own)
            };
            let summary = if unchanged == self.sweeps {
                *plain[degree].get_or_insert_with(mix)
            } else {
                mix()
            };
            *row = NodeWeight { node: row.node, ..summary };
        }
    }

    /// The summary of pools, each for some number of sweeps, together with single draws.
    fn mixture(&self, parts: &[(f64, &Pool)], singles: &[(usize, f64)]) -> NodeWeight {
        let mut moments = [0.0; 3];
        singles.iter().for_each(|&(_, ln_weight)| add_moments(&mut moments, ln_weight));
        for (sweeps, pool) in parts {
            (1..3).for_each(|k| moments[k] += sweeps * pool.moments[k] / pool.moments[0]);
        }
        let up_to = |bin: usize| {
            let own = singles.iter().filter(|single| self.scale.position(single.1) as usize <= bin);
            let pooled: f64 = parts.iter().map(|(sweeps, pool)| sweeps * pool.bins[bin]).sum();
            (pooled + own.count() as f64) / self.sweeps
        };
        let [ln_lower, ln_upper] = [0.025, 0.975].map(|level| {
            // The first and the last bins are beyond any draw.
            let [mut low, mut high] = [(0, 0.0), (BINS - 1, 1.0)];
            while high.0 - low.0 > 1 {
                let bin = usize::midpoint(low.0, high.0);
                let chance = up_to(bin);
                *(if chance < level { &mut low } else { &mut high }) = (bin, chance);
            }
            self.scale.ln_weight(high.0 as f64 + (level - low.1) / (high.1 - low.1)) as f32
        });
        let [_, mean, square] = moments.map(|sum| sum / self.sweeps);
        let sd = (square - mean * mean).max(0.0).sqrt() as f32;
        NodeWeight { mean: mean as f32, sd, ln_lower, ln_upper, ..NodeWeight::default() }
    }
}

fn add_moments([count, sum, squares]: &mut [f64; 3], ln_weight: f64) {
    let weight = ln_weight.exp();
    (*count, *sum, *squares) = (*count + 1.0, *sum + weight, *squares + weight * weight);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_core::variate::LnGamma;
    use crm_numerics::testing::rng;
    use rand::distr::Distribution;
    use statrs::distribution::{ContinuousCDF, Gamma};

    #[test]
    fn the_grid_is_inverted_and_holds_every_weight() {
        let scale = LnWeightScale { centre: -3.0 };
        for ln_weight in [-1e30, -4e4, -57.3, -3.01, -3.0, 2.5, 700.0] {
            let back = scale.ln_weight(scale.position(ln_weight));
            approx::assert_relative_eq!(back, ln_weight, max_relative = 1e-12);
        }
        for ln_weight in [f64::NEG_INFINITY, f64::MAX] {
            assert!((1..BINS - 1).contains(&(scale.position(ln_weight) as usize)));
        }
    }

    #[test]
    fn a_node_gets_the_mixture_over_its_degrees() {
        const NODES: usize = 900;
        const SWEEPS: usize = 400;
        let (observed, mut rng) = ([1; NODES], rng());
        let mut pools = Pools::new(&observed, &[1.0; NODES]);
        // A third of the nodes stay at 1, the rest are at 3 half of the time, and the last is an outlier.
        let degree = |node: usize, sweep: usize| match node {
            _ if node == NODES - 1 && sweep.is_multiple_of(100) => 11,
            _ if node >= 300 && (node + sweep).is_multiple_of(2) => 3,
            _ => 1,
        };
        let shape = |m: u32| f64::from(m) - 0.9;
        for sweep in 0..SWEEPS {
            let degrees: Vec<_> = (0..NODES).map(|node| degree(node, sweep)).collect();
            let draw = |&m: &u32| LnGamma::new(shape(m)).unwrap().sample(&mut rng);
            pools.add(&observed, &degrees, &degrees.iter().map(draw).collect::<Vec<_>>());
        }
        let mut rows = [NodeWeight::default(); NODES];
        pools.summarise(&observed, &mut rows);
        for node in [0, 300, NODES - 1] {
            let average = |f: &dyn Fn(f64) -> f64| {
                (0..SWEEPS).map(|sweep| f(shape(degree(node, sweep)))).sum::<f64>() / SWEEPS as f64
            };
            let (row, mean) = (rows[node], average(&|a| a));
            let sd = (average(&|a| a * (a + 1.0)) - mean * mean).sqrt();
            // The pools have 120,000 draws or more. The four outliers are the node's own.
            let slack = if node == NODES - 1 { 12.0 } else { 1.0 };
            let error = 4.5 / 120_000_f64.sqrt();
            assert!((f64::from(row.mean) - mean).abs() < slack * error * sd, "{row:?}");
            assert!((f64::from(row.sd) / sd - 1.0).abs() < slack * 4.0 * error, "{row:?}");
            for (end, level) in [(row.ln_lower, 0.025), (row.ln_upper, 0.975)] {
                let end = f64::from(end).exp();
                // Below 1e-12 the gamma law's first term is all of it.
                let below = average(&|a| match end {
                    ..1e-12 => end.powf(a) / statrs::function::gamma::gamma(a + 1.0),
                    _ => Gamma::new(a, 1.0).unwrap().cdf(end),
                });
                assert!((below - level).abs() < error * (0.025 * 0.975_f64).sqrt(), "{row:?}");
            }
        }
    }
}
