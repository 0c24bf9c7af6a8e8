use super::fit::FitFlags;
use crate::{
    error::Result,
    flags,
    input::{SpeciesFlags, adapt_to_species},
};
use graphex_io::Reader;

#[derive(Debug, clap::Args)]
#[command(mut_args(adapt))]
pub(crate) struct Species {
    #[command(flatten)]
    table: SpeciesFlags,
    #[command(flatten)]
    further: flags::Further,
    #[command(flatten)]
    fit: FitFlags,
}

/// Words the shared flags for species counts, and hides those that are only for networks.
fn adapt(flag: clap::Arg) -> clap::Arg {
    match flag.get_id().as_str() {
        "no_report" => flag.help("Skip report.html and its predictive samples"),
        "predictive_graphs" => flag.help("The number of predictive samples; 0 skips the check [default: 100, or 40 above 2 million items]"),
        "sampler" | "loops" | "trace" | "predictive_max_edges" => flag.hide(true),
        _ => adapt_to_species(flag),
    }
}

impl Species {
    pub(crate) fn run(self, arguments: Option<String>) -> Result {
        let reading = |reader| self.table.reading(reader);
        self.fit.run(reading(Reader::new()).kind(), reading, self.further.further, arguments)
    }
}
