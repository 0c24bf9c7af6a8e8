use crate::{
    Chain, Draw, Error, Hmc, Model, Observer, Posterior, Spectrum,
    collapsed::Collapsed,
    error::within,
    hmc::Hamiltonian,
    kernel::{Kernel, Recording},
    layout::{Layout, default_traces, ranked_nodes},
    model::Kind,
    recorder::Recorder,
    species::Species,
    two_mode::TwoSided,
    workers::{Generator, NODE_BLOCK, Workers, thread_count},
};
use crm_core::{Family, GammaMixture};
use graphex::{Graph, Node, Side, TwoMode};
use rand::SeedableRng;
use std::{
    ops::{ControlFlow, Range},
    sync::atomic::{AtomicBool, Ordering},
};

/// Runs Markov chains for a [`Model`] of a graph, of species counts or of a two-mode network.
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
    /// degree, highest first, and then the 50 of lowest; 25 and 25 of each side of a two-mode network.
    pub fn trace(self, nodes: impl IntoIterator<Item = Node>) -> Self {
        Self { traced: Some(nodes.into_iter().collect()), ..self }
    }

    /// Sets the observer of progress and draws.
    pub fn observer(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// The nodes that a run on this graph will trace.
    pub fn traced<F>(&self, model: &Model<F>, graph: &Graph) -> Vec<Node> {
        self.traced
            .clone()
            .unwrap_or_else(|| default_traces(&ranked_nodes(graph, None, model.loops)))
    }

    /// The nodes that a run on this two-mode network will trace.
    pub fn traced_two_mode(&self, network: &TwoMode) -> Vec<Node> {
        let ranked = || ranked_nodes(network.graph(), Some(network.sides()), Default::default());
        self.traced.clone().unwrap_or_else(|| default_traces(&ranked()))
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
    /// then the latent edge counts. Its time is linear in the nodes and edges, and on a large graph
    /// most sweeps leave the counts of low-degree nodes as they are. Up to 12 parameters
    /// move by slice steps; more, or those of a family that has a [gradient](Family::gradient), move
    /// along Hamiltonian paths.
    ///
    /// # Errors
    /// The model is not of a graph; the graph is empty; a setting is past a limit; no parameters give
    /// the graph a positive likelihood; the latent counts overflow; or the CRM fails.
    pub fn run<F: Family>(&self, model: &Model<F>, graph: &Graph) -> Result<Posterior, Error> {
        model.check(Kind::Graph)?;
        self.run_on_graph(model, graph, None, |run, layout, workers, rng| {
            run.chain(Collapsed::start(model, layout, workers, self.thin, rng)?, workers)
        })
    }

    /// Samples a [model of species counts](Model::species). Time and memory depend on the number of
    /// distinct frequencies, and not on the items.
    ///
    /// ```
    /// use crm_mgg::GeneralizedGammaFamily;
    /// use graphex_mcmc::{Model, Predictor, Sampler, Spectrum};
    ///
    /// let spectrum = Spectrum::new([(1, 120), (2, 40), (3, 21), (5, 12), (9, 5), (40, 2)])?;
    /// let model = Model::species(GeneralizedGammaFamily);
    /// let posterior = Sampler::new(1).run_species(&model, &spectrum)?;
    /// println!("{:?}", posterior.summary("coverage"));
    /// let new = Predictor::new(1).new_species(&model, &posterior, &spectrum, &[1000])?;
    /// println!("1,000 more items will bring {} to {} new species", new[0].lower, new[0].upper);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The model is not of species; a setting is past a limit; no parameters give the counts a
    /// positive likelihood; or the CRM fails.
    pub fn run_species<F: Family>(
        &self,
        model: &Model<F>,
        spectrum: &Spectrum,
    ) -> Result<Posterior, Error> {
        model.check(Kind::Species)?;
        self.check(0)?;
        let chains = self.run_chains(&[], &[], |run, workers, rng| {
            run.chain(Species::start(model, spectrum, self.thin, rng)?, workers)
        })?;
        Posterior::from_chains(model, Vec::new(), chains)
    }

    /// Samples a [model of a two-mode network](Model::two_mode).
    ///
    /// Only the products λww′ are identified, so node weights and each side's w_* are given in the
    /// unit in which λ = 2, as in a one-mode graph, and the two sides have the same total mass.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_two_mode<A: Family, B: Family>(
        &self,
        model: &Model<(A, B)>,
        network: &TwoMode,
    ) -> Result<Posterior, Error> {
        model.check(Kind::TwoMode)?;
        self.run_on_graph(
            model,
            network.graph(),
            Some(network.sides()),
            |run, layout, workers, rng| {
                run.chain(TwoSided::start(model, layout, workers, self.thin, rng)?, workers)
            },
        )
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
        model.check(Kind::Graph)?;
        let (thin, settings) = (self.thin.unwrap_or(30), settings.check()?);
        self.run_on_graph(model, graph, None, |run, layout, workers, rng| {
            run.chain(Hamiltonian::new(model, layout, workers, settings, thin, rng)?, workers)
        })
    }

    fn run_on_graph<F>(
        &self,
        model: &Model<F>,
        graph: &Graph,
        sides: Option<&[Side]>,
        run_chain: impl Fn(&Run, &Layout, &Workers, Generator) -> Result<Chain, Error> + Sync,
    ) -> Result<Posterior, Error> {
        let ranked = ranked_nodes(graph, sides, model.loops);
        let traced = self.traced.clone().unwrap_or_else(|| default_traces(&ranked));
        self.check(traced.len())?;
        let mut layout = Layout::new(graph, ranked, model.loops)?;
        layout.traced = layout.ranks_of(&traced)?;
        let chains = self.run_chains(&layout.nodes, &layout.traced, |run, workers, rng| {
            run_chain(run, &layout, workers, rng)
        })?;
        Posterior::from_chains(model, traced, chains)
    }

    fn run_chains(
        &self,
        nodes: &[Node],
        ranks: &[usize],
        run_chain: impl Fn(&Run, &Workers, Generator) -> Result<Chain, Error> + Sync,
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
            let run = Run { sampler: self, nodes, ranks, stopped: &stopped, id };
            workers
                .enter(|| run_chain(&run, &workers, rng))
                .inspect_err(|_| stopped.store(true, Ordering::Relaxed))
        })
    }
}

