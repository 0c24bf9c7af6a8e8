//! A one-mode graph: it is known which pairs of nodes have met, but not how often.

use super::Data;
use crate::{
    Degrees, Draw, Error, Hmc, Model, Posterior, Predictor, Sampler,
    hmc::Hamiltonian,
    model::{Derived, Kind},
    network::{CollapsedSweep, HiddenCounts, RankedGraph, Ranking},
    predictive::{ReplicateSize, merged_degrees},
    sampler::{ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::{Crm, Family, GammaMixture};
use graphex::{Graph, Multigraph, Node, Simulation};

pub(super) const KIND: Kind =
    Kind { name: "a one-mode graph", identifies_scale: true, reports_w_star: true, sides: 1 };

impl<F: Family> Data<F> for Graph {
    const KIND: Kind = KIND;
    type Prepared = RankedGraph;
    type Replicate = [Degrees; 1];

    fn prepare(&self, model: &Model<F>, sampler: &Sampler) -> Result<RankedGraph, Error> {
        let edges = HiddenCounts::of_graph(self, model.loops);
        RankedGraph::for_run(Ranking::new(self.degrees(), edges.loops), edges, sampler)
    }

    fn ranked_graph(graph: &RankedGraph) -> Option<&RankedGraph> {
        Some(graph)
    }

    fn start<'a>(
        graph: &'a RankedGraph,
        model: &'a Model<F>,
        setup: ChainSetup<'a>,
    ) -> Result<impl Kernel, Error> {
        CollapsedSweep::start(model, graph, setup)
    }

    fn replicate(
        model: &Model<F>,
        draw: &Draw,
        size: ReplicateSize,
        rng: &mut Generator,
    ) -> Result<Option<Self::Replicate>, Error> {
        let drawn = draw_multigraph(model, draw, size, rng)?;
        Ok(drawn.map(|drawn| [Degrees::of_nodes(&merged_degrees(&drawn.graph))]))
    }
}

/// Simulates a multigraph at a posterior draw; `None` if it would be past the limit on size.
pub(super) fn draw_multigraph<F: Family>(
    model: &Model<F>,
    draw: &Draw,
    size: ReplicateSize,
    rng: &mut Generator,
) -> Result<Option<Simulation<Multigraph>>, Error> {
    let crm = model.crm(draw)?.rate(size.rate)?;
    size.within_limit(|simulator| simulator.multigraph(&crm, rng))
}

impl<F: Family> Model<F> {
    /// The model of a graph, with the [default priors](crate::Prior::default_for) and loops ignored.
    pub fn new(family: F) -> Self {
        let derived = Derived::counts(&family, "degree");
        Self::of_kind(KIND, family, derived)
    }
}

impl Sampler<'_> {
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
        self.sample(model, graph)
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
        let settings = settings.check()?;
        self.sample_with(model, graph, |graph, run, setup| {
            run.complete(Hamiltonian::new(model, graph, settings, setup)?)
        })
    }

    /// The nodes that a run on this graph will trace.
    pub fn traced<F>(&self, model: &Model<F>, graph: &Graph) -> Vec<Node> {
        Ranking::new(graph.degrees(), HiddenCounts::of_graph(graph, model.loops).loops).traced(self)
    }
}

impl Predictor {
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
        model.check(KIND)?;
        let size = self.size(posterior);
        self.each_draw(posterior, &|| true, |draw, rng| {
            Ok(draw_multigraph(model, draw, size, rng)?.map(&keep))
        })
    }
}
