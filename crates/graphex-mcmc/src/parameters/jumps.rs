//! Jumps to independent proposals, for a posterior that no single ellipse fits.
//!
//! Where the data cannot tell two limits of a family apart, its posterior has two arms, and slice
//! steps take long to pass from one to the other. So warm-up fits a mixture of Student-t laws to it,
//! and the chain also takes Metropolis–Hastings steps to draws from that mixture. A poor fit costs
//! time, and never accuracy.

use super::{
    approximation::{Approximation, Cholesky, draw_student, ln_student},
    target::{State, Target},
};
use crate::{model::Point, workers::Generator};
use crm_core::{Family, log_scale::ln_sum_exp};
use crm_numerics::simd::dot;
use rand::RngExt;
use rand_distr::Exp1;

/// The jumps that are proposed in a sweep.
const JUMPS: usize = 3;
const COMPONENTS: usize = 6;
/// The mixture is refitted this many times, each after drawing `ROUND` more points from it.
const ROUNDS: usize = 10;
const ROUND: usize = 100;
/// The share of one more component, which covers the whole posterior, so that no tail is left out.
const BROAD_SHARE: f64 = 0.15;
/// The broad component is this much wider than the points that it is fitted to.
const WIDENING: f64 = 1.5;
/// The mixture is fitted to this power of the posterior, which is flatter. A chain sticks wherever
/// the proposals are thinner than the posterior, so too wide a fit is far better than too narrow a one.
const TEMPERING: f64 = 0.5;
/// How many points a component's previous covariance counts for when it is refitted.
const MEMORY: f64 = 8.0;

/// A mixture to propose from, and how its proposals have fared.
#[derive(Debug)]
pub(super) struct Jumps {
    mixture: StudentMixture,
    proposed: f64,
    accepted: f64,
}

impl Jumps {
    /// Fits the mixture to the present target by adaptive importance sampling, from the approximation.
    pub(super) fn fit<F: Family>(
        target: &mut Target<F>,
        approximation: &Approximation,
        state: &State,
        rng: &mut Generator,
    ) -> Self {
        let broad = Component::new(BROAD_SHARE, approximation.clone()).widened();
        let scattered = |_| {
            let law = Approximation { centre: broad.draw(rng), ..broad.law.clone() };
            Component::new((1.0 - BROAD_SHARE) / COMPONENTS as f64, law)
        };
        let mut mixture = StudentMixture { parts: (0..COMPONENTS).map(scattered).collect(), broad };
        let mut sample = Vec::with_capacity(ROUNDS * ROUND);
        for _ in 0..ROUNDS {
            for _ in 0..ROUND {
                let point = mixture.draw(rng);
                // A point this far below the chain would have no weight.
                if let Some(found) = target.above(point, state.ln_density - 40.0, state.tilt) {
                    sample.push((point, TEMPERING * found.ln_density - mixture.ln_density(&point)));
                }
            }
            let weighted = clip_weights(&sample);
            (0..3).for_each(|_| mixture.refit(&weighted));
        }
        mixture.broad = mixture.broad.widened();
        Self { mixture, proposed: 0.0, accepted: 0.0 }
    }

    /// Proposes a sweep's jumps.
    pub(super) fn update<F: Family>(
        &mut self,
        target: &mut Target<F>,
        state: &mut State,
        rng: &mut Generator,
    ) {
        for _ in 0..JUMPS {
            let there = self.mixture.draw(rng);
            let ln_odds = self.mixture.ln_density(&there) - self.mixture.ln_density(&state.point);
            let floor = state.ln_density + ln_odds - rng.sample::<f64, _>(Exp1);
            self.proposed += 1.0;
            if let Some(next) = target.above(there, floor, state.tilt) {
                (*state, self.accepted) = (next, self.accepted + 1.0);
            }
        }
    }

    /// The chance that all of a sweep's jumps are refused, at the rate seen so far.
    pub(super) fn chance_to_stay(&self) -> f64 {
        (1.0 - self.accepted / (self.proposed + 1.0)).powi(JUMPS as i32)
    }
}

/// Points with their importance weights, of which the greatest √n/2 are lowered to 1. That keeps a few
/// points from taking over the fit, and makes the weights add up to about their effective number.
fn clip_weights(sample: &[(Point, f64)]) -> Vec<(&Point, f64)> {
    let mut ln_weights: Vec<_> = sample.iter().map(|(_, ln_weight)| *ln_weight).collect();
    ln_weights.sort_by(|a, b| b.total_cmp(a));
    let top = ln_weights.get(sample.len().isqrt() / 2).copied().unwrap_or(f64::NEG_INFINITY);
    sample.iter().map(|(point, ln_weight)| (point, (ln_weight - top).min(0.0).exp())).collect()
}

