//! Reproduces the paper's experiments, and rewrites the tables and plots of `docs/methods/reproduction.md`.
//!
//! ```text
//! cargo run --release -p benches --bin reproduce -- [NETWORK]...
//! ```
//! The held-out experiment runs on each network given, and is left as it stands if there are none.

mod components;
mod growth;
mod held_out;
mod plot;
mod recovery;

use benches::{Outcome, page};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

fn table(name: &str, header: &str, rows: &[String]) -> Outcome {
    page::table("methods/reproduction.md", name, header, rows)
}

fn main() -> Outcome {
    let networks: Vec<_> = std::env::args_os().skip(1).map(std::path::PathBuf::from).collect();
    if !networks.is_empty() {
        held_out::run(&networks)?;
    }
    recovery::run()?;
    growth::run()?;
    components::run()
}

/// Runs `draw` with each of the seeds 1 to `runs`.
fn repeat<T: Send>(
    runs: u64,
    draw: impl Fn(&mut Xoshiro256PlusPlus) -> Outcome<T> + Sync,
) -> Outcome<Vec<T>> {
    (1..=runs)
        .into_par_iter()
        .map(|seed| draw(&mut Xoshiro256PlusPlus::seed_from_u64(seed)))
        .collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    crm_numerics::testing::mean_and_error(values).0
}
