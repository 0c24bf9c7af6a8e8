//! The conditional densities of ln w and of logit s.

use super::leapfrog::Density;
use crm_numerics::{
    simd,
    special::{digamma_above_one, inverse_gamma_above_one},
};
use multiversion::multiversion;

/// v = ln w given the rest: Σ (m − s) v − decay · Σw − (Σw + w_*)².
pub(super) struct LnWeights<'a> {
    /// m − s for each node.
    pub shapes: &'a [f64],
    pub decay: f64,
    pub w_star: f64,
}

/// Writes the weights and returns their sum.
pub(super) fn exponentiate(ln_weights: &[f64], out: &mut [f64]) -> f64 {
    out.copy_from_slice(ln_weights);
    simd::exp_in_place(out);
    simd::sum(out)
}

impl Density for LnWeights<'_> {
    fn ln_density(&self, position: &[f64], scratch: &mut [f64]) -> f64 {
        let sum = exponentiate(position, scratch);
        position.iter().zip(self.shapes).map(|(v, shape)| v * shape).sum::<f64>()
            - self.decay * sum
            - (sum + self.w_star).powi(2)
    }

    fn gradient(&self, position: &[f64], out: &mut [f64]) {
        let pull = 2.0 * (exponentiate(position, out) + self.w_star) + self.decay;
        out.iter_mut().zip(self.shapes).for_each(|(slot, shape)| *slot = shape - *slot * pull);
    }
}

/// The logit of each s within its interval, given the rest: s (c/w)ˢ/Γ(1 − s) times the Jacobian.
#[derive(Clone, Copy)]
pub(super) struct Logits<'a> {
    pub ln_weights: &'a [f64],
    pub interval: [f64; 2],
    pub ln_c: f64,
}

/// s, 1 − s and ds/d logit, each without cancellation.
#[inline(always)]
pub(super) fn index_at([low, high]: [f64; 2], logit: f64) -> [f64; 3] {
    let odds = simd::exp(logit.clamp(-300.0, 300.0));
    let rest = (1.0 + odds).recip();
    let width = high - low;
    [low + width * odds * rest, (1.0 - high) + width * rest, width * odds * rest * rest]
}

#[multiversion(targets = "simd")]
fn logit_terms(logits: Logits, position: &[f64], out: &mut [f64]) {
    for ((slot, &logit), &ln_weight) in out.iter_mut().zip(position).zip(logits.ln_weights) {
        let [s, complement, jacobian] = index_at(logits.interval, logit);
        // The tilt is written with 1 − s, since ln w is most negative where that is smallest.
        let term = simd::ln(s * complement * inverse_gamma_above_one(complement) * jacobian)
            + complement * (ln_weight - logits.ln_c);
        *slot = if logit.abs() < 300.0 { term } else { f64::NEG_INFINITY };
    }
}

#[multiversion(targets = "simd")]
fn logit_slopes(logits: Logits, position: &[f64], out: &mut [f64]) {
    let [low, high] = logits.interval;
    for ((slot, &logit), &ln_weight) in out.iter_mut().zip(position).zip(logits.ln_weights) {
        let [s, complement, jacobian] = index_at(logits.interval, logit);
        let slope = logits.ln_c - ln_weight
            + digamma_above_one(complement)
            + (complement - s) / (s * complement);
        *slot = jacobian * slope + (low + high - 2.0 * s) * (high - low).recip();
    }
}

impl Density for Logits<'_> {
    fn ln_density(&self, position: &[f64], scratch: &mut [f64]) -> f64 {
        logit_terms(*self, position, scratch);
        simd::sum(scratch)
    }

    fn gradient(&self, position: &[f64], out: &mut [f64]) {
        logit_slopes(*self, position, out);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_gradient(density: &impl Density, position: [f64; 4]) {
        let (mut gradient, mut scratch) = ([0.0; 4], [0.0; 4]);
        density.gradient(&position, &mut gradient);
        for k in 0..4 {
            let [behind, ahead] = [-1e-5, 1e-5].map(|step| {
                let mut moved = position;
                moved[k] += step;
                density.ln_density(&moved, &mut scratch)
            });
            approx::assert_relative_eq!(
                gradient[k],
                (ahead - behind) / 2e-5,
                epsilon = 1e-7,
                max_relative = 1e-8
            );
        }
    }

    #[test]
    fn gradients_match_finite_differences() {
        let ln_weights = [-900.0, -3.0, 0.1, 1.2];
        assert_gradient(
            &LnWeights { shapes: &[1e-3, 0.4, 2.5, 30.1], decay: 0.7, w_star: 2.0 },
            ln_weights,
        );
        for interval in [[0.0, 1.0], [0.2, 0.7]] {
            assert_gradient(
                &Logits { ln_weights: &ln_weights, interval, ln_c: 0.8 },
                [7.0, 0.3, -25.0, 25.0],
            );
        }
    }
}
