//! A multigraph: it is known how often each pair of nodes has met. Each meeting is an *interaction*.
//!
//! The degrees that a graph hides are then observed, so the collapsed sweep has no counts to draw
//! but those of ignored loops. The interactions are exchangeable, so the posterior CRM also predicts
//! the next ones.

mod future;

use super::Data;
use crate::{
    Degrees, Draw, Error, Loops, Model, NewSpecies, Posterior, Prediction, Predictor, Sampler,
    model::{Derived, Kind},
    network::{CollapsedSweep, HiddenCounts, RankedGraph, Ranking},
    predictive::{ReplicateSize, merged_degrees},
    sampler::{ChainSetup, Kernel},
    workers::Generator,
};
use crm_core::{Cached, Family};
use future::Past;
use graphex::{Multigraph, Node, Simulator};

pub(super) const KIND: Kind =
    Kind { name: "a multigraph", identifies_scale: true, reports_w_star: true, sides: 1 };

impl<F: Family> Data<F> for Multigraph {
    const KIND: Kind = KIND;
    type Prepared = RankedGraph;
    type Replicate = [Degrees; 2];

    fn prepare(&self, model: &Model<F>, sampler: &Sampler) -> Result<RankedGraph, Error> {
        RankedGraph::for_run(ranking(self, model.loops), only_loops(model.loops), sampler)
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
        let drawn = super::graph::draw_multigraph(model, draw, size, rng)?;
        Ok(drawn.map(|drawn| Degrees::of_multigraph(&drawn.graph, model.loops)))
    }
}

/// Each node's number of edge ends, without those of loops that are ignored.
fn observed_degrees(graph: &Multigraph, loops: Loops) -> Vec<u32> {
    let mut degrees = graph.degrees();
    if loops == Loops::Ignore {
        graph.edges().iter().filter(|[a, b]| a == b).for_each(|[a, _]| degrees[a.index()] -= 2);
    }
    degrees
}

fn ranking(graph: &Multigraph, loops: Loops) -> Ranking {
    Ranking::new(observed_degrees(graph, loops), &[])
}

/// A multigraph hides nothing but the loops that are ignored.
fn only_loops(loops: Loops) -> HiddenCounts<'static> {
    HiddenCounts { pairs: &[], loops: &[], hides_loops: loops == Loops::Ignore }
}

impl<F: Family> Model<F> {
    /// The model of a multigraph, such as a log of messages, in which every repeat of an edge is
    /// data. Nodes of weights w and w′ meet Poisson(2ww′) times, in either direction.
    ///
    /// Its priors and derived quantities are those of [`new`](Self::new). By default
    /// [loops](Self::loops) are dropped and taken as unobserved. Under [`Loops::Model`] a node has
    /// Poisson(w²) of them, and each is an interaction that adds 2 to its degree.
    pub fn multigraph(family: F) -> Self {
        let derived = Derived::counts(&family, "degree");
        Self::of_kind(KIND, family, derived)
    }
}

impl Sampler<'_> {
    /// Samples a [model of a multigraph](Model::multigraph). The posterior depends on the degrees
    /// alone, so a sweep's time does not grow with the interactions.
    ///
    /// ```
    /// use crm_mgg::{Mgg, MggFamily, prelude::*};
    /// use graphex_mcmc::{Model, Predictor, Sampler};
    ///
    /// let crm = Mgg::rapid(1.0, 2.0, 30.0)?;
    /// let messages = graphex::Simulator::new().multigraph(&crm, &mut StdRng::seed_from_u64(1))?.graph;
    /// let model = Model::multigraph(MggFamily);
    /// let posterior = Sampler::new(1).run_multigraph(&model, &messages)?;
    /// let new = Predictor::new(1).new_nodes_and_pairs(&model, &posterior, &messages, &[1000], &|| true)?;
    /// println!("1,000 more messages will bring {} to {} new people", new[0].nodes.lower, new[0].nodes.upper);
    /// # Ok::<(), graphex_mcmc::Error>(())
    /// ```
    ///
    /// # Errors
    /// The model is not of a multigraph, or as [`run`](Self::run).
    pub fn run_multigraph<F: Family>(
        &self,
        model: &Model<F>,
        graph: &Multigraph,
    ) -> Result<Posterior, Error> {
        self.sample(model, graph)
    }

    /// The nodes that a run on this multigraph will trace. Their degrees count repeats.
    pub fn traced_multigraph<F>(&self, model: &Model<F>, graph: &Multigraph) -> Vec<Node> {
        ranking(graph, model.loops).traced(self)
    }
}

