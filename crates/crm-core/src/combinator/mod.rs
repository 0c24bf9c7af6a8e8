//! CRMs made from others, by the methods of [`Crm`](crate::Crm).
//!
//! Each passes the work to its parts, so closed forms and exact samplers carry over.

// One file to a combinator. `superposed` and `superposition` share the code in `sum`. `boxed` and
// `cached` wrap a CRM without changing its law, and are exported from the crate's root.
pub(crate) mod boxed;
pub(crate) mod cached;
mod magnified;
mod rated;
mod scaled;
mod sum;
mod superposed;
mod superposition;
mod tilted;

pub(crate) use magnified::Magnified;
pub use rated::Rated;
pub use scaled::Scaled;
pub use superposed::Superposed;
pub use superposition::Superposition;
pub use tilted::Tilted;
