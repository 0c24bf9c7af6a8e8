//! Machinery shared by the crates of this workspace, which pin each other's exact version.
//! It is not part of the public API and may change in any release.
#![allow(clippy::missing_errors_doc)]

mod classes;
mod domain;
mod gamma_function;
mod gauss_legendre;
mod hits;
mod names;
mod prefix_sum;
mod root;
mod samplers;
mod scalar;
mod shuffle;
pub mod simd;
pub mod testing;

pub use crate::{
    chart::Chart,
    custom::checked_chart,
    log_scale::{ln_add_exp, ln_hit_chance, ln_one_minus_exp, ln_sum_exp},
    part::Part,
    remembering::Remembering,
};
pub use classes::{atom_count, check_classes, runs, total_degree};
pub use domain::{at_most, check_window, non_negative, one_each, positive};
pub use gamma_function::{
    digamma_above_one, inverse_gamma_above_one, ln_gamma, ln_gamma_ratio, stirling_remainder,
};
pub use gauss_legendre::{NODES, gauss_legendre};
pub use hits::Hits;
pub use names::intern;
pub use prefix_sum::counts_to_starts;
pub use root::solve_increasing;
pub use samplers::{draw_atom_count, earliest_time, first_horizon};
pub use scalar::Scalar;
pub use shuffle::expand_shuffled;
