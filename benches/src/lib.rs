//! What the programs that write the docs' tables share. It also compiles and runs the Rust code of the
//! README and the docs as tests.

pub mod page;

/// A result with any error.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/custom-crms.md")]
struct CustomCrms;

#[cfg(doctest)]
#[doc = include_str!("../../docs/communities.md")]
struct Communities;

#[cfg(doctest)]
#[doc = include_str!("../../docs/species.md")]
struct Species;

#[cfg(doctest)]
#[doc = include_str!("../../docs/two-mode.md")]
struct TwoMode;

#[cfg(doctest)]
#[doc = include_str!("../../docs/multigraphs.md")]
struct Multigraphs;

#[cfg(doctest)]
#[doc = include_str!("../../docs/forecast.md")]
struct Forecast;

#[cfg(doctest)]
#[doc = include_str!("../../docs/predictions.md")]
struct Predictions;
