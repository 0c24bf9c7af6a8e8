use super::profile::{Curve, Profile};
use crate::{Complex64, Error};
use std::{f64::consts::PI, sync::LazyLock};

const ORDER: usize = 24;

/// An oscillating factor, as a function of x, that the panels must resolve too.
pub(crate) type Probe<'a> = Option<&'a dyn Fn(f64) -> Complex64>;

/// The Clenshaw–Curtis rule on [0, 1]: node, weight, and the weight in the rule of half the order.
/// Its nodes include the ends, so no jump of the intensity can hide between two panels.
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

/// A stretch of a profile, with its values relative to the peak.
pub(super) struct Panel {
    pub ends: [f64; 2],
    pub values: [f64; ORDER + 1],
    pub integral: f64,
    pub error: f64,
}

impl Panel {
    pub(super) fn new<C: Curve>(
        profile: &Profile<C>,
        ends: [f64; 2],
        ln_peak: f64,
        probe: Probe,
    ) -> Result<Self, Error> {
        let width = ends[1] - ends[0];
        let mut ys = RULE.map(|rule| ends[0] + rule[0] * width);
        // The ends are moved in by a rounding error, so that a jump there is seen from this side.
        let margins = ends.map(|end| (4e-15 * (1.0 + end.abs())).min(1e-3 * width));
        (ys[0], ys[ORDER]) = (ends[0] + margins[0], ends[1] - margins[1]);
        let mut panel = Self { ends, values: [0.0; ORDER + 1], integral: 0.0, error: 0.0 };
        profile.ln_values(&ys, &mut panel.values)?;
        let (mut gap, mut probe_gap) = (0.0, Complex64::ZERO);
        for ((value, y), &[_, fine, coarse]) in panel.values.iter_mut().zip(ys).zip(&*RULE) {
            *value = (*value - ln_peak).exp();
            panel.integral += width * fine * *value;
            gap += (fine - coarse) * *value;
            if let Some(probe) = probe.filter(|_| *value > 1e-40) {
                probe_gap += (fine - coarse) * *value * probe(profile.curve.x(y));
            }
        }
        panel.error = width * (gap.abs() + probe_gap.l1_norm());
        Ok(panel)
    }

    /// The error that comes of rounding the multiples of y in the function's logarithm.
    pub(super) fn rounding(&self) -> f64 {
        f64::EPSILON * self.ends[0].abs().min(self.ends[1].abs()) * self.integral
    }

    /// Each node's y with its share of the integral.
    pub(super) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let width = self.ends[1] - self.ends[0];
        let term = move |(value, rule): (&f64, &[f64; 3])| {
            (self.ends[0] + rule[0] * width, width * rule[1] * value)
        };
        self.values.iter().zip(&*RULE).map(term)
    }
}
