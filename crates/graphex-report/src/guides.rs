//! The pages of the project's manual that users of this crate need.

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/guides/predictions.md")]
#[doc = concat!("\n<div>", include_str!("../docs/images/moths.svg"), "</div>")]
pub mod predictions {}

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/reference/fit-folder.md")]
pub mod fit_folder {}
