//! The models: each one's intensity as a function of its parameters, and its prior.
//!
//! A model gives the *shape* of the intensity: the logarithm of the species at each point of the grid, up
//! to a constant. Its *slope* is the shape's derivative in ln w. There are finitely many species if the
//! lowest slope is above 0, and finitely many items if it is above −1.
//!
//! Stored forecasts hold the parameters, so the shapes and the grid must not change. The priors may.

use crate::grid::{POINTS, STEP, Values, WEIGHTS, ln_weight};
use crm_numerics::simd::{dot, exp, ln_1p};
use multiversion::multiversion;
use serde::{Deserialize, Serialize};
use std::array::from_fn;

/// A model of how the species' abundances are spread.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Model {
    /// The generalized gamma process. It runs from equal abundances, through gamma-distributed ones and
    /// Fisher's log series, to a power law with infinitely many species.
    Ggp,
    /// Lognormal abundances.
    Lognormal,
    /// A power law that stops at a least abundance, as Zipf's law does over a finite list.
    Pareto,
    /// Two groups of species, one rare and one common, with similar abundances within each.
    TwoGroups,
    /// A smooth intensity that is learnt from the data, with finitely or infinitely many species.
    Learnt,
}

/// The least variance of ln w in a bump. The grid could not hold a narrower one.
const NARROWEST: f64 = 0.4 * STEP * STEP;
/// Below the Pareto model's least abundance, its intensity falls as a normal density in ln w with this
/// standard deviation.
const EDGE: f64 = 0.3;
/// The learnt shape is straight up to this point, at w = 0.007, and then between every eighth point.
const FIRST_KNOT: usize = 15;
const KNOT_SPACING: usize = 8;
/// The prior of the change of slope at a knot is Student's t, which prefers a power law and allows
/// sharp bends. These are its degrees of freedom and its scale.
const BEND: [f64; 2] = [4.0, 0.5];
/// The standard deviation of the normal prior of the lowest slope, whose mean is 0.
const LOWEST_SLOPE_SD: f64 = 1.5;

