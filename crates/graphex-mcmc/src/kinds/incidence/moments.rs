//! The integrals I(m, n) of a likelihood, for all of its frequencies from one evaluation of ρ.
//!
//! They are taken by the trapezoid rule, on a grid of logits of p that is finest where the factor
//! pᵐ (1 − p)ⁿ⁻ᵐ is narrowest. That factor does not depend on the CRM, so it is computed once. The
//! rule is exact to rounding for a smooth ρ. Any integral that fails its checks, as at a jump in ρ, is
//! taken by adaptive quadrature instead.

use super::presence::Presence;
use crm_core::{DegreeClass, Error, Laplace, log_scale::softplus};
use crm_numerics::simd::dot;

/// The grid runs from p = e^{−REACH}/n to 1 − p = e^{−REACH}/n.
const REACH: f64 = 32.0;
/// Its step is below this in the logit, and below this share of each factor's standard deviation.
const LARGEST_STEP: f64 = 0.15;
const STEP_IN_DEVIATIONS: f64 = 0.35;
/// A factor is kept where its logarithm is within this of its peak.
const DEPTH: f64 = 200.0;
/// The most that the rule may differ from the rule with twice its step, relative to the integral.
const TOLERANCE: f64 = 1e-9;

/// A function of p on a run of the grid's points, divided by e^`ln_scale`.
#[derive(Debug)]
struct Factor {
    first: usize,
    values: Vec<f64>,
    ln_scale: f64,
}

/// The mass that ρ gives each of the grid's points, divided by e^`ln_scale` so that the largest is 1.
struct Masses {
    values: Vec<f64>,
    /// The same with every other sign changed.
    alternating: Vec<f64>,
    ln_scale: f64,
}

impl Factor {
    /// The scaled integral, and how far the rule with twice the step is from it.
    fn sum(&self, masses: &Masses) -> [f64; 2] {
        let range = self.first..self.first + self.values.len();
        [&masses.values, &masses.alternating]
            .map(|all| dot(&self.values, &all[range.clone()]).abs())
    }

    /// The log integral; `None` if the grid does not resolve it.
    fn ln_integral(&self, masses: &Masses) -> Option<f64> {
        let [sum, error] = self.sum(masses);
        // Each point that was left out would add less than e^{−DEPTH}.
        (error < TOLERANCE * sum && sum > (40.0 - DEPTH).exp())
            .then(|| sum.ln() + self.ln_scale + masses.ln_scale)
    }
}

/// The integrals for some frequencies among n units.
#[derive(Debug)]
pub(super) struct Moments {
    presence: Presence,
    units: f64,
    /// Each point's ln w, and the log of its share of dw.
    ln_weights: Vec<f64>,
    ln_widths: Vec<f64>,
    /// Each class, with its factor. The grid cannot reach the ends that matter when m is 1 or n.
    classes: Vec<(DegreeClass, Option<Factor>)>,
    /// In the Poisson form, the factor of I(1, n) − κ(1, n), which does vanish at both ends.
    singletons: Factor,
    /// The chance of being absent from the last unit, and in two or more of the others.
    repeated: Factor,
}

/// The logits y of the grid, each with its step. They are evenly spaced in a smooth function of y.
fn logits(n: f64) -> Vec<[f64; 2]> {
    // The factor that peaks at p has a standard deviation of 1/√(n p (1 − p)) in y.
    let fineness = n.sqrt() / STEP_IN_DEVIATIONS;
    let index = |y: f64| y / LARGEST_STEP + 2.0 * fineness * (0.5 * y).exp().atan();
    let step = |y: f64| (LARGEST_STEP.recip() + 0.5 * fineness / (0.5 * y).cosh()).recip();
    let (end, mut points) = (REACH + n.ln(), Vec::new());
    let (mut y, start) = (-end, index(-end));
    while y < end {
        points.push([y, step(y)]);
        // Newton's method, which starts one step from the root.
        (0..6).for_each(|_| y += (start + points.len() as f64 - index(y)) * step(y));
    }
    points
}

