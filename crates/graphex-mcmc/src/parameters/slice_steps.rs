//! Elliptical slice steps, for a few parameters.

use super::{
    approximation::{
        Approximation, Cholesky, DEGREES_OF_FREEDOM, Matrix, draw_scaled_normal, ln_student, zeros,
    },
    jumps::Jumps,
    target::{State, Target},
};
use crate::{model::Point, workers::Generator};
use crm_core::{Family, log_scale::ln_add_exp};
use crm_numerics::simd::dot;
use rand::RngExt;
use rand_distr::Exp1;
use std::f64::consts::TAU;

/// Posteriors of up to this many coordinates are nearly normal.
const FEW: usize = 3;
/// How many points the previous approximation counts for when it is refitted.
const MEMORY: f64 = 15.0;
/// Antithetic draws double the evaluations, which is little beside this many nodes and edges.
const ANTITHETIC_FROM: usize = 200_000;
/// A density this far below a level, on the log scale, adds nothing to a sum that is above it.
const NEGLIGIBLE: f64 = 37.0;

/// The steps, with the moments of the points that warm-up has visited.
#[derive(Debug)]
pub(super) struct SliceSteps {
    points: f64,
    mean: Point,
    scatter: Matrix,
    is_antithetic: bool,
    /// The sweeps per draw.
    pub thin: usize,
    jumps: Option<Jumps>,
    /// The share of the slice steps that is taken. Until there are jumps, a rough draw will do.
    share: f64,
}

impl SliceSteps {
    pub(super) fn new(dimension: usize) -> Self {
        Self {
            points: 0.0,
            mean: Point::zero(dimension),
            scatter: zeros(dimension),
            is_antithetic: false,
            thin: 1,
            jumps: None,
            share: if dimension > FEW { 0.5 } else { 1.0 },
        }
    }

    /// Adds jumps to the steps, if there are more than a few coordinates.
    pub(super) fn add_jumps<F: Family>(
        &mut self,
        target: &mut Target<F>,
        approximation: &Approximation,
        state: &State,
        rng: &mut Generator,
    ) {
        self.jumps =
            (target.dimension() > FEW).then(|| Jumps::fit(target, approximation, state, rng));
    }

    /// Makes draws antithetic, if each is one sweep, the sweep is mostly other work, and no jumps
    /// would undo that.
    pub(super) fn allow_antithetic(&mut self, thin: usize, work: usize) {
        self.is_antithetic = thin == 1 && work >= ANTITHETIC_FROM && self.jumps.is_none();
    }

    /// Takes enough steps for a nearly independent draw. When a draw takes many sweeps, the slice steps
    /// of three sweeps are spread over them, so their cost does not grow.
    pub(super) fn update<F: Family>(
        &mut self,
        target: &mut Target<F>,
        approximation: &Approximation,
        state: &mut State,
        learn: bool,
        rng: &mut Generator,
    ) {
        let dimension = target.dimension();
        let steps = if dimension <= FEW { dimension } else { 2 * dimension };
        if let Some(jumps) = &mut self.jumps {
            jumps.update(target, state, rng);
            if learn {
                self.share = jumps.chance_to_stay();
            }
        }
        let needed = (self.share * steps as f64).round().max(1.0) as usize;
        let steps = needed.min((3 * steps).div_ceil(self.thin));
        if self.is_antithetic {
            let hint = state.tilt;
            let above = |z: &Point, floor| {
                target
                    .above(approximation.point(z), floor, hint)
                    .map(|state| (state.ln_density, state))
            };
            let here = approximation.standardise(&state.point);
            *state = antithetic_move(here, (state.ln_density, *state), steps, above, rng);
            return;
        }
        for _ in 0..steps {
            let (here, hint) = (approximation.standardise(&state.point), state.tilt);
            let above = |z: &Point, floor| target.above(approximation.point(z), floor, hint);
            *state = step(&here, state.ln_density, above, rng).map_or(*state, |(_, next)| next);
            if learn {
                self.points += 1.0;
                let step = state.point.plus(-1.0, &self.mean);
                self.mean.add(self.points.recip(), &step);
                for (row, x) in self.scatter.iter_mut().zip(&*step) {
                    row.add(x * (1.0 - self.points.recip()), &step);
                }
            }
        }
    }

    /// Refits the approximation to the points since the last call.
    pub(super) fn refit(&mut self, approximation: &mut Approximation) {
        let (dimension, rows) = (self.mean.len(), &approximation.factor.rows);
        let points = std::mem::take(&mut self.points);
        let mean = std::mem::replace(&mut self.mean, Point::zero(dimension));
        let scatter = std::mem::replace(&mut self.scatter, zeros(dimension));
        let covariance = |i: usize, j: usize| {
            (scatter[i][j] + MEMORY * dot(&rows[i], &rows[j])) / (points + MEMORY)
        };
        if let Some(factor) = Cholesky::new(dimension, covariance).filter(|_| points > 0.0) {
            *approximation = Approximation { centre: mean, factor };
        }
    }
}

