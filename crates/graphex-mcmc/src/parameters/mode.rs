//! The Laplace approximation with which warm-up starts. It only tunes the sampler, so it may be rough.

use super::{
    approximation::Approximation,
    curvature::{self, NormalFit, widest},
    target::{State, Target},
};
use crate::{Error, model::Point, workers::Generator};
use crm_core::{DegreeClass, Family};
use rand::RngExt;
use rand_distr::StandardNormal;

/// The longest Newton step along a coordinate, as a share of its widest standard deviation.
const STRIDE: f64 = 0.2;
/// A state this far below a mode, in log density, has been left behind by it.
const BEHIND: f64 = 15.0;

/// Where a search climbs from.
#[derive(Debug, Clone, Copy)]
pub(super) enum Starts {
    /// The best few of many random points, which is the quickest way to a mode.
    Best,
    /// Widely scattered points. The best points tend to share a basin, and these find the others.
    Scattered,
}

/// Climbs from several random points, and keeps the highest mode.
pub(super) fn search<F: Family>(
    target: &mut Target<F>,
    starts: Starts,
    rng: &mut Generator,
) -> Result<(State, Approximation), Error> {
    let dimension = target.dimension();
    let nodes = DegreeClass::total_count(&target.histogram);
    let region = |k: usize| match target.coordinates.axes.get(k) {
        _ if target.ln_psi_axis() == Some(k) => (nodes.ln(), 0.0),
        Some(axis) => axis.search_region(),
        None => (0.5 * target.ends().ln(), 4.0),
    };
    let (wanted, climbs, scatter) = match starts {
        Starts::Best if dimension > 12 => (8, 1, 1.0),
        Starts::Best => (12 * dimension + 1, 3, 1.0),
        Starts::Scattered => {
            let climbs = (2 * dimension.saturating_sub(2).pow(2)).clamp(1, 40);
            (2 * climbs, climbs, 2.0)
        }
    };
    let (mut starts, mut cause) = (Vec::new(), Error::NoStart);
    for _ in 0..4000 {
        let point = Point::from_fn(dimension, |k| {
            let (centre, spread) = region(k);
            centre + scatter * spread * rng.sample::<f64, _>(StandardNormal)
        });
        match target.evaluate(point, f64::NEG_INFINITY, target.fixed_tilt) {
            Ok(Some(state)) => starts.push(state),
            Ok(None) => {
                cause = target.coordinates.build(&point).err().map_or(Error::NoStart, Error::from)
            }
            Err(error) => cause = error.into(),
        }
        if starts.len() == wanted {
            break;
        }
    }
    starts.sort_by(|a, b| b.ln_density.total_cmp(&a.ln_density));
    let modes = starts.into_iter().take(climbs).map(|start| {
        let mut approximation = Approximation::spherical(start.point, 0.1);
        (climb(target, &mut approximation, start, 80.max(3 * dimension)), approximation)
    });
    modes.max_by(|a, b| a.0.ln_density.total_cmp(&b.0.ln_density)).ok_or(cause)
}

/// Moves the approximation to the mode under the present histogram, and the state too if it is left far
/// behind. Returns the mode's log density.
pub(super) fn follow<F: Family>(
    target: &mut Target<F>,
    approximation: &mut Approximation,
    state: &mut State,
) -> f64 {
    let start = target.above(approximation.centre, state.ln_density, state.tilt).unwrap_or(*state);
    let mode = climb(target, approximation, start, 4);
    if state.ln_density < mode.ln_density - BEHIND - 0.5 * target.dimension() as f64 {
        *state = mode;
    }
    mode.ln_density
}

/// Newton's method in the approximation's own coordinates, refitting the approximation at each step.
fn climb<F: Family>(
    target: &mut Target<F>,
    approximation: &mut Approximation,
    mut state: State,
    steps: usize,
) -> State {
    for _ in 0..steps {
        let measured = curvature::measure(target, &approximation.factor, &state);
        let Some((gradient, normal)) = measured.and_then(|(gradient, precision)| {
            Some((gradient, NormalFit::new(target, &approximation.factor, &precision)?))
        }) else {
            // A probe fell outside the support.
            if approximation.factor.rows[0][0] > 1e-4 {
                approximation.factor.scale(0.3);
            }
            continue;
        };
        let (before, step) = (state, normal.newton_step(&gradient));
        let strides = step.iter().enumerate().map(|(k, x)| STRIDE * widest(target, k) / x.abs());
        let longest = strides.fold(1.0, f64::min);
        let higher = (0..8).map(|k| longest * 0.4_f64.powi(k)).find_map(|share| {
            target.above(before.point.plus(share, &step), before.ln_density, before.tilt)
        });
        (state, approximation.factor) = (higher.unwrap_or(state), normal.factor);
        if normal.was_fitting && state.ln_density - before.ln_density < 0.1 {
            break;
        }
    }
    approximation.centre = state.point;
    state
}
