//! The numerical defaults against closed forms.

mod batches;
mod hard_intensities;
mod total_mass;

use approx::assert_relative_eq;
use crm_core::{
    Complex64, Custom, Error, GeneralizedGamma, StableBeta, from_ln_intensity, numeric, prelude::*,
};
use crm_numerics::{
    special::ln_gamma,
    testing::{assert_mean, rng},
};

#[test]
fn the_log_intensity_alone_gives_the_generalized_gamma() {
    for (sigma, tau) in [(0.5, 1.0), (0.97, 1e-6), (0.0, 50.0), (-3.0, 2.0), (0.1, 0.0), (0.6, 1e8)]
    {
        let exact = GeneralizedGamma::new(sigma, tau, 7.0).unwrap();
        let custom = from_ln_intensity(|ln_w| exact.ln_rho_at_ln(ln_w)).unwrap();
        for t in [1e-100, 1e-9, 0.02, 1.0, 37.0, 1e7, 1e100] {
            assert_relative_eq!(custom.psi(t), exact.psi(t), epsilon = 0.0, max_relative = 1e-10);
            let point = Complex64::new(t, -3.0 * t);
            assert!((custom.psi_complex(point) / exact.psi_complex(point) - 1.0).norm() < 1e-10);
            for m in [0, 1, 2, 9, 1000, 100_000] {
                assert_relative_eq!(
                    custom.ln_kappa(m, t),
                    exact.ln_kappa(m, t),
                    epsilon = 1e-10,
                    max_relative = 1e-13
                );
            }
        }
        assert_relative_eq!(custom.mean(), exact.mean(), max_relative = 1e-10);
        assert_relative_eq!(custom.psi_inv(exact.psi(3.0)), 3.0, max_relative = 1e-9);
    }
}

#[test]
fn tails_match_closed_forms() {
    let stable = GeneralizedGamma::stable(0.3).unwrap();
    let beta = StableBeta::beta(1.0, 4.0).unwrap();
    for x in [1e-30, 0.1, 0.999_f64] {
        assert_relative_eq!(
            stable.tail(x),
            x.powf(-0.3) / ln_gamma(0.7).exp(),
            max_relative = 1e-10
        );
        assert_relative_eq!(beta.tail(x), -4.0 * x.ln(), max_relative = 1e-10);
    }
    assert_eq!([beta.tail(1.0), beta.tail(2.0), stable.tail(0.0)], [0.0, 0.0, f64::INFINITY]);
    assert_relative_eq!(
        GeneralizedGamma::new(-2.0, 1.0, 6.0).unwrap().tail(0.0),
        3.0,
        max_relative = 1e-10
    );
}

#[test]
fn stable_beta_moments_hold_with_a_singular_end() {
    for (sigma, c) in [(0.0, 1.0), (0.5, -0.499), (0.9, 0.05), (0.0, 1e-4), (0.3, 1e4)] {
        let crm = StableBeta::new(sigma, c, 3.0).unwrap();
        assert_relative_eq!(crm.mean(), 3.0, max_relative = 1e-9);
        assert_relative_eq!(crm.variance(), 3.0 * (1.0 - sigma) / (1.0 + c), max_relative = 1e-9);
        // Away from w = 1 the power at the end is measured, to about 1e-10.
        let stretched = Custom::bounded(|ln_w| crm.ln_rho_at_ln(ln_w - 5_f64.ln()), 5.0).unwrap();
        assert_relative_eq!(stretched.mean(), 75.0, max_relative = 1e-9 + 1e-10 / (c + sigma));
    }
}

#[test]
fn jumps_and_logarithmic_tails_are_integrated() {
    let slab =
        from_ln_intensity(|x| if (2.0..3.0).contains(&x.exp()) { 0.0 } else { f64::NEG_INFINITY })
            .unwrap();
    assert_relative_eq!(slab.mean(), 2.5, max_relative = 1e-9);
    assert_relative_eq!(slab.psi(1.0), 1.0 - (-2_f64).exp() + (-3_f64).exp(), max_relative = 1e-9);
    // w ρ(w) dw = dx/(1 + x²).
    let slow = from_ln_intensity(|x| -2.0 * x - (x * x).ln_1p()).unwrap();
    assert_relative_eq!(slow.mean(), std::f64::consts::PI, max_relative = 1e-10);
}

