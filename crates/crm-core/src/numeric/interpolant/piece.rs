//! One piece of an interpolant, and the bounds by which a piece or a part of it is found negligible.

use super::formula::{PowerLaw, middle};
use crm_numerics::chebyshev::{NODES, Series, standard_nodes};
use std::{array::from_fn, sync::LazyLock};

/// The moments ∫ wᵏ ρ kept for each piece are k = 0 to 4.
pub(super) const MOMENTS: usize = 5;

static INVERSE_GAPS: LazyLock<[f64; NODES]> = LazyLock::new(|| inverse_gaps(standard_nodes()));

/// One over the gap below each node of [−1, 1], as a share of the whole.
pub(super) fn inverse_gaps<const N: usize>(nodes: &[f64; N]) -> [f64; N] {
    from_fn(|k| if k == 0 { 0.0 } else { 2.0 / (nodes[k] - nodes[k - 1]) })
}

/// The greater of two numbers, in one instruction: the second if either is NaN.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The least and the greatest of the values, four at a time.
#[inline(always)]
pub(super) fn extremes<const N: usize>(values: &[f64; N]) -> [f64; 2] {
    let (mut low, mut high) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
    for row in values.as_chunks::<4>().0 {
        for k in 0..4 {
            (low[k], high[k]) = (smaller(row[k], low[k]), larger(row[k], high[k]));
        }
    }
    [
        smaller(smaller(low[0], low[1]), smaller(low[2], low[3])),
        larger(larger(high[0], high[1]), larger(high[2], high[3])),
    ]
}

#[derive(Debug, Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "nearly all pieces are series, and must be `Copy`")]
pub(super) enum Form {
    Series(Series),
    PowerLaw(PowerLaw),
    /// Only an upper bound is known, because g is noisy, singular, or too small to be worth fitting.
    Unresolved,
}

/// The values of a function at the ends of an interval, and the range of its slope in between. They
/// bound the function on the interval without evaluating it again.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub ends: [f64; 2],
    pub values: [f64; 2],
    pub slopes: [f64; 2],
}

impl Bounds {
    /// From the values at the Chebyshev nodes.
    pub(super) fn at_nodes(ends: [f64; 2], values: &[f64; NODES]) -> Self {
        Self::of(ends, &INVERSE_GAPS, values)
    }

    /// From the values at some nodes that include the ends.
    #[inline(always)]
    pub(super) fn of<const N: usize>(
        ends: [f64; 2],
        inverse_gaps: &[f64; N],
        values: &[f64; N],
    ) -> Self {
        let mut secants = [0.0; N];
        for k in 1..N {
            secants[k] = (values[k] - values[k - 1]) * inverse_gaps[k];
        }
        // The slopes at the two ends are extrapolated from the two nearest secants.
        secants[0] = 2.0 * secants[1] - secants[2];
        let (last, [least, most]) = (2.0 * secants[N - 1] - secants[N - 2], extremes(&secants));
        let inverse = (ends[1] - ends[0]).recip();
        Self {
            ends,
            values: [values[0], values[N - 1]],
            slopes: [smaller(last, least) * inverse, larger(last, most) * inverse],
        }
    }

    /// The x at which to halve the interval; `None` once x has too few digits for that.
    pub(super) fn cut(&self) -> Option<f64> {
        Some(middle(self.ends)).filter(|cut| self.width() > 1e-11 * (1.0 + cut.abs()))
    }

    /// A cheap upper bound on the logarithm of the width, from its binary exponent. It is at least 0.
    #[inline(always)]
    pub(super) fn ln_width_bound(&self) -> f64 {
        let biased_exponent = (larger(self.width(), 0.5).to_bits() >> 52) as i32;
        let exponent = biased_exponent - 1022;
        f64::from(exponent) * std::f64::consts::LN_2
    }

    #[inline(always)]
    pub(super) fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// The function plus m x, at the ends.
    #[inline(always)]
    pub(super) fn heights(&self, m: f64) -> [f64; 2] {
        [self.values[0] + m * self.ends[0], self.values[1] + m * self.ends[1]]
    }

    /// An upper bound on the function plus m x. It is the least of three: the steepest rise from the
    /// left end, the same from the right end, and the higher end plus the most that the curve can bulge.
    #[inline(always)]
    pub(super) fn upper_bound(&self, m: f64) -> f64 {
        let ([low, high], [least, most], width) = (self.heights(m), self.slopes, self.width());
        let from_low = low + larger(most + m, 0.0) * width;
        let from_high = high - smaller(least + m, 0.0) * width;
        smaller(smaller(from_high, from_low), larger(low, high) + 0.25 * (most - least) * width)
    }
}

/// g on an interval.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Piece {
    pub(super) bounds: Bounds,
    pub(super) form: Form,
    /// The x of the highest value seen.
    pub(crate) mode: f64,
    /// ∫ wᵏ ρ over the piece, with ρ in units of e^top and w in units of e^centre; NaN where it was
    /// not taken.
    pub(super) moments: [f64; MOMENTS],
}

impl Piece {
    /// A filler for unused storage.
    pub(crate) const BLANK: Self = Self::unresolved([0.0; 2], f64::NEG_INFINITY, 0.0);

    pub(super) const fn new(bounds: Bounds, form: Form, mode: f64) -> Self {
        Self { bounds, form, mode, moments: [f64::NAN; MOMENTS] }
    }

    pub(super) const fn unresolved(ends: [f64; 2], upper_bound: f64, mode: f64) -> Self {
        Self::new(
            Bounds { ends, values: [upper_bound; 2], slopes: [0.0; 2] },
            Form::Unresolved,
            mode,
        )
    }

    pub(crate) fn ends(&self) -> [f64; 2] {
        self.bounds.ends
    }

    pub(super) fn is_unresolved(&self) -> bool {
        matches!(self.form, Form::Unresolved)
    }

    /// Whether g is accurate all over the piece. A series has the rounding error of its largest value
    /// at every point, which matters if g changes by thousands from end to end.
    pub(super) fn has_small_rounding(&self) -> bool {
        !matches!(self.form, Form::Series(_))
            || (self.bounds.values[0] - self.bounds.values[1]).abs() < 5e3
    }

    /// g at these points; NaN on an unresolved piece.
    #[inline(always)]
    pub(crate) fn at<const N: usize>(&self, xs: &[f64; N]) -> [f64; N] {
        match &self.form {
            Form::Series(series) => series.at(xs),
            Form::PowerLaw(line) => {
                let mut values = *xs;
                values.iter_mut().for_each(|x| *x = line.at(*x));
                values
            }
            Form::Unresolved => [f64::NAN; N],
        }
    }
}
