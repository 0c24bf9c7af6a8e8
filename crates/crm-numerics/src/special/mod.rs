//! The gamma function and its relatives, in forms that neither overflow nor cancel.
//!
//! ```
//! use crm_numerics::special::{ln_gamma, ln_gamma_ratio};
//!
//! assert!((ln_gamma(5.0) - 24_f64.ln()).abs() < 1e-14);
//! // Γ(x + 1)/Γ(x) = x. Subtracting two values of ln Γ would leave no digit of this.
//! assert!((ln_gamma_ratio(1e18, 1.0) - 1e18_f64.ln()).abs() < 1e-12);
//! ```

mod gamma;
mod incomplete_gamma;

pub use gamma::{
    digamma_above_one, inverse_gamma_above_one, ln_gamma, ln_gamma_ratio, stirling_remainder,
};
pub use incomplete_gamma::ScaledLowerGamma;
