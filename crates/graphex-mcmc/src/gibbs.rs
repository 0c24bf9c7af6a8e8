//! Warm-up and thinning for any sampler that alternates the parameter step with latent variables.

use crate::{
    Draw, Error, NodeWeight,
    kernel::{Kernel, Recording, Stage, Weights},
    thinning::Thinning,
};

pub(crate) trait Sweep {
    /// Takes one sweep. If there is a `record`, it is given the sweep's weights, and the
    /// rest of the draw that they belong to is returned.
    fn sweep(&mut self, stage: Stage, record: Option<Record>) -> Result<Option<Draw>, Error>;

    /// Adapts after warm-up step number `step` of `steps`, with draws now `thin` sweeps apart.
    fn tune(&mut self, step: usize, steps: usize, thin: usize);

    /// The values whose correlation between sweeps matters, each with whether it is reported.
    fn watched(&self) -> impl Iterator<Item = (f64, bool)>;

    /// How many proposals have failed since the last call.
    fn take_failures(&mut self) -> usize;

    /// As [`Kernel::begin_draws`], for draws that are `thin` sweeps apart.
    fn begin_draws(&mut self, _thin: usize) -> Option<Recording> {
        None
    }

    /// As [`Kernel::summarise`].
    fn summarise(&mut self, _rows: &mut [NodeWeight]) {}
}

pub(crate) type Record<'a> = &'a mut (dyn FnMut(&Weights) -> Result<(), Error> + Send);

pub(crate) struct Gibbs<S> {
    pub sweeper: S,
    thinning: Thinning,
}

impl<S: Sweep> Gibbs<S> {
    /// `work` is the cost of a sweep, as a number of nodes and edges.
    pub(crate) fn new(sweeper: S, thin: Option<usize>, work: usize) -> Self {
        Self { sweeper, thinning: Thinning::new(thin, work) }
    }
}

impl<S: Sweep> Kernel for Gibbs<S> {
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error> {
        if step < Stage::settling_steps(steps) {
            self.sweeper.sweep(Stage::Settling, None)?;
        } else {
            for _ in 0..self.thinning.thin {
                self.sweeper.sweep(Stage::Learning, None)?;
                self.thinning.add(self.sweeper.watched());
            }
        }
        if [steps / 2, steps].contains(&(step + 1)) {
            self.thinning.refit();
        }
        self.sweeper.tune(step, steps, self.thinning.thin);
        Ok(())
    }

    fn begin_draws(&mut self) -> Option<Recording> {
        self.sweeper.begin_draws(self.thinning.thin)
    }

    fn summarise(&mut self, rows: &mut [NodeWeight]) {
        self.sweeper.summarise(rows);
    }

    fn draw(
        &mut self,
        mut record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error> {
        self.sweeper.take_failures();
        for _ in 1..self.thinning.thin {
            self.sweeper.sweep(Stage::Drawing, None)?;
        }
        let draw = self.sweeper.sweep(Stage::Drawing, Some(&mut |weights| record(weights, &[])))?;
        let (sweeps, failures) = (self.thinning.thin, self.sweeper.take_failures());
        Ok(Draw { sweeps, failures, ..draw.unwrap_or_default() })
    }
}
