use super::formula::{Line, middle};
use multiversion::multiversion;
use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

/// How many times g is evaluated on a piece.
pub(super) const NODES: usize = 32;
/// The moments ∫ wᵏ ρ kept for each piece are k = 0 to 4.
pub(super) const MOMENTS: usize = 5;

struct Chebyshev {
    /// The extrema of the highest polynomial, in increasing order on [−1, 1].
    nodes: [f64; NODES],
    inverse_gaps: [f64; NODES],
    /// What the value at each node adds to each coefficient.
    transform: [[f64; NODES]; NODES],
}

static CHEBYSHEV: LazyLock<Chebyshev> = LazyLock::new(|| {
    const DEGREE: usize = NODES - 1;
    let halved = |k: usize| if k.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    let cosine =
        |j: usize, k| (PI * ((DEGREE - j) * k % (2 * DEGREE)) as f64 / DEGREE as f64).cos();
    let nodes = from_fn(|j| cosine(j, 1));
    Chebyshev {
        nodes,
        inverse_gaps: inverse_gaps(&nodes),
        transform: from_fn(|j| {
            from_fn(|k| 2.0 * halved(j) * halved(k) * cosine(j, k) / DEGREE as f64)
        }),
    }
});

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

/// The middle and half the width of an interval, less a rounding error at each end, so that a jump
/// at an end is seen from the right side.
fn frame([low, high]: [f64; 2]) -> [f64; 2] {
    let margin = |end: f64| (4e-15 * (1.0 + end.abs())).min(0.125 * (high - low));
    let (low, high) = (low + margin(low), high - margin(high));
    [0.5 * (low + high), 0.5 * (high - low)]
}

/// Where g is evaluated on an interval.
pub(super) fn nodes(ends: [f64; 2]) -> [f64; NODES] {
    let [middle, half] = frame(ends);
    CHEBYSHEV.nodes.map(|node| middle + half * node)
}

/// The Chebyshev series through the values at the [`nodes`] of an interval.
#[derive(Debug, Clone, Copy)]
pub(super) struct Series {
    terms: [f64; NODES],
    length: usize,
    frame: [f64; 2],
}

impl Series {
    /// The series, without its terms below rounding, and the size of its last terms.
    pub(super) fn fit(ends: [f64; 2], values: &[f64; NODES]) -> (Self, f64) {
        let terms = transform(&CHEBYSHEV.transform, values);
        let error = terms[NODES - 4..].iter().fold(0.0, |sum, term| sum + term.abs());
        let rounding = 1e-14 + 1e-16 * values[0].abs().max(values[NODES - 1].abs());
        let length = terms.iter().rposition(|term| term.abs() > rounding).map_or(1, |k| k + 1);
        (Self { terms, length, frame: frame(ends) }, error)
    }

    /// Clenshaw's recurrence, at several points side by side.
    #[inline(always)]
    pub(super) fn at<const N: usize>(&self, xs: &[f64; N]) -> [f64; N] {
        let ([middle, half], mut twice) = (self.frame, *xs);
        twice.iter_mut().for_each(|x| *x = (*x - middle) * (2.0 / half));
        let (mut last, mut before) = ([0.0; N], [0.0; N]);
        for term in self.terms[1..self.length].iter().rev() {
            for k in 0..N {
                (last[k], before[k]) = (twice[k] * last[k] + (term - before[k]), last[k]);
            }
        }
        for k in 0..N {
            last[k] = 0.5 * twice[k] * last[k] + (self.terms[0] - before[k]);
        }
        last
    }
}

#[multiversion(targets = "simd")]
fn transform(matrix: &[[f64; NODES]; NODES], values: &[f64; NODES]) -> [f64; NODES] {
    // Taking out one value keeps a large constant from leaving its rounding in every term.
    let (mut terms, level) = ([0.0; NODES], values[NODES / 2]);
    for (row, value) in matrix.iter().zip(values) {
        terms.iter_mut().zip(row).for_each(|(term, entry)| *term += entry * (value - level));
    }
    terms[0] += level;
    terms
}

#[derive(Debug, Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "nearly all pieces are series, and must be `Copy`")]
pub(super) enum Shape {
    Series(Series),
    Line(Line),
    /// Only bounded above: noisy, singular, or too small to be worth resolving.
    Rough,
}

/// The values of a function at the ends of an interval, and the range of its slope in between.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    pub ends: [f64; 2],
    pub values: [f64; 2],
    pub slopes: [f64; 2],
}

impl Bounds {
    /// From the values at the [`nodes`].
    pub(super) fn at_nodes(ends: [f64; 2], values: &[f64; NODES]) -> Self {
        Self::of(ends, &CHEBYSHEV.inverse_gaps, values)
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
        // The slope at an end is past the nearest secant's by less than the next one differs.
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

    /// At least the logarithm of the width, and at least 0.
    #[inline(always)]
    pub(super) fn ln_breadth(&self) -> f64 {
        let exponent = (larger(self.width(), 0.5).to_bits() >> 52) as i32 - 1022;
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

    /// An upper bound on the function plus m x.
    #[inline(always)]
    pub(super) fn roof(&self, m: f64) -> f64 {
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
    pub(super) shape: Shape,
    /// The x of the highest value seen.
    pub(crate) summit: f64,
    /// ∫ wᵏ ρ over the piece, with ρ in units of e^top and w in units of e^centre; NaN where it was
    /// not taken.
    pub(super) moments: [f64; MOMENTS],
}

impl Piece {
    /// A filler for unused storage.
    pub(crate) const BLANK: Self = Self::rough([0.0; 2], f64::NEG_INFINITY, 0.0);

    pub(super) const fn new(bounds: Bounds, shape: Shape, summit: f64) -> Self {
        Self { bounds, shape, summit, moments: [f64::NAN; MOMENTS] }
    }

    pub(super) const fn rough(ends: [f64; 2], roof: f64, summit: f64) -> Self {
        Self::new(Bounds { ends, values: [roof; 2], slopes: [0.0; 2] }, Shape::Rough, summit)
    }

    pub(crate) fn ends(&self) -> [f64; 2] {
        self.bounds.ends
    }

    pub(super) fn is_rough(&self) -> bool {
        matches!(self.shape, Shape::Rough)
    }

    /// A series has everywhere the rounding of its largest values. This says whether that is slight.
    pub(super) fn keeps_its_digits(&self) -> bool {
        !matches!(self.shape, Shape::Series(_))
            || (self.bounds.values[0] - self.bounds.values[1]).abs() < 5e3
    }

    /// g at these points; NaN on a rough piece.
    #[inline(always)]
    pub(crate) fn at<const N: usize>(&self, xs: &[f64; N]) -> [f64; N] {
        match &self.shape {
            Shape::Series(series) => series.at(xs),
            Shape::Line(line) => {
                let mut values = *xs;
                values.iter_mut().for_each(|x| *x = line.at(*x));
                values
            }
            Shape::Rough => [f64::NAN; N],
        }
    }
}
