use super::fit::FitFlags;
use crate::{
    error::{Error, Result},
    flags,
};
use graphex_io::{Column, SpeciesReader};
use graphex_report::{Kind, Reading, internal::shell_word};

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
        let column = self.count_column.as_deref().map(str::parse::<Column>).transpose();
        let column = column.map_err(|error| Error::Usage(format!("--count-column: {error}")))?;
        let reading = |reader| {
            let reader =
                column.into_iter().fold(SpeciesReader::from(reader), SpeciesReader::count_column);
            if self.spectrum { Reading::Spectrum(reader) } else { Reading::Counts(reader) }
        };
        let typed =
            self.count_column.map(|column| format!(" --count-column={}", shell_word(&column)));
        let arguments = arguments.map(|arguments| arguments + &typed.unwrap_or_default());
        self.fit.run(Kind::Species, reading, self.further.further, arguments)
    }
}
