//! Pieces of a log intensity that neither overflow nor cancel. Below, x is ln w.
//!
//! | For | Write | Not |
//! |---|---|---|
//! | ln(1 + w) | [`softplus(x)`](softplus) | `x.exp().ln_1p()`, which is ∞ above x = 709.8 |
//! | ln ln(1 + w) | [`ln_softplus(x)`](ln_softplus) | `x.exp().ln_1p().ln()` |
//! | ln(1 − w) | [`ln_one_minus_exp(x)`](ln_one_minus_exp) | `(1.0 - x.exp()).ln()`, which cancels near w = 1 |
//! | ln(1 − e^{−w}) | [`ln_hit_chance(x)`](ln_hit_chance) | `(1.0 - (-x.exp()).exp()).ln()`, which cancels at small w and is −∞ below x = −37.4 |
//! | ln(ρ₁ + ρ₂) | [`ln_add_exp`], [`ln_sum_exp`] | `(a.exp() + b.exp()).ln()` |
//!
//! ```
//! use crm_core::log_scale::{ln_hit_chance, softplus};
//!
//! assert_eq!([softplus(1e4), ln_hit_chance(-1e4)], [1e4, -1e4]);
//! ```

// These are functions and not re-exports because `cargo semver-checks` does not follow a re-export
// from another crate, and would take them for removed.
use crm_numerics::log_scale;

/// ln(eᵃ + eᵇ).
#[inline]
pub fn ln_add_exp(a: f64, b: f64) -> f64 {
    log_scale::ln_add_exp(a, b)
}

/// ln Σ eˣ over the values; −∞ if there are none.
pub fn ln_sum_exp(values: impl IntoIterator<Item = f64>) -> f64 {
    log_scale::ln_sum_exp(values)
}

/// ln(1 + eˣ).
#[inline]
pub fn softplus(x: f64) -> f64 {
    log_scale::softplus(x)
}

/// ln ln(1 + eˣ).
#[inline]
pub fn ln_softplus(x: f64) -> f64 {
    log_scale::ln_softplus(x)
}

/// ln(1 − eˣ) for x ≤ 0, accurate at both ends.
#[inline]
pub fn ln_one_minus_exp(x: f64) -> f64 {
    log_scale::ln_one_minus_exp(x)
}

/// ln(1 − e^{−λ}) from ln λ: the log chance that a Poisson(λ) count is not zero.
#[inline]
pub fn ln_hit_chance(ln_rate: f64) -> f64 {
    log_scale::ln_hit_chance(ln_rate)
}
