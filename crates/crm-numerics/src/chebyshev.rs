//! Interpolation of a smooth function on an interval, by a Chebyshev series through 32 points.
//!
//! Evaluate the function at the interval's [`nodes`], and [fit](Series::fit) a series to the values.
//! If the fit's error is too large, cut the interval and fit each part.
//!
//! ```
//! use crm_numerics::chebyshev::{Series, nodes};
//!
//! let (series, error) = Series::fit([0.0, 3.0], &nodes([0.0, 3.0]).map(f64::sin));
//! assert!(error < 1e-14 && (series.at(&[1.0])[0] - 1_f64.sin()).abs() < 1e-13);
//! ```

use multiversion::multiversion;
use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

/// How many times a function is evaluated on an interval.
pub const NODES: usize = 32;

struct Basis {
    nodes: [f64; NODES],
    /// What the value at each node adds to each coefficient.
    transform: [[f64; NODES]; NODES],
}

static BASIS: LazyLock<Basis> = LazyLock::new(|| {
    const DEGREE: usize = NODES - 1;
    let halved = |k: usize| if k.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    let cosine = |node: usize, degree: usize| {
        let half_turns = (DEGREE - node) * degree % (2 * DEGREE);
        (PI * half_turns as f64 / DEGREE as f64).cos()
    };
    Basis {
        nodes: from_fn(|j| cosine(j, 1)),
        transform: from_fn(|j| {
            from_fn(|k| 2.0 * halved(j) * halved(k) * cosine(j, k) / DEGREE as f64)
        }),
    }
});

/// The nodes on [−1, 1], in increasing order: the extrema of the highest polynomial.
#[inline]
pub fn standard_nodes() -> &'static [f64; NODES] {
    &BASIS.nodes
}

/// The middle and half the width of an interval, less a rounding error at each end.
#[inline]
fn middle_and_radius([low, high]: [f64; 2]) -> [f64; 2] {
    let margin = |end: f64| (4e-15 * (1.0 + end.abs())).min(0.125 * (high - low));
    let (low, high) = (low + margin(low), high - margin(high));
    [0.5 * (low + high), 0.5 * (high - low)]
}

/// Where to evaluate a function on an interval, in increasing order.
///
/// The first and the last are a rounding error inside the ends, so that a function which jumps at
/// an end is seen from the side of the interval.
#[inline]
pub fn nodes(ends: [f64; 2]) -> [f64; NODES] {
    let [middle, radius] = middle_and_radius(ends);
    BASIS.nodes.map(|node| middle + radius * node)
}

/// The Chebyshev series through the values at the [`nodes`] of an interval.
#[derive(Debug, Clone, Copy)]
pub struct Series {
    terms: [f64; NODES],
    /// How many terms are above rounding.
    length: usize,
    middle_and_radius: [f64; 2],
}

impl Series {
    /// The series, with an estimate of its absolute error: the size of its last four terms.
    #[inline]
    pub fn fit(ends: [f64; 2], values: &[f64; NODES]) -> (Self, f64) {
        let terms = transform(&BASIS.transform, values);
        let error = terms[NODES - 4..].iter().fold(0.0, |sum, term| sum + term.abs());
        let rounding = 1e-14 + 1e-16 * values[0].abs().max(values[NODES - 1].abs());
        let length = terms.iter().rposition(|term| term.abs() > rounding).map_or(1, |k| k + 1);
        (Self { terms, length, middle_and_radius: middle_and_radius(ends) }, error)
    }

    /// Its values at several points of the interval, by Clenshaw's recurrence on all side by side.
    #[inline(always)]
    pub fn at<const N: usize>(&self, xs: &[f64; N]) -> [f64; N] {
        let ([middle, radius], mut twice) = (self.middle_and_radius, *xs);
        twice.iter_mut().for_each(|x| *x = (*x - middle) * (2.0 / radius));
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
