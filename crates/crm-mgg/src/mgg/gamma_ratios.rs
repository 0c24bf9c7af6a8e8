use crate::index_rule::IndexRule;
use crm_numerics::{quadrature::GAUSS_NODES, simd, special::inverse_gamma_above_one};

/// From this degree on, five terms of the asymptotic series are right to rounding.
const SERIES_FROM: u32 = 200;
/// The series costs about as much as this many steps of the recurrence.
const MAX_STEPS: u32 = 12;

/// gₘ(s) = Γ(m − s)/(Γ(1 − s) Γ(m)) at a rule's nodes, for one degree after another.
pub(super) struct GammaRatios {
    indices: [f64; GAUSS_NODES],
    complements: [f64; GAUSS_NODES],
    /// 1/Γ(1 − s).
    factors: [f64; GAUSS_NODES],
    values: [f64; GAUSS_NODES],
    degree: u32,
}

impl GammaRatios {
    #[inline(always)]
    pub(super) fn new(rule: &IndexRule) -> Self {
        let (indices, complements) =
            (rule.nodes.map(|(index, _)| index.s), rule.nodes.map(|(index, _)| index.complement));
        let mut factors = complements;
        factors.iter_mut().for_each(|factor| *factor *= inverse_gamma_above_one(*factor));
        Self { indices, complements, factors, values: [1.0; GAUSS_NODES], degree: 1 }
    }

    #[inline(always)]
    pub(super) fn at_degree(&mut self, degree: u32) -> &[f64; GAUSS_NODES] {
        if degree < self.degree {
            (self.values, self.degree) = ([1.0; GAUSS_NODES], 1);
        }
        if degree >= SERIES_FROM && degree - self.degree > MAX_STEPS {
            self.values = self.series(degree.into());
        } else {
            // g₍ₘ₊₁₎ = gₘ (m − s)/m.
            let mut values = self.values;
            for m in self.degree..degree {
                let (below, inverse) = (f64::from(m - 1), f64::from(m).recip());
                values
                    .iter_mut()
                    .zip(&self.complements)
                    .for_each(|(value, complement)| *value *= (below + complement) * inverse);
            }
            self.values = values;
        }
        self.degree = degree;
        &self.values
    }

    /// The values at any real m from `SERIES_FROM` on.
    #[inline(always)]
    pub(super) fn series(&self, m: f64) -> [f64; GAUSS_NODES] {
        // ln Γ(m − s) − ln Γ(m) = −s ln m + Σₖ Sₖ(s)/(k mᵏ), with Faulhaber's polynomials Sₖ.
        let (ln_m, x, mut values) = (m.ln(), m.recip(), self.factors);
        for (value, s) in values.iter_mut().zip(&self.indices) {
            let (a, b) = (s * (s + 1.0), 2.0 * s + 1.0);
            let higher = a * (1.0 / 12.0)
                + x * (b * (3.0 * a - 1.0) * (1.0 / 120.0)
                    + x * a * (2.0 * a - 1.0) * (1.0 / 60.0));
            *value *= simd::exp(a * x * (0.5 + x * (b * (1.0 / 12.0) + x * higher)) - s * ln_m);
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recurrence_and_the_series_match_the_gamma_function() {
        let rule = IndexRule::new([0.0, 1.0], [0.0; 2]);
        let mut gamma_ratios = GammaRatios::new(&rule);
        for degree in [1, 2, 150, 200, 205, 7, 90_000, 90_001, u32::MAX] {
            for (&value, &(index, _)) in gamma_ratios.at_degree(degree).iter().zip(&rule.nodes) {
                approx::assert_relative_eq!(
                    value,
                    crate::mgg::moments::g(degree, index),
                    epsilon = 0.0,
                    max_relative = 3e-14
                );
            }
        }
    }
}
