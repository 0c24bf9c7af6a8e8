use super::fit::FitFlags;
use crate::{
    console,
    error::{Error, Result},
    flags,
    progress::Progress,
};
use graphex_report::{CommunityOptions, Reading};
use std::path::PathBuf;

const LINKS: &str = "Missing links";

#[derive(Debug, clap::Args)]
#[command(mut_args(adapt))]
pub(crate) struct Communities {
    /// The number of communities [default: learnt]
    #[arg(short, long = "k", value_name = "K")]
    k: Option<usize>,
    /// The cap on a learnt number [default: 50]
    #[arg(long, value_name = "K", conflicts_with = "k")]
    max_k: Option<usize>,
    /// Write the chance of a link to scores.csv, for each pair of labels in this file
    #[arg(long, value_name = "PAIRS", help_heading = LINKS)]
    score: Option<PathBuf>,
    /// Write the likeliest absent links to top-links.csv
    #[arg(long, value_name = "N", help_heading = LINKS)]
    top_links: Option<usize>,
    /// Fit again without this fraction of the edges, and measure how well they are predicted
    #[arg(long, value_name = "FRACTION", value_parser = flags::probability, help_heading = LINKS)]
    holdout: Option<f64>,
    #[command(flatten)]
    fit: FitFlags,
}

/// Gives the flags of a fit their defaults for communities, and hides those that are refused.
fn adapt(flag: clap::Arg) -> clap::Arg {
    let defaults = CommunityOptions::new(0).run;
    match flag.get_id().as_str() {
        "model" => flag.help("The model of the degrees").default_value(CommunityOptions::DEFAULT_MODEL),
        "warmup" => flag.default_value(defaults.warmup.to_string()),
        "draws" => flag.default_value(defaults.draws.to_string()),
        "thin" => flag.help("Sweeps per draw [default: 2, or 1 above 100,000 edges]"),
        "predictive_graphs" => flag.help(
            "The number of predictive graphs; 0 skips the check [default: 100, or 40 above 100,000 edges]",
        ),
        "output" => flag.help("The folder for the memberships, the summary and the report"),
        "sampler" | "first_chain" | "trace" | "bipartite" | "either_order" => flag.hide(true),
        _ => flag,
    }
}

impl Communities {
    pub(crate) fn run(self) -> Result {
        let (mut options, fit) = (CommunityOptions::new(0), self.fit);
        (options.run, options.k, options.max_k) = (fit.options(), self.k, self.max_k);
        (options.score_file, options.top_links, options.holdout) =
            (self.score, self.top_links, self.holdout);
        options.check(&fit.model)?;
        let data = fit.input.read_data(Reading::Network)?;
        options.run.seed = fit.run.seed.resolve()?;
        let progress = Progress::catching_signals()?;
        let found = graphex_report::communities(data, &fit.model, &options, &progress)?;
        let (summary, interrupted) = (found.summary(), progress.finish());
        console::announce(&fit.run.output, found.notices());
        console::print(summary, fit.run.json)?;
        console::warn(summary.warnings.iter().skip(summary.input.warnings.len()));
        if interrupted { Err(Error::Interrupted(fit.run.output)) } else { Ok(()) }
    }
}