#[derive(Debug)]
struct StudentMixture {
    broad: Component,
    parts: Vec<Component>,
}

impl StudentMixture {
    fn draw(&self, rng: &mut Generator) -> Point {
        let mut left = rng.random::<f64>();
        let is_chosen = |part: &&Component| {
            left -= part.share;
            left < 0.0
        };
        self.parts.iter().find(is_chosen).unwrap_or(&self.broad).draw(rng)
    }

    /// Up to a constant.
    fn ln_density(&self, point: &Point) -> f64 {
        ln_sum_exp(self.parts.iter().chain([&self.broad]).map(|part| part.ln_density(point)))
    }

    /// One step of expectation–maximisation. The broad component takes all of every point.
    fn refit(&mut self, sample: &[(&Point, f64)]) {
        let mut owned = vec![Vec::new(); COMPONENTS];
        for &(point, weight) in sample {
            let ln_densities: [_; COMPONENTS] =
                std::array::from_fn(|k| self.parts[k].ln_density(point));
            let ln_total = ln_sum_exp(ln_densities);
            for (owned, ln_density) in owned.iter_mut().zip(ln_densities) {
                owned.push((point, weight * (ln_density - ln_total).exp()));
            }
        }
        // One more point for each part keeps its share above 0.
        let total = total_weight(sample) + COMPONENTS as f64;
        for (part, owned) in self.parts.iter_mut().zip(&owned) {
            part.refit((1.0 - BROAD_SHARE) * (total_weight(owned) + 1.0) / total, owned);
        }
        self.broad.refit(BROAD_SHARE, sample);
    }
}

fn total_weight(sample: &[(&Point, f64)]) -> f64 {
    sample.iter().map(|(_, weight)| weight).sum()
}

/// A Student-t law, with its share of a mixture.
#[derive(Debug)]
struct Component {
    share: f64,
    law: Approximation,
    /// ln of the share over the determinant of the factor.
    ln_height: f64,
}

impl Component {
    fn new(share: f64, law: Approximation) -> Self {
        let diagonal = law.factor.rows.iter().enumerate().map(|(i, row)| row[i].ln());
        Self { share, ln_height: share.ln() - diagonal.sum::<f64>(), law }
    }

    fn widened(mut self) -> Self {
        self.law.factor.scale(WIDENING);
        Self::new(self.share, self.law)
    }

    fn draw(&self, rng: &mut Generator) -> Point {
        self.law.point(&draw_student(self.law.centre.len(), rng))
    }

    fn ln_density(&self, point: &Point) -> f64 {
        self.ln_height + ln_student(&self.law.standardise(point))
    }

    /// Moves to the points' mean and covariance, shrunk towards its own.
    fn refit(&mut self, share: f64, sample: &[(&Point, f64)]) {
        let (Approximation { centre, factor }, total) = (&self.law, total_weight(sample));
        let mut mean = *centre;
        for (point, weight) in sample {
            mean.add(weight / (total + 1.0), &point.plus(-1.0, centre));
        }
        let covariance = |i: usize, j: usize| {
            let product =
                |(x, weight): &(&Point, f64)| weight * (x[i] - mean[i]) * (x[j] - mean[j]);
            let scatter: f64 = sample.iter().map(product).sum();
            (scatter + MEMORY * dot(&factor.rows[i], &factor.rows[j])) / (total + MEMORY)
        };
        let factor = Cholesky::new(mean.len(), covariance).unwrap_or_else(|| factor.clone());
        *self = Self::new(share, Approximation { centre: mean, factor });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::assert_mean;
    use rand::SeedableRng;

    /// A jump is exact only if the mixture's draws have the density that it reports.
    #[test]
    fn draws_have_the_stated_density() {
        let component = |share, x: f64, radius| {
            let mut law = Approximation::spherical(Point::from_fn(2, |k| x * k as f64), radius);
            law.factor.rows[1][0] = 0.5 * x;
            Component::new(share, law)
        };
        let parts = vec![component(0.6, -1.0, 0.3), component(0.25, 2.0, 0.8)];
        let mixture = StudentMixture { broad: component(BROAD_SHARE, 0.0, 1.0).widened(), parts };
        // In two dimensions the constant that `ln_density` leaves out is 1/2π, as a normal law's is.
        let mut rng = Generator::seed_from_u64(1);
        let ratio = |_| {
            let point = mixture.draw(&mut rng);
            (-0.5 * dot(&point, &point) - mixture.ln_density(&point)).exp()
        };
        assert_mean("the mass of a normal law", (0..200_000).map(ratio), 1.0);
    }
}
