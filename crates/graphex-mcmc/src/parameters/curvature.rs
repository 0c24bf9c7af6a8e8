//! The target's local shape, in the standardised coordinates of an approximation.

use super::{
    approximation::{Cholesky, Matrix, zeros},
    surrogate::{Saddle, Surrogate},
    target::{State, Target},
};
use crate::model::Point;
use crm_core::Family;
use crm_numerics::simd::dot;

/// The finite-difference steps of values and of gradients, in standard deviations.
const VALUE_STEP: f64 = 0.25;
const GRADIENT_STEP: f64 = 1e-3;
/// The largest standard deviation of a coordinate on a log scale, where the density is flat.
const WIDEST: f64 = 12.0;

/// The surrogate's gradient and minus the Hessian; `None` if a probe fell outside the support.
pub(super) fn measure<F: Family>(
    target: &Target<F>,
    factor: &Cholesky,
    state: &State,
) -> Option<(Point, Matrix)> {
    let dimension = target.dimension();
    let (mut gradient, mut precision) = (Point::zero(dimension), zeros(dimension));
    let mut surrogate = Surrogate::new(target, Saddle::of(target, state));
    if target.has_gradient {
        gradient = surrogate.evaluate(&state.point, factor)?.1;
        let mut falls = zeros(dimension);
        for (i, fall) in falls.iter_mut().enumerate() {
            let ahead =
                surrogate.evaluate(&state.point.plus(GRADIENT_STEP, &factor.column(i)), factor)?.1;
            *fall = gradient.plus(-1.0, &ahead);
        }
        for (i, row) in precision.iter_mut().enumerate() {
            *row = Point::from_fn(dimension, |j| 0.5 * (falls[i][j] + falls[j][i]) / GRADIENT_STEP);
        }
        return Some((gradient, precision));
    }
    let here = surrogate.value(&state.point)?;
    let rise = |i: usize, j: usize, step: f64| {
        let offset = Point::from_fn(dimension, |k| if k == i || k == j { step } else { 0.0 });
        Some(surrogate.value(&state.point.plus(1.0, &factor.times(&offset)))? - here)
    };
    for i in 0..dimension {
        for j in (0..=i).rev() {
            let (ahead, behind) = (rise(i, j, VALUE_STEP)?, rise(i, j, -VALUE_STEP)?);
            let bend = -(ahead + behind) / (VALUE_STEP * VALUE_STEP);
            precision[i][j] =
                if i == j { bend } else { 0.5 * (bend - precision[i][i] - precision[j][j]) };
            if i == j {
                gradient[i] = (ahead - behind) / (2.0 * VALUE_STEP);
            }
        }
    }
    Some((gradient, precision))
}

/// The normal law that a precision describes.
pub(super) struct NormalFit {
    /// The factor of its covariance.
    pub factor: Cholesky,
    /// Whether the old factor was near that already.
    pub was_fitting: bool,
    root: Cholesky,
    spread: Matrix,
}

impl NormalFit {
    /// From the lower triangle of a precision in the coordinates of `old`. It is damped until it is
    /// positive definite, and no coordinate is wider than its bound.
    pub(super) fn new<F: Family>(
        target: &Target<F>,
        old: &Cholesky,
        precision: &Matrix,
    ) -> Option<Self> {
        let dimension = precision.len();
        let mut bounded = precision.clone();
        for (k, row) in old.rows.iter().enumerate() {
            let weight = widest(target, k).powi(-2);
            bounded.iter_mut().zip(&**row).for_each(|(sum, x)| sum.add(weight * x, row));
        }
        let damped = |damping: f64| {
            Cholesky::new(dimension, |i, j| bounded[i][j] + if i == j { damping } else { 0.0 })
        };
        let mut dampings = (0..40).map(|k| 0.02 * 3_f64.powi(k));
        let root =
            dampings.find_map(|damping| damped(damping).and_then(|_| damped(2.0 * damping)))?;
        let spread: Matrix = old.rows.iter().map(|row| root.solve(row)).collect();
        Some(Self {
            factor: Cholesky::new(dimension, |i, j| dot(&spread[i], &spread[j]))?,
            was_fitting: (0..dimension).all(|i| (0.6..1.6).contains(&root.rows[i][i])),
            root,
            spread,
        })
    }

    /// The step to its mode from where the gradient, in the old coordinates, was taken.
    pub(super) fn newton_step(&self, gradient: &Point) -> Point {
        let pull = self.root.solve(gradient);
        Point::from_fn(pull.len(), |i| dot(&self.spread[i], &pull))
    }
}

/// The largest standard deviation of a coordinate. A real parameter may be in any unit, which its
/// prior gives.
pub(super) fn widest<F: Family>(target: &Target<F>, axis: usize) -> f64 {
    match target.coordinates.axes.get(axis).map(|axis| axis.prior) {
        Some(crate::Prior::Normal { sigma, .. }) => sigma.max(WIDEST),
        _ => WIDEST,
    }
}
