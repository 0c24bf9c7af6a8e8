//! The mGG's functions against 40-digit quadrature, closed forms and limits.

use approx::{assert_relative_eq, relative_eq};
use crm_mgg::{
    Complex64, DegreeClass, Error, GeneralizedGamma, Mgg, MixedStableBeta, Mixture, prelude::*,
};
use crm_numerics::special::ln_gamma;
use proptest::{prelude::*, test_runner::RngSeed};
use special::LambertW;

fn assert_table(table: &str, least_rows: usize) {
    for line in table.lines().skip(1) {
        let (function, numbers) = line.split_once(',').unwrap();
        let numbers: Vec<f64> = numbers.split(',').map(|number| number.parse().unwrap()).collect();
        let [alpha, tau, beta, c, eta, m, x, expected] = numbers[..] else { panic!("{line}") };
        let crm = Mgg::new(alpha, tau, beta, c, eta).unwrap();
        let (found, scale) = match function {
            "psi" => (crm.psi(x), expected),
            "ln_rho" => (crm.ln_rho(x), expected.abs().max(1.0)),
            _ => (crm.ln_kappa(m as u32, x), expected.abs().max(1.0)),
        };
        let error = (found - expected).abs() / scale;
        assert!(error <= 1e-12, "{line}: {found}");
    }
    assert!(table.lines().count() > least_rows);
}

#[test]
fn reference_values_hold() {
    assert_table(include_str!("data/mgg-values.csv"), 290);
}

#[test]
fn values_at_hard_points_hold() {
    assert_table(include_str!("data/hard-values.csv"), 550);
}

