use crate::{
    console,
    error::Result,
    flags::{self, SeedFlag, Threads},
    input::{Input, SpeciesFlags, adapt_to_species},
    progress::Progress,
};
use graphex_report::ForecastOptions;
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(mut_args(adapt_to_species))]
pub(crate) struct Forecast {
    /// The folder for the draws, the summary and the report
    #[arg(short, long, value_name = "DIR", value_parser = flags::folder())]
    output: PathBuf,
    /// Replace an earlier result in that folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    further: flags::Further,
    /// Find the further sample that reaches each of these coverages [default: 0.9,0.95,0.99,0.999]
    #[arg(long, value_name = "C,...", value_delimiter = ',')]
    coverage: Vec<f64>,
    /// Give the chance that the next item's species has been seen each of these numbers of times,
    /// besides never [default: 1,2,3,4,5]
    #[arg(long, value_name = "R,...", value_delimiter = ',')]
    seen: Vec<u64>,
    #[command(flatten)]
    seed: SeedFlag,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
    /// Draws in each of a model's four chains, from 100 to 20,000
    #[arg(long, value_name = "N", default_value_t = ForecastOptions::new(0).draws)]
    draws: usize,
    #[command(flatten)]
    table: SpeciesFlags,
    #[command(flatten)]
    input: Input,
}

impl Forecast {
    pub(crate) fn run(self) -> Result {
        let mut options = ForecastOptions::new(0);
        (options.output, options.force) = (Some(self.output.clone()), self.force);
        options.input = Some(self.input.file.clone()).filter(|file| !console::is_dash(file));
        (options.further, options.coverage) = (self.further.further, self.coverage);
        (options.seen, options.draws) = (self.seen, self.draws);
        options.threads = self.threads.count();
        options.check()?;
        let data = self.input.read_data(|reader| self.table.reading(reader))?;
        options.seed = self.seed.resolve()?;
        // It takes seconds and has no partial result, so a signal is left to end the process.
        let forecast = graphex_report::forecast(data, &options, &Progress::default())?;
        let summary = forecast.summary();
        console::announce(&self.output, &[]);
        console::print(summary, self.json)?;
        console::warn(summary.warnings.iter().skip(summary.input.source.warnings.len()));
        Ok(())
    }
}
