//! The pages of the project's manual that users of this crate need.

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/methods/communities.md")]
pub mod method {}
