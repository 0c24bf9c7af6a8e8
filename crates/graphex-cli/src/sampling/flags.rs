use crate::{
    error::{Error, Result},
    folder::{LoopsName, SamplerName, Settings},
    model::{ModelName, Priors},
};
use clap::value_parser;

const HEADING: &str = "Sampling";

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

#[derive(Debug, clap::Args)]
pub(crate) struct SamplerFlags {
    #[command(flatten)]
    pub threads: Threads,
    /// The Markov chain
    #[arg(long, default_value = "collapsed", help_heading = HEADING)]
    sampler: SamplerName,
    /// Whether loops are data
    #[arg(long, default_value = "ignore", help_heading = HEADING)]
    loops: LoopsName,
    /// The number of chains
    #[arg(long, value_name = "N", default_value_t = 4, help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u16).range(1..=1000))]
    chains: u16,
    /// Warm-up steps per chain, each as long as a draw
    #[arg(long, value_name = "N", default_value_t = 200, help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u32).range(..=1_000_000_000))]
    warmup: u32,
    /// Draws per chain
    #[arg(long, value_name = "N", default_value_t = 500, help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    draws: u32,
    /// Sweeps per draw [default: chosen in warm-up; 30 for hmc]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    thin: Option<u32>,
}

impl SamplerFlags {
    pub(crate) fn chains(&self) -> usize {
        self.chains.into()
    }

    pub(crate) fn settings(&self, model: ModelName, priors: Priors) -> Result<Settings> {
        let settings = Settings {
            model,
            priors,
            sampler: self.sampler,
            loops: self.loops,
            warmup: self.warmup as usize,
            draws: self.draws as usize,
            thin: self.thin.map(|thin| thin as usize),
        };
        let estimated = settings.build_model()?.estimated();
        let moves_interval = estimated.iter().any(|name| ["alpha", "tau"].contains(name));
        if self.sampler == SamplerName::Hmc && model == ModelName::Mgg && moves_interval {
            return Err(Error::usage(graphex_mcmc::Error::MovingInterval));
        }
        Ok(settings)
    }
}
