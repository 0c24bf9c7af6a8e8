//! One panel of the fixed rule: g(x) − tilt·w at the 16 Gauss–Lobatto nodes of part of a piece.

use super::piece::{Bounds, Piece, inverse_gaps, larger, smaller};
use crm_numerics::simd;
use multiversion::multiversion;
use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

pub(super) const POINTS: usize = 16;
pub(super) type Row = [f64; POINTS];

/// The unit in which cells give their weights, and the tilt in that unit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tilt {
    pub ln_scale: f64,
    /// 0 or 1.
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

    /// The weight at x. It stops growing long after a tilt has left nothing, so as not to overflow.
    #[inline(always)]
    pub(super) fn weight(self, x: f64) -> f64 {
        simd::exp(smaller(x + self.ln_scale, 460.0))
    }

    #[inline(always)]
    pub(super) fn weights(self, [low, high]: [f64; 2]) -> [f64; 2] {
        [self.weight(low), self.weight(high)]
    }
}

pub(super) struct Lobatto {
    /// On [0, 1].
    pub nodes: Row,
    pub weights: Row,
    inverse_gaps: Row,
    /// The sums that give the Legendre coefficients of degrees 14 and 15.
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
pub(super) struct Cell<'a> {
    pub piece: &'a Piece,
    pub xs: Row,
    /// In the tilt's unit.
    pub weights: Row,
    /// g − tilt·w.
    pub values: Row,
    /// The bounds of g itself.
    pub untilted: Bounds,
    pub bounds: Bounds,
    /// Whether the values bend so little that the rule integrates their exponential to 1e-11.
    pub is_tame: bool,
}

impl<'a> Cell<'a> {
    /// A cell to be [`fill`]ed where it stands, which is cheaper than moving it.
    #[inline(always)]
    pub(super) fn blank(piece: &'a Piece) -> Self {
        let ([xs, weights, values], bounds) = ([[0.0; POINTS]; 3], piece.bounds);
        Self { piece, xs, weights, values, untilted: bounds, bounds, is_tame: false }
    }

    pub(super) fn new(piece: &'a Piece, ends: [f64; 2], tilt: Tilt) -> Self {
        let mut cell = Self::blank(piece);
        fill(&mut cell, ends, tilt);
        cell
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

/// Whether the rule can follow a log integrand whose slope changes by this much over this width.
#[inline(always)]
pub(super) fn follows_bend(change: f64, width: f64) -> bool {
    // In a wide cell a bend gathers at one end, as that of eˣ does, and counts for more.
    change * width * (1.0 + 0.25 * width.min(8.0)) <= 32.0
}

/// Whether it can follow e^{−iyw}, where yw reaches `phase`, given `slack` by a decay.
#[inline(always)]
pub(super) fn follows_turn(phase: f64, width: f64, slack: f64) -> bool {
    phase * width <= 10.0 + slack && (width <= 4.01 || phase * width.powi(4) < 100.0)
}

/// Whether it can follow the rise of the integrand for the moment m. A cell whose ends are far
/// below `level` needs fewer digits.
#[inline(always)]
pub(super) fn follows_rise(bounds: &Bounds, m: f64, level: f64) -> bool {
    let [low, high] = bounds.heights(m);
    (high - low).abs() <= 24.0 + 1.5 * (level - larger(low, high)).max(0.0)
}

/// Lays a cell on an interval of its piece.
#[multiversion(targets = "simd")]
pub(super) fn fill(cell: &mut Cell, ends: [f64; 2], tilt: Tilt) {
    let (rule, width) = (&*LOBATTO, ends[1] - ends[0]);
    let Cell { piece, xs, weights, values, .. } = cell;
    for k in 0..POINTS {
        xs[k] = ends[0] + rule.nodes[k] * width;
        weights[k] = tilt.weight(xs[k]);
    }
    *values = piece.at(xs);
    cell.untilted = Bounds::of(ends, &rule.inverse_gaps, values);
    let bounds = tilted(cell.untilted, tilt, [weights[0], weights[POINTS - 1]]);
    for k in 0..POINTS {
        values[k] -= tilt.rate * weights[k];
    }
    let wiggle = dot(&rule.highest[0], values).abs() + dot(&rule.highest[1], values).abs();
    let rounding = 1e-14 * (bounds.values[0].abs() + bounds.values[1].abs() + ends[0].abs());
    cell.is_tame =
        follows_bend(bounds.slopes[1] - bounds.slopes[0], width) && wiggle <= 1e-7 + rounding;
    cell.bounds = bounds;
}
