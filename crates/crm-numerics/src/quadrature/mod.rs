//! Integrals of a function that is known by its logarithm, and draws from it as a density.
//!
//! Describe the function as an [`Integrand`], and make a [`Quadrature`] of it. That looks for the
//! function's peaks, lays panels that grow outwards from each, and halves the worst panel until a
//! 13-point and a 25-point Clenshaw–Curtis rule agree. It aims at a relative error of 1e-10, and
//! fails if the estimated error is still above 1e-8 after 1,000 halvings.
//!
//! The search for peaks tries only some dozens of points, ever further from a hint. A narrow peak
//! elsewhere can be missed, unless a [breakpoint](Integrand::with_breakpoints) lies in it.
//!
//! For a smooth function on a short interval, the fixed [`gauss_legendre`] rule is much cheaper.
//!
//! ```
//! use crm_numerics::quadrature::{Integrand, Quadrature, WHOLE_LINE};
//!
//! let normal = Quadrature::new(Integrand::new(|x: f64| -0.5 * x * x, WHOLE_LINE, 3.0))?;
//! assert!((normal.ln_total() - 0.5 * std::f64::consts::TAU.ln()).abs() < 1e-10);
//! let variance: f64 = normal.terms().map(|(x, probability)| probability * x * x).sum();
//! assert!((variance - 1.0).abs() < 1e-9);
//! # Ok::<(), crm_numerics::Error>(())
//! ```

// `peak` places the first panels of an `integrand`, `panel` integrates one of them, and `adaptive`
// refines them and reads off the results.
mod adaptive;
mod gauss_legendre;
mod integrand;
mod panel;
mod peak;

pub use adaptive::Quadrature;
pub use gauss_legendre::{GAUSS_NODES, gauss_legendre};
pub use integrand::{Integrand, LnFunction, Oscillation, REACH, WHOLE_LINE};
