//! CRMs made from others, by the methods of [`Crm`](crate::Crm).
//!
//! Each passes the work to its parts, so closed forms and exact samplers carry over.

mod rated;
mod scaled;
mod superposed;
mod tilted;

pub use rated::Rated;
pub use scaled::Scaled;
pub use superposed::Superposed;
pub use tilted::Tilted;
