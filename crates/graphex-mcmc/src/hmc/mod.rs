//! The paper's Hamiltonian sampler, its Algorithm 1, which is an independent check on the collapsed one.
//!
//! This file has an iteration. It moves the weights and then the indices s by `leapfrog` paths under
//! their `densities`, and then the parameters and w_* by one `metropolis` step. `settings` has the
//! tuning constants, `start` draws the first indices, and `geweke` tests the whole.

mod densities;
#[cfg(test)]
mod geweke;
mod leapfrog;
mod metropolis;
mod settings;
mod start;

pub use settings::Hmc;

use crate::{
    Draw, Error, Model,
    model::{Coordinates, Point, expected_counts},
    network::{CollapsedSweep, LatentDegrees, RankedGraph, Scope},
    sampler::{ChainSetup, Kernel, Weights},
    workers::{Generator, Workers},
};
use crm_core::{Family, GammaForm, GammaMixture};
use crm_numerics::simd;
use densities::{LnWeights, Logits, exponentiate, index_at};
use leapfrog::Leapfrog;
use metropolis::{MetropolisStep, NodeSums, interval};
use start::draw_logit;

pub(crate) struct Hamiltonian<'a, F: Family> {
    graph: &'a RankedGraph,
    workers: &'a Workers,
    settings: Hmc,
    thin: usize,
    iteration: usize,
    parameters: MetropolisStep<'a, F>,
    weights: Weights,
    counts: LatentDegrees,
    /// Each node's logit and s; both empty for a single generalized gamma process.
    logits: Vec<f64>,
    indices: Vec<f64>,
    shapes: Vec<f64>,
    /// For the weights, and for the logits.
    integrators: [Leapfrog; 2],
    rng: Generator,
}

impl<'a, F: Family<Crm: GammaMixture>> Hamiltonian<'a, F> {
    pub(crate) fn new(
        model: &'a Model<F>,
        graph: &'a RankedGraph,
        settings: Hmc,
        setup: ChainSetup<'a>,
    ) -> Result<Self, Error> {
        let (workers, thin) = (setup.workers, setup.thin.unwrap_or(30));
        let collapsed = CollapsedSweep::start(model, graph, ChainSetup { thin: Some(1), ..setup })?;
        let start = CollapsedSweep::rough_draw(collapsed)?;
        Self::starting_at(model, graph, workers, settings, thin, start)
    }

    fn starting_at(
        model: &'a Model<F>,
        graph: &'a RankedGraph,
        workers: &'a Workers,
        settings: Hmc,
        thin: usize,
        (point, weights, counts, mut rng): (Point, Weights, LatentDegrees, Generator),
    ) -> Result<Self, Error> {
        let coordinates = Coordinates::new(&model.family, &model.priors)?;
        let crm = coordinates.build(&point)?;
        let logits: Vec<_> = match crm.gamma_form() {
            GammaForm::Mixed { interval, c, .. } => {
                weights.ln.iter().map(|v| draw_logit(interval, c.ln() - v, &mut rng)).collect()
            }
            GammaForm::Single { .. } => Vec::new(),
        };
        let (nodes, largest) =
            (weights.ln.len(), counts.degrees.iter().max().map_or(1.0, |&m| f64::from(m)));
        let step = 0.7 * (nodes as f64).powf(-0.25);
        let integrators = [
            Leapfrog::new(nodes, step.min(0.7 / largest.sqrt())),
            Leapfrog::new(logits.len(), step),
        ];
        let (indices, shapes, parameters) =
            (vec![0.0; logits.len()], vec![0.0; nodes], MetropolisStep { coordinates, point, crm });
        Ok(Self {
            graph,
            workers,
            settings,
            thin,
            iteration: 0,
            parameters,
            weights,
            counts,
            logits,
            indices,
            shapes,
            integrators,
            rng,
        })
    }

