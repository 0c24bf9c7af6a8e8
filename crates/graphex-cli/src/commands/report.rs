use crate::{
    console,
    error::{Error, Result},
    folder::{Folder, StoredFit},
    sampling::Threads,
    summary::{Analysis, Comparison, PredictiveFlags, Target},
};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(crate) struct Report {
    /// The folders of one fit's jobs, or the folder of a comparison
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Write a whole fit folder here, with copies of the chains [default: write only the summary,
    /// nodes.csv and the report, to the first DIR]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    predictive: PredictiveFlags,
}

impl Report {
    pub(crate) fn run(self) -> Result {
        let folders: Vec<_> = self.folders.iter().map(Folder::new).collect();
        if let Some(folder) = folders.iter().find(|folder| folder.is_comparison()) {
            return self.comparison(folder);
        }
        let fit = StoredFit::merge(&folders)?;
        let output = self.output.as_deref().map(Folder::for_output).transpose()?;
        if let Some(output) = &output {
            fit.copy_to(output)?;
        }
        let analysis = Analysis::new(fit, Some(Target::Fitted), self.predictive, self.threads)?;
        let output = output.as_ref().unwrap_or(&folders[0]);
        analysis.write(output, true)?;
        console::note(format_args!("results are in {}", output.path().display()));
        console::print(&analysis.summary, self.json)?;
        console::warn(&analysis.summary.warnings);
        Ok(())
    }

    fn comparison(&self, folder: &Folder) -> Result {
        if self.folders.len() > 1 || self.output.is_some() {
            let path = folder.path().display();
            return Err(Error::Usage(format!(
                "{path} is a comparison: give it alone, without --output"
            )));
        }
        self.predictive.require_graphs()?;
        let comparison = Comparison::new(folder, self.predictive, self.threads)?;
        comparison.write(folder)?;
        console::note(format_args!("results are in {}", folder.path().display()));
        console::print(&comparison, self.json)?;
        console::warn(&comparison.warnings);
        Ok(())
    }
}
