//! The Laplace approximation with which warm-up starts. It only tunes the sampler, so it may be rough.

use super::{
    ellipse::{Ellipse, Factor, Matrix, dot},
    target::{State, Target},
};
use crate::{Error, coordinates::Point, workers::Generator};
use crm_core::Family;
use rand::RngExt;
use rand_distr::StandardNormal;
use std::array::from_fn;

/// The finite-difference step, in standard deviations.
const PROBE: f64 = 0.25;
/// The largest standard deviation of any coordinate, which matters where the density is flat.
const WIDEST: f64 = 12.0;
/// The longest Newton step.
const STRIDE: f64 = 3.0;

/// Climbs from the best few of many random points, and keeps the highest mode.
pub(super) fn search<F: Family>(
    target: &mut Target<F>,
    nodes: usize,
    rng: &mut Generator,
) -> Result<(State, Ellipse), Error> {
    let dimension = target.dimension();
    let (mut starts, mut cause) = (Vec::new(), Error::NoStart);
    for _ in 0..4000 {
        let mut point = Point::default();
        for (x, axis) in point.iter_mut().zip(&target.coordinates.axes) {
            let (centre, spread) =
                if axis.is_ln_rate() { ((nodes as f64).ln(), 0.0) } else { axis.search_region() };
            *x = centre + spread * rng.sample::<f64, _>(StandardNormal);
        }
        match target.evaluate(point, f64::NEG_INFINITY, target.anchor) {
            Ok(Some(state)) => starts.push(state),
            Ok(None) => {
                cause = target.coordinates.build(&point).err().map_or(Error::NoStart, Error::from)
            }
            Err(error) => cause = error.into(),
        }
        if starts.len() > 12 * dimension {
            break;
        }
    }
    starts.sort_by(|a, b| b.ln_density.total_cmp(&a.ln_density));
    let modes = starts.into_iter().take(3).map(|start| {
        let mut ellipse = Ellipse::ball(start.point, dimension, 0.1);
        (climb(target, &mut ellipse, start, 80), ellipse)
    });
    modes.max_by(|a, b| a.0.ln_density.total_cmp(&b.0.ln_density)).ok_or(cause)
}

/// Moves the ellipse to the mode under the present histogram, and the state too if it is left far
/// behind.
pub(super) fn follow<F: Family>(
    target: &mut Target<F>,
    ellipse: &mut Ellipse,
    state: State,
) -> State {
    let start = target.above(ellipse.centre, state.ln_density, state.saddle).unwrap_or(state);
    let mode = climb(target, ellipse, start, 4);
    if state.ln_density < mode.ln_density - 15.0 { mode } else { state }
}

/// Newton's method in the ellipse's own coordinates, refitting the ellipse at each step.
fn climb<F: Family>(
    target: &mut Target<F>,
    ellipse: &mut Ellipse,
    mut state: State,
    steps: usize,
) -> State {
    for _ in 0..steps {
        ellipse.centre = state.point;
        let Some((factor, step, was_fitting)) = newton_step(target, ellipse, &state) else {
            // A probe fell outside the support.
            if ellipse.factor.rows[0][0] > 1e-4 {
                ellipse.factor.rows.as_flattened_mut().iter_mut().for_each(|entry| *entry *= 0.3);
            }
            continue;
        };
        ellipse.factor = factor;
        let (before, longest) = (state, (STRIDE / dot(&step, &step).sqrt()).min(1.0));
        let higher = (0..8).map(|k| longest * 0.4_f64.powi(k)).find_map(|share| {
            target.above(
                from_fn(|i| before.point[i] + share * step[i]),
                before.ln_density,
                before.saddle,
            )
        });
        state = higher.unwrap_or(state);
        if was_fitting && state.ln_density - before.ln_density < 0.1 {
            break;
        }
    }
    ellipse.centre = state.point;
    state
}

/// The factor of the local covariance, the Newton step, and whether the ellipse was near it already.
fn newton_step<F: Family>(
    target: &mut Target<F>,
    ellipse: &Ellipse,
    state: &State,
) -> Option<(Factor, Point, bool)> {
    let dimension = target.dimension();
    let mut rise = |i: usize, j: usize, step: f64| {
        let point = ellipse.point(&from_fn(|k| if k == i || k == j { step } else { 0.0 }));
        target
            .above(point, f64::NEG_INFINITY, state.saddle)
            .map(|probe| probe.ln_density - state.ln_density)
    };
    let (mut gradient, mut precision) = (Point::default(), Matrix::default());
    for i in 0..dimension {
        for j in (0..=i).rev() {
            let (ahead, behind) = (rise(i, j, PROBE)?, rise(i, j, -PROBE)?);
            let bend = -(ahead + behind) / (PROBE * PROBE);
            precision[i][j] =
                if i == j { bend } else { 0.5 * (bend - precision[i][i] - precision[j][j]) };
            if i == j {
                gradient[i] = (ahead - behind) / (2.0 * PROBE);
            }
        }
    }
    let rows = &ellipse.factor.rows;
    let bounded = |i: usize, j: usize| {
        precision[i][j] + rows.iter().map(|row| row[i] * row[j]).sum::<f64>() / (WIDEST * WIDEST)
    };
    // The least damping, of a geometric series, that makes the precision positive definite.
    let root = (0..40).map(|k| 0.02 * 3_f64.powi(k)).find_map(|damping| {
        Factor::new(dimension, |i, j| bounded(i, j) + if i == j { damping } else { 0.0 })?;
        Factor::new(dimension, |i, j| bounded(i, j) + if i == j { 2.0 * damping } else { 0.0 })
    })?;
    let spread = rows.map(|row| root.solve(&row));
    let pull = root.solve(&gradient);
    let was_fitting = (0..dimension).all(|i| (0.6..1.6).contains(&root.rows[i][i]));
    Some((
        Factor::new(dimension, |i, j| dot(&spread[i], &spread[j]))?,
        spread.map(|row| dot(&row, &pull)),
        was_fitting,
    ))
}
