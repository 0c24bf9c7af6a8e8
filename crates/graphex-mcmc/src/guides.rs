//! The pages of the project's manual that users of this crate need.

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/guides/rust.md")]
#[doc = concat!("\n<div>", include_str!("../docs/images/example-degrees.svg"), "</div>")]
pub mod fitting {}

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/methods/sampler.md")]
pub mod sampler {}

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/methods/other-data.md")]
pub mod other_data {}

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/methods/checks.md")]
pub mod checks {}
