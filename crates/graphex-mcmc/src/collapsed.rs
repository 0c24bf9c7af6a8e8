//! The collapsed sampler of a graph.

use crate::{
    Draw, Error, Model, NodeWeight,
    coordinates::Coordinates,
    counts::Counts,
    derived::expected_counts,
    gibbs::{Gibbs, Record, Sweep},
    kernel::{Kernel, Recording, Scope, Stage, Weights},
    latent::{Nodes, Schedule},
    layout::Layout,
    parameters::{Data, Parameters},
    point::Point,
    workers::{Generator, Workers},
};
use crm_core::{Family, Sampling, internal::Remembering};
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;

const MAX_PROPOSALS: usize = 100_000;

pub(crate) struct Collapsed<'a, F> {
    layout: &'a Layout,
    workers: &'a Workers,
    parameters: Parameters<'a, F>,
    nodes: Nodes<'a>,
    schedule: Schedule,
    counts: Counts,
    weights: Weights,
    rng: Generator,
}

impl<'a, F: Family> Collapsed<'a, F> {
    pub(crate) fn start(
        model: &'a Model<F>,
        layout: &'a Layout,
        workers: &'a Workers,
        thin: Option<usize>,
        mut rng: Generator,
    ) -> Result<Gibbs<Self>, Error> {
        let coordinates = Coordinates::new(&model.family, &model.priors)?;
        let counts = Counts::new(layout, workers);
        let (nodes, histogram) = Nodes::new(layout, 0, &counts.degrees, workers)?;
        let anchor = 2.0 * ((layout.edges.len() + layout.observed_loops.len()) as f64).sqrt();
        let parameters = Parameters::new(coordinates, Data::Graph, histogram, anchor, &mut rng)?;
        let (schedule, weights) = (Schedule::new(layout), Weights::zero(layout.nodes.len()));
        let sweeper = Self { layout, workers, parameters, nodes, schedule, counts, weights, rng };
        Ok(Gibbs::new(sweeper, thin, layout.size()))
    }

    /// Draws the weights and w_* exactly. Proposed independently under the tilt u, they are accepted
    /// together with probability exp(−(W − u/2)²), which is about 0.7 at the saddle.
    fn draw_weights(&mut self, crm: &Remembering<F::Crm>, scope: Scope) -> Result<(), Error> {
        let Self { nodes, weights, rng, .. } = self;
        // With a stream of its own, the choice of nodes to trace does not change the chain.
        let (tilt, rng) = (self.parameters.state.tilt, &mut Generator::from_rng(rng));
        let light = nodes.plan(scope, crm, tilt);
        for _ in 0..MAX_PROPOSALS {
            weights.sum = nodes.propose(&light, crm, tilt, rng, weights)?;
            weights.w_star = crm.draw_ln_mass(1.0, tilt, rng)?.exp();
            if (weights.sum + weights.w_star - 0.5 * tilt).powi(2) < rng.sample(Exp1) {
                return Ok(());
            }
        }
        Err(crm_core::Error::NotConverged { what: "rejection sampling of the weights" }.into())
    }

    /// The draw that the present weights belong to.
    fn describe(&self, crm: &Remembering<F::Crm>) -> Result<Draw, Error> {
        let derived = expected_counts(self.parameters.coordinates().family, crm, self.reach())?;
        Ok(Draw { derived, ..self.parameters.describe() })
    }

    /// 2W, the rate at which a unit of weight gains ends.
    fn reach(&self) -> f64 {
        2.0 * (self.weights.sum + self.weights.w_star)
    }

    /// A rough posterior draw, after a short warm-up, for another sampler to start from.
    pub(crate) fn rough_draw(
        mut chain: Gibbs<Self>,
    ) -> Result<(Point, Weights, Counts, Generator), Error> {
        const STEPS: usize = 60;
        (0..STEPS).try_for_each(|step| chain.warm_up(step, STEPS))?;
        let (point, mut last) = (chain.sweeper.parameters.state.natural, chain.sweeper);
        last.schedule.begin_draws();
        last.sweep(Stage::Drawing, None)?;
        Ok((point, last.weights, last.counts, last.rng))
    }
}

impl<F: Family> Sweep for Collapsed<'_, F> {
    /// Weights given the parameters and degrees, degrees given the weights, then parameters given the
    /// degrees. The last step has work for one thread only, so the others record the weights meanwhile.
    fn sweep(&mut self, stage: Stage, mut record: Option<Record>) -> Result<Option<Draw>, Error> {
        let (crm, scope, mut draw) = (self.parameters.crm()?, self.schedule.next(), None);
        if let Some(record) = record.as_mut().filter(|_| self.schedule.skips()) {
            self.draw_weights(&crm, Scope::Traced)?;
            draw = Some(self.describe(&crm)?);
            record(&self.weights)?;
        }
        self.draw_weights(&crm, scope)?;
        if record.is_some() && draw.is_none() {
            draw = Some(self.describe(&crm)?);
        }
        let reach = self.reach();
        let Self { layout, workers, parameters, nodes, schedule, counts, weights, rng } = self;
        if schedule.pools(scope, record.is_some()) {
            nodes.pool(&counts.degrees, weights);
        }
        counts.update(layout, scope, &weights.linear, workers, rng)?;
        let learns = scope == Scope::Whole && stage != Stage::Drawing;
        let change =
            nodes.follow(scope, &counts.degrees, parameters, learns && schedule.can_skip)?;
        if learns {
            schedule.learn(layout, counts, &weights.linear, reach, &[change]);
        }
        workers.both(
            || parameters.refresh(&crm).and_then(|()| parameters.update(stage, rng)),
            || record.map_or(Ok(()), |record| record(weights)),
        )?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize, thin: usize) {
        self.parameters.tune(step, steps, thin, &mut self.rng);
    }

    fn watched(&self) -> impl Iterator<Item = (f64, bool)> {
        let Weights { ln, sum, w_star, .. } = &self.weights;
        self.parameters.watched().chain([(*w_star, true), (*sum, false), (ln[ln.len() - 1], false)])
    }

    fn take_failures(&mut self) -> usize {
        self.parameters.take_failures()
    }

    fn begin_draws(&mut self, thin: usize) -> Option<Recording> {
        self.parameters.alternate(thin, self.layout.size());
        Some(self.schedule.recording([&mut self.nodes], &self.weights))
    }

    fn summarise(&mut self, rows: &mut [NodeWeight]) {
        self.nodes.summarise(rows);
    }
}
