use crate::{console, error::Result, input::Input};
use serde::Serialize;
use std::fmt;

#[derive(Debug, clap::Args)]
pub(crate) struct Stats {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Debug, Serialize)]
struct Counts {
    #[serde(flatten)]
    counts: indexmap::IndexMap<&'static str, usize>,
    warnings: Vec<String>,
}

impl Stats {
    pub(crate) fn run(self) -> Result {
        let network = self.input.read()?;
        let stats = network.graph.stats();
        let counts = [
            ("nodes", stats.nodes),
            ("edges", stats.edges),
            ("self_loops", stats.self_loops),
            ("max_degree", stats.max_degree),
            ("degree_one", stats.degree_one),
            ("components", stats.components),
            ("largest_component", stats.largest_component),
        ];
        let warnings = network.report.warnings.iter().map(ToString::to_string).collect();
        console::print(&Counts { counts: counts.into(), warnings }, self.json)
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts.iter().try_for_each(|(name, count)| writeln!(f, "{name:<18}{count:>10}"))
    }
}
