use super::{Integrand, LnFunction, Oscillation};
use crate::Error;
use num_complex::Complex64;
use std::{f64::consts::PI, sync::LazyLock};

const ORDER: usize = 24;

/// The Clenshaw–Curtis rule on [0, 1]: node, weight, and the weight in the rule of half the order.
/// Its nodes include the ends, so no jump of the function can hide between two panels.
static RULE: LazyLock<[[f64; 3]; ORDER + 1]> = LazyLock::new(|| {
    std::array::from_fn(|k| {
        let coarse = if k % 2 == 0 { weight(ORDER / 2, k / 2) } else { 0.0 };
        [(0.5 * PI * k as f64 / ORDER as f64).sin().powi(2), weight(ORDER, k), coarse]
    })
});

fn weight(order: usize, k: usize) -> f64 {
    let halved_at = |edge: bool| if edge { 0.5 } else { 1.0 };
    let term = |j: usize| {
        let cosine = (2.0 * PI * (j * k) as f64 / order as f64).cos();
        2.0 * halved_at(2 * j == order) * cosine / (4 * j * j - 1) as f64
    };
    halved_at(k == 0 || k == order) * (1.0 - (1..=order / 2).map(term).sum::<f64>()) / order as f64
}

/// A stretch of an integrand, with its values relative to the peak.
#[derive(Debug, Clone)]
pub(super) struct Panel {
    pub ends: [f64; 2],
    pub values: [f64; ORDER + 1],
    pub integral: f64,
    pub error: f64,
}

impl Panel {
    pub(super) fn new<F: LnFunction>(
        integrand: &Integrand<F>,
        ends: [f64; 2],
        ln_peak: f64,
        oscillation: Option<Oscillation>,
    ) -> Result<Self, Error> {
        let width = ends[1] - ends[0];
        let mut ys = RULE.map(|rule| ends[0] + rule[0] * width);
        // The ends are moved in by a rounding error, so that a jump there is seen from this side.
        let margins = ends.map(|end| (4e-15 * (1.0 + end.abs())).min(1e-3 * width));
        (ys[0], ys[ORDER]) = (ends[0] + margins[0], ends[1] - margins[1]);
        let mut panel = Self { ends, values: [0.0; ORDER + 1], integral: 0.0, error: 0.0 };
        integrand.ln_values(&ys, &mut panel.values)?;
        let (mut gap, mut oscillating_gap) = (0.0, Complex64::ZERO);
        for ((value, y), &[_, fine, coarse]) in panel.values.iter_mut().zip(ys).zip(&*RULE) {
            *value = (*value - ln_peak).exp();
            panel.integral += width * fine * *value;
            gap += (fine - coarse) * *value;
            if let Some(oscillation) = oscillation.filter(|_| *value > 1e-40) {
                oscillating_gap += (fine - coarse) * *value * oscillation(integrand.function.x(y));
            }
        }
        panel.error = width * (gap.abs() + oscillating_gap.l1_norm());
        Ok(panel)
    }

    /// The error that comes of rounding the multiples of y in the function's logarithm.
    #[inline]
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * self.ends[0].abs().min(self.ends[1].abs()) * self.integral
    }

    /// Each node's y with its share of the integral.
    #[inline]
    pub(super) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let width = self.ends[1] - self.ends[0];
        let term = move |(value, rule): (&f64, &[f64; 3])| {
            (self.ends[0] + rule[0] * width, width * rule[1] * value)
        };
        self.values.iter().zip(&*RULE).map(term)
    }
}
