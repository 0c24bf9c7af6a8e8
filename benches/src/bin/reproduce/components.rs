//! The giant component, with and without truncation.

use crate::{Outcome, repeat, table};
use crm_mgg::Mgg;
use crm_numerics::testing::mean_and_error;
use graphex::{Leftover, Simulator};

pub(crate) fn run() -> Outcome {
    let (crm, exact) = (Mgg::rapid(1.0, 8.0, 800.0)?, Simulator::new());
    let mut rows = Vec::new();
    for (name, simulator, runs) in [
        ("No truncation", exact, 100),
        ("10⁵ atoms, the rest as leaves", exact.truncated(100_000, Leftover::Singletons), 20),
        ("10⁷ atoms, the rest as leaves", exact.truncated(10_000_000, Leftover::Singletons), 20),
        ("10⁷ atoms, the rest dropped", exact.truncated(10_000_000, Leftover::Dropped), 20),
    ] {
        let shares = repeat(runs, |rng| {
            let sizes = simulator.graph(&crm, rng)?.graph.component_sizes();
            let nodes = sizes.iter().sum::<usize>() as f64;
            Ok([nodes / 1e6, sizes[0] as f64 / nodes, 1e6 * sizes[1] as f64 / nodes])
        })?;
        let cells = [(0, 2), (1, 4), (2, 2)].map(|(k, digits)| {
            let (mean, error) = mean_and_error(shares.iter().map(|row| row[k]));
            format!("{mean:.digits$} ± {error:.digits$}")
        });
        rows.push(format!("{name} | {runs} | {}", cells.join(" | ")));
    }
    table(
        "components",
        "Simulation | Graphs | Nodes, millions | Share in the largest | Share in the second, per million",
        &rows,
    )
}
