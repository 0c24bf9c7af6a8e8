use std::{f64::consts::PI, sync::LazyLock};

/// The size of the [`gauss_legendre`] rule. It integrates e^{λs} over (0, 1) to rounding for |λ| ≤ 100.
pub const GAUSS_NODES: usize = 32;

/// The Gauss–Legendre rule on (0, 1), as (node, weight). The weights sum to 1.
#[inline]
pub fn gauss_legendre() -> &'static [(f64, f64); GAUSS_NODES] {
    static RULE: LazyLock<[(f64, f64); GAUSS_NODES]> = LazyLock::new(|| std::array::from_fn(node));
    &RULE
}

fn node(k: usize) -> (f64, f64) {
    let n = GAUSS_NODES as f64;
    let mut x = -(PI * (k as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 0.0;
    // Newton's method from this start is at rounding after four steps.
    for _ in 0..8 {
        let (mut below, mut value) = (1.0, x);
        for j in (2..=GAUSS_NODES).map(|j| j as f64) {
            (below, value) = (value, ((2.0 * j - 1.0) * x * value - (j - 1.0) * below) / j);
        }
        slope = n * (below - x * value) / ((1.0 - x) * (1.0 + x));
        x -= value / slope;
    }
    (0.5 * (1.0 + x), 1.0 / ((1.0 - x) * (1.0 + x) * slope * slope))
}
