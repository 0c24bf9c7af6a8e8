//! Convergence diagnostics and summaries of draws, as defined by Vehtari, Gelman, Simpson, Carpenter
//! and Bürkner (2021).
//!
//! R's `posterior` 1.4 and ArviZ 0.23 agree with each other and with these functions, but in two cases:
//!
//! - **Chains of odd length.** R-hat is then `posterior`'s. ArviZ leaves each chain's middle draw out
//!   of the median, which can change the third decimal.
//! - **Chains that are very short, or whose autocorrelation never falls to 0.** Effective sizes and
//!   Monte Carlo errors are then ArviZ's. `posterior` may end its sum two lags sooner.
//!
//! Each function takes one quantity's draws, a slice per chain. Chains of unequal length are cut to
//! the shortest. The answer is `None`, for "undefined", if that is under 4 draws, if any chain is
//! constant, or if any draw is not finite.
//!
//! ```
//! use graphex_mcmc::diagnostics::rhat;
//!
//! let drifting: Vec<f64> = (0..100).map(f64::from).collect();
//! assert!(rhat(&[drifting]).unwrap() > 2.0);
//! assert_eq!(rhat(&[[1.0; 100], [1.0; 100]]), None);
//! ```

mod draw_matrix;
mod effective_size;
mod scale_reduction;
mod summary;

pub(crate) use draw_matrix::{mean, quantile, sorted, variance};
pub use effective_size::{ess_bulk, ess_tail, mcse_mean, mcse_quantile};
pub(crate) use scale_reduction::multivariate_gelman_rubin;
pub use scale_reduction::{gelman_rubin, rhat};
pub use summary::Summary;
