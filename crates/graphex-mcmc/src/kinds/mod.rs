//! The kinds of data that can be fitted, one module each. The rest of the crate knows none of them.
//!
//! A kind implements [`Data`] for the type that holds its observations, which says how to sample
//! its posterior and how to simulate a replicate. Its module also has its public methods, such as
//! [`Model::species`] and [`Sampler::run_species`], and whatever else it alone can compute.
//!
//! To add a kind, write its module, and list it here: as a module, and in `STORED_KINDS`, which
//! `stored` reads posteriors by. Export any new public type from the crate's root. Numbers that
//! belong to a draw go in [`Draw::derived`]. A result that belongs to a whole chain, as the nodes'
//! weights do, is a field of [`Chain`] that [`Kernel::finish`] fills in.
//!
//! `other_edges` is no kind. It lends the sweep of a graph to `graphex-communities`.

mod graph;
pub(crate) mod incidence;
pub(crate) mod multigraph;
pub(crate) mod other_edges;
pub(crate) mod species;
#[cfg(feature = "serde")]
mod stored;
mod two_mode;

use crate::{
    Chain, Degrees, Draw, Error, Model, Posterior, Prediction, Predictor, Sampler,
    model::Kind,
    network::RankedGraph,
    predictive::ReplicateSize,
    sampler::{ChainRun, ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::Family;

/// A kind's name in a serialised posterior. Some formats store its position, so new ones go last.
#[cfg(feature = "serde")]
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename = "Kind", rename_all = "snake_case")]
enum StoredKind {
    Graph,
    Species,
    TwoMode,
    Multigraph,
    Incidence,
    IndianBuffet,
}

#[cfg(feature = "serde")]
const STORED_KINDS: &[(StoredKind, Kind)] = &[
    (StoredKind::Graph, graph::KIND),
    (StoredKind::Species, species::KIND),
    (StoredKind::TwoMode, two_mode::KIND),
    (StoredKind::Multigraph, multigraph::KIND),
    (StoredKind::Incidence, incidence::KIND),
    (StoredKind::IndianBuffet, incidence::BUFFET_KIND),
];

/// Observations of one kind, under a model whose family, or pair of families, is `F`.
trait Data<F> {
    /// What models and posteriors must know of it.
    const KIND: Kind;

    /// The observations in the form that the chains of a run share.
    type Prepared: Sync;

    /// What the checks need of a simulated data set: an array of its degree distributions.
    type Replicate;

    /// Refuses a model of another kind. Data that have models of several kinds accept each.
    fn check_model(model: &Model<F>) -> Result<(), Error> {
        model.check(Self::KIND)
    }

    /// Checks the sampler's settings, and does the work that all chains would otherwise repeat.
    fn prepare(&self, model: &Model<F>, sampler: &Sampler) -> Result<Self::Prepared, Error>;

    /// The nodes whose weights are summarised and traced, if the data have nodes.
    fn ranked_graph(_prepared: &Self::Prepared) -> Option<&RankedGraph> {
        None
    }

    /// Starts one chain.
    fn start<'a>(
        prepared: &'a Self::Prepared,
        model: &'a Model<F>,
        setup: ChainSetup<'a>,
    ) -> Result<impl Kernel, Error>;

    /// Simulates new data at a posterior draw; `None` if they would be past the limit on size.
    fn replicate(
        model: &Model<F>,
        draw: &Draw,
        size: ReplicateSize,
        rng: &mut Generator,
    ) -> Result<Option<Self::Replicate>, Error>;
}

impl Sampler<'_> {
    /// Samples the posterior, with the kind's own chains.
    fn sample<F: Sync, D: Data<F>>(&self, model: &Model<F>, data: &D) -> Result<Posterior, Error> {
        self.sample_with(model, data, |prepared, run, setup| {
            run.complete(D::start(prepared, model, setup)?)
        })
    }

    /// Samples the posterior, with the chains that `run_chain` makes.
    fn sample_with<F, D: Data<F>>(
        &self,
        model: &Model<F>,
        data: &D,
        run_chain: impl Fn(&D::Prepared, &ChainRun, ChainSetup) -> Result<Chain, Error> + Sync,
    ) -> Result<Posterior, Error> {
        D::check_model(model)?;
        let prepared = data.prepare(model, self)?;
        let (nodes, ranks): (&[_], &[_]) =
            D::ranked_graph(&prepared).map_or((&[], &[]), |graph| (&graph.nodes, &graph.traced));
        let chains =
            self.run_chains(nodes, ranks, |run, setup| run_chain(&prepared, run, setup))?;
        Posterior::from_chains(model, ranks.iter().map(|&rank| nodes[rank]).collect(), chains)
    }
}

impl Predictor {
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
        let [prediction] = if model.kind == species::KIND {
            self.predict::<F, species::Spectrum, 1>(model, posterior, go_on)?
        } else {
            self.predict::<F, graphex::Graph, 1>(model, posterior, go_on)?
        };
        Ok(prediction)
    }

    /// Simulates replicates, and keeps the N degree distributions of each.
    fn predict<F: Sync, D: Data<F, Replicate = [Degrees; N]>, const N: usize>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<[Prediction; N], Error> {
        D::check_model(model)?;
        let size = self.size(posterior);
        let replicate = |draw: &Draw, rng: &mut Generator| D::replicate(model, draw, size, rng);
        Ok(size.collect(self.each_draw(posterior, go_on, replicate)?))
    }
}
