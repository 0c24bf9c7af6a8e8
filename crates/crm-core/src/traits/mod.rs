//! What a CRM is, as traits.
//!
//! Four traits build on each other. `intensity` has the Lévy intensity ρ, the one thing that a CRM
//! must supply, and `landmarks` what it may declare of ρ's shape. `laplace` adds ψ and κ, and
//! `sampling` the three basic draws; each of their methods has a default in `crate::numeric`. `crm`
//! then gives any such type its series, its total mass and its combinators.
//!
//! `asymptote` and `gamma_mixture` are optional traits for more that a CRM may know. `family` maps
//! parameter values to CRMs, for inference. `forward` implements the traits for pointers.

mod asymptote;
mod crm;
mod family;
mod forward;
mod gamma_mixture;
mod intensity;
mod landmarks;
mod laplace;
mod sampling;

pub use asymptote::{Asymptote, RegularVariation};
pub use crm::Crm;
pub use family::{Domain, Family, FamilyFn, Gradient, Parameter, family};
pub(crate) use forward::forward;
pub use gamma_mixture::{GammaForm, GammaMixture};
pub use intensity::Intensity;
pub(crate) use intensity::{landmarks_of, parts_of};
pub use landmarks::Landmarks;
pub use laplace::{DegreeClass, Laplace};
pub use sampling::{Atom, Sampling};
