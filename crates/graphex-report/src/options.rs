//! Options as plain values, named as the command's flags.

use crate::error::{Error, Result};
use graphex_io::Argument;
use graphex_mcmc::Loops;
use serde::{
    Deserialize, Serialize,
    de::{DeserializeOwned, value},
};
use std::{path::PathBuf, str::FromStr};

/// The Markov chain. It parses from its name in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SamplerName {
    /// Integrates the weights out.
    Collapsed,
    /// The paper's Hamiltonian sampler, far slower; a check on the other.
    Hmc,
}

/// Whether loops are data. It parses from its name in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LoopsName {
    /// Loops are unobserved, and any in the input are dropped.
    Ignore,
    /// A node without a loop is known to have none, as in the paper.
    Model,
}

fn by_name<T: DeserializeOwned>(option: &'static str, text: &str) -> Result<T> {
    T::deserialize(value::StrDeserializer::<value::Error>::new(text))
        .map_err(|cause| Error::option(Argument::named(option), cause))
}

impl FromStr for SamplerName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        by_name("sampler", text)
    }
}

impl FromStr for LoopsName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        by_name("loops", text)
    }
}

impl From<LoopsName> for Loops {
    fn from(name: LoopsName) -> Self {
        match name {
            LoopsName::Ignore => Self::Ignore,
            LoopsName::Model => Self::Model,
        }
    }
}

/// The size of a predictive check. What is not set is as stored with the fit, or else the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PredictiveOptions {
    /// The number of graphs, at most 10⁶; 0 skips the check. By default 100, or 40 above 2 million
    /// edges.
    pub graphs: Option<u32>,
    /// Graphs with more edges than this, counting repeats, are counted and not drawn. At most 10⁹;
    /// by default about 30 times the size expected.
    pub max_edges: Option<u64>,
}

impl PredictiveOptions {
    pub(crate) fn or(self, stored: Self) -> Self {
        Self {
            graphs: self.graphs.or(stored.graphs),
            max_edges: self.max_edges.or(stored.max_edges),
        }
    }

    /// Whether any is set, other than to skip the check.
    pub(crate) fn ask_for_a_check(self) -> bool {
        self.graphs.is_some_and(|graphs| graphs > 0) || self.max_edges.is_some()
    }

    pub(crate) fn check(self, for_comparison: bool) -> Result {
        let graphs = |count| Argument::number("predictive-graphs", count);
        let (argument, rule) = match (self.graphs, self.max_edges) {
            (Some(count @ ..2), _) if for_comparison => {
                (graphs(count), "a comparison needs at least 2")
            }
            (Some(count @ 1_000_001..), _) => (graphs(count), "it must be at most 1000000"),
            (_, Some(edges @ 1_000_000_001..)) => {
                (Argument::number("predictive-max-edges", edges), "it must be at most 1000000000")
            }
            _ => return Ok(()),
        };
        Err(Error::option(argument, rule))
    }
}

/// The options of [`fit`](crate::fit()) and [`compare`](crate::compare). Start from
/// [`new`](Self::new), and set the fields that differ.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The seed; see also [`random_seed`](crate::random_seed).
    pub seed: u64,
    /// The folder that draws stream to, and that gets the summary and the report. Without one the
    /// result is only in memory.
    pub output: Option<PathBuf>,
    /// Whether to replace an earlier result in that folder.
    pub force: bool,
    /// A file that must not be replaced, even with `force`: the one that the data came from.
    pub input: Option<PathBuf>,
    /// The Markov chain; collapsed by default.
    pub sampler: SamplerName,
    /// The treatment of loops; ignored by default.
    pub loops: LoopsName,
    /// The number of chains; 4 by default.
    pub chains: usize,
    /// The first chain's number, for a fit that is run as several jobs. They may share a folder.
    pub first_chain: Option<usize>,
    /// Warm-up steps per chain; 200 by default.
    pub warmup: usize,
    /// Draws per chain; 500 by default.
    pub draws: usize,
    /// Sweeps per draw; by default chosen in warm-up.
    pub thin: Option<usize>,
    /// The number of threads, which changes no result; by default one per core.
    pub threads: Option<usize>,
    /// Parameters with their priors: the text of a [`Prior`](graphex_mcmc::Prior), or `estimate`.
    /// In a comparison a name starts with its model's, as in `mgg.alpha`. In a two-mode network
    /// `sigma_1` is of side 1, and `sigma` of both.
    pub priors: Vec<(String, String)>,
    /// Whether the paper's improper prior replaces the default of every unbounded parameter.
    pub improper_priors: bool,
    /// A flexible model's rungs as expected degrees, either `"A,B,C"` or `"FIRST:LAST:COUNT"` for
    /// equal ratios; by default they suit the data.
    pub ladder: Option<String>,
    /// The labels of nodes to trace, besides the 50 of highest and the 50 of lowest degree.
    pub trace: Vec<String>,
    /// Whether a fit makes its predictive check and writes `report.html`; it does by default.
    pub report: bool,
    /// The size of that check.
    pub predictive: PredictiveOptions,
    /// For species counts, the numbers of further items among which to predict the new species: up
    /// to 100 of them, each from 1 to 10¹³. By default ½, 1, 2 and 10 times the sample. For presence and
    /// absence they are further units, up to 10⁹, with the same default. For a multigraph they are further
    /// interactions, up to 5·10⁷; by default ½ and 1 times those seen, up to 10⁶.
    pub further: Vec<u64>,
}

/// The most further observations that a forecast of any kind can be asked about.
pub(crate) const MAX_FURTHER: u64 = 10_000_000_000_000;

pub(crate) fn check_further(further: &[u64], most: u64) -> Result {
    if further.len() > 100 {
        let (option, count) = (Argument::named("further"), further.len());
        return Err(Error::Usage(format!("{option} has {count} numbers, and takes at most 100")));
    }
    let refuse = |size| {
        Err(Error::option(
            Argument::number("further", size),
            format!("it must be from 1 to {most:e}"),
        ))
    };
    further.iter().find(|size| !(1..=most).contains(size)).map_or(Ok(()), refuse)
}

impl Options {
    /// The command's defaults, with no folder.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            output: None,
            force: false,
            input: None,
            sampler: SamplerName::Collapsed,
            loops: LoopsName::Ignore,
            chains: 4,
            first_chain: None,
            warmup: 200,
            draws: 500,
            thin: None,
            threads: None,
            priors: Vec::new(),
            improper_priors: false,
            ladder: None,
            trace: Vec::new(),
            report: true,
            predictive: PredictiveOptions::default(),
            further: Vec::new(),
        }
    }

    /// The limits that depend on neither the model nor the data.
    pub(crate) fn check_limits(&self, for_comparison: bool) -> Result {
        self.predictive.check(for_comparison)?;
        Ok(self.sampler().draws(1).check(0)?)
    }

    pub(crate) fn chain_numbers(&self) -> Vec<usize> {
        (self.first_chain.unwrap_or(1)..).take(self.chains).collect()
    }

    pub(crate) fn sampler<'a>(&self) -> graphex_mcmc::Sampler<'a> {
        use graphex_mcmc::Sampler;
        let sampler = Sampler::new(self.seed)
            .first_chain(self.first_chain.unwrap_or(1))
            .chains(self.chains)
            .warmup(self.warmup)
            .draws(self.draws);
        let sampler = self.thin.into_iter().fold(sampler, Sampler::thin);
        self.threads.into_iter().fold(sampler, Sampler::threads)
    }
}
