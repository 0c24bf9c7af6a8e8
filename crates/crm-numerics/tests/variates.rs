//! Each variate against its exact transform, distribution function or moments.

use crm_numerics::{
    simd,
    testing::{assert_mean, assert_uniform, rng},
    variate::{LnGamma, Poisson, TiltedStable, ZeroTruncatedPoisson},
};
use rand::{RngExt, SeedableRng, distr::Distribution, rngs::StdRng};
use statrs::{
    distribution::{ContinuousCDF, DiscreteCDF, Normal},
    function::gamma::{digamma, gamma_lr, ln_gamma},
};

fn draws<T>(law: impl Distribution<T>, count: usize) -> Vec<T> {
    law.sample_iter(rng()).take(count).collect()
}

#[test]
fn tilted_stable_has_the_known_moments() {
    for (index, tilt, mean, variance) in
        [(0.5, 2.0, 0.353_553, 0.088_388_3), (0.05, 1.0, 0.05, 0.0475)]
    {
        let draws = draws(TiltedStable::new(index, tilt).unwrap(), 1_000_000);
        assert_mean("mean", draws.iter().copied(), mean);
        assert_mean("variance", draws.iter().map(|x| (x - mean).powi(2)), variance);
    }
}

#[test]
fn tilted_stable_has_its_laplace_transform_at_every_index_and_tilt() {
    let mut rng = rng();
    for s in [1e-3, 0.05, 0.3, 0.5, 0.9, 0.999] {
        for size in [1e-3, 0.5, 1.49, 1.51, 3.0, 30.0, 1e3, 1e6, 1e14_f64] {
            let law = TiltedStable::with_rate(s, 1.0, size).unwrap();
            let draws: Vec<_> = (0..100_000).map(|_| law.sample(&mut rng)).collect();
            let (mean, sd) = (size * s, (size * s * (1.0 - s)).sqrt());
            if size * s * (1.0 - s) <= 1e-4 {
                // Nearly all of the variance is in jumps too rare to see. The transform is taken
                // where it is 1/e, which the bulk of the law decides.
                let ln_sum = size.recip().ln_1p() / s;
                let ln_t = ln_sum + (-(-ln_sum).exp_m1()).ln();
                let values = (0..100_000).map(|_| (-(law.sample_ln(&mut rng) + ln_t).exp()).exp());
                assert_mean((s, size), values, (-1_f64).exp());
                continue;
            }
            // Centred and scaled, so that the transform is of order 1 however narrow the law is.
            for t in [0.3, 1.0].map(|k| k / sd.max(0.05).max(0.1 * mean.min(10.0))) {
                let exponent = if t < 1e-4 {
                    0.5 * (sd * t).powi(2) * (1.0 - (2.0 - s) * t / 3.0)
                } else {
                    mean * t - size * (s * t.ln_1p()).exp_m1()
                };
                let values = draws.iter().map(|x| (-t * (x - mean)).exp());
                assert_mean((s, size, t), values, exponent.exp());
            }
        }
    }
}

#[test]
fn tilted_stable_at_index_one_half_is_inverse_gaussian() {
    let normal = Normal::standard();
    for tilt in [0.0, 1.0, 4.0, 100.0_f64] {
        let cdf = |x: f64| {
            let (a, b) = ((2.0 * tilt * x).sqrt(), (2.0 * x).sqrt().recip());
            normal.cdf(a - b) + (2.0 * tilt.sqrt()).exp() * normal.cdf(-a - b)
        };
        assert_uniform(
            tilt,
            draws(TiltedStable::new(0.5, tilt).unwrap(), 300_000).into_iter().map(cdf),
        );
    }
}

#[test]
fn tilted_stable_is_finite_at_extreme_parameters_and_tends_to_gamma() {
    let mut rng = rng();
    for s in [1e-300, 1e-12, 0.5, 1.0 - 1e-12, 1_f64.next_down()] {
        for tilt in [0.0, 1e-300, 1.0, 1e300] {
            for rate in [1e-30, 2.0, 1e20, 1e300] {
                let law = TiltedStable::with_rate(s, tilt, rate).unwrap();
                assert!((0..200).all(|_| law.sample_ln(&mut rng).is_finite()), "{law:?}");
            }
        }
    }
    let nearly_gamma = TiltedStable::with_rate(1e-12, 1.0, 2.5e12).unwrap();
    assert_uniform("gamma", draws(nearly_gamma, 200_000).into_iter().map(|x| gamma_lr(2.5, x)));
}

#[test]
fn both_log_gamma_samplers_match_the_distribution_function() {
    for shape in [1e-9, 0.001, 0.3, 1.0, 1.7, 40.0, 1e4] {
        let mut batch = vec![shape; 400_000];
        simd::shapes_to_ln_gammas(&mut batch, 0.0, &mut simd::Lanes::new(&mut rng()));
        for draws in [batch, draws(LnGamma::new(shape).unwrap(), 400_000)] {
            assert_mean(
                shape,
                draws.iter().copied(),
                if shape == 0.001 { -1000.576 } else { digamma(shape) },
            );
            let cdf = |x: f64| {
                if x < -30.0 {
                    (shape * x - ln_gamma(shape + 1.0)).exp()
                } else {
                    gamma_lr(shape, x.exp())
                }
            };
            assert_uniform(shape, draws.into_iter().map(cdf));
        }
    }
}

#[test]
fn poisson_matches_its_distribution_function() {
    let mut jitter = StdRng::seed_from_u64(2);
    for rate in [0.01, 1.0, 19.9, 20.0, 150.0, 604_800.0] {
        let law = statrs::distribution::Poisson::new(rate).unwrap();
        let mut spread = |k: u64| {
            law.cdf(k)
                - jitter.random::<f64>() * (law.cdf(k) - if k == 0 { 0.0 } else { law.cdf(k - 1) })
        };
        assert_uniform(
            rate,
            draws(Poisson::new(rate).unwrap(), 100_000).into_iter().map(&mut spread),
        );
        let truncated = draws(ZeroTruncatedPoisson::new(rate).unwrap(), 100_000);
        assert_uniform(rate, truncated.into_iter().map(|k| (spread(k) - law.cdf(0)) / law.sf(0)));
    }
}

#[test]
fn poisson_holds_at_extreme_rates() {
    for rate in [0.0, 1e-300, 2e-19] {
        assert_eq!(draws(Poisson::new(rate).unwrap(), 1000), [0; 1000]);
        assert_eq!(draws(ZeroTruncatedPoisson::new(rate).unwrap(), 1000), [1; 1000]);
    }
    for rate in [1e10, 1e15_f64] {
        let standardised = draws(ZeroTruncatedPoisson::new(rate).unwrap(), 1_000_000)
            .into_iter()
            .map(|k| (k as f64 - rate) / rate.sqrt());
        assert_uniform(rate, standardised.map(|z| Normal::standard().cdf(z)));
    }
}

#[test]
fn bad_parameters_are_named() {
    assert!(Poisson::new(1e306).unwrap_err().to_string().contains("1e306"));
    for bad in [f64::NAN, -1.0, f64::INFINITY] {
        assert!(Poisson::new(bad).is_err() && ZeroTruncatedPoisson::new(bad).is_err());
        assert!(LnGamma::new(bad).is_err());
        assert!(TiltedStable::new(bad, 1.0).is_err() && TiltedStable::new(0.5, bad).is_err());
    }
    assert!(TiltedStable::new(1.0, 1.0).is_err());
}
