//! Running Markov chains, whatever they sample.
//!
//! This file has the settings of a run, gives each chain its threads and its random stream, and takes
//! it through warm-up and its draws. The methods that start a run, such as [`Sampler::run`], are with
//! their kinds of data, in `kinds`.
//!
//! A chain is anything that implements the trait in `kernel`. Most are Gibbs samplers, which need only
//! say what one sweep is: `gibbs` does the rest, and `thinning` chooses how many sweeps make a draw.
//! As a chain goes, `recorder` summarises its nodes' weights, and an `observer` hears of its progress.

mod gibbs;
mod kernel;
mod observer;
mod recorder;
mod thinning;

pub(crate) use gibbs::{GibbsKernel, GibbsSweep, WeightSink};
pub(crate) use kernel::{ChainSetup, Kernel, Phase, RecordingPlan, Weights};
pub use observer::Observer;
pub(crate) use thinning::Autocorrelation;

use crate::{
    Chain, Draw, Error,
    error::within,
    workers::{Generator, NODE_BLOCK, Workers, thread_count},
};
use graphex::Node;
use rand::SeedableRng;
use recorder::WeightRecorder;
use std::{
    ops::{ControlFlow, Range},
    sync::atomic::{AtomicBool, Ordering},
};

/// Runs Markov chains for a [`Model`](crate::Model) of any kind of data.
///
/// A chain's draws depend on the seed and on its number, and not on the threads or the other
/// chains. A chain that is running takes about 80 bytes for each node of a common low degree and 200
/// for each other node. One that has finished takes 20 per node, and all share 8 per edge.
///
/// # Limits
/// At most 64 parameters in a family, chain numbers up to 10⁵, and 10⁹ stored numbers over all draws.
#[derive(Clone)]
#[must_use]
pub struct Sampler<'a> {
    seed: u64,
    chains: usize,
    first_chain: usize,
    warmup: usize,
    pub(crate) draws: usize,
    thin: Option<usize>,
    threads: Option<usize>,
    pub(crate) traced: Option<Vec<Node>>,
    observer: &'a dyn Observer,
}

impl std::fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { seed, chains, warmup, draws, .. } = self;
        write!(
            f,
            "Sampler {{ seed: {seed}, chains: {chains}, warmup: {warmup}, draws: {draws}, .. }}"
        )
    }
}

impl<'a> Sampler<'a> {
    /// 4 chains of 200 warm-up steps and 500 draws, on all cores.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            chains: 4,
            first_chain: 1,
            warmup: 200,
            draws: 500,
            thin: None,
            threads: None,
            traced: None,
            observer: &(),
        }
    }

    /// Sets the number of chains.
    pub fn chains(self, chains: usize) -> Self {
        Self { chains, ..self }
    }

    /// Sets the number of the first chain, 1 by default, to run the chains of one fit as separate
    /// jobs. [`Posterior::from_chains`](crate::Posterior::from_chains) joins them.
    pub fn first_chain(self, first_chain: usize) -> Self {
        Self { first_chain, ..self }
    }

    /// Sets the number of warm-up steps, during which a chain adapts. Each is as long as a draw.
    pub fn warmup(self, warmup: usize) -> Self {
        Self { warmup, ..self }
    }

    /// Sets the number of draws per chain.
    pub fn draws(self, draws: usize) -> Self {
        Self { draws, ..self }
    }

    /// Sets the number of sweeps per draw.
    ///
    /// By default the collapsed sampler takes one, and up to 64 if warm-up shows that sweeps are
    /// strongly correlated: at most 2e7/(nodes + edges), or 1e6/(nodes + edges) if only the weights
    /// are slow. The Hamiltonian sampler takes 30 iterations, which is one update of the counts.
    pub fn thin(self, sweeps: usize) -> Self {
        Self { thin: Some(sweeps), ..self }
    }

    /// Sets the number of threads. Those beyond one per chain share the work of each chain.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets the nodes whose weight is kept at every draw. By default they are the 50 of highest
    /// degree, highest first, and then the 50 of lowest; 25 and 25 of each side of a two-mode network.
    pub fn trace(self, nodes: impl IntoIterator<Item = Node>) -> Self {
        Self { traced: Some(nodes.into_iter().collect()), ..self }
    }

    /// Sets the observer of progress and draws.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// Refuses at once the settings that a run with this many [traced](Self::traced) nodes would.
    ///
    /// # Errors
    /// A setting is past a limit.
    pub fn check(&self, traced: usize) -> Result<(), Error> {
        within("first chain", self.first_chain, 1, 100_000)?;
        within("chains", self.chains, 1, 100_001 - self.first_chain)?;
        within("warmup", self.warmup, 0, 1_000_000_000)?;
        within("thin", self.thin.unwrap_or(1), 1, 1_000_000_000)?;
        let per_draw = self.chains.saturating_mul(traced.saturating_add(30));
        within("draws", self.draws, 1, 1_000_000_000 / per_draw)?;
        thread_count(self.threads).map(drop)
    }

    /// Calls `run_chain` once for each chain, on its own threads. `nodes` are those that have a
    /// weight, and `ranks` the places among them of those traced.
    pub(crate) fn run_chains(
        &self,
        nodes: &[Node],
        ranks: &[usize],
        run_chain: impl Fn(&ChainRun, ChainSetup) -> Result<Chain, Error> + Sync,
    ) -> Result<Vec<Chain>, Error> {
        let (threads, stopped) = (thread_count(self.threads)?, AtomicBool::new(false));
        let teams = Workers::new(threads.min(self.chains))?;
        teams.map(self.chains, |offset| {
            let id = self.first_chain + offset;
            if stopped.load(Ordering::Relaxed) {
                return Ok(Chain::default());
            }
            let mut rng = Generator::seed_from_u64(self.seed);
            (0..id).for_each(|_| rng.jump());
            let workers =
                Workers::new((threads / teams.count()).min(nodes.len().div_ceil(NODE_BLOCK)))?;
            let run =
                ChainRun { sampler: self, nodes, ranks, workers: &workers, stopped: &stopped, id };
            let setup = ChainSetup { workers: &workers, thin: self.thin, rng };
            workers
                .enter(|| run_chain(&run, setup))
                .inspect_err(|_| stopped.store(true, Ordering::Relaxed))
        })
    }
}

