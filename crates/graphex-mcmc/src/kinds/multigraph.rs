//! A multigraph: it is known how often each pair of nodes has met. Each meeting is an *interaction*.
//!
//! The degrees that a graph hides are then observed, so the collapsed sweep has no counts to draw
//! but those of ignored loops. The interactions are exchangeable, so the posterior CRM also predicts
//! the next ones.

use super::Data;
use crate::{
    Degrees, Draw, Error, Loops, Model, NewSpecies, Posterior, Prediction, Predictor, Sampler,
    model::{Derived, Kind},
    network::{
        CollapsedSweep, HiddenCounts, LatentDegrees, RankedGraph, Ranking, Scope, WeightSampler,
    },
    parameters::marginal,
    predictive::{ReplicateSize, merged_degrees},
    sampler::{ChainSetup, Kernel, Weights},
    workers::{Generator, Workers},
};
use crm_core::{Atom, Cached, DegreeClass, Family, Sampling, validate::positive};
use graphex::{Graph, Multigraph, Node, Simulator};
use rand::RngExt;
use rand_distr::Exp1;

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

/// A future asks whether to go on, and draws new atoms, about this many at a time.
const BATCH: usize = 1 << 16;

/// The interactions that were observed.
struct Past {
    ranked: RankedGraph,
    pairs: Graph,
}

impl Past {
    /// Draws the numbers of new nodes and of new pairs after each of the increasing `stops`.
    ///
    /// A fit keeps no weights but those traced, so they are drawn again, as in a sweep. The atoms not
    /// yet seen are proposed along with them, and a future is kept only if its proposal is accepted.
    fn draw_future<C: Sampling + Sync>(
        &self,
        crm: &C,
        stops: &[u64],
        go_on: &dyn Fn() -> bool,
        rng: &mut Generator,
    ) -> Result<Vec<[usize; 2]>, Error> {
        let (graph, workers) = (&self.ranked, &Workers::new(1)?);
        let (mut latent, mut counts) = (LatentDegrees::new(graph, workers), Vec::new());
        let mut weights = Weights::zero(graph.nodes.len());
        for sweeps_left in (0..=self.sweeps_for_loops()).rev() {
            let (mut nodes, histogram) = WeightSampler::new(graph, 0, &latent.degrees, workers)?;
            let hint = (2.0 * DegreeClass::total_degree(&histogram)).sqrt();
            let marginal = marginal::integrate(crm, &histogram, hint, f64::NEG_INFINITY)?;
            let reason = "a draw gives the multigraph no probability, so they are of other data";
            let tilt = marginal.ok_or(Error::Chains { reason })?.saddle;
            nodes.draw_exactly(Scope::All, (crm, tilt), rng, &mut weights, |seen, rng| {
                let mut ends = FutureEnds::new(crm, tilt, &seen.linear);
                if sweeps_left == 0 {
                    counts = self.count_new(&mut ends, stops, go_on, rng)?;
                }
                ends.draw_mass_beyond(seen.sum, rng)
            })?;
            latent.update(graph, Scope::All, &weights.linear, workers, rng)?;
        }
        Ok(counts)
    }

    /// How many sweeps bring ignored loops from none to their posterior. Each shrinks the error of
    /// the largest hub's weight by about that hub's share of the interactions, and they go on until
    /// it is a hundredth of a standard deviation.
    fn sweeps_for_loops(&self) -> usize {
        let RankedGraph { degrees, hides_loops, .. } = &self.ranked;
        let hub = f64::from(degrees[degrees.len() - 1]);
        let share = 2.0 * hub / degrees.iter().copied().map(f64::from).sum::<f64>();
        let sweeps = (100.0 * hub.sqrt()).ln() / -share.min(0.9).ln();
        if *hides_loops { sweeps.ceil() as usize } else { 0 }
    }

