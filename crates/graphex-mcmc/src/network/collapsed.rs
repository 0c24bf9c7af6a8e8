//! The collapsed sampler of a one-mode network.

use super::{LatentDegrees, RankedGraph, Scope, SweepSchedule, WeightSampler};
use crate::{
    Chain, Draw, Error, Model,
    model::{Coordinates, Point, expected_counts},
    parameters::{Likelihood, ParameterStep},
    sampler::{
        ChainSetup, GibbsKernel, GibbsSweep, Kernel, Phase, RecordingPlan, WeightSink, Weights,
    },
    workers::{Generator, Workers},
};
use crm_core::{Cached, DegreeClass, Family, Sampling};
use rand::SeedableRng;

pub(crate) struct CollapsedSweep<'a, F> {
    graph: &'a RankedGraph,
    workers: &'a Workers,
    parameters: ParameterStep<'a, F>,
    nodes: WeightSampler<'a>,
    schedule: SweepSchedule,
    counts: LatentDegrees,
    weights: Weights,
    rng: Generator,
}

impl<'a, F: Family> CollapsedSweep<'a, F> {
    pub(crate) fn start(
        model: &'a Model<F>,
        graph: &'a RankedGraph,
        ChainSetup { workers, thin, mut rng }: ChainSetup<'a>,
    ) -> Result<GibbsKernel<Self>, Error> {
        let coordinates = Coordinates::new(&model.family, &model.priors)?;
        let counts = LatentDegrees::new(graph, workers);
        let (nodes, histogram) = WeightSampler::new(graph, 0, &counts.degrees, workers)?;
        let likely_saddle = 2.0 * (0.5 * DegreeClass::total_degree(&histogram)).sqrt();
        let parameters =
            ParameterStep::new(coordinates, Likelihood::Graph, histogram, likely_saddle, &mut rng)?;
        let (schedule, weights) = (SweepSchedule::new(graph), Weights::zero(graph.nodes.len()));
        let sweep = Self { graph, workers, parameters, nodes, schedule, counts, weights, rng };
        Ok(GibbsKernel::new(sweep, thin, graph.size()))
    }

    fn draw_weights(&mut self, crm: &Cached<F::Crm>, scope: Scope) -> Result<(), Error> {
        // With a stream of its own, the choice of nodes to trace does not change the chain.
        let (tilt, rng) = (self.parameters.state.tilt, &mut Generator::from_rng(&mut self.rng));
        self.nodes.draw_exactly(scope, (crm, tilt), rng, &mut self.weights, |_, rng| {
            Ok(crm.draw_ln_mass(1.0, tilt, rng)?.exp())
        })
    }

    /// The draw that the present weights belong to.
    fn describe(&self, crm: &Cached<F::Crm>) -> Result<Draw, Error> {
        let derived = expected_counts(self.parameters.coordinates().family, crm, self.exposure())?;
        Ok(Draw { derived, ..self.parameters.describe() })
    }

    /// 2W, the rate at which a unit of weight gains ends.
    fn exposure(&self) -> f64 {
        2.0 * (self.weights.sum + self.weights.w_star)
    }

    /// A rough posterior draw, after a short warm-up, for another sampler to start from.
    pub(crate) fn rough_draw(
        mut chain: GibbsKernel<Self>,
    ) -> Result<(Point, Weights, LatentDegrees, Generator), Error> {
        const STEPS: usize = 60;
        (0..STEPS).try_for_each(|step| chain.warm_up(step, STEPS))?;
        let (point, mut last) = (chain.sweep.parameters.state.natural, chain.sweep);
        last.schedule.begin_draws();
        last.sweep(Phase::Drawing, None)?;
        Ok((point, last.weights, last.counts, last.rng))
    }
}

impl<F: Family> GibbsSweep for CollapsedSweep<'_, F> {
    /// Weights given the parameters and degrees, degrees given the weights, then parameters given the
    /// degrees. The last step has work for one thread only, so the others record the weights meanwhile.
    fn sweep(
        &mut self,
        phase: Phase,
        mut record: Option<WeightSink>,
    ) -> Result<Option<Draw>, Error> {
        let (crm, scope, mut draw) = (self.parameters.crm()?, self.schedule.next(), None);
        if let Some(record) = record.as_mut().filter(|_| self.schedule.skips()) {
            self.draw_weights(&crm, Scope::HeavyAndTraced)?;
            draw = Some(self.describe(&crm)?);
            record(&self.weights)?;
        }
        self.draw_weights(&crm, scope)?;
        if record.is_some() && draw.is_none() {
            draw = Some(self.describe(&crm)?);
        }
        let exposure = self.exposure();
        let Self { graph, workers, parameters, nodes, schedule, counts, weights, rng } = self;
        if schedule.pools(scope, record.is_some()) {
            nodes.pool(&counts.degrees, weights);
        }
        counts.update(graph, scope, &weights.linear, workers, rng)?;
        let learns = scope == Scope::All && phase != Phase::Drawing;
        let change =
            nodes.regroup(scope, &counts.degrees, parameters, learns && schedule.can_skip)?;
        if learns {
            schedule.learn(graph, counts, &weights.linear, exposure, &[change]);
        }
        workers.both(
            || parameters.refresh(&crm).and_then(|()| parameters.update(phase, rng)),
            || record.map_or(Ok(()), |record| record(weights)),
        )?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize, thin: usize) {
        self.parameters.tune(step, steps, thin, &mut self.rng);
    }

    fn monitored(&self) -> impl Iterator<Item = (f64, bool)> {
        let Weights { ln, sum, w_star, .. } = &self.weights;
        self.parameters.monitored().chain([
            (*w_star, true),
            (*sum, false),
            (ln[ln.len() - 1], false),
        ])
    }

    fn take_failures(&mut self) -> usize {
        self.parameters.take_failures()
    }

    fn begin_draws(&mut self, thin: usize) -> Option<RecordingPlan> {
        self.parameters.allow_antithetic(thin, self.graph.size());
        Some(self.schedule.recording([&mut self.nodes], &self.weights))
    }

    fn finish(&mut self, chain: &mut Chain) {
        self.nodes.summarise(chain);
    }
}
