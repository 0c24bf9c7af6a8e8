//! Warm-up and thinning for any sampler that alternates the parameter step with latent variables.

use super::{
    kernel::{Kernel, Phase, RecordingPlan, Weights},
    thinning::Thinning,
};
use crate::{Chain, Draw, Error};

/// The state of a Gibbs sampler, and one pass over its variables.
pub(crate) trait GibbsSweep {
    /// Takes one sweep. If there is a `record`, it is given the sweep's weights, and the
    /// rest of the draw that they belong to is returned.
    fn sweep(&mut self, phase: Phase, record: Option<WeightSink>) -> Result<Option<Draw>, Error>;

    /// Adapts after warm-up step number `step` of `steps`, with draws now `thin` sweeps apart.
    fn tune(&mut self, step: usize, steps: usize, thin: usize);

    /// The values whose correlation between sweeps matters, each with whether it is reported.
    fn monitored(&self) -> impl Iterator<Item = (f64, bool)>;

    /// How many proposals have failed since the last call.
    fn take_failures(&mut self) -> usize;

    /// As [`Kernel::begin_draws`], for draws that are `thin` sweeps apart.
    fn begin_draws(&mut self, _thin: usize) -> Option<RecordingPlan> {
        None
    }

    /// As [`Kernel::finish`].
    fn finish(&mut self, _chain: &mut Chain) {}
}

/// Where a sweep sends the weights that are to be recorded.
pub(crate) type WeightSink<'a> = &'a mut (dyn FnMut(&Weights) -> Result<(), Error> + Send);

/// The kernel that takes as many sweeps for a draw as warm-up finds to be needed.
pub(crate) struct GibbsKernel<S> {
    pub sweep: S,
    thinning: Thinning,
}

impl<S: GibbsSweep> GibbsKernel<S> {
    /// `work` is the cost of a sweep, as a number of nodes and edges.
    pub(crate) fn new(sweep: S, thin: Option<usize>, work: usize) -> Self {
        Self { sweep, thinning: Thinning::new(thin, work) }
    }
}

impl<S: GibbsSweep> Kernel for GibbsKernel<S> {
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error> {
        if step < Phase::settling_steps(steps) {
            self.sweep.sweep(Phase::Settling, None)?;
        } else {
            for _ in 0..self.thinning.thin {
                self.sweep.sweep(Phase::Learning, None)?;
                self.thinning.add(self.sweep.monitored());
            }
        }
        if [steps / 2, steps].contains(&(step + 1)) {
            self.thinning.refit();
        }
        self.sweep.tune(step, steps, self.thinning.thin);
        Ok(())
    }

    fn begin_draws(&mut self) -> Option<RecordingPlan> {
        self.sweep.begin_draws(self.thinning.thin)
    }

    fn finish(&mut self, chain: &mut Chain) {
        self.sweep.finish(chain);
    }

    fn draw(
        &mut self,
        mut record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error> {
        self.sweep.take_failures();
        for _ in 1..self.thinning.thin {
            self.sweep.sweep(Phase::Drawing, None)?;
        }
        let draw = self.sweep.sweep(Phase::Drawing, Some(&mut |weights| record(weights, &[])))?;
        let (sweeps, failures) = (self.thinning.thin, self.sweep.take_failures());
        Ok(Draw { sweeps, failures, ..draw.unwrap_or_default() })
    }
}
