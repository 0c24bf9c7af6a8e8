//! The collapsed sampler of a graph.

use crate::{
    Draw, Error, Model,
    classes::Classes,
    coordinates::Coordinates,
    counts::Counts,
    derived::expected_counts,
    gibbs::{Gibbs, Record, Sweep},
    kernel::{Kernel, Stage, Weights},
    layout::Layout,
    parameters::{Data, Parameters},
    point::Point,
    workers::{Generator, Workers},
};
use crm_core::{Family, Sampling};
use rand::RngExt;
use rand_distr::Exp1;

const MAX_PROPOSALS: usize = 100_000;

pub(crate) struct Collapsed<'a, F> {
    layout: &'a Layout,
    workers: &'a Workers,
    parameters: Parameters<'a, F>,
    classes: Classes,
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
        let (counts, nodes) = (Counts::new(layout, workers), layout.nodes.len());
        let (mut classes, mut histogram) = (Classes::new(nodes), Vec::with_capacity(nodes));
        classes.group(&counts.degrees, workers, &mut histogram)?;
        let anchor = 2.0 * ((layout.edges.len() + layout.observed_loops.len()) as f64).sqrt();
        let parameters = Parameters::new(coordinates, Data::Graph, histogram, anchor, &mut rng)?;
        let weights = Weights::zero(nodes);
        let sweeper = Self { layout, workers, parameters, classes, counts, weights, rng };
        Ok(Gibbs::new(sweeper, thin, nodes + layout.edges.len()))
    }

    /// Draws all weights and w_* exactly. Proposed independently under the tilt u, they are accepted
    /// together with probability exp(−(W − u/2)²), which is about 0.7 at the saddle.
    fn draw_weights(&mut self, crm: &F::Crm) -> Result<(), Error> {
        let Self { workers, classes, weights, rng, .. } = self;
        let tilt = self.parameters.state.tilt;
        for _ in 0..MAX_PROPOSALS {
            weights.sum =
                classes.draw(crm, tilt, workers, rng, &mut weights.ln, &mut weights.linear)?;
            weights.w_star = crm.draw_ln_mass(1.0, tilt, rng)?.exp();
            if (weights.sum + weights.w_star - 0.5 * tilt).powi(2) < rng.sample(Exp1) {
                return Ok(());
            }
        }
        Err(crm_core::Error::NotConverged { what: "rejection sampling of the weights" }.into())
    }

    /// A rough posterior draw, after a short warm-up, for another sampler to start from.
    pub(crate) fn rough_draw(
        mut chain: Gibbs<Self>,
    ) -> Result<(Point, Weights, Counts, Generator), Error> {
        const STEPS: usize = 60;
        (0..STEPS).try_for_each(|step| chain.warm_up(step, STEPS))?;
        let (point, mut last) = (chain.sweeper.parameters.state.natural, chain.sweeper);
        last.sweep(Stage::Drawing, None)?;
        Ok((point, last.weights, last.counts, last.rng))
    }
}

impl<F: Family> Sweep for Collapsed<'_, F> {
    /// Weights given the parameters and degrees, degrees given the weights, then parameters given the
    /// degrees. The last step has work for one thread only, so the others record the weights meanwhile.
    fn sweep(&mut self, stage: Stage, record: Option<Record>) -> Result<Option<Draw>, Error> {
        let crm = self.parameters.crm()?;
        self.draw_weights(&crm)?;
        let Self { layout, workers, parameters, classes, counts, weights, rng } = self;
        let mut draw = record.is_some().then(|| parameters.describe());
        if let Some(draw) = &mut draw {
            let tilt = 2.0 * (weights.sum + weights.w_star);
            draw.derived = expected_counts(parameters.coordinates().family, &crm, tilt)?;
        }
        counts.update(layout, &weights.linear, workers, rng)?;
        classes.group(&counts.degrees, workers, parameters.histogram_mut())?;
        workers.both(
            || parameters.update(stage, rng),
            || record.map_or(Ok(()), |record| record(weights)),
        )?;
        Ok(draw)
    }

    fn tune(&mut self, step: usize, steps: usize) {
        self.parameters.tune(step, steps, &mut self.rng);
    }

    fn watched(&self) -> impl Iterator<Item = (f64, bool)> {
        let Weights { ln, sum, w_star, .. } = &self.weights;
        self.parameters.watched().chain([(*w_star, true), (*sum, false), (ln[ln.len() - 1], false)])
    }

    fn take_failures(&mut self) -> usize {
        self.parameters.take_failures()
    }
}
