//! The same paths and standardised coordinates, for a smooth density that is no CRM's likelihood.

use super::{
    approximation::{Approximation, Cholesky, Matrix, zeros},
    nuts::{self, PathPoint},
};
use crate::{Error, model::Point, workers::Generator};
use crm_numerics::simd::dot;
use rand::RngExt;

/// The mean acceptance probability along a path that the step size is tuned to.
const ACCEPTANCE: f64 = 0.8;
/// The least precision that is assumed in any direction.
const LEAST_PRECISION: f64 = 0.1;

/// A log density that writes its gradient, and is `None` outside its support.
type LnDensity<'a> = dyn Fn(&[f64], &mut [f64]) -> Option<f64> + 'a;

/// Runs one chain of the No-U-Turn sampler, and returns the draws that follow the warm-up.
///
/// There are at most 64 parameters, whose standard deviations should not be far above 1. The chain
/// first climbs from `start` to a mode.
///
/// # Errors
/// `start` is outside the support, or `go_on` said no.
pub fn sample_density(
    ln_density: &LnDensity<'_>,
    start: &[f64],
    [warmup, draws]: [usize; 2],
    rng: &mut Generator,
    go_on: &dyn Fn() -> bool,
) -> Result<Vec<Vec<f64>>, Error> {
    let at = |position: Point| {
        let mut gradient = Point::zero(position.len());
        Some(PathPoint { position, ln_density: ln_density(&position, &mut gradient)?, gradient })
    };
    let mode = climb(&at, at(Point::from_fn(start.len(), |k| start[k])).ok_or(Error::NoStart)?);
    let factor = covariance_factor(&curvature(&at, &mode), LEAST_PRECISION);
    let mut normal = Approximation { centre: mode.position, factor: factor.ok_or(Error::NoStart)? };
    let (mut visited, mut step_size) = (vec![mode.position], 0.4);
    // Each half of the warm-up tunes the step size. Between them the coordinates are refitted.
    for (stage, length) in [warmup / 2, warmup - warmup / 2, draws].into_iter().enumerate() {
        if stage == 1 {
            normal.factor = refitted(&normal.factor, &visited).unwrap_or(normal.factor);
        }
        normal.centre = visited[visited.len() - 1];
        let standardised = |position: &Point| {
            let site = at(normal.point(position))?;
            Some((site.ln_density, normal.factor.transposed_times(&site.gradient)))
        };
        let position = Point::zero(start.len());
        let (ln_density, gradient) = standardised(&position).ok_or(Error::NoStart)?;
        let mut site = PathPoint { position, ln_density, gradient };
        for done in 0..length {
            if done % 64 == 0 && !go_on() {
                return Err(Error::Cancelled);
            }
            // The step varies, so that no region is too stiff for every path.
            let step = step_size * (0.5 - rng.random::<f64>()).exp();
            let acceptance = nuts::transition(standardised, &mut site, step, 0, rng);
            if stage < 2 {
                step_size *=
                    ((acceptance - ACCEPTANCE) * 1.5 / (done as f64 + 4.0).powf(0.6)).exp();
            }
            visited.push(normal.point(&site.position));
        }
    }
    Ok(visited[1 + warmup..].iter().map(|point| point.to_vec()).collect())
}

/// Damped Newton steps towards a mode. It need not be reached: the chains' diagnostics are the test.
fn climb(at: &impl Fn(Point) -> Option<PathPoint>, mut site: PathPoint) -> PathPoint {
    let mut damping = 1.0;
    for _ in 0..200 {
        let (precision, before) = (curvature(at, &site), site.ln_density);
        while site.ln_density == before && damping < 1e12 {
            let step = covariance_factor(&precision, damping)
                .map(|factor| factor.times(&factor.transposed_times(&site.gradient)));
            match step.and_then(|step| at(site.position.plus(1.0, &step))) {
                Some(next) if next.ln_density > before => (site, damping) = (next, damping / 4.0),
                _ => damping *= 4.0,
            }
        }
        if site.ln_density - before < 1e-4 {
            break;
        }
    }
    site
}

/// Minus the Hessian, by differences of the gradient. A row whose probe leaves the support is 0.
fn curvature(at: &impl Fn(Point) -> Option<PathPoint>, site: &PathPoint) -> Matrix {
    const STEP: f64 = 1e-6;
    let mut precision = zeros(site.position.len());
    for (k, row) in precision.iter_mut().enumerate() {
        let mut position = site.position;
        position[k] += STEP;
        if let Some(ahead) = at(position) {
            row.add(STEP.recip(), &site.gradient.plus(-1.0, &ahead.gradient));
        }
    }
    precision
}

/// The factor of a precision's inverse. The damping is added to its diagonal, and is raised until
/// that makes it positive definite.
fn covariance_factor(precision: &Matrix, damping: f64) -> Option<Cholesky> {
    let dimension = precision.len();
    let root = (0..40).map(|k| damping * 4_f64.powi(k)).find_map(|damping| {
        Cholesky::new(dimension, |i, j| precision[i][j] + if i == j { damping } else { 0.0 })
    })?;
    let unit = |i: usize| Point::from_fn(dimension, |j| f64::from(i == j));
    let spread: Matrix = (0..dimension).map(|i| root.solve(&unit(i))).collect();
    Cholesky::new(dimension, |i, j| dot(&spread[i], &spread[j]))
}

/// The factor of the visited points' covariance, shrunk towards the old one.
fn refitted(old: &Cholesky, visited: &[Point]) -> Option<Cholesky> {
    let (dimension, count) = (old.rows.len(), visited.len() as f64);
    let mean = visited.iter().fold(Point::zero(dimension), |sum, x| sum.plus(count.recip(), x));
    let old_weight = 5.0 * dimension as f64;
    Cholesky::new(dimension, |i, j| {
        let new: f64 = visited.iter().map(|x| (x[i] - mean[i]) * (x[j] - mean[j])).sum();
        (new + old_weight * dot(&old.rows[i], &old.rows[j])) / (count + old_weight)
    })
}
