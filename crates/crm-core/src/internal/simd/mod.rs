//! Branch-free kernels that the compiler vectorises, dispatched on the processor at run time.
//!
//! None uses a fused multiply–add or reorders a sum, so every instruction set gives the same bits
//! as the portable fallback.

mod elementary;
mod gamma;
mod lanes;

pub(crate) use elementary::ROUND;
pub use elementary::{dot, exp, exp_in_place, exp_m1, ln, ln_1p, ln_complex, sin, sum};
pub use gamma::shapes_to_ln_gammas;
pub use lanes::Lanes;

/// How many values a kernel handles at once: its buffers stay on the stack and in the first cache.
pub const BATCH: usize = 256;
