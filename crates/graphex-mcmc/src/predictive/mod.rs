//! Posterior predictive graphs, and how an observed graph compares with them.

mod check;
mod degrees;

pub use check::{Band, Check, DegreeBand, Prediction};
pub use degrees::Degrees;

use crate::{
    Error, Model, Posterior,
    error::within,
    workers::{Generator, Streams, Workers, thread_count},
};
use crm_core::{Crm, Family};
use graphex::{Multigraph, Simulation, Simulator};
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
        let results = self.map_while(model, posterior, go_on, |simulation| {
            Degrees::from(&graphex::Graph::from(simulation.graph))
        })?;
        let over_limit = results.iter().filter(|result| result.is_none()).count();
        Ok(Prediction {
            graphs: results.into_iter().flatten().collect(),
            over_limit,
            limit: self.limit(posterior),
        })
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
        let draws: Vec<_> = posterior.draws().collect();
        if draws.is_empty() {
            return Err(Error::Chains { reason: "they have no draws to predict from" });
        }
        let graphs = within("the number of predictive graphs", self.graphs, 1, 1_000_000)?;
        // The chains' streams are jumps of the same seed, so this one is apart from them all.
        let streams = Streams::new(&mut Generator::seed_from_u64(self.seed));
        let simulator = Simulator::new().max_edges(self.limit(posterior));
        Workers::new(thread_count(self.threads)?.min(graphs))?.map(graphs, |k| {
            if !go_on() {
                return Err(Error::Cancelled);
            }
            let crm =
                model.crm(draws[(2 * k + 1) * draws.len() / (2 * graphs)])?.rate(self.rate)?;
            match simulator.multigraph(&crm, &mut streams.block(k)) {
                Err(graphex::Error::TooManyEdges { .. }) => Ok(None),
                simulation => Ok(Some(keep(simulation?))),
            }
        })
    }

    fn limit(&self, posterior: &Posterior) -> u64 {
        self.max_edges.unwrap_or_else(|| {
            let masses: Vec<_> =
                posterior.draws().map(|draw| self.rate * (draw.w_sum + draw.w_star)).collect();
            let implied = crate::diagnostics::mean(&masses).powi(2);
            (30.0 * implied)
                .clamp(1e6, Simulator::DEFAULT_MAX_EDGES as f64)
                .max(3.0 * implied)
                .min(1e9) as u64
        })
    }
}