/// Slice steps to a nearly independent point, of which it tends to take the one of ±z that is on the
/// far side of the centre from `here`. `above` gives a point's log density and state, if above a floor.
///
/// The steps move the pair ±z, whose density is the sum of the two. The sign then follows a maximal
/// coupling of its laws in the old pair and the new. Both parts are reversible, whatever the target.
/// Near a normal law of three coordinates, means are correlated by −0.4, and squares no more than before.
fn antithetic_move<S: Copy>(
    here: Point,
    own: (f64, S),
    steps: usize,
    mut above: impl FnMut(&Point, f64) -> Option<(f64, S)>,
    rng: &mut Generator,
) -> S {
    let ln_density = |end: &Option<(f64, S)>| end.map_or(f64::NEG_INFINITY, |end| end.0);
    let ln_sum = |[a, b]: &[_; 2]| ln_add_exp(ln_density(a), ln_density(b));
    let mirrored = |z: &Point| Point::zero(z.len()).plus(-1.0, z);
    let (mut point, mut pair) = (here, [Some(own), above(&mirrored(&here), own.0 - NEGLIGIBLE)]);
    let ln_share = own.0 - ln_sum(&pair);
    for _ in 0..steps {
        let pair_above = |z: &Point, floor: f64| {
            let pair = [*z, mirrored(z)].map(|z| above(&z, floor - NEGLIGIBLE));
            Some(pair).filter(|pair| ln_sum(pair) > floor)
        };
        (point, pair) = step(&point, ln_sum(&pair), pair_above, rng).unwrap_or((point, pair));
    }
    let far = usize::from(dot(&here, &point) > 0.0);
    let ln_ratio = ln_density(&pair[far]) - ln_sum(&pair) - ln_share;
    let end = if ln_ratio > -rng.sample::<f64, _>(Exp1) { far } else { 1 - far };
    pair[end].or(pair[1 - end]).map_or(own.1, |end| end.1)
}

/// One elliptical slice step about a standard Student-t law (Nishihara, Murray and Adams, 2014).
/// `above` answers for a point whose log density is above a floor. `None` stays `here`.
///
/// Where the posterior is near that law, the first proposal is taken. Elsewhere the arc shrinks
/// towards the present point, so there is no step size to tune.
fn step<S>(
    here: &Point,
    ln_density: f64,
    mut above: impl FnMut(&Point, f64) -> Option<S>,
    rng: &mut Generator,
) -> Option<(Point, S)> {
    let dimension = here.len();
    // The t law is a normal one with a random scale, which is drawn given the present point.
    let squares = DEGREES_OF_FREEDOM as f64 + dot(here, here);
    let across = draw_scaled_normal(dimension, squares, DEGREES_OF_FREEDOM + dimension, rng);
    let level = ln_density - ln_student(here) - rng.sample::<f64, _>(Exp1);
    let mut angle = TAU * rng.random::<f64>();
    let mut arc = [angle - TAU, angle];
    // Once the arc has shrunk to rounding, its only point is the present one.
    while arc[1] - arc[0] > 1e-14 {
        let (sin, cos) = angle.sin_cos();
        let there = Point::from_fn(dimension, |i| cos * here[i] + sin * across[i]);
        if let Some(next) = above(&there, level + ln_student(&there)) {
            return Some((there, next));
        }
        arc[usize::from(angle > 0.0)] = angle;
        angle = arc[0] + (arc[1] - arc[0]) * rng.random::<f64>();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_numerics::testing::{assert_mean, assert_uniform};
    use rand::SeedableRng;
    use rand_distr::StandardNormal;

    /// Pairs of an exact draw and the point one move later.
    fn moves(ln_density: fn(f64) -> f64, draw: fn(&mut Generator) -> f64) -> Vec<[Point; 2]> {
        let mut rng = Generator::seed_from_u64(1);
        let at = |z: &Point| (z.iter().copied().map(ln_density).sum::<f64>(), *z);
        let above = |z: &Point, floor| Some(at(z)).filter(|end| end.0 > floor);
        let pair = |_| {
            let here = Point::from_fn(3, |_| draw(&mut rng));
            [here, antithetic_move(here, at(&here), 3, above, &mut rng)]
        };
        (0..40_000).map(pair).collect()
    }

    #[test]
    fn opposed_moves_keep_a_skewed_law_that_is_off_centre_and_bounded() {
        let ln_density = |x: f64| if x > -1.5 { -x } else { f64::NEG_INFINITY };
        let moves = moves(ln_density, |rng| rng.sample::<f64, _>(Exp1) - 1.5);
        assert_uniform("law", moves.iter().map(|[_, next]| (-1.5 - next[0]).exp()));
        assert_mean("reversible", moves.iter().map(|[a, b]| a[0] * b[0] * (a[0] - b[0])), 0.0);
    }

    #[test]
    fn opposed_moves_of_a_normal_law_are_antithetic() {
        let moves = moves(|x| -0.5 * x * x, |rng| rng.sample(StandardNormal));
        assert_mean("variance", moves.iter().map(|[_, next]| next[0] * next[0]), 1.0);
        assert!(moves.iter().all(|[a, b]| dot(a, b) <= 0.0));
    }
}