fn any_mgg() -> impl Strategy<Value = Mgg> {
    let or_edge = |edge: f64, range: std::ops::Range<f64>| prop_oneof![Just(edge), range];
    let logs = (or_edge(f64::NEG_INFINITY, -30.0..10.0), -30.0..10.0_f64, -5.0..18.0_f64);
    (or_edge(1.0, 0.05..1.0), or_edge(0.0, 0.0..0.999_999), logs).prop_map(
        |(alpha, share, (beta, c, eta))| {
            Mgg::new(alpha, alpha * share, beta.exp(), c.exp(), eta.exp()).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn psi_inv_inverts_psi(crm in any_mgg(), ln_t in -300.0..300.0_f64) {
        let y = crm.psi(ln_t.exp()) * 1.001;
        prop_assert!(relative_eq!(crm.psi(crm.psi_inv(y)), y, epsilon = 0.0, max_relative = 1e-12));
    }

    #[test]
    fn the_mgg_is_the_tilted_and_scaled_mixed_stable(crm in any_mgg(), ln_t in -30.0..30.0_f64, m in 1..500_u32) {
        let stable = Mgg::mixed_stable(crm.alpha(), crm.tau()).unwrap();
        let built = stable.tilt(crm.beta()).unwrap().scale(crm.c()).unwrap().rate(crm.eta()).unwrap();
        let t = ln_t.exp();
        prop_assert!(relative_eq!(built.psi(t), crm.psi(t), epsilon = 0.0, max_relative = 1e-11));
        prop_assert!(relative_eq!(built.ln_rho(t), crm.ln_rho(t), epsilon = 1e-12, max_relative = 1e-12));
        prop_assert!(relative_eq!(built.ln_kappa(m, t), crm.ln_kappa(m, t), epsilon = 1e-11, max_relative = 1e-12));
    }

    #[test]
    fn the_batch_of_moments_is_their_sum(crm in any_mgg(), ln_t in -3.0..9.0_f64) {
        let classes = [(1, 900), (2, 128), (3, 70), (30, 2), (9, 1), (4000, 1), (4100, 3), (3_000_000, 1)].map(|(degree, count)| DegreeClass { degree, count });
        let mut total = [Complex64::ZERO];
        crm.add_ln_kappas(&classes, ln_t.exp().into(), 0.0, &mut total);
        let sum: f64 = classes.iter().map(|class| f64::from(class.count) * crm.ln_kappa(class.degree, ln_t.exp())).sum();
        prop_assert!(relative_eq!(total[0].re, sum, epsilon = 1e-7, max_relative = 1e-14));
    }
}

#[test]
fn the_inverse_is_lambert_w_and_holds_at_its_branch_point() {
    let crm = Mgg::mixed_stable(1.0, 0.0).unwrap();
    for y in [0.01, 0.5, 2.0, 1e6_f64] {
        let argument = -(-y.recip()).exp() / y;
        let expected = -y * if y > 1.0 { argument.lambert_wm1() } else { argument.lambert_w0() };
        assert_relative_eq!(crm.psi_inv(y), expected, epsilon = 0.0, max_relative = 1e-11);
    }
    // At y = 1 the argument is −1/e, and ψ(1 + d) = 1 + d/2 + O(d²).
    for step in [-1e-9, -1e-16, 0.0, 2e-16, 1e-9] {
        assert_relative_eq!(crm.psi_inv(1.0 + step), 1.0 + 2.0 * step, max_relative = 1e-14);
    }
    assert_eq!((crm.psi_inv(0.0), crm.psi(0.0), crm.mean()), (0.0, 0.0, f64::INFINITY));
}

#[test]
fn mean_and_variance_have_the_closed_forms() {
    let (beta, ln_beta) = (3.0, 3_f64.ln());
    let crm = Mgg::rapid(beta, 2.0, 5.0).unwrap();
    assert_relative_eq!(
        crm.mean(),
        10.0 * (1.0 - beta + beta * ln_beta) / (beta * ln_beta.powi(2)),
        max_relative = 1e-13
    );
    assert_relative_eq!(
        crm.variance(),
        20.0 * (4.0 * ln_beta - 4.0) / (9.0 * ln_beta.powi(3)),
        max_relative = 1e-13
    );
    assert_relative_eq!(Mgg::rapid(1.0, 2.0, 6.0).unwrap().variance(), 4.0, max_relative = 1e-13);
}

#[test]
fn a_narrow_mixture_is_stable_or_generalized_gamma() {
    for beta in [0.0, 2.0] {
        let crm = Mgg::new(0.6, 0.6 - 1e-12, beta, 1.0, 3.0).unwrap();
        let limit = GeneralizedGamma::from_tilted_stable(0.6, beta, 3.0).unwrap();
        for x in [1e-4, 1.0, 50.0] {
            assert_relative_eq!(crm.psi(x), limit.psi(x), max_relative = 1e-10);
            assert_relative_eq!(crm.ln_rho(x), limit.ln_rho(x), epsilon = 1e-10);
            assert_relative_eq!(crm.ln_kappa(5, x), limit.ln_kappa(5, x), epsilon = 1e-10);
        }
    }
}

#[test]
fn the_general_mixture_contains_the_named_ones() {
    let g = |s: f64| 4.0 * s * (-ln_gamma(1.0 - s)).exp();
    let mgg = Mgg::rapid(1.5, 3.0, 4.0).unwrap();
    let as_mgg =
        Mixture::new([0.0, 1.0], |s| g(s) * 3_f64.powf(s), |ln_w| -0.5 * ln_w.exp()).unwrap();
    let beta = MixedStableBeta::rapid(0.5, 4.0).unwrap();
    let as_beta =
        Mixture::bounded([0.0, 1.0], g, |ln_w| -0.5 * (-ln_w.exp_m1()).ln(), 1.0).unwrap();
    for t in [0.01, 1.0, 1e6] {
        assert_relative_eq!(as_mgg.psi(t), mgg.psi(t), max_relative = 1e-10);
        assert_relative_eq!(as_mgg.ln_kappa(3, t), mgg.ln_kappa(3, t), epsilon = 1e-10);
        assert_relative_eq!(as_beta.psi(t), beta.psi(t), max_relative = 1e-10);
    }
    assert!(matches!(
        Mixture::new([0.0, 1.0], |_| 1.0, |x| -x.exp()),
        Err(Error::Diverges { .. } | Error::NotConverged { .. })
    ));
    assert!(matches!(
        Mixture::new([0.1, 0.9], |s| f64::from(s < 0.37), |_| 0.0),
        Err(Error::NotConverged { .. })
    ));
    assert!(matches!(Mixture::new([0.1, 0.9], |s| s - 0.5, |_| 0.0), Err(Error::Domain { .. })));
}

#[test]
fn asymptotes_are_approached_at_a_logarithmic_rate() {
    for (alpha, tau) in [(1.0, 0.0), (1.0, 0.4), (0.7, 0.2)] {
        let crm = Mgg::new(alpha, tau, 0.0, 2.0, 3.0).unwrap();
        assert_relative_eq!(crm.index_of_variation(), alpha, max_relative = 1e-15);
        assert_relative_eq!(
            crm.psi(1e300),
            crm.psi_at_infinity().at(1e300),
            max_relative = 1.0 / 690.0
        );
        for (ln_w, law) in [(-1e6_f64, crm.rho_at_zero()), (1e6, crm.rho_at_infinity().unwrap())] {
            let ln_law = law.coefficient.ln() + law.power * ln_w + law.log_power * ln_w.abs().ln();
            assert_relative_eq!(crm.ln_rho_at_ln(ln_w), ln_law, epsilon = 1e-5);
        }
    }
    // The exact mean remainder over cη/ln n falls short of 1 by about (ln ln n + 1 − ln η)/ln n.
    let crm = Mgg::rapid(1.0, 2.0, 1.0).unwrap();
    for n in [1_000, 1_000_000, 1_000_000_000] {
        let (ratio, ln_n) =
            (crm.remainder(n).unwrap().mean / crm.remainder_asymptote(n).unwrap(), (n as f64).ln());
        assert!(ratio < 1.0 && 1.0 - ratio < (ln_n.ln() + 1.0) / ln_n, "{n}: {ratio}");
    }
}

#[test]
fn bad_parameters_are_named() {
    let good = [0.8, 0.1, 1.0, 1.0, 1.0];
    for (k, name) in ["alpha", "tau", "beta", "c", "eta"].into_iter().enumerate() {
        for bad in [f64::NAN, -1.0, f64::INFINITY] {
            let mut values = good;
            values[k] = bad;
            assert!(
                matches!(crm_mgg::MggFamily.build(&values), Err(Error::Domain { name: found, .. }) if found == name)
            );
        }
    }
    let message = Mgg::mixed_stable(0.5, 0.5).unwrap_err().to_string();
    assert_eq!(message, "tau = 0.5 is not valid: it must be at least 0 and below alpha");
}

#[test]
fn a_tiny_concentration_keeps_its_mass() {
    // ∫ w ρ is η/ξ times the mean of s/Γ(1 − s), as ξ → 0.
    let level = Mgg::mixed_stable(1.0, 0.0).unwrap().ln_rho(1.0).exp();
    let crm = MixedStableBeta::rapid(3e-13, 2.0).unwrap();
    assert_relative_eq!(crm.mean(), 2.0 * level / 3e-13, max_relative = 1e-10);
}

#[test]
fn the_log_intensity_alone_gives_the_mgg() {
    let classes = [(1, 900), (2, 128), (30, 2), (4000, 1)]
        .map(|(degree, count)| DegreeClass { degree, count });
    for (beta, c, u) in [(1.0, 2.0, 200.0), (0.0, 1.0, 1.0), (0.03, 0.002, 900.0), (1.0, 1.0, 1e90)]
    {
        let exact = Mgg::rapid(beta, c, 130.0).unwrap();
        let custom = crm_mgg::from_ln_intensity(|ln_w| exact.ln_rho_at_ln(ln_w)).unwrap();
        let [mut found, mut expected] = [[Complex64::ZERO; 5]; 2];
        custom.add_ln_kappas(&classes, u.into(), 0.004 * u, &mut found);
        exact.add_ln_kappas(&classes, u.into(), 0.004 * u, &mut expected);
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(
                ((found - expected).exp() - 1.0).norm() < 1031.0 * (1e-11 + 1e-13 * f64::ln(u)),
                "{exact:?}: {found} {expected}"
            );
        }
        let t = Complex64::new(u, 0.3 * u);
        assert!((custom.psi_complex(t) / exact.psi_complex(t) - 1.0).norm() < 1e-10, "{exact:?}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn deserialising_restores_a_crm_and_checks_it() -> Result<(), Box<dyn std::error::Error>> {
    use crm_mgg::{Atom, BetaPrime, GeneralizedBfry, Ladder, StableBeta, Superposition};
    use serde::{Serialize, de::DeserializeOwned};

    /// The value comes back, and no longer does with any one of its numbers made −7.
    fn assert_checked<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T) {
        let text = serde_json::to_string(&value).unwrap();
        assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value);
        let numbers =
            text.match_indices(':').filter(|(at, _)| text.as_bytes()[at + 1].is_ascii_digit());
        for (at, _) in numbers {
            let broken = format!("{}-7{}", &text[..=at], &text[at + 1..]);
            let error = serde_json::from_str::<T>(&broken).unwrap_err();
            assert!(error.to_string().contains("is not valid"), "{broken}: {error}");
        }
    }

    let mgg = Mgg::rapid(1.0, 2.0, 130.0)?;
    assert_eq!(
        serde_json::to_string(&mgg)?,
        r#"{"alpha":1.0,"tau":0.0,"beta":1.0,"c":2.0,"eta":130.0}"#
    );
    assert_checked(
        mgg.tilt(0.5)?.scale(3.0)?.rate(2.0)?.superpose(StableBeta::new(0.1, 2.0, 3.0)?),
    );
    assert_checked(Superposition::new([GeneralizedBfry::new(0.3, 2.0, 1.5, 4.0)?])?);
    assert_checked((BetaPrime::new(0.3, 2.0, 1.5, 4.0)?, MixedStableBeta::rapid(0.5, 2.0)?));
    assert_checked(crm_mgg::Flexible::new(&Ladder::new(3.0, [1.0, 2.0])?, 0.5, 1.0, &[0.5, -1.0])?);
    let gamma = r#"{"sigma":0.0,"tau":2.0,"eta":3.0}"#;
    assert_eq!(
        serde_json::from_str::<GeneralizedGamma>(gamma)?,
        GeneralizedGamma::gamma(2.0, 3.0)?
    );
    assert!(serde_json::from_str::<GeneralizedGamma>(&gamma.replace("2.0", "0.0")).is_err());
    assert!(serde_json::from_str::<Superposition<Mgg>>(r#"{"parts":[]}"#).is_err());
    for time in [0.5, f64::INFINITY] {
        assert_checked(Atom { ln_weight: -900.0, time });
    }
    Ok(())
}
