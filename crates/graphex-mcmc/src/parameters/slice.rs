//! Elliptical slice steps, for a few parameters.

use super::{
    ellipse::{Ellipse, Factor, Matrix, zeros},
    target::{State, Target},
};
use crate::{point::Point, workers::Generator};
use crm_core::{Family, internal::simd::dot};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use std::f64::consts::TAU;

const DEGREES_OF_FREEDOM: usize = 6;
/// How many points the previous ellipse counts for when it is refitted.
const MEMORY: f64 = 15.0;

/// The steps, with the moments of the points that warm-up has visited.
#[derive(Debug)]
pub(super) struct Slices {
    points: f64,
    mean: Point,
    scatter: Matrix,
}

impl Slices {
    pub(super) fn new(dimension: usize) -> Self {
        Self { points: 0.0, mean: Point::zero(dimension), scatter: zeros(dimension) }
    }

    /// Enough steps for a nearly independent draw. Posteriors of more parameters are less Gaussian.
    pub(super) fn update<F: Family>(
        &mut self,
        target: &mut Target<F>,
        ellipse: &Ellipse,
        state: &mut State,
        learn: bool,
        rng: &mut Generator,
    ) {
        let dimension = target.dimension();
        for _ in 0..if dimension <= 3 { dimension } else { 2 * dimension } {
            *state = step(target, ellipse, *state, rng);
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

    /// Refits the ellipse to the points since the last call.
    pub(super) fn refit(&mut self, ellipse: &mut Ellipse) {
        let (dimension, rows) = (self.mean.len(), &ellipse.factor.rows);
        let Self { points, mean, scatter } = std::mem::replace(self, Self::new(dimension));
        let covariance = |i: usize, j: usize| {
            (scatter[i][j] + MEMORY * dot(&rows[i], &rows[j])) / (points + MEMORY)
        };
        if let Some(factor) = Factor::new(dimension, covariance).filter(|_| points > 0.0) {
            *ellipse = Ellipse { centre: mean, factor };
        }
    }
}

/// One elliptical slice step about a Student-t law (Nishihara, Murray and Adams, 2014).
///
/// Where the posterior is near that law, the first proposal is taken. Elsewhere the arc shrinks
/// towards the present point, so there is no step size to tune.
fn step<F: Family>(
    target: &mut Target<F>,
    ellipse: &Ellipse,
    state: State,
    rng: &mut Generator,
) -> State {
    let dimension = target.dimension();
    let (freedom, total) = (DEGREES_OF_FREEDOM as f64, DEGREES_OF_FREEDOM + dimension);
    let ln_student = |z: &Point| -0.5 * total as f64 * (dot(z, z) / freedom).ln_1p();
    let here = ellipse.standardise(&state.point);
    // The t law is a normal one with a random scale, which is drawn given the present point.
    let mut normal = || rng.sample::<f64, _>(StandardNormal);
    let chi_square: f64 = (0..total).map(|_| normal().powi(2)).sum();
    let scale = ((freedom + dot(&here, &here)) / chi_square).sqrt();
    let across = Point::from_fn(dimension, |_| scale * normal());
    let level = state.ln_density - ln_student(&here) - rng.sample::<f64, _>(Exp1);
    let mut angle = TAU * rng.random::<f64>();
    let mut arc = [angle - TAU, angle];
    // Once the arc has shrunk to rounding, its only point is the present one.
    while arc[1] - arc[0] > 1e-14 {
        let (sin, cos) = angle.sin_cos();
        let there = Point::from_fn(dimension, |i| cos * here[i] + sin * across[i]);
        if let Some(next) =
            target.above(ellipse.point(&there), level + ln_student(&there), state.tilt)
        {
            return next;
        }
        arc[usize::from(angle > 0.0)] = angle;
        angle = arc[0] + (arc[1] - arc[0]) * rng.random::<f64>();
    }
    state
}
