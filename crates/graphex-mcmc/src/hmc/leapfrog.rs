use crate::workers::Generator;
use rand::RngExt;
use rand_distr::StandardNormal;

/// A log density with its gradient. Both write into the caller's buffer.
pub(super) trait Density {
    fn ln_density(&self, position: &[f64], scratch: &mut [f64]) -> f64;
    fn gradient(&self, position: &[f64], out: &mut [f64]);
}

/// Hamiltonian Monte Carlo with unit masses, for one block of variables.
#[derive(Debug)]
pub(super) struct Leapfrog {
    pub step_size: f64,
    proposal: Vec<f64>,
    momentum: Vec<f64>,
    gradient: Vec<f64>,
}

impl Leapfrog {
    pub(super) fn new(dimension: usize, step_size: f64) -> Self {
        Self {
            step_size,
            proposal: vec![0.0; dimension],
            momentum: vec![0.0; dimension],
            gradient: vec![0.0; dimension],
        }
    }

    /// One trajectory and its Metropolis test. Returns the acceptance probability, which is 0 for a
    /// trajectory that diverged.
    pub(super) fn update(
        &mut self,
        density: &impl Density,
        position: &mut Vec<f64>,
        steps: usize,
        rng: &mut Generator,
    ) -> f64 {
        self.momentum.fill_with(|| rng.sample(StandardNormal));
        self.proposal.copy_from_slice(position);
        let before = self.ln_joint(density);
        self.kick(density, 0.5);
        for step in 1..=steps {
            self.proposal
                .iter_mut()
                .zip(&self.momentum)
                .for_each(|(x, momentum)| *x += self.step_size * momentum);
            self.kick(density, if step < steps { 1.0 } else { 0.5 });
        }
        let gain = self.ln_joint(density) - before;
        let acceptance = if gain.is_finite() { gain.exp().min(1.0) } else { 0.0 };
        if rng.random::<f64>() < acceptance {
            std::mem::swap(position, &mut self.proposal);
        }
        acceptance
    }

    fn kick(&mut self, density: &impl Density, share: f64) {
        density.gradient(&self.proposal, &mut self.gradient);
        self.momentum
            .iter_mut()
            .zip(&self.gradient)
            .for_each(|(momentum, slope)| *momentum += share * self.step_size * slope);
    }

    fn ln_joint(&mut self, density: &impl Density) -> f64 {
        density.ln_density(&self.proposal, &mut self.gradient)
            - 0.5 * self.momentum.iter().map(|p| p * p).sum::<f64>()
    }
}
