//! The numerical defaults behind the traits, as functions that say why they fail.
//!
//! # Method
//! Every integral is taken over x = ln w. The integrand's peak is found, panels of growing width
//! are laid outwards until the rest is negligible, and each is halved until a 13-point and a
//! 25-point Clenshaw–Curtis rule agree. A declared [`max_weight`](crate::Intensity::max_weight) is
//! moved to infinity by a change of variable, so ρ may be unbounded there.
//!
//! # Accuracy
//! | Quantity | Accuracy |
//! |---|---|
//! | ψ, κ, the tail | Aims at 1e-10 relative, and fails if the estimate is above 1e-8. Smooth intensities get about 1e-12. κ adds about m · 1e-15 of rounding |
//! | Atoms and weights | A panel is chosen by its integral, then a point in it by rejection: exact to the accuracy above |
//! | Total mass | The 300 or so heaviest atoms are drawn one by one, and the rest as a shifted gamma variate. Mean and variance are exact, and the skewness too unless the shift would be negative. The Laplace transform is off by less than 1e-4 |
//!
//! # Limits
//! - ln w is followed to ±1e13. A tail that is not negligible by then is an error: 1/ln²w is
//!   fine, 1/|ln w|^1.1 is not.
//! - A narrow bump of ρ far from the integrand's peak can be missed. Give it a CRM of its own and
//!   [`superpose`](crate::Crm::superpose) them.
//! - A complex argument needs e^{−tw} ρ(w) to die out within some hundred oscillations.

pub(crate) mod defaults;
mod draws;
mod integrals;
mod integrand;
mod measure;
mod panel;
mod peak;
mod profile;
mod table;
mod tail;

pub(crate) use draws::{draw_first_hits, draw_ln_mass, draw_ln_weights};
pub use integrals::{ln_integral, ln_kappa, psi, psi_complex};
pub(crate) use integrand::Query;
pub(crate) use measure::Measure;
pub(crate) use profile::{Profile, WHOLE_LINE};
pub(crate) use table::Table;
pub(crate) use tail::DEEPEST;
pub use tail::{ln_tail, ln_tail_inv};
