//! Gradient steps, for many parameters.

use super::{
    approximation::{Approximation, Matrix, zeros},
    curvature::{self, NormalFit},
    nuts::{self, MAX_DEPTH, PathPoint},
    surrogate::{Saddle, Surrogate},
    target::{State, Target},
};
use crate::{model::Point, sampler::Autocorrelation, workers::Generator};
use crm_core::Family;
use rand::RngExt;
use rand_distr::Exp1;

/// The mean acceptance probability along a path that the step size is tuned to.
const ACCEPTANCE: f64 = 0.8;
/// How many updates a trial of the paths' length takes, and the correlation that it must be under.
const TRIALS: usize = 60;
const CORRELATION: f64 = 0.6;

/// Hamiltonian paths under the surrogate, with what warm-up has learnt for them.
#[derive(Debug)]
pub(super) struct GradientSteps {
    step_size: f64,
    /// A path takes 2^least_depth steps before it may turn back.
    least_depth: usize,
    saddle: Saddle,
    /// The sum of the curvatures measured since the approximation was last fitted, and their number.
    precision: Matrix,
    measured: f64,
}

impl GradientSteps {
    pub(super) fn new<F: Family>(target: &Target<F>, state: &State) -> Self {
        let (saddle, precision) = (Saddle::of(target, state), zeros(target.dimension()));
        Self { step_size: 0.25, least_depth: 0, saddle, precision, measured: 0.0 }
    }

    /// The paths are reversible under the surrogate, so their end is accepted by how much the target's
    /// ratio to the surrogate has changed (Liu's surrogate transition method).
    pub(super) fn update<F: Family>(
        &mut self,
        target: &mut Target<F>,
        approximation: &Approximation,
        state: &mut State,
        tune: bool,
        rng: &mut Generator,
    ) {
        if tune {
            self.saddle = Saddle::of(target, state);
        }
        let walked = self.walk(
            &mut Surrogate::new(target, self.saddle),
            approximation,
            &state.point,
            tune,
            rng,
        );
        let Some((point, gain)) = walked else {
            target.failures += 1;
            return;
        };
        let floor = state.ln_density + gain - rng.sample::<f64, _>(Exp1);
        *state = target.above(point, floor, state.tilt).unwrap_or(*state);
    }

    /// Takes two paths. Returns their end and the surrogate's gain, or `None` if it fails at the start.
    fn walk<F: Family>(
        &mut self,
        surrogate: &mut Surrogate<F>,
        Approximation { factor, .. }: &Approximation,
        start: &Point,
        tune: bool,
        rng: &mut Generator,
    ) -> Option<(Point, f64)> {
        let point_at = |position: &Point| factor.times(position).plus(1.0, start);
        let mut density = |position: &Point| surrogate.evaluate(&point_at(position), factor);
        let position = Point::zero(start.len());
        let (ln_density, gradient) = density(&position)?;
        let mut site = PathPoint { position, ln_density, gradient };
        // The step varies, so that no region is too stiff for every path.
        let step_size = self.step_size * (0.5 - rng.random::<f64>()).exp();
        for _ in 0..2 {
            let acceptance =
                nuts::transition(&mut density, &mut site, step_size, self.least_depth, rng);
            if tune {
                self.step_size *= (0.1 * (acceptance - ACCEPTANCE)).exp();
            }
        }
        Some((point_at(&site.position), site.ln_density - ln_density))
    }

    /// Measures the curvature at the present state.
    pub(super) fn measure<F: Family>(
        &mut self,
        target: &Target<F>,
        approximation: &Approximation,
        state: &State,
    ) {
        if let Some((_, precision)) = curvature::measure(target, &approximation.factor, state) {
            self.precision.iter_mut().zip(precision).for_each(|(sum, row)| sum.add(1.0, &row));
            self.measured += 1.0;
        }
    }

    /// Refits the approximation to the mean curvature, which a short warm-up gives far better than it
    /// gives a covariance.
    pub(super) fn refit<F: Family>(
        &mut self,
        target: &Target<F>,
        approximation: &mut Approximation,
    ) {
        let mut precision = std::mem::replace(&mut self.precision, zeros(target.dimension()));
        let measured = std::mem::take(&mut self.measured);
        precision.iter_mut().flat_map(|row| row.iter_mut()).for_each(|x| *x /= measured);
        if let Some(normal) = NormalFit::new(target, &approximation.factor, &precision) {
            approximation.factor = normal.factor;
        }
    }

    /// Finds how long paths must be. A curved ridge is much longer than its curvature shows, and a
    /// path that turns with the other directions would only diffuse along it.
    ///
    /// The trials keep the histogram as it is, so slow latent counts are not blamed on the paths.
    pub(super) fn tune_length<F: Family>(
        &mut self,
        target: &Target<F>,
        approximation: &Approximation,
        state: &State,
        rng: &mut Generator,
    ) {
        let (mut surrogate, mut point) = (Surrogate::new(target, self.saddle), state.point);
        while self.least_depth < MAX_DEPTH {
            let mut series = vec![Autocorrelation::default(); point.len()];
            for _ in 0..TRIALS {
                point = self
                    .walk(&mut surrogate, approximation, &point, true, rng)
                    .map_or(point, |end| end.0);
                series.iter_mut().zip(&*point).for_each(|(series, &x)| series.add(x));
            }
            if series.iter().all(|series| series.correlation() < CORRELATION) {
                return;
            }
            self.least_depth = (self.least_depth + 1).max(4);
        }
    }
}
