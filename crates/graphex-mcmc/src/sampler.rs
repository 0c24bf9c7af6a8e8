use crate::{
    Chain, Draw, Error, Hmc, Model, Observer, Posterior,
    collapsed::Collapsed,
    error::within,
    hmc::Hamiltonian,
    kernel::Kernel,
    layout::{Layout, ranked_nodes},
    recorder::Recorder,
    workers::{Generator, NODE_BLOCK, Workers, thread_count},
};
use crm_core::{Family, GammaMixture};
use graphex::{Graph, Node};
use rand::SeedableRng;
use std::{
    ops::ControlFlow,
    sync::atomic::{AtomicBool, Ordering},
};

/// Runs Markov chains for a [`Model`] of a graph.
///
/// A chain's draws depend on the seed and on its number, and not on the threads or the other
/// chains. Memory is about 200 bytes per node for each chain that is running, 20 per node for each
/// that has finished, and 8 per edge.
///
/// # Limits
/// At most 12 parameters, chain numbers up to 10⁵, and 10⁹ stored numbers over all draws.
#[derive(Clone)]
#[must_use]
pub struct Sampler<'a> {
    seed: u64,
    chains: usize,
    first_chain: usize,
    warmup: usize,
    draws: usize,
    thin: Option<usize>,
    threads: Option<usize>,
    traced: Option<Vec<Node>>,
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
    /// jobs. [`Posterior::from_chains`] joins them.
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
    /// degree, highest first, and then the 50 of lowest.
    pub fn trace(self, nodes: impl IntoIterator<Item = Node>) -> Self {
        Self { traced: Some(nodes.into_iter().collect()), ..self }
    }

    /// Sets the observer of progress and draws.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// The nodes that a run on this graph will trace.
    pub fn traced<F>(&self, model: &Model<F>, graph: &Graph) -> Vec<Node> {
        self.traced.clone().unwrap_or_else(|| {
            let ranked = ranked_nodes(graph, model.loops);
            let (low, high) = ranked.split_at(ranked.len().saturating_sub(50));
            high.iter().rev().chain(low.iter().take(50)).map(|&(_, node)| node).collect()
        })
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

    /// Runs the collapsed sampler, which works for any family.
    ///
    /// Each sweep draws the parameters with all weights integrated out, then the weights exactly,
    /// then the latent edge counts. Its time is linear in the nodes and edges.
    ///
    /// # Errors
    /// The graph is empty; a setting is past a limit; no parameters give the graph a positive
    /// likelihood; the latent counts overflow; or the CRM fails.
    pub fn run<F: Family>(&self, model: &Model<F>, graph: &Graph) -> Result<Posterior, Error> {
        self.run_chains(model, graph, |run, workers, rng| {
            run.chain(Collapsed::new(model, run.layout, workers, self.thin, rng)?, workers)
        })
    }

    /// Runs the paper's Hamiltonian sampler, an independent check on [`run`](Self::run). It needs
    /// millions of iterations on graphs of thousands of nodes.
    ///
    /// # Errors
    /// As [`run`](Self::run), or an end of the mixture's interval is not fixed.
    pub fn run_hmc<F: Family<Crm: GammaMixture>>(
        &self,
        model: &Model<F>,
        graph: &Graph,
        settings: Hmc,
    ) -> Result<Posterior, Error> {
        let thin = self.thin.unwrap_or(30);
        self.run_chains(model, graph, |run, workers, rng| {
            run.chain(Hamiltonian::new(model, run.layout, workers, settings, thin, rng)?, workers)
        })
    }

    fn run_chains<F: Family>(
        &self,
        model: &Model<F>,
        graph: &Graph,
        run_chain: impl Fn(&Run, &Workers, Generator) -> Result<Chain, Error> + Sync,
    ) -> Result<Posterior, Error> {
        let traced = self.traced(model, graph);
        self.check(traced.len())?;
        let (threads, layout) = (thread_count(self.threads)?, Layout::new(graph, model.loops)?);
        let (ranks, stopped) = (layout.ranks_of(&traced)?, AtomicBool::new(false));
        let teams = Workers::new(threads.min(self.chains))?;
        let chains = teams.map(self.chains, |offset| {
            let id = self.first_chain + offset;
            if stopped.load(Ordering::Relaxed) {
                return Ok(Chain::default());
            }
            let mut rng = Generator::seed_from_u64(self.seed);
            (0..id).for_each(|_| rng.jump());
            let workers = Workers::new(
                (threads / teams.count()).min(layout.nodes.len().div_ceil(NODE_BLOCK)),
            )?;
            let run = Run { sampler: self, layout: &layout, ranks: &ranks, stopped: &stopped, id };
            workers
                .enter(|| run_chain(&run, &workers, rng))
                .inspect_err(|_| stopped.store(true, Ordering::Relaxed))
        })?;
        Posterior::from_chains(model, traced, chains)
    }
}

/// One chain's part in a run.
struct Run<'a> {
    sampler: &'a Sampler<'a>,
    layout: &'a Layout,
    ranks: &'a [usize],
    stopped: &'a AtomicBool,
    id: usize,
}

impl Run<'_> {
    fn heed(&self, answer: ControlFlow<()>) {
        self.stopped.fetch_or(answer.is_break(), Ordering::Relaxed);
    }

    fn chain(&self, mut kernel: impl Kernel, workers: &Workers) -> Result<Chain, Error> {
        let &Sampler { warmup, draws, observer, .. } = self.sampler;
        let mut chain = Chain { id: self.id, ..Chain::default() };
        let mut recorder = Recorder::new(self.layout.nodes.len(), kernel.index_count(), draws);
        for step in (0..warmup + draws).take_while(|_| !self.stopped.load(Ordering::Relaxed)) {
            if step < warmup {
                kernel.warm_up(step, warmup)?;
            } else {
                let (mut w_star, mut w_sum, mut ln_weights) = Default::default();
                let draw = kernel.draw(|weights, indices| {
                    (w_star, w_sum) = (weights.w_star, weights.sum);
                    ln_weights = self.ranks.iter().map(|&rank| weights.ln[rank]).collect();
                    recorder.record(weights, indices, workers)
                })?;
                let draw = Draw { w_star, w_sum, ln_weights, ..draw };
                self.heed(observer.on_draw(self.id, &draw));
                chain.draws.push(draw);
            }
            self.heed(observer.on_progress(self.id, step + 1, warmup + draws));
        }
        if !chain.draws.is_empty() {
            chain.weights = Some(recorder.finish(&self.layout.nodes));
            self.heed(observer.on_chain(&chain));
        }
        Ok(chain)
    }
}
