//! A CRM's atoms as lazy iterators, and the mass that a truncated series leaves out.
//!
//! A series ends only if the CRM has finitely many atoms. Its items are `Result`s, so that a failed
//! quadrature or the end of the range of `f64` is never taken for the end of the atoms; nothing
//! follows an error.
//!
//! ```
//! use crm_core::{GeneralizedGamma, prelude::*, rand::distr::Uniform};
//!
//! let crm = GeneralizedGamma::new(0.5, 1.0, 10.0)?;
//! let series = crm.size_biased(StdRng::seed_from_u64(1)).located(Uniform::new(0.0, 1.0)?);
//! for item in series.take(100) {
//!     let (atom, location) = item?;
//!     assert!(atom.weight() > 0.0 && location < 1.0);
//! }
//! assert!(crm.remainder(100)?.mean < 0.2 * crm.mean());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// `size_biased` and `ferguson_klass` are the two orders, and both draw their atoms in `batches`.
// `hits` keeps all the atoms seen by some time, for partitions and graphs.
mod batches;
mod ferguson_klass;
mod hits;
mod remainder;
mod size_biased;

pub use ferguson_klass::FergusonKlass;
pub use hits::Hits;
pub use remainder::Remainder;
pub use size_biased::SizeBiased;
