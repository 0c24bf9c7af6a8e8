use crate::{
    console,
    error::{Error, Result},
    folder::{Claim, Folder, StoredFit},
    input::Input,
    model::ModelName,
    priors::{self, Assignment, Spec},
    sampling::{Job, SamplerFlags, signals::Interrupt},
    seed::SeedFlag,
    summary::{Analysis, PredictiveFlags, Target},
};
use std::path::PathBuf;

const PRIORS: &str = "Priors (SPEC is a number, estimate, improper, gamma(shape,rate), \
    lognormal(mu,sigma) or uniform(low,high))";

#[derive(Debug, clap::Args)]
pub(crate) struct Fit {
    /// The folder for the draws, the summary and the report
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Replace an earlier result in that folder
    #[arg(long)]
    force: bool,
    /// The model
    #[arg(long, default_value = "mgg")]
    model: ModelName,
    #[command(flatten)]
    seed: SeedFlag,
    /// Skip report.html and its predictive graphs
    #[arg(long, conflicts_with_all = ["predictive_graphs", "predictive_max_edges"])]
    no_report: bool,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sampler: SamplerFlags,
    /// Number the chains from K, to run one fit as several jobs that `graphex report` merges
    #[arg(long, value_name = "K", requires = "seed", help_heading = "Sampling")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    first_chain: Option<u32>,
    /// Keep every draw of this node's weight, besides those of the 50 highest and 50 lowest
    /// degrees; repeatable
    #[arg(long, value_name = "LABEL", allow_hyphen_values = true, help_heading = "Sampling")]
    trace: Vec<String>,
    #[command(flatten)]
    priors: PriorFlags,
    #[command(flatten)]
    predictive: PredictiveFlags,
    #[command(flatten)]
    input: Input,
}

#[derive(Debug, clap::Args)]
struct PriorFlags {
    /// Fix a parameter or give it a prior; repeatable
    #[arg(long, value_name = "NAME=SPEC", help_heading = PRIORS)]
    prior: Vec<Assignment>,
    /// Use the paper's improper priors where no other is given
    #[arg(long, help_heading = PRIORS)]
    improper_priors: bool,
    /// mgg: short for --prior alpha=SPEC [default: 1]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    alpha: Option<Spec>,
    /// Short for --prior tau=SPEC [default: 0 for mgg, lognormal(0,10) for ggp]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    tau: Option<Spec>,
    /// mgg: short for --prior beta=SPEC [default: lognormal(0,10)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    beta: Option<Spec>,
    /// mgg: short for --prior c=SPEC [default: lognormal(0,10)]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    c: Option<Spec>,
    /// Short for --prior eta=SPEC [default: improper]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    eta: Option<Spec>,
    /// ggp: short for --prior sigma=SPEC [default: lognormal(0,2) on 1 - sigma]
    #[arg(long, value_name = "SPEC", allow_hyphen_values = true, help_heading = PRIORS)]
    sigma: Option<Spec>,
}

impl PriorFlags {
    fn assignments(&self) -> Vec<Assignment> {
        let specs = [self.alpha, self.tau, self.beta, self.c, self.eta, self.sigma];
        let named = ["alpha", "tau", "beta", "c", "eta", "sigma"].into_iter().zip(specs);
        let short =
            named.filter_map(|(name, spec)| Some(Assignment { name: name.into(), spec: spec? }));
        short.chain(self.prior.iter().cloned()).collect()
    }
}

impl Fit {
    pub(crate) fn run(self) -> Result {
        let priors =
            priors::resolve(self.model, &self.priors.assignments(), self.priors.improper_priors)?;
        let settings = self.sampler.settings(self.model, priors)?;
        let folder = Folder::for_output(&self.output)?;
        let first = self.first_chain.unwrap_or(1) as usize;
        let claim = Claim {
            folder: &folder,
            chains: first..first + self.sampler.chains(),
            shared: self.first_chain.is_some(),
            force: self.force,
        };
        claim.check(&self.input.file)?;

        let (network, source) = self.input.read_with_source()?;
        let interrupt = Interrupt::catch()?;
        let job = Job {
            claim: &claim,
            settings,
            seed: self.seed.resolve()?,
            source,
            trace: &self.trace,
            predictive: self.predictive,
            threads: self.sampler.threads,
            interrupt: &interrupt,
        };
        job.run(&network.graph, &network.labels)?;
        drop(network);
        let interrupted = interrupt.release();

        // Reading the draws back makes this summary the same as that of `graphex report`.
        let fit = StoredFit::open(&folder, |chain| claim.chains.contains(&chain))?;
        let with_report = !self.no_report && !interrupted && claim.is_alone()?;
        let target = with_report.then_some(Target::Fitted);
        let analysis = Analysis::new(fit, target, self.predictive, self.sampler.threads)?;
        if claim.is_alone()? {
            analysis.write(&folder, with_report)?;
        }
        // Asked again, because another job may have joined while the files were written.
        let again = format!("`graphex report {}`", folder.path().display());
        if claim.is_alone()? {
            console::note(format_args!("results are in {}", folder.path().display()));
        } else {
            folder.remove_derived()?;
            console::note(format_args!(
                "other jobs share the folder: run {again} when all have ended"
            ));
        }
        let summary = &analysis.summary;
        console::print(summary, self.json)?;
        console::warn(summary.warnings.iter().skip(summary.input.source.warnings.len()));
        if interrupted && !summary.complete {
            return Err(Error::Interrupted(format!(
                "the draws so far are kept, and {again} reads them"
            )));
        }
        console::warn(interrupted.then(|| format!("interrupted before the report; run {again}")));
        Ok(())
    }
}
