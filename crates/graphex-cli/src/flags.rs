//! The flags that several commands share.

use crate::{console, error::Result};
use clap::{
    builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser},
    value_parser,
};
use graphex_io::Reader;
use graphex_report::{
    Kind, LoopsName, NamedModel, Options, PredictiveOptions, Reading, SamplerName,
};
use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

pub(crate) const SAMPLING: &str = "Sampling";
const PREDICTIVE: &str = "Predictive check";

/// One of these names, each with its line of help.
fn one_of<T: FromStr<Err = graphex_report::Error> + Clone + Send + Sync + 'static>(
    names: impl IntoIterator<Item = (impl Into<clap::builder::Str>, &'static str)>,
) -> impl TypedValueParser<Value = T> {
    let values = names.into_iter().map(|(name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|name| name.parse())
}

pub(crate) fn model(offered: fn(&NamedModel) -> bool) -> impl TypedValueParser<Value = NamedModel> {
    one_of(
        NamedModel::builtins()
            .filter(offered)
            .map(|model| (model.name().to_owned(), model.about())),
    )
}

pub(crate) fn folder() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match console::is_dash(&path) {
        true => Err("it is a folder, so it cannot be `-`; --json prints the summary"),
        false => Ok(path),
    })
}

pub(crate) fn probability(text: &str) -> Result<f64, &'static str> {
    let p = text.parse().ok().filter(|&p| p > 0.0 && p < 1.0);
    p.ok_or("it must be a number strictly between 0 and 1")
}

/// `NAME=SPEC`.
pub(crate) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, spec) = text.split_once('=').ok_or("write a name, `=` and a prior")?;
    Ok((name.trim().into(), spec.into()))
}

#[derive(Debug, clap::Args)]
pub(crate) struct SeedFlag {
    /// Seed of the random numbers [default: drawn and printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl SeedFlag {
    pub(crate) fn resolve(&self) -> Result<u64> {
        let drawn =
            || graphex_report::random_seed().inspect(|seed| console::note(format!("seed: {seed}")));
        Ok(self.seed.map_or_else(drawn, Ok)?)
    }
}

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct ModeFlag {
    /// The network is two-mode, with a CRM for each side; implies --bipartite
    #[arg(long)]
    two_mode: bool,
}

impl ModeFlag {
    pub(crate) fn kind(self) -> Kind {
        if self.two_mode { Kind::TwoMode } else { Kind::Network }
    }

    pub(crate) fn reading(self, reader: Reader) -> Reading {
        if self.two_mode { Reading::TwoMode(reader) } else { Reading::Network(reader) }
    }
}

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct Threads {
    /// The number of threads, which does not change the result [default: one per core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

impl Threads {
    pub(crate) fn count(self) -> Option<usize> {
        self.threads.map(usize::from)
    }
}

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct PredictiveFlags {
    /// The number of predictive graphs; 0 skips the check [default: 100, or 40 above 2 million edges]
    #[arg(long, value_name = "N", help_heading = PREDICTIVE)]
    #[arg(value_parser = value_parser!(u32).range(..=1_000_000))]
    predictive_graphs: Option<u32>,
    /// Predictive graphs with more edges than this, counting repeats, are counted and not drawn
    /// [default: about 30 times the size expected]
    #[arg(long, value_name = "N", help_heading = PREDICTIVE)]
    #[arg(value_parser = value_parser!(u64).range(..=1_000_000_000))]
    predictive_max_edges: Option<u64>,
}

impl PredictiveFlags {
    pub(crate) fn options(self) -> PredictiveOptions {
        let mut options = PredictiveOptions::default();
        (options.graphs, options.max_edges) = (self.predictive_graphs, self.predictive_max_edges);
        options
    }
}

/// The flags of every command that runs chains.
#[derive(Debug, clap::Args)]
pub(crate) struct RunFlags {
    /// The folder for the draws, the summary and the report
    #[arg(short, long, value_name = "DIR", value_parser = folder())]
    pub output: PathBuf,
    /// Replace an earlier result in that folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    pub seed: SeedFlag,
    /// Print the summary as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    threads: Threads,
    /// The Markov chain
    #[arg(long, default_value = "collapsed", help_heading = SAMPLING)]
    #[arg(value_parser = one_of::<SamplerName>([
        ("collapsed", "Integrates the weights out; about one effective draw per sweep"),
        ("hmc", "The paper's Hamiltonian sampler, far slower; a check on the other"),
    ]))]
    sampler: SamplerName,
    /// Whether loops are data
    #[arg(long, default_value = "ignore", help_heading = SAMPLING)]
    #[arg(value_parser = one_of::<LoopsName>([
        ("ignore", "Loops are unobserved, and any in the input are dropped"),
        ("model", "A node without a loop is known to have none, as in the paper"),
    ]))]
    loops: LoopsName,
    /// The number of chains
    #[arg(long, value_name = "N", default_value_t = 4, help_heading = SAMPLING)]
    #[arg(value_parser = value_parser!(u16).range(1..=1000))]
    chains: u16,
    /// Warm-up steps per chain, each as long as a draw
    #[arg(long, value_name = "N", default_value_t = 200, help_heading = SAMPLING)]
    #[arg(value_parser = value_parser!(u32).range(..=1_000_000_000))]
    warmup: u32,
    /// Draws per chain
    #[arg(long, value_name = "N", default_value_t = 500, help_heading = SAMPLING)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    draws: u32,
    /// Sweeps per draw [default: chosen in warm-up; 30 for hmc]
    #[arg(long, value_name = "N", help_heading = SAMPLING)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    thin: Option<u32>,
    /// flexible: the rungs as expected degrees, A,B,C or FIRST:LAST:COUNT [default: from the data]
    #[arg(long, value_name = "RUNGS", allow_hyphen_values = true)]
    ladder: Option<String>,
    #[command(flatten)]
    predictive: PredictiveFlags,
}

impl RunFlags {
    /// With no seed yet: one is drawn and printed only when the input has been read.
    pub(crate) fn options(&self, input: &Path) -> Options {
        let mut options = Options::new(0);
        options.output = Some(self.output.clone());
        options.force = self.force;
        options.input = (!console::is_dash(input)).then(|| input.into());
        options.threads = self.threads.count();
        options.sampler = self.sampler;
        options.loops = self.loops;
        options.chains = self.chains.into();
        options.warmup = self.warmup as usize;
        options.draws = self.draws as usize;
        options.thin = self.thin.map(|thin| thin as usize);
        options.ladder.clone_from(&self.ladder);
        options.predictive = self.predictive.options();
        options
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Further {
    /// Predict the new species among these numbers of further items or units [default: half, once,
    /// twice and ten times the sample]
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    pub further: Vec<u64>,
}
