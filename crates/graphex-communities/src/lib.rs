#![doc = include_str!("../README.md")]

// Each module uses only those above it.
//
// What a run is given, and what it keeps:
mod number;
mod rows;

mod network;
mod state;

mod chains;

// The sampler:
mod start;

mod chain;

mod model;

// What is made of its draws:
mod bytes;
mod check;
mod evidence;
mod mean_shares;

mod links;
mod memberships;

#[cfg(any(doc, doctest))]
pub mod guides;

pub use chains::{CommunityChains, CommunityDraw};
pub use check::CommunityCheck;
pub use evidence::Evidence;
pub use links::{Accuracy, Holdout, HoldoutScores, Link};
pub use memberships::{Community, Membership, Memberships};
pub use model::{CommunityModel, CommunityPosterior};
pub use number::Number;