impl Degrees {
    /// A multigraph's two degree distributions, to check against [`Predictor::run_multigraph`].
    ///
    /// The first counts repeats, and loops if they are data, so its edges are the interactions. The
    /// second counts each node's partners, so its edges are the distinct pairs of different nodes.
    pub fn of_multigraph(graph: &Multigraph, loops: Loops) -> [Self; 2] {
        [observed_degrees(graph, loops), merged_degrees(graph)].map(|nodes| Self::of_nodes(&nodes))
    }
}

/// What further interactions will add to a multigraph.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NewNodesAndPairs {
    /// The nodes that take part for the first time.
    pub nodes: NewSpecies,
    /// The pairs of different nodes that meet for the first time, in either direction.
    pub pairs: NewSpecies,
}

impl NewNodesAndPairs {
    /// The most further interactions that can be predicted.
    pub const MAX_FURTHER: u64 = Simulator::DEFAULT_MAX_EDGES;
}

impl Predictor {
    /// Simulates multigraphs, and keeps the [two degree distributions](Degrees::of_multigraph) of
    /// each. `go_on` is as in [`run_while`](Self::run_while).
    ///
    /// Real pairs often meet again more than their nodes' weights explain. The second prediction then
    /// has more edges than the data have distinct pairs.
    ///
    /// # Errors
    /// The model is not of a multigraph, or as [`run_while`](Self::run_while).
    pub fn run_multigraph<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<[Prediction; 2], Error> {
        self.predict::<F, Multigraph, 2>(model, posterior, go_on)
    }

    /// Predicts the new nodes and the new distinct pairs among each number of `further` interactions,
    /// from a fit of `graph`. Loops are among those interactions only if they are data.
    ///
    /// It simulates as many futures as [`graphs`](Self::graphs) says, one interaction at a time and
    /// with no truncation. `go_on` is asked before each future, and often during it.
    ///
    /// # Complexity
    /// Time is about linear in the futures times the largest of `further`. Each thread holds about
    /// 12 bytes for each further interaction, 20 for each new node, and 100 for each node seen.
    ///
    /// # Errors
    /// The model is not of a multigraph; the posterior has no draws, or is not of this model; there
    /// are under 2 futures, or over [`NewNodesAndPairs::MAX_FURTHER`] further interactions; one node
    /// has so much of the weight that nearly all interactions are ignored loops; the CRM fails; or
    /// [`Error::Cancelled`] once `go_on` answers `false`.
    pub fn new_nodes_and_pairs<F: Family>(
        &self,
        model: &Model<F>,
        posterior: &Posterior,
        graph: &Multigraph,
        further: &[u64],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<NewNodesAndPairs>, Error> {
        model.check(KIND)?;
        let name = "the number of further interactions";
        let stops = NewSpecies::stops(name, further, NewNodesAndPairs::MAX_FURTHER)?;
        let past = Past {
            ranked: RankedGraph::new(ranking(graph, model.loops), only_loops(model.loops))?,
            pairs: graph.clone().into(),
        };
        let futures = self.each_draw(posterior, go_on, |draw, rng| {
            past.draw_future(&Cached::new(model.crm(draw)?), &stops, go_on, rng)
        })?;
        let summarise = |&further: &u64| {
            let stop = stops.partition_point(|&stop| stop < further);
            let of = |k: usize| futures.iter().map(move |future| future[stop][k] as f64);
            let [nodes, pairs] = [0, 1].map(|k| NewSpecies::of_futures(further, of(k)));
            Ok(NewNodesAndPairs { nodes: nodes?, pairs: pairs? })
        };
        further.iter().map(summarise).collect()
    }
}
