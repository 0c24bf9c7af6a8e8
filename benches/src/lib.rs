//! What the programs that write the docs' tables share. It also runs the Rust code of the README, and of the
//! guides that are in no crate's rustdoc, as tests.

pub mod page;

/// A result with any error.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/communities.md")]
struct Communities;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/unseen-species.md")]
struct UnseenSpecies;
