use super::{check::Prediction, degrees::Degrees, merged::merged_degrees};
use crate::{
    Draw, Error, Model, Posterior,
    error::within,
    model::Kind,
    species::draw_replicate,
    workers::{Generator, Streams, Workers, thread_count},
};
use crm_core::{Crm, Family, internal::positive};
use graphex::{Multigraph, Side, Simulation, Simulator};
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

    /// Simulates the graphs, and keeps their degree distributions.
    ///
    /// For a model of species, each is the spectrum of a fresh CRM that is watched for as long as the
    /// sample was, times the [rate](Self::rate). Its number of items is random, and has no limit.
    ///
    /// # Errors
    /// As [`map`](Self::map).
    pub fn run<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
    ) -> Result<Prediction, Error> {
        self.run_while(model, posterior, &|| true)
    }

    /// As [`run`](Self::run), asking `go_on` before each graph, from the thread that will draw it.
    ///
    /// # Errors
    /// As [`map`](Self::map), or [`Error::Cancelled`] once the answer is `false`.
    pub fn run_while<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Prediction, Error> {
        let results = if model.kind == Kind::Species {
            self.each_draw(posterior, go_on, |draw, rng| {
                let pairs = draw_replicate(&model.posterior_crm(draw)?, self.rate, rng)?;
                Ok(Some(Degrees::of_partition(pairs)))
            })?
        } else {
            self.map_while(model, posterior, go_on, |simulation| {
                Degrees::of_nodes(&merged_degrees(&simulation.graph))
            })?
        };
        Ok(self.collect(posterior, results))
    }

    /// Simulates two-mode networks, and keeps each side's degree distributions. The
    /// [rate](Self::rate) multiplies both sides' η. `go_on` is as in [`run_while`](Self::run_while).
    ///
    /// # Errors
    /// As [`run_while`](Self::run_while).
    pub fn run_two_mode<A: Family, B: Family>(
        &self,
        model: &Model<(A, B)>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<[Prediction; 2], Error> {
        let simulator = Simulator::new().max_edges(self.limit(posterior));
        let results = self.each_draw(posterior, go_on, |draw, rng| {
            // λ itself may be past an f64, so each side takes its root.
            let (root, (a, b)) =
                ((0.5 * model.derived_value(draw, "ln_lambda")?).exp(), model.crms(draw)?);
            let (a, b) = (a.scale(root)?.rate(self.rate)?, b.scale(root)?.rate(self.rate)?);
            let drawn = within_limit(simulator.two_mode(&a, &b, 1.0, rng))?;
            Ok(drawn.map(|drawn| Side::BOTH.map(|side| Degrees::of_side(&drawn.network, side))))
        })?;
        let of_side =
            |k: usize| results.iter().map(|sides| Some(sides.as_ref()?[k].clone())).collect();
        Ok([0, 1].map(|k| self.collect(posterior, of_side(k))))
    }

    /// Simulates the multigraphs and passes each to `keep`; `Graph::from` merges one into a graph.
    /// An entry is `None` where the draw was past the limit.
    ///
    /// # Errors
    /// The posterior has no draws or is not of this model; a setting is out of range; or the CRM fails.
    pub fn map<F: Family, T: Send>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        keep: impl Fn(Simulation<Multigraph>) -> T + Sync,
    ) -> Result<Vec<Option<T>>, Error> {
        self.map_while(model, posterior, &|| true, keep)
    }

    fn map_while<F: Family, T: Send>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
        keep: impl Fn(Simulation<Multigraph>) -> T + Sync,
    ) -> Result<Vec<Option<T>>, Error> {
        model.check(Kind::Graph)?;
        let simulator = Simulator::new().max_edges(self.limit(posterior));
        self.each_draw(posterior, go_on, |draw, rng| {
            let crm = model.crm(draw)?.rate(self.rate)?;
            Ok(within_limit(simulator.multigraph(&crm, rng))?.map(&keep))
        })
    }

    /// Does some work at evenly spaced draws, each time with a random stream of its own.
    pub(super) fn each_draw<T: Send>(
        &self,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
        work: impl Fn(&Draw, &mut Generator) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let draws: Vec<_> = posterior.draws().collect();
        if draws.is_empty() {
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
            work(draws[(2 * k + 1) * draws.len() / (2 * graphs)], &mut streams.block(k))
        })
    }

    fn collect(&self, posterior: &Posterior, results: Vec<Option<Degrees>>) -> Prediction {
        let over_limit = results.iter().filter(|result| result.is_none()).count();
        Prediction {
            graphs: results.into_iter().flatten().collect(),
            over_limit,
            limit: self.limit(posterior),
        }
    }

    fn limit(&self, posterior: &Posterior) -> u64 {
        self.max_edges.unwrap_or_else(|| {
            let masses: Vec<_> =
                posterior.draws().map(|draw| self.rate * (draw.w_sum + draw.w_star)).collect();
            // Two sides of total mass M have 2 (M/2)² edges.
            let sides = if posterior.kind == Kind::TwoMode { 2.0 } else { 1.0 };
            let implied = crate::diagnostics::mean(&masses).powi(2) / sides;
            (30.0 * implied)
                .clamp(1e6, Simulator::DEFAULT_MAX_EDGES as f64)
                .max(3.0 * implied)
                .min(1e9) as u64
        })
    }
}

fn within_limit<T>(drawn: Result<T, graphex::Error>) -> Result<Option<T>, Error> {
    match drawn {
        Err(graphex::Error::TooManyEdges { .. }) => Ok(None),
        drawn => Ok(Some(drawn?)),
    }
}