/// One chain's part in a run.
pub(crate) struct ChainRun<'a> {
    sampler: &'a Sampler<'a>,
    /// The nodes that have a weight, and the places among them of those traced.
    nodes: &'a [Node],
    ranks: &'a [usize],
    workers: &'a Workers,
    stopped: &'a AtomicBool,
    id: usize,
}

impl ChainRun<'_> {
    fn stop_if_asked(&self, answer: ControlFlow<()>) {
        self.stopped.fetch_or(answer.is_break(), Ordering::Relaxed);
    }

    /// Takes a chain through its warm-up and its draws, or until the run is stopped.
    pub(crate) fn complete(&self, mut kernel: impl Kernel) -> Result<Chain, Error> {
        let &Sampler { warmup, draws, observer, .. } = self.sampler;
        let mut chain = Chain { id: self.id, ..Chain::default() };
        let steps =
            |steps: Range<usize>| steps.take_while(|_| !self.stopped.load(Ordering::Relaxed));
        let report = |step: usize| {
            self.stop_if_asked(observer.on_progress(self.id, step + 1, warmup + draws))
        };
        for step in steps(0..warmup) {
            kernel.warm_up(step, warmup)?;
            report(step);
        }
        let recording =
            kernel.begin_draws().unwrap_or_else(|| RecordingPlan::of_all(self.nodes.len()));
        let mut recorder = WeightRecorder::new(recording, kernel.index_count(), draws);
        for step in steps(warmup..warmup + draws) {
            let mut first = None;
            let draw = kernel.draw(|weights, indices| {
                first.get_or_insert_with(|| {
                    let ln_weights = self.ranks.iter().map(|&rank| weights.ln[rank]).collect();
                    (weights.w_star, weights.sum, ln_weights)
                });
                recorder.record(weights, indices, self.workers)
            })?;
            let (w_star, w_sum, ln_weights) = first.unwrap_or_default();
            let draw = Draw { w_star, w_sum, ln_weights, ..draw };
            self.stop_if_asked(observer.on_draw(self.id, &draw));
            chain.draws.push(draw);
            report(step);
        }
        if !chain.draws.is_empty() {
            if !self.nodes.is_empty() {
                chain.weights = Some(recorder.finish(self.nodes, chain.draws.len()));
            }
            kernel.finish(&mut chain);
            self.stop_if_asked(observer.on_chain(&chain));
        }
        Ok(chain)
    }
}
