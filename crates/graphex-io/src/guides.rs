//! The pages of the project's manual that users of this crate need.

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/reference/input-formats.md")]
pub mod input_formats {}

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/reference/tables.md")]
pub mod tables {}
