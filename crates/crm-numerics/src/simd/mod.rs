//! Elementary functions and variates for loops that the compiler vectorises.
//!
//! A call of [`f64::exp`] or [`f64::ln`] stops a loop from being vectorised. The functions of one
//! number here have no branches and no calls, so a plain loop over them is. Put such a loop in a
//! function marked `#[multiversion(targets = "simd")]`, and the best instruction set is picked at
//! run time. The functions of slices do that themselves.
//!
//! None uses a fused multiply–add or reorders a sum, so every instruction set gives the same bits.
//! In return for speed, each holds only on the range that it states, and does not check it.
//!
//! ```
//! use crm_numerics::simd;
//!
//! let mut values = [0.0, 2_f64.ln(), f64::NEG_INFINITY];
//! simd::exp_in_place(&mut values);
//! assert!((simd::sum(&values) - 3.0).abs() < 1e-15);
//! ```

// `elementary`, `angles` and `fourier` hold the functions. `lanes` makes uniform variates, and
// `gamma` turns them into gamma variates.
mod angles;
mod elementary;
mod fourier;
mod gamma;
mod lanes;

pub use angles::{atan2, sin_cos};
pub use elementary::{dot, exp, exp_in_place, exp_m1, ln, ln_1p, ln_complex, round, sin, sum};
pub use fourier::fourier_sums;
pub use gamma::shapes_to_ln_gammas;
pub use lanes::Lanes;

/// How many values a kernel handles at once: its buffers stay on the stack and in the first cache.
pub const BATCH: usize = 256;