    /// Weights, indices, parameters, and now and then the counts. Returns the first three's
    /// acceptance probabilities.
    fn iterate(&mut self) -> Result<[f64; 3], Error> {
        self.iteration += 1;
        let (weights, indices) = (self.update_weights(), self.update_indices());
        let (sums, gamma_rate) = (self.sums(), self.iteration % 2 == 1);
        let parameters = self.parameters.update(
            &sums,
            &mut self.weights.w_star,
            &self.settings,
            gamma_rate,
            &mut self.rng,
        )?;
        if self.iteration.is_multiple_of(self.settings.counts_every) {
            self.counts.update(
                self.graph,
                Scope::All,
                &self.weights.linear,
                self.workers,
                &mut self.rng,
            )?;
        }
        Ok([weights, indices, parameters])
    }

    fn update_weights(&mut self) -> f64 {
        let form = self.parameters.crm.gamma_form();
        let (GammaForm::Single { decay, .. } | GammaForm::Mixed { decay, .. }) = form;
        for (node, (shape, &m)) in self.shapes.iter_mut().zip(&self.counts.degrees).enumerate() {
            *shape = f64::from(m - 1)
                + match form {
                    GammaForm::Single { sigma, .. } => 1.0 - sigma,
                    GammaForm::Mixed { interval, .. } => index_at(interval, self.logits[node])[1],
                };
        }
        let density = LnWeights { shapes: &self.shapes, decay, w_star: self.weights.w_star };
        let acceptance = self.integrators[0].update(
            &density,
            &mut self.weights.ln,
            self.settings.leapfrog_steps,
            &mut self.rng,
        );
        self.weights.sum = exponentiate(&self.weights.ln, &mut self.weights.linear);
        acceptance
    }

    fn update_indices(&mut self) -> f64 {
        let GammaForm::Mixed { interval, c, .. } = self.parameters.crm.gamma_form() else {
            return 1.0;
        };
        let density = Logits { ln_weights: &self.weights.ln, interval, ln_c: c.ln() };
        let acceptance = self.integrators[1].update(
            &density,
            &mut self.logits,
            self.settings.leapfrog_steps,
            &mut self.rng,
        );
        self.indices
            .iter_mut()
            .zip(&self.logits)
            .for_each(|(s, &logit)| *s = index_at(interval, logit)[0]);
        acceptance
    }

    fn sums(&self) -> NodeSums {
        let Weights { ln, sum, .. } = &self.weights;
        NodeSums {
            nodes: ln.len() as f64,
            weights: *sum,
            ln_weights: simd::sum(ln),
            indices: simd::sum(&self.indices),
        }
    }
}

impl<F: Family<Crm: GammaMixture>> Kernel for Hamiltonian<'_, F> {
    fn warm_up(&mut self, _: usize, _: usize) -> Result<(), Error> {
        let blocks = 1 + usize::from(interval(self.parameters.crm.gamma_form()).is_some());
        for _ in 0..self.thin {
            let acceptances = self.iterate()?;
            for (integrator, acceptance) in self.integrators[..blocks].iter_mut().zip(acceptances) {
                integrator.step_size *=
                    (0.005 * (acceptance - self.settings.target_acceptance)).exp();
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        mut record: impl FnMut(&Weights, &[f64]) -> Result<(), Error> + Send,
    ) -> Result<Draw, Error> {
        let mut means = [0.0; 3];
        for _ in 0..self.thin {
            means
                .iter_mut()
                .zip(self.iterate()?)
                .for_each(|(mean, acceptance)| *mean += acceptance / self.thin as f64);
        }
        record(&self.weights, &self.indices)?;
        let MetropolisStep { coordinates, point, crm } = &self.parameters;
        Ok(Draw {
            values: coordinates.values(point),
            derived: expected_counts(
                coordinates.family,
                crm,
                2.0 * (self.weights.sum + self.weights.w_star),
            )?,
            ln_density: coordinates.ln_prior(point) + self.sums().ln_intensity(crm.gamma_form()),
            sweeps: self.thin,
            acceptance: Some(means),
            ..Draw::default()
        })
    }

    fn index_count(&self) -> usize {
        self.indices.len()
    }
}
