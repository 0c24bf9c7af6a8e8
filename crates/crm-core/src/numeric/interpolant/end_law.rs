//! The upper end of a bounded support, where ρ may be unbounded and x runs out of digits.

use super::formula::Formula;
use crate::{
    Error,
    log_scale::{ln_hit_chance, ln_softplus, softplus},
};

/// A coordinate y that moves the end to infinity, and the power law of ρ close to the end.
///
/// The distance to the end is d = ln(1 + e^{−y}), which differences a singularity d^{p−1} into the decay
/// e^{−py}. Past y = `last` the formula has too few digits, and the power law is used in its place.
/// If p < 1, y is compressed by the factor p from there on, so that the decay is never slower than e^{−y}.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EndLaw {
    end: f64,
    pub last: f64,
    /// g + ln d is `value` + `power` ln(d/d₀) + Σ `bends`ₖ ((d/d₀)ᵏ − 1), with d₀ at `last`.
    ln_distance: f64,
    value: f64,
    pub(super) power: f64,
    bends: [f64; 2],
}

impl EndLaw {
    /// Measures the law. `power` is p if it is known. A tiny p cannot be measured, since the formula
    /// holds only p − 1, rounded.
    pub(super) fn new(formula: Formula, end: f64, power: Option<f64>) -> Result<Self, Error> {
        let (law, error_bound) = Self::from_very_close(formula, end)
            .or_else(|| Self::fitted(formula, end))
            .unwrap_or_else(|| Self::secant(formula, end));
        match power {
            Some(power) => Ok(Self { power, ..law }),
            None if law.power > error_bound && law.power < 1e6 * error_bound => {
                Err(Error::NotConverged {
                    what: "the mass next to max_weight, where ρ is too close to 1/(max_weight − w),",
                })
            }
            None if law.power.abs() <= error_bound => Ok(Self { power: 0.0, ..law }),
            None => Ok(law),
        }
    }

    fn at_distance(end: f64, distance: f64, value: f64, power: f64, bends: [f64; 2]) -> Self {
        let last = -distance.exp_m1().ln();
        Self { end, last, ln_distance: distance.ln(), value, power, bends }
    }

    /// g + ln d at these distances.
    fn sample<const N: usize>(formula: Formula, end: f64, distances: [f64; N]) -> [f64; N] {
        let xs = distances.map(|distance| end - distance);
        let values = formula.values(&xs);
        std::array::from_fn(|k| values[k] + distances[k].ln())
    }

    /// The law and the error of its p, from points within e⁻⁶⁰ of the end. That is possible only if the
    /// end is w = 1, where x is near 0 and so has digits to spare, and if the formula does not cancel.
    fn from_very_close(formula: Formula, end: f64) -> Option<(Self, f64)> {
        let distances = (end == 0.0).then(|| [-60.0, -330.0, -600.0].map(f64::exp))?;
        let [near, middle, far] = Self::sample(formula, end, distances);
        let law = Self::at_distance(end, distances[0], near, (near - far) / 540.0, [0.0; 2]);
        let is_straight = (near + far - 2.0 * middle).abs() < 1e-11 * (1.0 + law.power.abs());
        is_straight.then_some((law, 4e-16))
    }

    /// The law through four points at which 1 − w still has eleven digits, if a fifth agrees.
    fn fitted(formula: Formula, end: f64) -> Option<(Self, f64)> {
        let distance = 1e-5;
        let [check, a, b, c, d] =
            Self::sample(formula, end, [1.0 / 16.0, 1.0, 4.0, 16.0, 64.0].map(|k| k * distance));
        let (rises, ln_4) = ([b - a, c - b, d - c], 4_f64.ln());
        let differences = [rises[1] - rises[0], rises[2] - rises[1]];
        let square = (differences[1] - 4.0 * differences[0]) / 2700.0;
        let linear = (differences[0] - 225.0 * square) / 9.0;
        let power = (rises[0] - 3.0 * linear - 15.0 * square) / ln_4;
        let law = Self::at_distance(end, distance, a, power, [linear, square]);
        let error_bound = 3e-11 * (1.0 + end.abs());
        ((law.ln_mass_density(-2.0 * ln_4) - check).abs()
            < 100.0 * error_bound * (1.0 + power.abs()))
        .then_some((law, error_bound))
    }

    /// Where ρ is no power law, the slope at the closest point that can be told from the end.
    fn secant(formula: Formula, end: f64) -> (Self, f64) {
        let distance = 1e-9 * (1.0 + end.abs());
        let [near, far] = Self::sample(formula, end, [distance, distance * std::f64::consts::E]);
        let power = if (far - near).is_finite() { far - near } else { 1.0 };
        (Self::at_distance(end, distance, near, power, [0.0; 2]), 1e-7)
    }

    /// g + ln d, from ln(d/d₀).
    fn ln_mass_density(&self, ln_ratio: f64) -> f64 {
        let bend = self.bends[0] * ln_ratio.exp_m1() + self.bends[1] * (2.0 * ln_ratio).exp_m1();
        self.value + self.power * ln_ratio + bend
    }

    fn unit(&self) -> f64 {
        if self.power > 0.0 { self.power.min(1.0) } else { 1.0 }
    }

    fn unstretched(&self, y: f64) -> f64 {
        if y > self.last { self.last + (y - self.last) / self.unit() } else { y }
    }

    pub(crate) fn x(&self, y: f64) -> f64 {
        self.end - softplus(-self.unstretched(y))
    }

    pub(crate) fn y(&self, x: f64) -> f64 {
        if x >= self.end {
            return f64::INFINITY;
        }
        let y = x - self.end - ln_hit_chance((self.end - x).ln());
        if y > self.last { self.last + (y - self.last) * self.unit() } else { y }
    }

    /// The log density of the atoms in y, given g, which is not used past `last`.
    pub(crate) fn ln_density(&self, y: f64, g: f64) -> f64 {
        if y <= self.last {
            return g - softplus(y);
        }
        let y = self.unstretched(y);
        let ln_distance = ln_softplus(-y);
        let ln_jacobian = if y < 40.0 { -softplus(y) - ln_distance } else { 0.0 };
        self.ln_mass_density(ln_distance - self.ln_distance) + ln_jacobian - self.unit().ln()
    }
}
