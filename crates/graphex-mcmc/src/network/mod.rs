//! The weights and latent edges of a network, as the collapsed sampler draws them.
//!
//! `ranked` puts the nodes in order of degree, which is how all else here numbers them. The sweep
//! in `collapsed` then alternates three steps: the parameter step, the `weights` given the degrees,
//! and the `latent_degrees` given the weights. The weights are drawn a class at a time, from
//! `degree_groups`. The hidden counts are drawn by `repeats`, for each of the `edge_groups` in turn.
//!
//! The other files make large graphs quick. A node is *light* if its degree is low and common, and
//! *heavy* otherwise. An edge is light if either end is. The counts of light edges seldom change, so
//! `schedule` has only some sweeps be *full*, and redraw them. The other sweeps need only the sum
//! of the light nodes' weights, which they draw from `sum_law`. Light nodes of one degree are
//! exchangeable, so they share their summaries, in `pools`.

mod collapsed;
mod degree_groups;
mod edge_groups;
mod latent_degrees;
mod pools;
mod ranked;
mod repeats;
mod schedule;
mod sum_law;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use collapsed::CollapsedSweep;
pub(crate) use latent_degrees::LatentDegrees;
pub(crate) use ranked::{HiddenCounts, RankedGraph, Ranking, Scope};
pub(crate) use schedule::SweepSchedule;
pub(crate) use weights::WeightSampler;
