use super::{
    ellipse::{Ellipse, dot},
    target::{State, Target},
};
use crate::{coordinates::Point, workers::Generator};
use crm_core::Family;
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};
use std::{array::from_fn, f64::consts::TAU};

const DEGREES_OF_FREEDOM: usize = 6;

/// Enough steps for nearly independent draws. Posteriors of more parameters are less Gaussian.
pub(super) fn steps_per_sweep(dimension: usize) -> usize {
    if dimension <= 3 { dimension } else { 2 * dimension }
}

/// One elliptical slice step about a Student-t law (Nishihara, Murray and Adams, 2014).
///
/// Where the posterior is near that law, the first proposal is taken. Elsewhere the arc shrinks
/// towards the present point, so there is no step size to tune.
pub(super) fn step<F: Family>(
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
    let across: Point = from_fn(|i| if i < dimension { scale * normal() } else { 0.0 });
    let level = state.ln_density - ln_student(&here) - rng.sample::<f64, _>(Exp1);
    let mut angle = TAU * rng.random::<f64>();
    let mut arc = [angle - TAU, angle];
    // Once the arc has shrunk to rounding, its only point is the present one.
    while arc[1] - arc[0] > 1e-14 {
        let (sin, cos) = angle.sin_cos();
        let there = from_fn(|i| cos * here[i] + sin * across[i]);
        if let Some(next) =
            target.above(ellipse.point(&there), level + ln_student(&there), state.saddle)
        {
            return next;
        }
        arc[usize::from(angle > 0.0)] = angle;
        angle = arc[0] + (arc[1] - arc[0]) * rng.random::<f64>();
    }
    state
}
