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

    /// Parameters given the degrees, weights given both, and degrees given the weights.
    fn sweep(&mut self, mut visit: impl FnMut(&mut Adaptation, &Point)) -> Result<(), Error> {
        self.state = self.target.revisit(&self.state)?;
        for _ in 0..slice::steps_per_sweep(self.target.dimension()) {
            self.state = slice::step(&mut self.target, &self.ellipse, self.state, &mut self.rng);
            visit(&mut self.adaptation, &self.state.point);
        }
        let crm = self.target.coordinates.build(&self.state.natural)?;
        self.classes.draw_weights(
            &crm,
            self.state.saddle,
            self.workers,
            &mut self.rng,
            &mut self.weights,
        )?;
        self.counts.update(self.layout, &self.weights.linear, self.workers, &mut self.rng)?;
        self.classes.group(&self.counts.degrees, self.workers, &mut self.target.histogram)
    }

    /// A rough posterior draw, after a short warm-up, for another sampler to start from.
    pub(crate) fn into_start(mut self) -> Result<(Point, Weights, Counts, Generator), Error> {
        const STEPS: usize = 60;
        (0..STEPS).try_for_each(|step| self.warm_up(step, STEPS))?;
        Ok((self.state.natural, self.weights, self.counts, self.rng))
    }
}

impl<F: Family> Kernel for Collapsed<'_, F> {
    fn warm_up(&mut self, step: usize, steps: usize) -> Result<(), Error> {
        // In the first quarter the counts are still settling, and the mode moves with them.
        if step < steps.div_ceil(4) {
            self.sweep(|_, _| ())?;
            if step < 8 || (steps.div_ceil(4) - 1 - step).is_multiple_of(8) {
                self.state = mode::follow(&mut self.target, &mut self.ellipse, &self.state)?;
            }
            return Ok(());
        }
        for _ in 0..self.adaptation.thin {
            self.sweep(Adaptation::add_point)?;
            self.adaptation.add_sweep(&self.state.natural, &self.weights);
        }
        if [steps / 2, steps].contains(&(step + 1)) {
            self.adaptation.close_window(&mut self.ellipse);
        }
        Ok(())
    }

    fn draw(&mut self) -> Result<Draw, Error> {
        self.target.failures = 0;
        (0..self.adaptation.thin).try_for_each(|_| self.sweep(|_, _| ()))?;
        Ok(Draw {
            values: self.target.coordinates.values(&self.state.natural),
            ln_density: self.state.ln_density,
            sweeps: self.adaptation.thin,
            failures: self.target.failures,
            ..Draw::default()
        })
    }

    fn weights(&self) -> &Weights {
        &self.weights
    }
}
