//! Arithmetic on positive numbers that are given by their logarithms, with no overflow or cancellation.
//!
//! ```
//! use crm_numerics::log_scale::{ln_add_exp, ln_one_minus_exp};
//!
//! // Neither e¹⁰⁰⁰ nor 1 − e^{−1e-30} can be had in an f64 directly.
//! assert_eq!(ln_add_exp(1000.0, 1000.0), 1000.0 + 2_f64.ln());
//! assert_eq!(ln_one_minus_exp(-1e-30), 1e-30_f64.ln());
//! ```

use std::f64::consts::LN_2;

/// ln(eᵃ + eᵇ).
#[inline]
pub fn ln_add_exp(a: f64, b: f64) -> f64 {
    if a == b { a + LN_2 } else { a.max(b) + (-(a - b).abs()).exp().ln_1p() }
}

/// ln Σ eˣ over the values; −∞ if there are none.
pub fn ln_sum_exp(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().reduce(ln_add_exp).unwrap_or(f64::NEG_INFINITY)
}

/// ln(1 + eˣ).
#[inline]
pub fn softplus(x: f64) -> f64 {
    ln_add_exp(0.0, x)
}

/// ln ln(1 + eˣ).
#[inline]
pub fn ln_softplus(x: f64) -> f64 {
    if x < -40.0 { x } else { softplus(x).ln() }
}

/// ln(1 − eˣ) for x ≤ 0, accurate at both ends.
#[inline]
pub fn ln_one_minus_exp(x: f64) -> f64 {
    if x < -LN_2 { (-x.exp()).ln_1p() } else { (-x.exp_m1()).ln() }
}

/// ln(1 − e^{−λ}) from ln λ: the log chance that a Poisson(λ) count is not zero.
#[inline]
pub fn ln_hit_chance(ln_rate: f64) -> f64 {
    if ln_rate < -40.0 { ln_rate } else { ln_one_minus_exp(-ln_rate.exp()) }
}
