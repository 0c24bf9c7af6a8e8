//! One panel of the fixed rule: g(x) − tilt·w at the 16 Gauss–Lobatto nodes of part of a piece.

use super::piece::{Bounds, Piece, inverse_gaps, larger, smaller};
use crm_numerics::simd;
use multiversion::multiversion;
use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

pub(crate) const POINTS: usize = 16;
pub(super) type Row = [f64; POINTS];

/// The factor e^{−zw}. Panels measure weights in units of 1/z, so that z is 1 there unless it is 0.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tilt {
    /// ln of what weights are multiplied by.
    pub ln_scale: f64,
    /// z in the panels' unit: 1 with a tilt, and 0 without.
    pub rate: f64,
}

impl Tilt {
    /// The tilt e^{−zw}, with weights in units of 1/z unless z is 0.
    pub(super) fn new(z: f64) -> Self {
        if z > 0.0 { Self { ln_scale: z.ln(), rate: 1.0 } } else { Self::none(0.0) }
    }

    /// No tilt, with weights multiplied by e^{`ln_scale`}.
    pub(super) fn none(ln_scale: f64) -> Self {
        Self { ln_scale, rate: 0.0 }
    }

    /// The weight at x, in the panels' unit. It is capped at e⁴⁶⁰, where a tilt has long since made
    /// the integrand 0, so that it cannot overflow.
    #[inline(always)]
    pub(super) fn weight(self, x: f64) -> f64 {
        simd::exp(smaller(x + self.ln_scale, 460.0))
    }

    #[inline(always)]
    pub(super) fn weights(self, [low, high]: [f64; 2]) -> [f64; 2] {
        [self.weight(low), self.weight(high)]
    }
}

/// The 16-point Gauss–Lobatto rule, whose nodes include both ends.
pub(super) struct Lobatto {
    /// On [0, 1].
    pub nodes: Row,
    pub weights: Row,
    inverse_gaps: Row,
    /// Weights that give a function's Legendre coefficients of degrees 14 and 15, which are small only
    /// if the rule resolves it.
    highest: [Row; 2],
}

pub(super) static LOBATTO: LazyLock<Lobatto> = LazyLock::new(|| {
    const N: f64 = POINTS as f64;
    let legendre = |x: f64| {
        (2..POINTS).map(|j| j as f64).fold([1.0, x], |[below, value], j| {
            [value, ((2.0 * j - 1.0) * x * value - (j - 1.0) * below) / j]
        })
    };
    // The nodes are the zeros of x P₁₅ − P₁₄, whose derivative is 16 P₁₅.
    let roots: Row = from_fn(|k| {
        (0..10).fold(-(PI * k as f64 / (N - 1.0)).cos(), |x, _| {
            let [below, value] = legendre(x);
            x - (x * value - below) / (N * value)
        })
    });
    let weights = roots.map(|x| 1.0 / (N * (N - 1.0) * legendre(x)[1].powi(2)));
    let highest = from_fn(|j| from_fn(|k| [29.0, 15.0][j] * weights[k] * legendre(roots[k])[j]));
    let nodes = roots.map(|x| 0.5 * (1.0 + x));
    Lobatto { nodes, weights, inverse_gaps: inverse_gaps(&roots), highest }
});

#[inline(always)]
pub(super) fn sum(row: &Row) -> f64 {
    let quarter: [f64; 4] = from_fn(|k| (row[k] + row[k + 4]) + (row[k + 8] + row[k + 12]));
    (quarter[0] + quarter[2]) + (quarter[1] + quarter[3])
}

#[inline(always)]
pub(super) fn dot(a: &Row, b: &Row) -> f64 {
    let mut products = *a;
    products.iter_mut().zip(b).for_each(|(a, b)| *a *= b);
    sum(&products)
}

/// The bounds of g − tilt·w, from those of g and the weights at the ends.
#[inline(always)]
pub(super) fn tilted(
    Bounds { ends, values, slopes }: Bounds,
    tilt: Tilt,
    weights: [f64; 2],
) -> Bounds {
    let (low, high) = (tilt.rate * weights[0], tilt.rate * weights[1]);
    Bounds {
        ends,
        values: [values[0] - low, values[1] - high],
        slopes: [slopes[0] - high, slopes[1] - low],
    }
}

