//! The sampler of a two-mode network. Given the latent counts each side is a partition of the edges.

use crate::{
    Chain, Draw, Error, Model, Prior,
    model::expected_counts,
    network::{LatentDegrees, RankedGraph, Scope, SweepSchedule, WeightSampler},
    parameters::{ParameterStep, partition},
    sampler::{ChainSetup, GibbsKernel, GibbsSweep, Phase, RecordingPlan, WeightSink, Weights},
    workers::{Generator, Workers},
};
use crm_core::{DegreeClass, Family, Parameter, Sampling, variate::LnGamma};
use rand::{SeedableRng, distr::Distribution};

struct SideState<'a, F> {
    nodes: WeightSampler<'a>,
    parameters: ParameterStep<'a, F>,
    /// The CRM's total mass, in its own unit.
    mass: f64,
    /// w_*, in the unit of the reported weights.
    w_star: f64,
    rng: Generator,
}

impl<'a, F: Family> SideState<'a, F> {
    fn start(
        family: &'a F,
        priors: &[(Parameter, Prior)],
        (nodes, histogram): (WeightSampler<'a>, Vec<DegreeClass>),
        rng: &mut Generator,
    ) -> Result<Self, Error> {
        let mut rng = Generator::from_rng(rng);
        let parameters = partition::start(family, priors, histogram, &mut rng)?;
        Ok(Self { nodes, parameters, mass: 0.0, w_star: 0.0, rng })
    }

    /// Draws the weights given u, and scales them so that with w_* they sum to `total`.
    fn draw_weights(
        &mut self,
        scope: Scope,
        total: f64,
        weights: &mut Weights,
    ) -> Result<(), Error> {
        let (crm, tilt) = (self.parameters.crm()?, self.parameters.state.tilt);
        // With a stream of its own, the choice of nodes to trace does not change the chain.
        let (light, rng) =
            (self.nodes.plan(scope, &crm, tilt), &mut Generator::from_rng(&mut self.rng));
        let seen = self.nodes.propose(&light, &crm, tilt, rng, weights)?;
        let unseen = crm.draw_ln_mass(1.0, tilt, rng)?.exp();
        self.mass = crm_core::validate::positive("a side's total mass", seen + unseen)?;
        self.nodes.scale(&light, total / self.mass, weights);
        self.w_star = total / self.mass * unseen;
        Ok(())
    }

    /// Adds the side's part of a draw.
    fn describe(&self, draw: &mut Draw) -> Result<(), Error> {
        let (own, tilt) = (self.parameters.describe(), self.parameters.state.tilt);
        let counts =
            expected_counts(self.parameters.coordinates().family, &self.parameters.crm()?, tilt)?;
        draw.values.extend(own.values);
        draw.derived.extend([self.w_star].into_iter().chain(counts).chain([tilt.ln()]));
        draw.ln_density += own.ln_density;
        Ok(())
    }

    /// The counts were drawn with u integrated out, so u is drawn again before the parameters move.
    fn set_tilt(&mut self, edges: [f64; 2]) -> Result<(), Error> {
        let family = self.parameters.coordinates().family;
        self.parameters.set_tilt(partition::draw_tilt(family, edges, self.mass, &mut self.rng)?)
    }
}

pub(super) struct TwoModeSweep<'a, A, B> {
    graph: &'a RankedGraph,
    workers: &'a Workers,
    first: SideState<'a, A>,
    second: SideState<'a, B>,
    schedule: SweepSchedule,
    counts: LatentDegrees,
    /// The multigraph's number of edges.
    edges: f64,
    weights: Weights,
    rng: Generator,
}

impl<'a, A: Family, B: Family> TwoModeSweep<'a, A, B> {
    pub(super) fn start(
        model: &'a Model<(A, B)>,
        graph: &'a RankedGraph,
        ChainSetup { workers, thin, mut rng }: ChainSetup<'a>,
    ) -> Result<GibbsKernel<Self>, Error> {
        let (counts, (a, b)) = (LatentDegrees::new(graph, workers), &model.family);
        let priors = model.priors.split_at(a.parameters().len());
        let nodes = |side| WeightSampler::new(graph, side, &counts.degrees, workers);
        let sweep = Self {
            graph,
            workers,
            first: SideState::start(a, priors.0, nodes(0)?, &mut rng)?,
            second: SideState::start(b, priors.1, nodes(1)?, &mut rng)?,
            schedule: SweepSchedule::new(graph),
            counts,
            edges: graph.edge_count() as f64,
            weights: Weights::zero(graph.nodes.len()),
            rng,
        };
        Ok(GibbsKernel::new(sweep, thin, graph.size()))
    }