#[test]
fn functions_that_are_not_levy_intensities_are_refused() {
    let error = |ln_rho: fn(f64) -> f64| from_ln_intensity(ln_rho).unwrap_err();
    assert_eq!(error(|x| -2.0 * x - x.exp()), Error::Diverges { end: "small" });
    assert_eq!(error(|x| -2.5 * x), Error::Diverges { end: "small" });
    assert_eq!(error(|x| -x), Error::Diverges { end: "large" });
    assert_eq!(error(|_| 0.0), Error::Diverges { end: "large" });
    assert!(matches!(
        error(|x| -2.0 * x - x.abs().ln_1p() - x.exp()),
        Error::Diverges { .. } | Error::NotConverged { .. }
    ));
    assert!(matches!(error(|x| x.ln()), Error::NotANumber { .. }));
    assert!(matches!(error(|_| f64::NEG_INFINITY), Error::Domain { .. }));
}

#[test]
fn the_approximate_total_mass_has_the_stated_accuracy() {
    // The exact transform of what is drawn: the heavy atoms, and the gamma law that stands in for the rest.
    for (sigma, eta) in [(0.9, 1.0), (0.5, 30.0), (0.0, 1.0), (0.0, 1e3), (-2.0, 700.0), (0.0, 1e5)]
    {
        let crm = GeneralizedGamma::new(sigma, 1.0, eta).unwrap();
        let mut cut = 5.0;
        while numeric::ln_tail(&crm, cut).unwrap().exp() < 240.0 {
            cut -= 0.02 * cut.abs().max(0.5);
        }
        let light = |f: &dyn Fn(f64) -> f64| {
            numeric::ln_integral(&crm, |x| if x < cut { f(x) } else { f64::NEG_INFINITY })
                .unwrap()
                .exp()
        };
        let [k1, k2, k3] = [1.0, 2.0, 3.0].map(|m| light(&|x| m * x));
        let scale = (0.5 * k3 / k2).max(k2 / k1);
        for t in [0.1, 1.0, 10.0].map(|k| k / crm.mean()) {
            let exact = light(&|x| (-(-t * x.exp()).exp_m1()).ln());
            let matched = t * (k1 - k2 / scale) + k2 / scale / scale * (t * scale).ln_1p();
            assert!((-crm.psi(t)).exp() * (exact - matched).abs() < 1e-4, "{sigma} {eta} {t}");
        }
        let custom = from_ln_intensity(|ln_w| crm.ln_rho_at_ln(ln_w)).unwrap();
        let masses: Vec<_> = custom.total_mass().sample_iter(rng()).take(3000).collect();
        assert_mean(sigma, masses.iter().copied(), crm.mean());
        assert_mean(sigma, masses.iter().map(|x| (x - crm.mean()).powi(2)), crm.variance());
    }
}

#[test]
fn arguments_outside_the_domain_are_named() {
    let crm = GeneralizedGamma::gamma(1.0, 1.0).unwrap();
    for bad in [-0.5, f64::NAN, f64::INFINITY] {
        assert!(matches!(crm.try_psi(bad), Err(Error::Domain { name: "t", .. })));
        assert!(matches!(crm.try_psi_inv(bad), Err(Error::Domain { name: "y", .. })));
        assert!(matches!(crm.try_ln_kappa(1, bad), Err(Error::Domain { name: "z", .. })));
        assert!(crm.tilt(bad).is_err() && crm.scale(bad).is_err() && crm.rate(bad).is_err());
    }
    assert!(
        GeneralizedGamma::new(0.0, 0.0, 1.0).is_err()
            && GeneralizedGamma::new(1.0, 1.0, 1.0).is_err()
    );
    assert!(StableBeta::new(0.5, -0.5, 1.0).is_err());
}
