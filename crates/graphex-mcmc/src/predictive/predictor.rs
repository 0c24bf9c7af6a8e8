use super::{check::Prediction, degrees::Degrees};
use crate::{
    Draw, Error, Posterior,
    error::within,
    workers::{Generator, Streams, Workers, thread_count},
};
use crm_core::validate::positive;
use graphex::Simulator;
use rand::SeedableRng;

/// Simulates new graphs from evenly spaced posterior draws of the parameters.
///
/// The graphs depend on the seed, and not on the threads.
///
/// ```
/// use crm_mgg::{Mgg, MggFamily, prelude::*};
/// use graphex_mcmc::{Model, Predictor, Sampler};
///
/// // The paper's held-out experiment: fit a p-sample, and predict the rest.
/// let mut rng = StdRng::seed_from_u64(1);
/// let split = graphex::simulate(&Mgg::rapid(1.0, 2.0, 100.0)?, &mut rng)?.graph.split(0.5, &mut rng)?;
/// let model = Model::new(MggFamily);
/// let posterior = Sampler::new(1).run(&model, &split.train.graph)?;
/// let prediction = Predictor::new(1).held_out(0.5).run(&model, &posterior)?;
/// if let Some(check) = prediction.check(&split.test.graph) {
///     println!("{} edges, predicted {} to {}", check.edges.observed, check.edges.lower, check.edges.upper);
/// }
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Predictor {
    seed: u64,
    graphs: usize,
    rate: f64,
    max_edges: Option<u64>,
    threads: Option<usize>,
}

impl Predictor {
    /// 200 graphs of the size that was fitted, on all cores.
    pub fn new(seed: u64) -> Self {
        Self { seed, graphs: 200, rate: 1.0, max_edges: None, threads: None }
    }

    /// Sets the number of graphs, from 1 to 10⁶.
    pub fn graphs(self, graphs: usize) -> Self {
        Self { graphs, ..self }
    }

    /// Multiplies η by `factor`, which multiplies the mean number of edges by its square.
    pub fn rate(self, factor: f64) -> Self {
        Self { rate: factor, ..self }
    }

    /// Predicts the complement of the p-sample that was fitted: η is multiplied by (1 − p)/p.
    pub fn held_out(self, p: f64) -> Self {
        self.rate((1.0 - p) / p)
    }

    /// Sets the limit on a graph's multigraph edges. Near β = 0 a predictive graph can be
    /// astronomically large; those past the limit are counted, not drawn.
    ///
    /// By default it is 30 times the number that the fitted graph implies, at least 10⁶, and past
    /// [`Simulator::DEFAULT_MAX_EDGES`] only as far as 3 times that number.
    pub fn max_edges(self, limit: u64) -> Self {
        Self { max_edges: Some(limit), ..self }
    }

    /// Sets the number of threads, each of which holds one graph at a time.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Does some work at evenly spaced draws, each time with a random stream of its own.
    pub(crate) fn each_draw<T: Send>(
        &self,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
        work: impl Fn(&Draw, &mut Generator) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let draws: Vec<_> = posterior.draws().collect();
        self.each_place(posterior, go_on, |place, rng| work(draws[place], rng))
    }

    /// The same, given each draw's place among all draws.
    fn each_place<T: Send>(
        &self,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
        work: impl Fn(usize, &mut Generator) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let draws = posterior.draws().count();
        if draws == 0 {
            return Err(Error::Chains { reason: "they have no draws to predict from" });
        }
        let graphs = within("the number of predictive graphs", self.graphs, 1, 1_000_000)?;
        positive("rate", self.rate)?;
        // The chains' streams are jumps of the same seed, so this one is apart from them all.
        let streams = Streams::new(&mut Generator::seed_from_u64(self.seed));
        Workers::new(thread_count(self.threads)?.min(graphs))?.map(graphs, |k| {
            if !go_on() {
                return Err(Error::Cancelled);
            }
            work((2 * k + 1) * draws / (2 * graphs), &mut streams.block(k))
        })
    }

    /// The size at which to simulate new data from this posterior.
    pub(crate) fn size(&self, posterior: &Posterior) -> ReplicateSize {
        ReplicateSize { rate: self.rate, max_edges: self.limit(posterior) }
    }

    fn limit(&self, posterior: &Posterior) -> u64 {
        self.max_edges.unwrap_or_else(|| {
            let masses: Vec<_> =
                posterior.draws().map(|draw| self.rate * (draw.w_sum + draw.w_star)).collect();
            // Two sides of total mass M have 2 (M/2)² edges.
            let sides = posterior.kind.sides as f64;
            let implied = crate::diagnostics::mean(&masses).powi(2) / sides;
            (30.0 * implied)
                .clamp(1e6, Simulator::DEFAULT_MAX_EDGES as f64)
                .max(3.0 * implied)
                .min(1e9) as u64
        })
    }
}

/// Simulates another crate's model at evenly spaced draws, with the predictor's limit on edges.
/// `simulate` is given the draw's place in [`Posterior::draws`], and returns a graph's degrees with
/// anything else. The results of the graphs that were within the limit are returned.
///
/// # Errors
/// As [`Predictor::run_while`].
pub fn map_draws<T: Send>(
    predictor: &Predictor,
    posterior: &Posterior,
    go_on: &(dyn Fn() -> bool + Sync),
    simulate: impl Fn(usize, Simulator, f64, &mut Generator) -> Result<(Degrees, T), Error> + Sync,
) -> Result<(Prediction, Vec<T>), Error> {
    let size = predictor.size(posterior);
    let replicates = predictor.each_place(posterior, go_on, |place, rng| {
        match simulate(place, Simulator::new().max_edges(size.max_edges), size.rate, rng) {
            Err(Error::Graph(graphex::Error::TooManyEdges { .. })) => Ok(None),
            drawn => drawn.map(Some),
        }
    })?;
    let (degrees, rest): (Vec<_>, Vec<_>) = replicates.into_iter().map(Option::unzip).unzip();
    let [prediction] = size.collect(degrees.into_iter().map(|one| one.map(|one| [one])).collect());
    Ok((prediction, rest.into_iter().flatten().collect()))
}

/// How large a simulated data set is to be, and may be.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ReplicateSize {
    /// The factor on η.
    pub rate: f64,
    pub max_edges: u64,
}

impl ReplicateSize {
    /// What `simulate` draws with a simulator that has the limit; `None` if the draw is past it.
    pub(crate) fn within_limit<T>(
        self,
        simulate: impl FnOnce(Simulator) -> Result<T, graphex::Error>,
    ) -> Result<Option<T>, Error> {
        match simulate(Simulator::new().max_edges(self.max_edges)) {
            Err(graphex::Error::TooManyEdges { .. }) => Ok(None),
            drawn => Ok(Some(drawn?)),
        }
    }

    /// One prediction for each of the N degree distributions that a replicate has.
    pub(crate) fn collect<const N: usize>(
        self,
        replicates: Vec<Option<[Degrees; N]>>,
    ) -> [Prediction; N] {
        let over_limit = replicates.iter().filter(|replicate| replicate.is_none()).count();
        let mut graphs = [const { Vec::new() }; N];
        for replicate in replicates.into_iter().flatten() {
            graphs.iter_mut().zip(replicate).for_each(|(graphs, degrees)| graphs.push(degrees));
        }
        graphs.map(|graphs| Prediction { graphs, over_limit, limit: self.max_edges })
    }
}