    /// Draws the total rate Λ = λWW′ and each side's shares of its mass, and returns ln Λ. Each side's
    /// weights are scaled to sum to √(Λ/2), so that an edge's rate is 2ww′ as in a one-mode graph.
    fn draw_weights(&mut self, scope: Scope) -> Result<f64, Error> {
        let Self { first, second, edges, weights, rng, .. } = self;
        let ln_rate = LnGamma::new(*edges)?.sample(rng);
        let total = (0.5 * ln_rate.exp()).sqrt();
        first.draw_weights(scope, total, weights)?;
        second.draw_weights(scope, total, weights)?;
        weights.w_star = first.w_star + second.w_star;
        weights.sum = 2.0 * total - weights.w_star;
        Ok(ln_rate)
    }

    /// The draw that the present weights belong to.
    fn describe(&self, ln_rate: f64) -> Result<Draw, Error> {
        let mut draw = Draw::default();
        self.first.describe(&mut draw)?;
        self.second.describe(&mut draw)?;
        draw.derived.push(ln_rate - self.first.mass.ln() - self.second.mass.ln());
        Ok(draw)
    }
}

impl<A: Family, B: Family> GibbsSweep for TwoModeSweep<'_, A, B> {
    /// The weights, the counts given those, then each side's parameters.
    fn sweep(
        &mut self,
        phase: Phase,
        mut record: Option<WeightSink>,
    ) -> Result<Option<Draw>, Error> {
        let (scope, mut draw) = (self.schedule.next(), None);
        if let Some(record) = record.as_mut().filter(|_| self.schedule.skips()) {
            let ln_rate = self.draw_weights(Scope::HeavyAndTraced)?;
            draw = Some(self.describe(ln_rate)?);
            record(&self.weights)?;
        }
        let ln_rate = self.draw_weights(scope)?;
        if record.is_some() && draw.is_none() {
            draw = Some(self.describe(ln_rate)?);
        }
        let Self { graph, workers, first, second, schedule, counts, edges, weights, rng } = self;
        if schedule.pools(scope, record.is_some()) {
            first.nodes.pool(&counts.degrees, weights);
            second.nodes.pool(&counts.degrees, weights);
        }
        counts.update(graph, scope, &weights.linear, workers, rng)?;
        let learns = scope == Scope::All && phase != Phase::Drawing;
        let (degrees, measure) = (&counts.degrees, learns && schedule.can_skip);
        let changes = [
            first.nodes.regroup(scope, degrees, &mut first.parameters, measure)?,
            second.nodes.regroup(scope, degrees, &mut second.parameters, measure)?,
        ];
        if learns {
            schedule.learn(graph, counts, &weights.linear, weights.sum + weights.w_star, &changes);
        }
        let observed = graph.edge_count() as f64;
        *edges = first.nodes.ends();
        first.set_tilt([observed, *edges - observed])?;
        second.set_tilt([observed, *edges - observed])?;
        workers.both(
            || first.parameters.update(phase, &mut first.rng),
            || second.parameters.update(phase, &mut second.rng),
        )?;
        record.map_or(Ok(()), |record| record(weights))?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize, thin: usize) {
        self.first.parameters.tune(step, steps, thin, &mut self.first.rng);
        self.second.parameters.tune(step, steps, thin, &mut self.second.rng);
    }

    fn monitored(&self) -> impl Iterator<Item = (f64, bool)> {
        let Self { first, second, weights, .. } = self;
        let hubs = [&first.nodes, &second.nodes]
            .map(|nodes| (weights.ln[nodes.ranks.heavy.end - 1], false));
        let masses = [(first.w_star, true), (second.w_star, true), (self.edges, false)];
        first.parameters.monitored().chain(second.parameters.monitored()).chain(masses).chain(hubs)
    }

    fn take_failures(&mut self) -> usize {
        self.first.parameters.take_failures() + self.second.parameters.take_failures()
    }

    fn begin_draws(&mut self, _: usize) -> Option<RecordingPlan> {
        Some(
            self.schedule.recording([&mut self.first.nodes, &mut self.second.nodes], &self.weights),
        )
    }

    fn finish(&mut self, chain: &mut Chain) {
        self.first.nodes.summarise(chain);
        self.second.nodes.summarise(chain);
    }
}
