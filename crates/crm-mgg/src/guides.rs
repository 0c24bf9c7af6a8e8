//! The pages of the project's manual that users of this crate need.

#[doc = include_str!("../docs/rustdoc-links.md")]
#[doc = include_str!("../docs/guides/custom-crms.md")]
#[doc = concat!("\n<div>", include_str!("../docs/images/custom-crm.svg"), "</div>")]
pub mod custom_crms {}