    /// Pairs the ends into interactions, and counts the new nodes and pairs at each stop.
    fn count_new<C: Sampling>(
        &self,
        ends: &mut FutureEnds<C>,
        stops: &[u64],
        go_on: &dyn Fn() -> bool,
        rng: &mut Generator,
    ) -> Result<Vec<[usize; 2]>, Error> {
        let last = stops.last().map_or(0, |&last| last as usize);
        let (mut counts, mut new_pairs) = (Vec::new(), Vec::with_capacity(last));
        // An atom whose only edges are ignored loops is not yet a node.
        let (mut is_node, mut new_nodes) = (vec![true; self.ranked.nodes.len()], 0);
        let (mut drawn, mut interactions) = (0_usize, 0);
        for &stop in stops {
            while interactions < stop as usize {
                drawn += 1;
                if drawn.is_multiple_of(BATCH) && !go_on() {
                    return Err(Error::Cancelled);
                }
                if drawn / 100 > interactions + BATCH {
                    let what = "the search for further interactions that are not loops";
                    return Err(crm_core::Error::NotConverged { what }.into());
                }
                let wanted = 2 * (last - interactions);
                let [a, b] = [ends.next(wanted, rng)?, ends.next(wanted, rng)?];
                if a == b && self.ranked.hides_loops {
                    continue;
                }
                interactions += 1;
                is_node.resize(ends.cumulative.len(), false);
                for atom in [a, b] {
                    new_nodes += usize::from(!std::mem::replace(&mut is_node[atom], true));
                }
                if a != b && !self.have_met(a, b) {
                    new_pairs.push((a.min(b) as u64) << 32 | a.max(b) as u64);
                }
            }
            // This sort merges the new entries into those that are in order already.
            new_pairs.sort();
            new_pairs.dedup();
            counts.push([new_nodes, new_pairs.len()]);
        }
        Ok(counts)
    }

    /// Whether two atoms, numbered as in [`FutureEnds`], met in the past.
    fn have_met(&self, a: usize, b: usize) -> bool {
        match [a, b].map(|atom| self.ranked.nodes.get(atom)) {
            [Some(&a), Some(&b)] => self.pairs.edges().binary_search(&[a.min(b), a.max(b)]).is_ok(),
            _ => false,
        }
    }
}

/// The edge ends to come. Every atom is hit at the rate of its weight, and the hits in time order are
/// the ends. Atoms are numbered with the nodes seen first, by rank, and then as they are first hit.
struct FutureEnds<'a, C> {
    crm: &'a C,
    /// The running total of the weights of the atoms that have a number.
    cumulative: Vec<f64>,
    /// The clock starts at the tilt, since the atoms not hit by then are the tilted CRM.
    time: f64,
    /// First hits have been drawn up to this time. Those still to come are waiting, latest first.
    horizon: f64,
    waiting: Vec<Atom>,
}

impl<'a, C: Sampling> FutureEnds<'a, C> {
    fn new(crm: &'a C, tilt: f64, seen: &[f64]) -> Self {
        let totals = seen.iter().scan(0.0, |total, weight| {
            *total += weight;
            Some(*total)
        });
        Self { crm, cumulative: totals.collect(), time: tilt, horizon: tilt, waiting: Vec::new() }
    }

    fn numbered_mass(&self) -> f64 {
        self.cumulative[self.cumulative.len() - 1]
    }

    /// The atom of the next end. About `wanted` more will be asked for.
    fn next(&mut self, wanted: usize, rng: &mut Generator) -> Result<usize, Error> {
        loop {
            let mass = self.numbered_mass();
            let repeat = self.time + rng.sample::<f64, _>(Exp1) / mass;
            let first_hit = self.waiting.last().map_or(self.horizon, |atom| atom.time);
            if repeat < first_hit {
                self.time = repeat;
                let point = mass * rng.random::<f64>();
                return Ok(self.cumulative.partition_point(|&total| total < point));
            }
            self.time = first_hit;
            if let Some(atom) = self.waiting.pop() {
                self.cumulative.push(mass + atom.weight());
                return Ok(self.cumulative.len() - 1);
            }
            let unseen = self.crm.try_ln_kappa(1, self.time)?.exp();
            let span = (BATCH as f64 / unseen).min(wanted.max(100) as f64 / (mass + unseen));
            self.horizon = self.time + positive("the time to the next interactions", span)?;
            self.crm.draw_first_hits(1.0, self.time, self.horizon, rng, &mut self.waiting)?;
            self.waiting.sort_unstable_by(|a, b| b.time.total_cmp(&a.time));
        }
    }

    /// Draws the total mass of all atoms but the nodes seen, whose mass is `seen`.
    fn draw_mass_beyond(self, seen: f64, rng: &mut Generator) -> Result<f64, Error> {
        let waiting: f64 = self.waiting.iter().map(Atom::weight).sum();
        let never_hit = self.crm.draw_ln_mass(1.0, self.horizon, rng)?.exp();
        Ok(self.numbered_mass() - seen + waiting + never_hit)
    }
}
