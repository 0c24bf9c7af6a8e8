//! The law of a sum of thousands of independent weights, from its characteristic function.

use crate::workers::Generator;
use crm_core::{Complex64, DegreeClass, Laplace};
use rand::RngExt;
use std::f64::consts::{PI, TAU};

/// The mass outside the window, and the terms left out of the series, are below e^{−DEPTH}.
const DEPTH: f64 = 27.0;
const MAX_TERMS: usize = 96;
/// Fewer weights than this are as quick to draw one by one.
const LEAST_NODES: f64 = 500.0;

/// The sum S of weights ∝ wᵐ e^{−uw} ρ(w), which has E e^{−tS} = Π κ(m, u + t)/κ(m, u).
#[derive(Debug)]
pub(crate) struct SumLaw {
    start: f64,
    width: f64,
    /// The Fourier coefficients aₖ of the density over the window, each divided by πk.
    terms: [Complex64; MAX_TERMS],
    count: usize,
}

impl SumLaw {
    /// `None` if the weights are few, or the series does not converge in a few dozen terms.
    pub(super) fn new<C: Laplace>(crm: &C, classes: &[DegreeClass], tilt: f64) -> Option<Self> {
        if DegreeClass::total_count(classes) < LEAST_NODES {
            return None;
        }
        let ln_kappas = |u: f64| {
            let mut total = [Complex64::ZERO];
            crm.add_ln_kappas(classes, u.into(), 0.0, &mut total);
            total[0].re
        };
        // Chernoff's bounds are tightest at λ = √(2 DEPTH)/sd. The first sd is that of gamma laws.
        let (centre, reach) = (ln_kappas(tilt), (2.0 * DEPTH).sqrt());
        let (mut lambda, mut sd, mut rises) =
            (0.0, DegreeClass::total_degree(classes).sqrt() / tilt, [0.0; 2]);
        for _ in 0..2 {
            let best = (reach / sd).min(0.5 * tilt);
            if (best / lambda - 1.0).abs() < 0.3 {
                break;
            }
            lambda = best;
            rises = [tilt + lambda, tilt - lambda].map(|u| ln_kappas(u) - centre);
            sd = (rises[0] + rises[1]).sqrt() / lambda;
        }
        let (start, width) =
            (-(rises[0] + DEPTH) / lambda, (rises[0] + rises[1] + 2.0 * DEPTH) / lambda);
        let (step, mut terms) = (TAU / width, [Complex64::ZERO; MAX_TERMS]);
        let needed = 1.25 * reach / (sd * step);
        let count =
            (needed < MAX_TERMS as f64).then_some((needed as usize + 1).next_multiple_of(16))?;
        crm.add_ln_kappas(classes, tilt.into(), step, &mut terms[..count]);
        let first = terms[0];
        for (k, term) in terms[..count].iter_mut().enumerate().skip(1) {
            let turn = Complex64::new(0.0, k as f64 * step * start);
            *term = (*term - first + turn).exp() / (PI * k as f64);
        }
        let has_converged = terms[count - 2..count].iter().all(|term| term.norm() < (-DEPTH).exp());
        (has_converged && terms[1..count].iter().all(|term| term.is_finite())).then_some(Self {
            start,
            width,
            terms,
            count,
        })
    }

    /// The distribution function at this share of the window.
    fn chance_below(&self, share: f64) -> f64 {
        let (turn, mut power) = (Complex64::cis(TAU * share), Complex64::ONE);
        self.terms[1..self.count].iter().fold(share, |chance, term| {
            power *= turn;
            chance + (term * (power - 1.0)).im
        })
    }

    pub(super) fn sample(&self, rng: &mut Generator) -> f64 {
        let (level, mut share, mut step) = (rng.random::<f64>(), 0.5, 0.25);
        while step > 1e-14 {
            share += if self.chance_below(share) < level { step } else { -step };
            step *= 0.5;
        }
        self.start + share * self.width
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crm_core::{GeneralizedGamma, Sampling};
    use crm_numerics::testing::assert_uniform;
    use rand::SeedableRng;
    use statrs::distribution::{ContinuousCDF, Gamma};

    const CLASSES: [DegreeClass; 2] =
        [DegreeClass { degree: 1, count: 900 }, DegreeClass { degree: 4, count: 70 }];

    #[test]
    fn a_sum_of_gamma_weights_has_the_gamma_law() {
        for (sigma, tau) in [(0.5, 1.0), (0.9, 0.0), (-2.0, 100.0)] {
            let crm = GeneralizedGamma::new(sigma, tau, 3.0).unwrap();
            let law = SumLaw::new(&crm, &CLASSES, 70.0).unwrap();
            let exact = Gamma::new(1180.0 - 970.0 * sigma, tau + 70.0).unwrap();
            for share in (0..=50).map(|k| f64::from(k) / 50.0) {
                let error = law.chance_below(share) - exact.cdf(law.start + share * law.width);
                assert!(error.abs() < 1e-10, "{sigma} {share}: {error}");
            }
            let mut rng = Generator::seed_from_u64(1);
            assert_uniform(sigma, (0..5000).map(|_| exact.cdf(law.sample(&mut rng))));
        }
    }

    #[test]
    fn it_is_the_law_of_the_weights_drawn_one_by_one() {
        let (crm, mut rng) =
            (crm_mgg::Mgg::rapid(0.1, 2.0, 50.0).unwrap(), Generator::seed_from_u64(1));
        let (law, mut ln_weights) = (SumLaw::new(&crm, &CLASSES, 70.0).unwrap(), [0.0; 970]);
        let level = |_| {
            crm.draw_ln_weights(&CLASSES, 70.0, &mut rng, &mut ln_weights).unwrap();
            let sum: f64 = ln_weights.iter().map(|x| x.exp()).sum();
            law.chance_below((sum - law.start) / law.width)
        };
        assert_uniform("mgg", (0..10_000).map(level));
    }

    #[test]
    fn a_sum_that_is_far_from_normal_is_refused() {
        let crm = GeneralizedGamma::new(0.999, 1.0, 3.0).unwrap();
        assert!(SumLaw::new(&crm, &CLASSES[..1], 70.0).is_none());
    }
}
