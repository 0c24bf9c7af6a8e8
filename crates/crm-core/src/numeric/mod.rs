//! The numerical defaults behind the traits, and quadratures that say why they fail.
//!
//! # Method
//! Everything is done in x = ln w, and for each part of a combination alone.
//!
//! 1. **The scan** evaluates ln ρ at about 540 points and fits Chebyshev series to it, cutting
//!    until each fits. That finds bumps, jumps, the ends of the support and cliffs.
//!    [`Custom`](crate::Custom) and [`Tabulated`](crate::Tabulated) keep the result. Any other type
//!    is scanned in each call, unless it is in a [`BoxedCrm`](crate::BoxedCrm) or a [`Cached`](crate::Cached), as it is
//!    in a fit.
//! 2. **Fixed rules** on those series give ψ, κ and the draws of a fit, with the nodes shared among
//!    all degrees. They are not used for an integral that depends on a stretch where no series fits.
//! 3. **Adaptive quadrature** of ρ itself answers the rest, and is what the functions here use.
//!    Panels grow outwards from each peak of the integrand, and are halved until a 13-point and a
//!    25-point Clenshaw–Curtis rule agree. A finite upper end is moved to infinity, so ρ may be
//!    unbounded there.
//!
//! # Resolution
//! | \|ln w\| | Gap between the points first tried |
//! |---|---|
//! | Up to 20, so w from 2e-9 to 5e8 | At most 0.2 |
//! | 20 to 180 | At most 10% of \|ln w\| |
//! | Beyond | A dozen points, out to 1e13 |
//!
//! A smooth bump that is about as high as its surroundings is found if its standard deviation in
//! ln w is a tenth of the gap. One with sharp edges is found if it is as wide as the gap.
//! **Anything narrower can be missed with no error**, unless it is declared in
//! [`Landmarks`](crate::Landmarks). [`conformance::check`](crate::conformance::check) looks 400 times
//! more finely. An intensity that is 0 at every point tried is searched again in steps of 6e-5, and
//! then refused.
//!
//! # Cliffs
//! A formula that passes through w itself, as `x.exp().ln_1p()` does, stops being finite where
//! `f64` runs out. If it was following a power law there, that law is continued. Otherwise any
//! integral to which the rest matters is an [`Error::Cliff`](crate::Error::Cliff). A drop to 0 is
//! taken for a cliff if |ln w| > 150 or ln ρ < −600 there, and so is a jump off a power law at
//! |ln w| > 256: declare a true end or breakpoint in such a place. The functions in
//! [`log_scale`](crate::log_scale) have no cliffs.
//!
//! # Accuracy
//! | Quantity | Accuracy |
//! |---|---|
//! | ψ, κ, the tail and its inverse | Aims at 1e-10 relative, and fails if the estimate is above 1e-8. Smooth intensities get about 1e-11. κ adds about m · 1e-15 · (1 + \|ln w\|) of rounding, or m · 2e-12 in a batch where ρ's own cut-off sets the weights |
//! | κ at a complex point | The same, relative to κ at its real part |
//! | Next to an upper end, where ρ ∝ (end − w)^{p−1} | p is measured, to 1e-15 if the end is 1 and the formula does not cancel, and else to about 1e-10. A p so small that fewer than six digits are left is refused |
//! | Atoms and weights | By rejection: exact to the accuracy above |
//! | Total mass | The 300 or so heaviest atoms are drawn one by one, and the rest as a shifted gamma variate. Mean and variance are exact, and the skewness too unless the shift would be negative. The Laplace transform is off by less than 1e-4 |
//!
//! # Limits
//! - ln w is followed to ±1e13. A tail that is not negligible by then is an error: 1/ln²w is
//!   fine, 1/|ln w|^1.1 is not. So is a power law within about 1e-8 of diverging.
//! - ρ may be unbounded only towards w = 0 and at the upper end of its support.
//! - A complex argument needs e^{−tw} ρ(w) to die out within some hundred oscillations.

// An intensity is taken apart into `part`s, each of which gets an `interpolant`, from the `cache` if
// it is there. Together they are a `measure`, to which a `query` puts one adaptive integral.
// `integrals` and `tail` are such queries. `defaults` and `draws` are the bodies of the traits' default
// methods, which try the interpolant first. `descent` draws the atoms in decreasing order.
pub(crate) mod cache;
pub(crate) mod defaults;
mod descent;
mod draws;
mod integrals;
pub(crate) mod interpolant;
mod measure;
mod part;
mod query;
mod tail;

pub(crate) use descent::Descent;
pub(crate) use draws::{draw_first_hits, draw_ln_mass, draw_ln_weights, first_hit};
pub use integrals::{ln_integral, ln_kappa, psi, psi_complex};
pub use interpolant::Interpolant;
pub(crate) use measure::Measure;
pub use part::Part;
pub(crate) use query::Query;
pub(crate) use tail::DEEPEST;
pub use tail::{ln_tail, ln_tail_inv};
