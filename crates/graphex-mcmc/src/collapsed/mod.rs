//! The collapsed sampler.

mod adaptation;
mod classes;
mod ellipse;
mod marginal;
mod mode;
mod slice;
mod target;

pub use marginal::ln_likelihood;

use crate::{
    Draw, Error, Model,
    coordinates::Point,
    counts::Counts,
    kernel::{Kernel, Weights},
    layout::Layout,
    workers::{Generator, Workers},
};
use adaptation::Adaptation;
use classes::Classes;
use crm_core::Family;
use ellipse::Ellipse;
use target::{State, Target};

pub(crate) struct Collapsed<'a, F> {
    layout: &'a Layout,
    workers: &'a Workers,
    target: Target<'a, F>,
    state: State,
    ellipse: Ellipse,
    adaptation: Adaptation,
    classes: Classes,
    counts: Counts,
    weights: Weights,
    rng: Generator,
}

impl<'a, F: Family> Collapsed<'a, F> {
    pub(crate) fn new(
        model: &'a Model<F>,
        layout: &'a Layout,
        workers: &'a Workers,
        thin: Option<usize>,
        mut rng: Generator,
    ) -> Result<Self, Error> {
        let (counts, nodes) = (Counts::new(layout, workers), layout.nodes.len());
        let (mut target, mut classes) = (Target::new(model, layout)?, Classes::new(nodes));
        classes.group(&counts.degrees, workers, &mut target.histogram)?;
        let (state, ellipse) = mode::search(&mut target, nodes, &mut rng)?;
        let adaptation = Adaptation::new(thin, nodes + layout.edges.len());
        let weights =
            Weights { ln: vec![0.0; nodes], linear: vec![0.0; nodes], sum: 0.0, w_star: 0.0 };
        Ok(Self {
            layout,
            workers,
            target,
            state,
            ellipse,
            adaptation,
            classes,
            counts,
            weights,
            rng,
        })
    }

    /// Weights given the parameters and degrees, degrees given the weights, then parameters given the
    /// degrees. Returns the state at which the weights were drawn.
    ///
    /// The last step has work for one thread only, so the others `record` the weights meanwhile.
    fn sweep(
        &mut self,
        adapt: bool,
        mut record: impl FnMut(&Weights) -> Result<(), Error> + Send,
    ) -> Result<State, Error> {
        let Self {
            layout,
            workers,
            target,
            state,
            ellipse,
            adaptation,
            classes,
            counts,
            weights,
            rng,
        } = self;
        let drawn_at = *state;
        classes.draw_weights(
            &target.coordinates.build(&state.natural)?,
            state.saddle,
            workers,
            rng,
            weights,
        )?;
        counts.update(layout, &weights.linear, workers, rng)?;
        classes.group(&counts.degrees, workers, &mut target.histogram)?;
        let update_parameters = || {
            *state = target.revisit(state)?;
            for _ in 0..slice::steps_per_sweep(target.dimension()) {
                *state = slice::step(target, ellipse, *state, rng);
                if adapt {
                    adaptation.add_point(&state.point);
                }
            }
            Ok(())
        };
        workers.both(update_parameters, || record(weights))?;
        Ok(drawn_at)
    }

    /// A rough posterior draw, after a short warm-up, for another sampler to start from.
    pub(crate) fn into_start(mut self) -> Result<(Point, Weights, Counts, Generator), Error> {
        const STEPS: usize = 60;
        (0..STEPS).try_for_each(|step| self.warm_up(step, STEPS))?;
        let drawn_at = self.sweep(false, |_| Ok(()))?;
        Ok((drawn_at.natural, self.weights, self.counts, self.rng))
    }
}

impl<F: Family> Kernel for Collapsed<'_, F> {
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error> {
        // In the first quarter the counts are still settling, and the mode moves with them.
        if step < steps.div_ceil(4) {
            self.sweep(false, |_| Ok(()))?;
            if step < 8 || (steps.div_ceil(4) - 1 - step).is_multiple_of(8) {
                self.state = mode::follow(&mut self.target, &mut self.ellipse, self.state);
            }
            return Ok(());
        }
        for _ in 0..self.adaptation.thin {
            self.sweep(true, |_| Ok(()))?;
            self.adaptation.add_sweep(&self.state.natural, &self.weights);
        }
        if [steps / 2, steps].contains(&(step + 1)) {
            self.adaptation.close_window(&mut self.ellipse);
        }
        Ok(())
    }

    fn draw(
        &mut self,
        mut record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error> {
        self.target.failures = 0;
        for _ in 1..self.adaptation.thin {
            self.sweep(false, |_| Ok(()))?;
        }
        let drawn_at = self.sweep(false, |weights| record(weights, &[]))?;
        Ok(Draw {
            values: self.target.coordinates.values(&drawn_at.natural),
            ln_density: drawn_at.ln_density,
            sweeps: self.adaptation.thin,
            failures: self.target.failures,
            ..Draw::default()
        })
    }
}
