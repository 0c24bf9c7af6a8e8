//! One transition of the multinomial No-U-Turn sampler (Hoffman and Gelman, 2014; Betancourt, 2017),
//! with a unit mass matrix. It is reversible.

use crate::{model::Point, workers::Generator};
use crm_core::log_scale::ln_add_exp;
use crm_numerics::simd::dot;
use rand::RngExt;
use rand_distr::StandardNormal;

/// A path has at most 2^MAX_DEPTH − 1 steps.
pub(super) const MAX_DEPTH: usize = 9;
/// A path ends once its energy has risen by this much.
const DIVERGENCE: f64 = 50.0;

/// A position, with the log density and its gradient there.
#[derive(Debug, Clone, Copy)]
pub(super) struct PathPoint {
    pub position: Point,
    pub ln_density: f64,
    pub gradient: Point,
}

/// A subtree of the path: its choice of site, the sum of its weights and of its momenta, and the
/// momentum at which it began.
struct Subtree {
    choice: PathPoint,
    ln_weight: f64,
    sum: Point,
    first: Point,
}

struct Trajectory<'a, D> {
    density: D,
    rng: &'a mut Generator,
    least_depth: usize,
    energy: f64,
    steps: f64,
    acceptance: f64,
}

/// Moves the site, and returns the path's mean acceptance probability. `density` gives the log
/// density and its gradient, or `None` outside the support. Subtrees of under 2^`least_depth` sites
/// are not checked for turning back.
pub(super) fn transition(
    density: impl FnMut(&Point) -> Option<(f64, Point)>,
    site: &mut PathPoint,
    step_size: f64,
    least_depth: usize,
    rng: &mut Generator,
) -> f64 {
    let momentum = Point::from_fn(site.position.len(), |_| rng.sample(StandardNormal));
    let energy = 0.5 * dot(&momentum, &momentum) - site.ln_density;
    let mut path = Trajectory { density, rng, least_depth, energy, steps: 0.0, acceptance: 0.0 };
    let (mut ends, mut sum, mut ln_weight) = ([(*site, momentum); 2], momentum, 0.0);
    for depth in 0..MAX_DEPTH {
        let side = usize::from(path.rng.random::<bool>());
        let step = [-step_size, step_size][side];
        let Some(new) = path.extend(&mut ends[side], depth, step) else { break };
        if path.rng.random::<f64>() < (new.ln_weight - ln_weight).exp() {
            *site = new.choice;
        }
        ln_weight = ln_add_exp(ln_weight, new.ln_weight);
        sum.add(1.0, &new.sum);
        if depth + 1 >= least_depth && turns(&sum, &ends[0].1, &ends[1].1) {
            break;
        }
    }
    path.acceptance / path.steps
}

fn turns(sum: &Point, first: &Point, last: &Point) -> bool {
    dot(sum, first) <= 0.0 || dot(sum, last) <= 0.0
}

impl<D: FnMut(&Point) -> Option<(f64, Point)>> Trajectory<'_, D> {
    /// Moves an end by 2^depth leapfrog steps; `None` if they diverge or turn back.
    fn extend(&mut self, end: &mut (PathPoint, Point), depth: usize, step: f64) -> Option<Subtree> {
        if depth == 0 {
            let (site, momentum) = end;
            self.steps += 1.0;
            momentum.add(0.5 * step, &site.gradient);
            site.position.add(step, momentum);
            (site.ln_density, site.gradient) = (self.density)(&site.position)?;
            momentum.add(0.5 * step, &site.gradient);
            let ln_weight = self.energy - (0.5 * dot(momentum, momentum) - site.ln_density);
            if ln_weight > -DIVERGENCE {
                self.acceptance += ln_weight.exp().min(1.0);
                return Some(Subtree {
                    choice: *site,
                    ln_weight,
                    sum: *momentum,
                    first: *momentum,
                });
            }
            return None;
        }
        let mut whole = self.extend(end, depth - 1, step)?;
        let second = self.extend(end, depth - 1, step)?;
        whole.ln_weight = ln_add_exp(whole.ln_weight, second.ln_weight);
        if self.rng.random::<f64>() < (second.ln_weight - whole.ln_weight).exp() {
            whole.choice = second.choice;
        }
        whole.sum.add(1.0, &second.sum);
        (depth < self.least_depth || !turns(&whole.sum, &whole.first, &end.1)).then_some(whole)
    }
}
