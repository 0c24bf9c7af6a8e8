//! Pieces of a log intensity that neither overflow nor cancel. Below, x is ln w.
//!
//! | For | Write | Not |
//! |---|---|---|
//! | ln(1 + w) | [`softplus(x)`](softplus) | `x.exp().ln_1p()`, which is ∞ above x = 709.8 |
//! | ln ln(1 + w) | [`ln_softplus(x)`](ln_softplus) | `x.exp().ln_1p().ln()` |
//! | ln(1 − w) | [`ln_one_minus_exp(x)`](ln_one_minus_exp) | `(1.0 - x.exp()).ln()`, which cancels near w = 1 |
//! | ln(1 − e^{−w}) | [`ln_hit_chance(x)`](ln_hit_chance) | `(-(-x.exp()).exp_m1()).ln()`, which is −∞ below x = −745 |
//! | ln(ρ₁ + ρ₂) | [`ln_add_exp`], [`ln_sum_exp`] | `(a.exp() + b.exp()).ln()` |
//!
//! ```
//! use crm_core::log_scale::{ln_hit_chance, softplus};
//!
//! assert_eq!([softplus(1e4), ln_hit_chance(-1e4)], [1e4, -1e4]);
//! ```

use std::f64::consts::LN_2;

/// ln(eᵃ + eᵇ).
pub fn ln_add_exp(a: f64, b: f64) -> f64 {
    if a == b { a + LN_2 } else { a.max(b) + (-(a - b).abs()).exp().ln_1p() }
}

/// ln Σ eˣ over the values; −∞ if there are none.
pub fn ln_sum_exp(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().reduce(ln_add_exp).unwrap_or(f64::NEG_INFINITY)
}

/// ln(1 + eˣ).
pub fn softplus(x: f64) -> f64 {
    ln_add_exp(0.0, x)
}

/// ln ln(1 + eˣ).
pub fn ln_softplus(x: f64) -> f64 {
    if x < -40.0 { x } else { softplus(x).ln() }
}

/// ln(1 − eˣ) for x ≤ 0, accurate at both ends.
pub fn ln_one_minus_exp(x: f64) -> f64 {
    if x < -LN_2 { (-x.exp()).ln_1p() } else { (-x.exp_m1()).ln() }
}

/// ln(1 − e^{−λ}) from ln λ: the log chance that a Poisson(λ) count is not zero.
pub fn ln_hit_chance(ln_rate: f64) -> f64 {
    if ln_rate < -40.0 { ln_rate } else { ln_one_minus_exp(-ln_rate.exp()) }
}