impl Moments {
    /// For classes whose degrees are frequencies from 1 to `units`.
    pub(super) fn new(presence: Presence, units: f64, classes: &[DegreeClass]) -> Self {
        let (n, logits) = (units, logits(units));
        let at_logit = |&[y, step]: &[f64; 2]| {
            let [ln_w, ln_slope] = presence.at_logit(y);
            (ln_w, ln_slope + step.ln())
        };
        let (ln_weights, ln_widths) = logits.iter().map(at_logit).unzip();
        // Each point's ln p and ln(1 − p).
        let chances: Vec<_> = logits.iter().map(|&[y, _]| [-softplus(-y), -softplus(y)]).collect();
        let pattern = |m: f64| {
            let ln_value = |&[ln_p, ln_q]: &[f64; 2]| m * ln_p + (n - m) * ln_q;
            let peak = logits.partition_point(|&[y, _]| y < (m / (n - m)).ln());
            let ln_scale = ln_value(&chances[peak]);
            let is_kept = |point: &[f64; 2]| ln_value(point) > ln_scale - DEPTH;
            let first = chances[..peak].partition_point(|point| !is_kept(point));
            let kept = chances[first..].iter().take_while(|point| is_kept(point));
            let values = kept.map(|point| (ln_value(point) - ln_scale).exp()).collect();
            Factor { first, values, ln_scale }
        };
        let with_factor = |&class: &DegreeClass| {
            let m = f64::from(class.degree);
            (class, (m > 1.0 && m < n).then(|| pattern(m)))
        };
        let everywhere = |value: &dyn Fn(f64, f64) -> f64| Factor {
            first: 0,
            values: chances.iter().map(|&[ln_p, ln_q]| value(ln_p.exp(), ln_q)).collect(),
            ln_scale: 0.0,
        };
        Self {
            classes: classes.iter().map(with_factor).collect(),
            singletons: everywhere(&|p, ln_q| ((n - 1.0) * ln_q).exp() * (p + ln_q * ln_q.exp())),
            repeated: everywhere(&|p, ln_q| {
                let in_one = (n - 1.0) * p * ((n - 1.0) * ln_q).exp();
                -ln_q.exp() * ((n - 1.0) * ln_q).exp_m1() - in_one
            }),
            presence,
            units,
            ln_weights,
            ln_widths,
        }
    }

    /// Ψ(n), and ln I(m, n) for each class.
    pub(super) fn evaluate<C: Laplace>(&self, crm: &C) -> Result<(f64, Vec<f64>), Error> {
        let (presence, n) = (self.presence, self.units);
        let (features, masses) = (presence.features_by(crm, n)?, self.masses(crm));
        let adaptive = |m: u32| presence.ln_integral(crm, m.into(), n);
        let on_grid = self.ln_singletons(crm, &masses)?;
        let ln_singletons = on_grid.map_or_else(|| adaptive(1), Ok)?;
        // A bump in ρ could hide between the points, but not from Ψ.
        let repeated = features - presence.features_by(crm, 1.0)? - (n - 1.0) * ln_singletons.exp();
        let found = self.repeated.sum(&masses)[0] * masses.ln_scale.exp();
        let is_complete = (found - repeated).abs() < TOLERANCE * features;
        let ln_moment = |(class, factor): &(DegreeClass, Option<Factor>)| {
            let factor = factor.as_ref().filter(|_| is_complete);
            match factor.and_then(|factor| factor.ln_integral(&masses)) {
                Some(ln_moment) => Ok(ln_moment),
                None if class.degree == 1 && (is_complete || on_grid.is_none()) => {
                    Ok(ln_singletons)
                }
                None => adaptive(class.degree),
            }
        };
        Ok((features, self.classes.iter().map(ln_moment).collect::<Result<_, _>>()?))
    }

    /// A NaN in ρ stays in its mass, and fails the checks of every sum that takes it in.
    fn masses<C: Laplace>(&self, crm: &C) -> Masses {
        let mut values = vec![f64::NAN; self.ln_weights.len()];
        crm.ln_rho_at_lns(&self.ln_weights, &mut values);
        values.iter_mut().zip(&self.ln_widths).for_each(|(value, ln_width)| *value += ln_width);
        let ln_scale = values.iter().copied().fold(f64::MIN, f64::max);
        values.iter_mut().for_each(|value| *value = (*value - ln_scale).exp());
        let signs = [1.0, -1.0].into_iter().cycle();
        let alternating = values.iter().zip(signs).map(|(value, sign)| sign * value).collect();
        Masses { values, alternating, ln_scale }
    }

    /// ln I(1, n) in the Poisson form, if the grid resolves it. κ brings in the smallest weights, which
    /// no grid could reach, and spares the cancellation in ψ(n) − ψ(n − 1).
    fn ln_singletons<C: Laplace>(&self, crm: &C, masses: &Masses) -> Result<Option<f64>, Error> {
        if self.presence != Presence::Poisson || self.units < 2.0 {
            return Ok(None);
        }
        let [rest, error] = self.singletons.sum(masses).map(|sum| sum * masses.ln_scale.exp());
        let moment = crm.try_ln_kappa(1, self.units)?.exp() + rest;
        Ok((moment.is_normal() && error < TOLERANCE * moment).then(|| moment.ln()))
    }

    /// −Ψ(n) + Σ fₘ ln I(m, n).
    pub(super) fn ln_likelihood<C: Laplace>(&self, crm: &C) -> Result<f64, Error> {
        let (features, ln_moments) = self.evaluate(crm)?;
        let term =
            |((class, _), ln_moment): (&(DegreeClass, _), f64)| f64::from(class.count) * ln_moment;
        let value = self.classes.iter().zip(ln_moments).map(term).sum::<f64>() - features;
        if value < f64::INFINITY {
            Ok(value)
        } else {
            Err(Error::NotConverged { what: "the likelihood of the features" })
        }
    }
}