impl Model {
    /// All the models, in the order in which results list them.
    pub const ALL: &[Self] =
        &[Self::Ggp, Self::Lognormal, Self::Pareto, Self::TwoGroups, Self::Learnt];

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ggp => "ggp",
            Self::Lognormal => "lognormal",
            Self::Pareto => "pareto",
            Self::TwoGroups => "two_groups",
            Self::Learnt => "learnt",
        }
    }

    /// Its name in a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ggp => "GGP",
            Self::Pareto => "Pareto",
            Self::TwoGroups => "two-group",
            _ => self.name(),
        }
    }

    /// Parameters under which any sample is possible.
    pub(crate) fn start(self) -> Vec<f64> {
        match self {
            Self::Ggp => vec![0.0, 2.0],
            Self::Lognormal => vec![0.0, -1.0],
            Self::Pareto => vec![-0.5, -4.0, -1.2],
            Self::TwoGroups => vec![0.0, 0.5, -1.0, -1.0],
            Self::Learnt => vec![0.0; segment(POINTS - 1) + 1],
        }
    }

    /// The mean and standard deviation of each parameter's normal prior. The learnt model has a joint one.
    fn normal_priors(self) -> &'static [[f64; 2]] {
        match self {
            // Of the weight of a random item's species: ln(variance / mean²), and ln mean.
            Self::Ggp => &[[-1.0, 2.5], [2.0, 3.0]],
            // The mean of ln w − 1 over (1 + its variance), which tends to the slope; and ln variance.
            Self::Lognormal => &[[0.0, 2.0], [1.0, 1.2]],
            // The slope, ln of the rate that cuts off large weights, and ln of the least weight.
            Self::Pareto => &[[-1.0, 0.7], [-5.0, 2.0], [-1.2, 1.5]],
            // Of ln w: its mean in the rare group, ln of the gap to the common one, and ln of its variance
            // within each. Then the log odds that a species is common.
            Self::TwoGroups => &[[0.0, 1.5], [0.5, 0.5], [-3.0, 1.5], [-1.0, 1.5]],
            Self::Learnt => &[],
        }
    }

    pub(crate) fn shape(self, p: &[f64]) -> Values {
        let w = &*WEIGHTS;
        match self {
            Self::Ggp => {
                let shape = precision(p[0]).0;
                let rate = shape * (-p[1]).exp();
                from_fn(|k| (shape - 1.0) * centred(k) - rate * w[k])
            }
            Self::Lognormal => {
                let precision = precision(p[1]).0;
                let slope = p[0] * (1.0 + precision);
                from_fn(|k| (slope - 0.5 * precision * centred(k)) * centred(k))
            }
            Self::Pareto => {
                let rate = p[1].exp();
                from_fn(|k| p[0] * centred(k) - rate * w[k] - 0.5 * below(p[2], k).powi(2))
            }
            Self::TwoGroups => TwoGroups::new(p).shape(),
            Self::Learnt => {
                let (lowest, mut height) = (lowest_slope(p[0]).0, 0.0);
                from_fn(|k| {
                    height += STEP * if segment(k) == 0 { lowest } else { p[segment(k)] };
                    height
                })
            }
        }
    }

    /// The log prior. `by_shape` is the log likelihood's gradient in the shape, and the log posterior's
    /// gradient in the parameters is written to `gradient`.
    pub(crate) fn ln_prior(self, p: &[f64], by_shape: &Values, gradient: &mut [f64]) -> f64 {
        let along = |f: fn(f64) -> f64| dot(by_shape, &from_fn::<_, POINTS, _>(|k| f(centred(k))));
        match self {
            Self::Ggp => {
                let ((shape, by_p0), per_mean) = (precision(p[0]), (-p[1]).exp());
                let by_rate = -dot(by_shape, &*WEIGHTS);
                gradient[0] = by_p0 * (along(|x| x) + per_mean * by_rate);
                gradient[1] = -shape * per_mean * by_rate;
            }
            Self::Lognormal => {
                let ((precision, by_p1), by_slope) = (precision(p[1]), along(|x| x));
                gradient[0] = (1.0 + precision) * by_slope;
                gradient[1] = by_p1 * (p[0] * by_slope - 0.5 * along(|x| x * x));
            }
            Self::Pareto => {
                gradient[0] = along(|x| x);
                gradient[1] = -p[1].exp() * dot(by_shape, &*WEIGHTS);
                gradient[2] = -dot(by_shape, &from_fn::<_, POINTS, _>(|k| below(p[2], k))) / EDGE;
            }
            Self::TwoGroups => TwoGroups::new(p).write_gradient(by_shape, gradient),
            Self::Learnt => return ln_prior_of_slopes(p, by_shape, gradient),
        }
        let normal = |((x, [mean, sd]), gradient): ((&f64, &[f64; 2]), &mut f64)| {
            let z = (x - mean) / sd;
            *gradient -= z / sd;
            -0.5 * z * z
        };
        p.iter().zip(self.normal_priors()).zip(gradient).map(normal).sum()
    }
}

/// ln w − 1, which is near 0 where the data are.
fn centred(point: usize) -> f64 {
    ln_weight(point) - 1.0
}

/// How many [`EDGE`]s a point is below the least weight, or 0.
fn below(ln_least: f64, point: usize) -> f64 {
    (ln_least - ln_weight(point)).max(0.0) / EDGE
}

/// The reciprocal of a variance that is given by the logarithm of its excess over the narrowest, and its
/// derivative.
fn precision(ln_variance: f64) -> (f64, f64) {
    let variance = ln_variance.exp();
    let precision = (variance + NARROWEST).recip();
    (precision, -variance * precision * precision)
}

/// The two-group model: two normal bumps in ln w, with one variance.
struct TwoGroups {
    rare: f64,
    gap: f64,
    precision: f64,
    /// The derivative of the precision in its parameter.
    by_p2: f64,
    ln_odds: f64,
}

