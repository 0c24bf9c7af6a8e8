//! A cheap stand-in for the target, with a gradient, which steers proposals and never decides them.

use super::{
    approximation::Cholesky,
    marginal::ln_tilted,
    target::{Likelihood, State, Target},
};
use crate::model::Point;
use crm_core::{Family, Gradient};

/// The step of a numerical derivative, in standard deviations.
const STEP: f64 = 1e-3;

/// Where a graph's saddle is expected, and F″ there. They must not depend on the present point.
#[derive(Debug, Clone, Copy)]
pub(super) struct Saddle {
    /// The saddle over √(2 · ends).
    ratio: f64,
    curvature: f64,
}

impl Saddle {
    pub(super) fn of<F: Family>(target: &Target<F>, state: &State) -> Self {
        Self { ratio: state.tilt / (2.0 * target.ends()).sqrt(), curvature: state.curvature }
    }
}

/// For a graph the contour integral is replaced by the least value of F's parabola about a fixed u,
/// F(u) − F′(u)²/2F″, from F on either side of u. For other data it is the target.
pub(super) struct Surrogate<'t, 'a, F> {
    target: &'t Target<'a, F>,
    /// Half the distance between the two tilts, and F″.
    parabola: Option<[f64; 2]>,
    centre: f64,
    /// The family's own function at each tilt, if it has one.
    gradients: Vec<Gradient<'a>>,
}

impl<'t, 'a, F: Family> Surrogate<'t, 'a, F> {
    pub(super) fn new(target: &'t Target<'a, F>, saddle: Saddle) -> Self {
        let (centre, parabola) = if matches!(target.likelihood, Likelihood::Graph) {
            let centre = saddle.ratio * (2.0 * target.ends()).sqrt();
            (centre, Some([(0.05 * centre).min(0.25), saddle.curvature]))
        } else {
            (target.fixed_tilt, None)
        };
        let tilts = parabola.map_or(vec![centre], |[half, _]| vec![centre - half, centre + half]);
        let tilts = tilts.into_iter().filter(|_| target.has_gradient);
        let gradients = tilts.map(|tilt| target.gradient(tilt));
        Self {
            target,
            parabola,
            centre,
            gradients: gradients.collect::<Option<_>>().unwrap_or_default(),
        }
    }

    /// The log density, and its gradient along the columns of `factor`. `None` where it is 0 or fails.
    pub(super) fn evaluate(&mut self, point: &Point, factor: &Cholesky) -> Option<(f64, Point)> {
        let (value, gradient) = if self.gradients.is_empty() {
            let value = self.value(point)?;
            let slope = |j: usize| {
                let ahead = self.value(&point.plus(STEP, &factor.column(j)));
                ahead.map_or(0.0, |ahead| (ahead - value) / STEP)
            };
            (value, Point::from_fn(point.len(), slope))
        } else {
            let (value, gradient) = self.exact_gradient(point)?;
            (value, factor.transposed_times(&gradient))
        };
        (value + gradient.iter().sum::<f64>()).is_finite().then_some((value, gradient))
    }

    /// The parabola's least value, and how much it depends on the function at each tilt.
    fn combine(&self, [half, curvature]: [f64; 2], [below, above]: [f64; 2]) -> (f64, [f64; 2]) {
        let slope = 0.5 * self.centre + (above - below) / (2.0 * half);
        let lean = slope / (2.0 * half * curvature);
        (0.5 * (below + above - slope * slope / curvature), [0.5 + lean, 0.5 - lean])
    }

    /// The log density, from the family's members.
    pub(super) fn value(&self, point: &Point) -> Option<f64> {
        let Some(parabola @ [half, _]) = self.parabola else {
            return Some(self.target.evaluate(*point, f64::NEG_INFINITY, 0.0).ok()??.ln_density);
        };
        let (_, ln_prior, crm) = self.target.member(point).ok()??;
        let sides = [-half, half].map(|d| ln_tilted(&crm, &self.target.histogram, self.centre + d));
        Some(ln_prior + self.combine(parabola, sides).0).filter(|value| value.is_finite())
    }

    fn exact_gradient(&mut self, point: &Point) -> Option<(f64, Point)> {
        let coordinates = &self.target.coordinates;
        let own = Some(coordinates.ln_own_priors(point)).filter(|own| own.is_finite())?;
        let values = coordinates.all_values(point);
        let mut slopes = Point::zero(values.len());
        let mut value = self.gradients[0](&values, &mut slopes);
        if let Some(parabola) = self.parabola {
            let mut others = Point::zero(values.len());
            let sides = [value, self.gradients[1](&values, &mut others)];
            let shares;
            (value, shares) = self.combine(parabola, sides);
            slopes.iter_mut().zip(&*others).for_each(|(a, b)| *a = shares[0] * *a + shares[1] * b);
        }
        Some((own + value, coordinates.chain_rule(point, &slopes)))
    }
}
