//! The settings of a forecast, and the run that makes it.

use crate::{
    backtest,
    classes::Classes,
    error::{Error, require},
    forecast::{Forecast, Stored},
    model::Model,
    posterior::Posterior,
    sample::Sample,
};
use graphex_mcmc::internal::{Generator, map_on_threads};
use rand::SeedableRng;

/// The chains of each model.
const CHAINS: usize = 4;

/// Makes [`Forecast`]s. A seed gives the same one on any number of threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Forecaster {
    seed: u64,
    draws: usize,
    threads: Option<usize>,
    backtest: bool,
}

impl Forecaster {
    /// The default number of [draws](Self::draws).
    pub const DRAWS: usize = 500;

    /// The default settings, with this seed.
    pub fn new(seed: u64) -> Self {
        Self { seed, draws: Self::DRAWS, threads: None, backtest: true }
    }

    /// The draws of each of a model's four chains, from 100 to 20,000.
    pub fn draws(self, draws: usize) -> Self {
        Self { draws, ..self }
    }

    /// The number of threads; by default one per core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether to run the [backtest](Forecast::backtest), which takes over half of the time. Leaving it
    /// out changes no other result.
    pub fn backtest(self, backtest: bool) -> Self {
        Self { backtest, ..self }
    }

    /// Checks the settings, as a run does first.
    ///
    /// # Errors
    /// The draws or the threads are out of range.
    pub fn check(&self) -> Result<(), Error> {
        let (draws, threads) = (self.draws, self.threads.unwrap_or(1));
        require((100..=20_000).contains(&draws), "draws", draws as f64, "from 100 to 20,000")?;
        require((1..=4096).contains(&threads), "threads", threads as f64, "from 1 to 4,096")
    }

    /// Fits the models, combines them, and runs the backtest.
    ///
    /// # Errors
    /// As [`check`](Self::check), or the threads cannot be started.
    pub fn run(&self, sample: &Sample) -> Result<Forecast, Error> {
        self.run_while(sample, &|| true, &|| ())
    }

    /// The number of steps in a run: one for each chain, and one for each trial of the backtest.
    pub fn steps(&self, sample: &Sample) -> usize {
        Model::ALL.len() * CHAINS + self.divisors(sample).len()
    }

    /// As [`run`](Self::run). It asks `go_on` many times a second, and calls `on_step` after each of
    /// its [steps](Self::steps).
    ///
    /// # Errors
    /// As [`run`](Self::run), or [`Error::Cancelled`] if `go_on` said no.
    pub fn run_while(
        &self,
        sample: &Sample,
        go_on: &(dyn Fn() -> bool + Sync),
        on_step: &(dyn Fn() + Sync),
    ) -> Result<Forecast, Error> {
        self.check()?;
        let (classes, all_chains) = (Classes::new(sample), Model::ALL.len() * CHAINS);
        let chains = map_on_threads(self.threads, all_chains, |k| {
            let (model, rng) = (Model::ALL[k / CHAINS], &mut self.stream(k));
            Posterior::sample(model, &classes, self.draws, rng, go_on).inspect(|_| on_step())
        })?;
        let posteriors = Model::ALL.iter().zip(chains.chunks(CHAINS));
        let posteriors = posteriors.map(|(&model, own)| Posterior::join(model, own)).collect();
        let divisors = self.divisors(sample);
        let trials = map_on_threads(self.threads, divisors.len(), |k| {
            let rng = &mut self.stream(all_chains + k);
            backtest::trial(sample, divisors[k], rng, go_on).inspect(|_| on_step())
        })?;
        let backtest = trials.into_iter().flatten().collect();
        Forecast::new(Stored { sample: sample.clone(), backtest, posteriors })
            .ok_or(graphex_mcmc::Error::NoStart.into())
    }

    fn divisors(&self, sample: &Sample) -> Vec<u64> {
        if self.backtest { backtest::divisors(sample) } else { Vec::new() }
    }

    /// The generator of one step.
    fn stream(&self, step: usize) -> Generator {
        let mut rng = Generator::seed_from_u64(self.seed);
        (0..step).for_each(|_| rng.jump());
        rng
    }
}