/// One chain's part in a run.
struct Run<'a> {
    sampler: &'a Sampler<'a>,
    /// The nodes that have a weight, and the places among them of those traced.
    nodes: &'a [Node],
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
        let steps =
            |steps: Range<usize>| steps.take_while(|_| !self.stopped.load(Ordering::Relaxed));
        let report =
            |step: usize| self.heed(observer.on_progress(self.id, step + 1, warmup + draws));
        for step in steps(0..warmup) {
            kernel.warm_up(step, warmup)?;
            report(step);
        }
        let recording = kernel.begin_draws().unwrap_or_else(|| Recording::of_all(self.nodes.len()));
        let mut recorder = Recorder::new(recording, kernel.index_count(), draws);
        for step in steps(warmup..warmup + draws) {
            let mut first = None;
            let draw = kernel.draw(|weights, indices| {
                first.get_or_insert_with(|| {
                    let ln_weights = self.ranks.iter().map(|&rank| weights.ln[rank]).collect();
                    (weights.w_star, weights.sum, ln_weights)
                });
                recorder.record(weights, indices, workers)
            })?;
            let (w_star, w_sum, ln_weights) = first.unwrap_or_default();
            let draw = Draw { w_star, w_sum, ln_weights, ..draw };
            self.heed(observer.on_draw(self.id, &draw));
            chain.draws.push(draw);
            report(step);
        }
        if !chain.draws.is_empty() {
            if !self.nodes.is_empty() {
                let mut summary = recorder.finish(self.nodes, chain.draws.len());
                kernel.summarise(&mut summary.nodes);
                chain.weights = Some(summary);
            }
            self.heed(observer.on_chain(&chain));
        }
        Ok(chain)
    }
}
