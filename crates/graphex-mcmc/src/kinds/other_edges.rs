//! The collapsed sweep, for a model that keeps the CRM's degrees and pairs their ends in its own way.

use crate::{
    Draw, Error, Loops, Model, Posterior, Sampler,
    model::{Coordinates, expected_counts},
    network::{HiddenCounts, RankedGraph, Ranking, Scope, WeightSampler},
    parameters::{Likelihood, ParameterStep},
    sampler::{GibbsKernel, GibbsSweep, Phase, WeightSink, Weights},
    workers::Generator,
};
use crm_core::{DegreeClass, Family, Laplace, Sampling};
use std::sync::{Mutex, PoisonError};

/// One chain's latent multigraph, with whatever else the model attaches to it.
pub trait LatentEdges: Send {
    /// What is left of it when the chain ends.
    type Output: Send;

    /// Each node's number of edge ends, which is at least 1.
    fn degrees(&self) -> &[u32];

    /// Updates it, given the nodes' weights.
    ///
    /// # Errors
    /// A count overflows.
    fn sweep(&mut self, weights: &[f64], rng: &mut Generator) -> Result<(), Error>;

    /// Hears that `done` of warm-up's `steps` have been taken.
    fn warmed_up(&mut self, done: usize, steps: usize);

    /// Records the next of the chain's `draws`. `mean_weight` is that of a node of a given degree.
    ///
    /// # Errors
    /// `mean_weight` failed.
    fn record(
        &mut self,
        draws: usize,
        mean_weight: &dyn Fn(u32) -> Result<f64, Error>,
    ) -> Result<(), Error>;

    /// Ends the chain.
    fn finish(self) -> Self::Output;
}

/// How a model treats loops.
pub fn loops_of<F>(model: &Model<F>) -> Loops {
    model.loops
}

/// Samples a model of a graph whose nodes have these observed `degrees`, which are positive and in
/// increasing order. A draw is `default_thin` sweeps, unless the sampler says otherwise. No node is
/// traced. There is one output for each chain of the posterior.
///
/// # Errors
/// As [`Sampler::run`], or `start` failed.
pub fn sample_with_edges<F: Family, L: LatentEdges>(
    sampler: &Sampler,
    model: &Model<F>,
    degrees: &[u32],
    default_thin: usize,
    start: impl Fn(&mut Generator) -> Result<L, Error> + Sync,
) -> Result<(Posterior, Vec<L::Output>), Error> {
    model.check(super::graph::KIND)?;
    sampler.check(0)?;
    let nothing = HiddenCounts { pairs: &[], loops: &[], hides_loops: false };
    let graph = RankedGraph::new(Ranking::new(degrees.to_vec(), &[]), nothing)?;
    let outputs = Mutex::new(std::collections::BTreeMap::new());
    let chains = sampler.run_chains(&[], &[], |run, mut setup| {
        let mut edges = start(&mut setup.rng)?;
        let (nodes, histogram) = WeightSampler::new(&graph, 0, edges.degrees(), setup.workers)?;
        let saddle = (2.0 * DegreeClass::total_degree(&histogram)).sqrt();
        let coordinates = Coordinates::new(&model.family, &model.priors)?;
        let parameters =
            ParameterStep::new(coordinates, Likelihood::Graph, histogram, saddle, &mut setup.rng)?;
        let sweep = SweepWith {
            parameters,
            nodes,
            weights: Weights::zero(degrees.len()),
            edges: &mut edges,
            draws: sampler.draws,
            rng: setup.rng,
        };
        let thin = setup.thin.unwrap_or(default_thin);
        let chain = run.complete(GibbsKernel::new(sweep, Some(thin), graph.size()))?;
        if !chain.draws.is_empty() {
            let output = edges.finish();
            outputs.lock().unwrap_or_else(PoisonError::into_inner).insert(chain.id, output);
        }
        Ok(chain)
    })?;
    let outputs = outputs.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok((Posterior::from_chains(model, Vec::new(), chains)?, outputs.into_values().collect()))
}

struct SweepWith<'a, F, L> {
    parameters: ParameterStep<'a, F>,
    nodes: WeightSampler<'a>,
    weights: Weights,
    edges: &'a mut L,
    draws: usize,
    rng: Generator,
}

impl<F: Family, L: LatentEdges> GibbsSweep for SweepWith<'_, F, L> {
    fn sweep(&mut self, phase: Phase, record: Option<WeightSink>) -> Result<Option<Draw>, Error> {
        let Self { parameters, nodes, weights, edges, draws, rng } = self;
        let (crm, tilt, mut draw) = (parameters.crm()?, parameters.state.tilt, None);
        nodes.draw_exactly(Scope::All, (&crm, tilt), rng, weights, |_, rng| {
            Ok(crm.draw_ln_mass(1.0, tilt, rng)?.exp())
        })?;
        if let Some(record) = record {
            let exposure = 2.0 * (weights.sum + weights.w_star);
            let derived = expected_counts(parameters.coordinates().family, &crm, exposure)?;
            draw = Some(Draw { derived, ..parameters.describe() });
            record(weights)?;
            edges.record(*draws, &|degree| {
                Ok((crm.try_ln_kappa(degree + 1, tilt)? - crm.try_ln_kappa(degree, tilt)?).exp())
            })?;
        }
        edges.sweep(&weights.linear, rng)?;
        nodes.regroup(Scope::All, edges.degrees(), parameters, false)?;
        parameters.refresh(&crm)?;
        parameters.update(phase, rng)?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize, thin: usize) {
        self.parameters.tune(step, steps, thin, &mut self.rng);
        self.edges.warmed_up(step + 1, steps);
    }

    fn monitored(&self) -> impl Iterator<Item = (f64, bool)> {
        std::iter::empty()
    }

    fn take_failures(&mut self) -> usize {
        self.parameters.take_failures()
    }
}
