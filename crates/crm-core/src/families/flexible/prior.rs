//! The joint prior of a flexible intensity, stated in [`FlexibleFamily`](crate::FlexibleFamily)'s docs.

use super::ladder::Ladder;
use crm_numerics::{
    simd,
    special::{digamma_above_one, inverse_gamma_above_one},
};

/// The mean and standard deviation of θ₁, of the first slope, and of the step in the log intensity
/// where the part below the ladder meets it.
const LEVEL: [f64; 2] = [5.0, 10.0];
const SLOPE: [f64; 2] = [-1.0, 2.0];
const JOIN: [f64; 2] = [0.0, 0.4];
/// The scale of the logistic change of slope over one unit of ln w. A heavier tail would prefer one
/// sharp bend to two mild ones, and give the posterior a mode for each place that it could be.
const BEND: f64 = 2.0;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Smoothness {
    /// ln μ₁, and ln(1 + 1/μ₁).
    first: [f64; 2],
    /// One over each gap in ln w.
    steepness: Vec<f64>,
    /// One over the scale of the change of slope at each inner rung.
    stiffness: Vec<f64>,
}

impl Smoothness {
    pub(super) fn new(ladder: &Ladder) -> Self {
        let steepness = ladder.rungs().windows(2).map(|pair| (pair[1] / pair[0]).ln().recip());
        let stiffness = ladder.widths()[1..].iter().map(|width| (BEND * width.sqrt()).recip());
        let first = [ladder.rungs()[0].ln(), ladder.rungs()[0].recip().ln_1p()];
        Self { first, steepness: steepness.collect(), stiffness: stiffness.collect() }
    }

    /// The log density of (σ, `ln_leaves`, θ), whose gradient is added to `gradient`.
    pub(super) fn ln_density(&self, values: &[f64], gradient: &mut [f64]) -> f64 {
        let theta = &values[2..];
        let slope = |k: usize| (theta[k + 1] - theta[k]) * self.steepness[k];
        let mut squares = 0.0;
        let mut pull = |x: f64, [mean, sd]: [f64; 2]| {
            squares += ((x - mean) / sd).powi(2);
            (mean - x) / (sd * sd)
        };
        // Without its cut-off, the part below has g μ₁^{−σ}/Γ(1 − σ) atoms per unit of ln w at rung 1.
        let (rest, [ln_rung, ln_growth]) = (1.0 - values[0], self.first);
        let below = values[1] + rest * ln_growth - values[0] * ln_rung
            + (rest * inverse_gamma_above_one(rest)).ln();
        let join = pull(below - theta[0], JOIN);
        gradient[0] += join * (digamma_above_one(rest) - rest.recip() - ln_growth - ln_rung);
        gradient[1] += join;
        gradient[2] += pull(theta[0], LEVEL) - join;
        // The derivative in the slope over the present gap.
        let (mut force, mut distance, mut product) = (pull(slope(0), SLOPE), 0.0, 1.0_f64);
        for k in 0..self.steepness.len() {
            let mut next = 0.0;
            if k + 1 < self.steepness.len() {
                // The logistic density is e^{−|x|}/(1 + e^{−|x|})².
                let bend = (slope(k + 1) - slope(k)) * self.stiffness[k];
                let decay = simd::exp(-bend.abs());
                next = -((1.0 - decay) / (1.0 + decay)).copysign(bend) * self.stiffness[k];
                (distance, product) = (distance + bend.abs(), product * (1.0 + decay));
            }
            gradient[k + 2] -= (force - next) * self.steepness[k];
            gradient[k + 3] += (force - next) * self.steepness[k];
            force = next;
        }
        -0.5 * squares - distance - 2.0 * product.ln()
    }
}
