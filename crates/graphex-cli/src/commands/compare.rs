use crate::{
    console,
    error::{Error, Result},
    flags::{self, ModeFlag, RunFlags},
    input::Input,
    progress::Progress,
};
use graphex_report::{Design, NamedModel};

#[derive(Debug, clap::Args)]
pub(crate) struct Compare {
    /// The probability that a node goes to the training side
    #[arg(long, value_parser = flags::probability, allow_hyphen_values = true)]
    p: f64,
    /// The models, separated by commas
    #[arg(long, value_parser = flags::model(|_| true), value_delimiter = ',', default_value = "mgg,ggp")]
    models: Vec<NamedModel>,
    /// Rank the models over this many splits, each with the next seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    splits: usize,
    #[command(flatten)]
    mode: ModeFlag,
    #[command(flatten)]
    run: RunFlags,
    /// Fix a parameter or give it a prior, as in `mgg.alpha=estimate`; repeatable
    #[arg(long, value_name = "MODEL.NAME=SPEC", value_parser = flags::assignment, help_heading = "Priors")]
    prior: Vec<(String, String)>,
    /// Use the paper's improper priors where no other is given
    #[arg(long, help_heading = "Priors")]
    improper_priors: bool,
    #[command(flatten)]
    input: Input,
}

impl Compare {
    pub(crate) fn run(self, arguments: Option<String>) -> Result {
        let (mut design, mut options) = (Design::new(self.p), self.run.options(&self.input.file));
        (design.models, design.splits) = (self.models, self.splits);
        (options.priors, options.improper_priors) = (self.prior, self.improper_priors);
        design.check(&options, self.mode.kind())?;
        let data = self.input.read_data(|reader| self.mode.reading(reader))?;
        options.seed = self.run.seed.resolve()?;
        let progress = Progress::catching_signals()?;
        let comparison = graphex_report::compare(data, &design, &options, &progress)?;
        if progress.finish() {
            return Err(Error::Interrupted(self.run.output));
        }
        let mut summary = comparison.summary().clone();
        summary.arguments = arguments;
        console::announce(&self.run.output, comparison.notices());
        console::print(&summary, self.run.json)?;
        summary.advice().filter(|_| self.run.json).into_iter().for_each(console::note);
        console::warn(summary.warnings.iter().skip(summary.input.warnings.len()));
        Ok(())
    }
}
