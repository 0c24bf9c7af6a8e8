use crate::{
    console,
    error::{Error, Result},
    flags::{self, ModeFlag, RunFlags, SAMPLING},
    input::Input,
    progress::Progress,
};
use graphex_io::{Column, Reader};
use graphex_report::{Kind, NamedModel, Options, Reading};

const MULTIGRAPHS: &str = "Multigraphs";

const PRIORS: &str = "Priors (SPEC is a number, estimate, improper, gamma(shape,rate), \
    lognormal(mu,sigma) or uniform(low,high))";

#[derive(Debug, clap::Args)]
pub(crate) struct Fit {
    #[command(flatten)]
    mode: ModeFlag,
    /// Keep how often each pair occurs, counting repeated rows, and fit those counts
    #[arg(long, conflicts_with = "two_mode", help_heading = MULTIGRAPHS)]
    multigraph: bool,
    /// Take each row's count from this column, by position or name; implies --multigraph
    #[arg(long, value_name = "COLUMN", conflicts_with = "two_mode", help_heading = MULTIGRAPHS)]
    count_column: Option<Column>,
    /// Predict the new nodes and pairs among these numbers of further interactions [default: half and
    /// once those seen, up to a million]
    #[arg(long, value_name = "N,...", value_delimiter = ',', help_heading = MULTIGRAPHS)]
    further: Vec<u64>,
    #[command(flatten)]
    fit: FitFlags,
}

impl Fit {
    pub(crate) fn run(self, arguments: Option<String>) -> Result {
        if !self.multigraph && self.count_column.is_none() {
            return self.fit.run(
                self.mode.kind(),
                |reader| self.mode.reading(reader),
                self.further,
                arguments,
            );
        }
        let column = self.count_column.into_iter();
        let reading = |reader| Reading::Multigraph(column.fold(reader, Reader::count_column));
        self.fit.run(Kind::Multigraph, reading, self.further, arguments)
    }
}

/// The flags of one model's fit, whatever the data.
#[derive(Debug, clap::Args)]
pub(super) struct FitFlags {
    /// The model
    #[arg(long, default_value = "mgg", value_parser = flags::model(|_| true))]
    pub model: NamedModel,
    /// Skip report.html and its predictive graphs
    #[arg(long, conflicts_with_all = ["predictive_graphs", "predictive_max_edges"])]
    no_report: bool,
    #[command(flatten)]
    pub run: RunFlags,
    /// Number the chains from K, to run one fit as several jobs that `graphex report` merges
    #[arg(long, value_name = "K", requires = "seed", help_heading = SAMPLING)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    first_chain: Option<u32>,
    /// Keep every draw of this node's weight, besides those of the 50 highest and 50 lowest
    /// degrees; repeatable
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true, help_heading = SAMPLING)]
    trace: Vec<String>,
    #[command(flatten)]
    priors: PriorFlags,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, clap::Args)]
struct PriorFlags {
    /// Fix a parameter or give it a prior; repeatable
    #[arg(long, value_name = "NAME=SPEC", value_parser = flags::assignment, help_heading = PRIORS)]
    prior: Vec<(String, String)>,
    /// Use the paper's improper priors where no other is given
    #[arg(long, help_heading = PRIORS)]
    improper_priors: bool,
    /// mgg: short for --prior alpha=SPEC [default: 1]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    alpha: Option<String>,
    /// Short for --prior tau=SPEC [default: 0 for mgg, else lognormal(0,10)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    tau: Option<String>,
    /// mgg: short for --prior beta=SPEC [default: lognormal(0,10)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    beta: Option<String>,
    /// mgg, bfry, betaprime: short for --prior c=SPEC [default: lognormal(0,10)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    c: Option<String>,
    /// Short for --prior eta=SPEC [default: lognormal(0,10); improper for mgg and ggp on a one-mode
    /// network]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    eta: Option<String>,
    /// Short for --prior sigma=SPEC [default: lognormal(0,2) on 1 - sigma for ggp, else uniform(0,1)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    sigma: Option<String>,
}

impl PriorFlags {
    fn assignments(&self) -> Vec<(String, String)> {
        let specs = [&self.alpha, &self.tau, &self.beta, &self.c, &self.eta, &self.sigma];
        let named = ["alpha", "tau", "beta", "c", "eta", "sigma"].into_iter().zip(specs);
        let short = named.filter_map(|(name, spec)| Some((name.into(), spec.clone()?)));
        short.chain(self.prior.clone()).collect()
    }
}

impl FitFlags {
    /// With no seed yet, as [`RunFlags::options`].
    pub(super) fn options(&self) -> Options {
        let mut options = self.run.options(&self.input.file);
        options.improper_priors = self.priors.improper_priors;
        options.priors = self.priors.assignments();
        options.first_chain = self.first_chain.map(|first| first as usize);
        options.trace.clone_from(&self.trace);
        options.report = !self.no_report;
        options
    }

    pub(super) fn run(
        self,
        kind: Kind,
        reading: impl FnOnce(Reader) -> Reading,
        further: Vec<u64>,
        arguments: Option<String>,
    ) -> Result {
        let (mut options, folder) = (self.options(), self.run.output);
        options.further = further;
        options.check(&self.model, kind)?;
        let data = self.input.read_data(reading)?;
        options.seed = self.run.seed.resolve()?;
        let progress = Progress::catching_signals()?;
        let fit = graphex_report::fit(data, &self.model, &options, &progress)?;
        let (mut summary, interrupted) = (fit.summary().clone(), progress.finish());
        summary.arguments = arguments;
        console::announce(&folder, fit.notices());
        console::print(&summary, self.run.json)?;
        let with_commands =
            summary.verdict().into_iter().filter(|finding| finding.command.is_some());
        with_commands.filter(|_| self.run.json).for_each(console::note);
        console::warn(summary.warnings.iter().skip(summary.input.source.warnings.len()));
        if interrupted && !summary.complete {
            return Err(Error::Interrupted(folder));
        }
        let again =
            || format!("interrupted before the report; run `graphex report {}`", folder.display());
        console::warn(interrupted.then(again));
        Ok(())
    }
}
