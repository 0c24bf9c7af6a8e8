use super::fit::{FitFlags, count_column};
use crate::{error::Result, flags};
use graphex_io::SpeciesReader;
use graphex_report::{Kind, Reading};

#[derive(Debug, clap::Args)]
#[command(mut_args(adapt))]
pub(crate) struct Species {
    /// Each row is a frequency and the number of species seen that often
    #[arg(long)]
    spectrum: bool,
    /// The column of the counts, by position or name
    #[arg(long, value_name = "COLUMN")]
    count_column: Option<String>,
    #[command(flatten)]
    further: flags::Further,
    #[command(flatten)]
    fit: FitFlags,
}

/// Words the shared flags for species counts, and hides those that are only for networks.
fn adapt(flag: clap::Arg) -> clap::Arg {
    match flag.get_id().as_str() {
        "file" => flag.help("One count per species, with or without a label and a header"),
        "columns" => flag.help("The columns of the label and the count, or of a spectrum, by position or name"),
        "no_report" => flag.help("Skip report.html and its predictive samples"),
        "predictive_graphs" => flag.help("The number of predictive samples; 0 skips the check [default: 100, or 40 above 2 million items]"),
        "format" | "bipartite" | "sampler" | "loops" | "trace" | "predictive_max_edges" => flag.hide(true),
        _ => flag,
    }
}

impl Species {
    pub(crate) fn run(self, arguments: Option<String>) -> Result {
        let (column, arguments) = count_column(self.count_column, arguments)?;
        let reading = |reader| {
            let reader =
                column.into_iter().fold(SpeciesReader::from(reader), SpeciesReader::count_column);
            if self.spectrum { Reading::Spectrum(reader) } else { Reading::Counts(reader) }
        };
        self.fit.run(Kind::Species, reading, self.further.further, arguments)
    }
}
