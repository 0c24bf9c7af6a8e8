#![doc = include_str!("../README.md")]
//!
//! # Where things are
//!
//! | Need | Module |
//! |---|---|
//! | Sums and differences of numbers given by their logarithms | [`log_scale`] |
//! | The gamma function and its relatives | [`special`] |
//! | Integrals, and draws from a density known only by its logarithm | [`quadrature`] |
//! | The zero of an increasing function | [`root`] |
//! | A polynomial that stands in for a costly function | [`chebyshev`] |
//! | Poisson, log-gamma and tilted stable variates | [`variate`] |
//! | Elementary functions and variates for loops that vectorise | [`simd`] |
//! | Counting sorts and shuffles | [`counting`] |
//! | One formula for real and complex arguments | [`Scalar`] |
//! | Statistical tests of a sampler | [`testing`] |

pub mod chebyshev;
pub mod counting;
mod error;
pub mod log_scale;
pub mod quadrature;
pub mod root;
mod scalar;
pub mod simd;
pub mod special;
pub mod testing;
pub mod variate;

pub use error::Error;
pub use scalar::Scalar;