impl TwoGroups {
    fn new(p: &[f64]) -> Self {
        let (precision, by_p2) = precision(p[2]);
        Self { rare: p[0], gap: p[1].exp(), precision, by_p2, ln_odds: p[3] }
    }

    /// How far a point is above the rare group's mean, and the log odds that a species there is common.
    fn at(&self, point: usize) -> (f64, f64) {
        let above_rare = ln_weight(point) - self.rare;
        (above_rare, self.ln_odds + self.precision * self.gap * (above_rare - 0.5 * self.gap))
    }

    fn shape(&self) -> Values {
        let both = ln_1p_exp(from_fn(|k| self.at(k).1));
        from_fn(|k| both[k] - 0.5 * self.precision * self.at(k).0.powi(2))
    }

    fn write_gradient(&self, by_shape: &Values, gradient: &mut [f64]) {
        let common = logistic(from_fn(|k| self.at(k).1));
        gradient.fill(0.0);
        for (k, (by_point, common)) in by_shape.iter().zip(common).enumerate() {
            let (x, gap) = (self.at(k).0, self.gap);
            gradient[0] += by_point * self.precision * (x - common * gap);
            gradient[1] += by_point * common * self.precision * gap * (x - gap);
            gradient[2] += by_point * self.by_p2 * (common * gap * (x - 0.5 * gap) - 0.5 * x * x);
            gradient[3] += by_point * common;
        }
    }
}

/// ln(1 + eˣ) of each value, without overflow.
#[multiversion(targets = "simd")]
fn ln_1p_exp(mut values: Values) -> Values {
    for x in &mut values {
        *x = x.max(0.0) + ln_1p(exp((-x.abs()).max(-50.0)));
    }
    values
}

/// 1/(1 + e⁻ˣ) of each value.
#[multiversion(targets = "simd")]
fn logistic(mut values: Values) -> Values {
    for x in &mut values {
        *x = (1.0 + exp((-*x).clamp(-50.0, 50.0))).recip();
    }
    values
}

/// Which of the learnt model's slopes leads up to a point.
fn segment(point: usize) -> usize {
    point.saturating_sub(FIRST_KNOT).div_ceil(KNOT_SPACING)
}

/// The learnt model's lowest slope, and its derivative. It is above −1, and otherwise close to `p`.
fn lowest_slope(p: f64) -> (f64, f64) {
    let odds = (3.0 * (p + 1.0)).exp();
    (odds.ln_1p() / 3.0 - 1.0, odds / (1.0 + odds))
}

/// [`Model::ln_prior`] for the learnt model, whose parameters are its slopes.
fn ln_prior_of_slopes(p: &[f64], by_shape: &Values, gradient: &mut [f64]) -> f64 {
    gradient.fill(0.0);
    // A slope lifts every point above it.
    let mut above = 0.0;
    for (point, by_point) in by_shape.iter().enumerate().rev() {
        above += by_point;
        gradient[segment(point)] += STEP * above;
    }
    let ((lowest, by_p0), [freedom, scale]) = (lowest_slope(p[0]), BEND);
    gradient[0] -= lowest / LOWEST_SLOPE_SD.powi(2);
    let (spread, mut product) = (freedom * scale * scale, 1.0);
    for k in 1..p.len() {
        let bend = p[k] - if k == 1 { lowest } else { p[k - 1] };
        product *= 1.0 + bend * bend / spread;
        let by_bend = -(freedom + 1.0) * bend / (spread + bend * bend);
        gradient[k] += by_bend;
        gradient[k - 1] -= by_bend;
    }
    // The prior is of the lowest slope itself, so the Jacobian `by_p0` comes in.
    gradient[0] = gradient[0] * by_p0 + 3.0 * (1.0 - by_p0);
    by_p0.ln() - 0.5 * (lowest / LOWEST_SLOPE_SD).powi(2) - 0.5 * (freedom + 1.0) * product.ln()
}