impl Piece {
    pub(super) fn tilted_bounds(&self, tilt: Tilt) -> Bounds {
        tilted(self.bounds, tilt, tilt.weights(self.ends()))
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Panel<'a> {
    pub piece: &'a Piece,
    pub xs: Row,
    /// In the tilt's unit.
    pub weights: Row,
    /// g − tilt·w.
    pub values: Row,
    /// The bounds of g itself.
    pub untilted: Bounds,
    pub bounds: Bounds,
    /// Whether the values are so nearly straight that the rule integrates their exponential to 1e-11.
    pub is_smooth: bool,
}

impl<'a> Panel<'a> {
    /// An empty panel, to be [`fill`]ed in place, which is cheaper than moving a full one.
    #[inline(always)]
    pub(super) fn blank(piece: &'a Piece) -> Self {
        let ([xs, weights, values], bounds) = ([[0.0; POINTS]; 3], piece.bounds);
        Self { piece, xs, weights, values, untilted: bounds, bounds, is_smooth: false }
    }

    pub(super) fn new(piece: &'a Piece, ends: [f64; 2], tilt: Tilt) -> Self {
        let mut panel = Self::blank(piece);
        fill(&mut panel, ends, tilt);
        panel
    }

    /// Each node's term of ∫ exp(value + m x − level) dx.
    #[inline(always)]
    pub(super) fn terms(&self, rule: &Lobatto, m: f64, level: f64) -> Row {
        let (mut terms, width) = (rule.weights, self.bounds.width());
        for (k, term) in terms.iter_mut().enumerate() {
            *term *= width * simd::exp(self.values[k] + m * self.xs[k] - level);
        }
        terms
    }
}

/// Whether the rule resolves a log integrand whose slope changes by this much over this width.
#[inline(always)]
pub(super) fn resolves_curvature(change: f64, width: f64) -> bool {
    // In a wide panel the curvature gathers at one end, as that of eˣ does, and counts for more.
    change * width * (1.0 + 0.25 * width.min(8.0)) <= 32.0
}

/// Whether it resolves e^{−iyw} on a panel where yw rises to `phase`. `slack` allows more oscillation
/// where the integrand has decayed, and so needs fewer digits.
#[inline(always)]
pub(super) fn resolves_oscillation(phase: f64, width: f64, slack: f64) -> bool {
    phase * width <= 10.0 + slack && (width <= 4.01 || phase * width.powi(4) < 100.0)
}

/// Whether it resolves the slope of the integrand of the m-th moment. A panel whose ends are far
/// below `level` needs fewer digits.
#[inline(always)]
pub(super) fn resolves_slope(bounds: &Bounds, m: f64, level: f64) -> bool {
    let [low, high] = bounds.heights(m);
    (high - low).abs() <= 24.0 + 1.5 * (level - larger(low, high)).max(0.0)
}

/// Evaluates the panel's piece at the nodes of this interval, and tests whether it is smooth there.
#[multiversion(targets = "simd")]
pub(super) fn fill(panel: &mut Panel, ends: [f64; 2], tilt: Tilt) {
    let (rule, width) = (&*LOBATTO, ends[1] - ends[0]);
    let Panel { piece, xs, weights, values, .. } = panel;
    for k in 0..POINTS {
        xs[k] = ends[0] + rule.nodes[k] * width;
        weights[k] = tilt.weight(xs[k]);
    }
    *values = piece.at(xs);
    panel.untilted = Bounds::of(ends, &rule.inverse_gaps, values);
    let bounds = tilted(panel.untilted, tilt, [weights[0], weights[POINTS - 1]]);
    for k in 0..POINTS {
        values[k] -= tilt.rate * weights[k];
    }
    let highest_terms = dot(&rule.highest[0], values).abs() + dot(&rule.highest[1], values).abs();
    let rounding = 1e-14 * (bounds.values[0].abs() + bounds.values[1].abs() + ends[0].abs());
    panel.is_smooth = resolves_curvature(bounds.slopes[1] - bounds.slopes[0], width)
        && highest_terms <= 1e-7 + rounding;
    panel.bounds = bounds;
}
