use crate::{
    console,
    error::Result,
    flags::{self, PredictiveFlags, Threads},
    progress::Progress,
};
use graphex_report::ReportOptions;
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(mut_arg("further", |flag| flag.help("Predict what is new among these numbers of further items or interactions [default: as in the fit]")))]
pub(crate) struct Report {
    /// The folders of one fit's jobs, or the folder of a comparison, a forecast or communities
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Write a whole fit folder here, with copies of the chains [default: write only the derived
    /// files, to the first DIR]
    #[arg(short, long, value_name = "DIR", value_parser = flags::folder())]
    output: Option<PathBuf>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    predictive: PredictiveFlags,
    #[command(flatten)]
    further: flags::Further,
}

impl Report {
    pub(crate) fn run(self) -> Result {
        let mut options = ReportOptions::default();
        (options.predictive, options.threads) = (self.predictive.options(), self.threads.count());
        options.further = self.further.further;
        let output = self.output.as_deref();
        let outcome =
            graphex_report::report(&self.folders, output, &options, &Progress::default())?;
        console::announce(output.unwrap_or(&self.folders[0]), outcome.notices());
        console::print(&outcome, self.json)?;
        console::warn(outcome.warnings());
        Ok(())
    }
}
