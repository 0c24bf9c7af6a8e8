//! Intensities with narrow features, hidden parts, cliffs and singular ends.

use approx::assert_relative_eq;
use crm_core::{
    BoxedCrm, Custom, Error, GeneralizedGamma, Landmarks, StableBeta, Superposition,
    conformance::{Failure, check},
    from_ln_intensity, from_ln_intensity_with,
    log_scale::{ln_add_exp, ln_hit_chance, ln_softplus, softplus},
    numeric,
    prelude::*,
    series::Remainder,
};
use crm_numerics::{
    special::ln_gamma,
    testing::{assert_mean, rng},
};
use std::f64::consts::{LN_2, PI, TAU};

fn gamma(x: f64) -> f64 {
    -x - x.exp()
}

fn lognormal(x: f64, mu: f64, sd: f64) -> f64 {
    -0.5 * ((x - mu) / sd).powi(2) - x - (sd * TAU.sqrt()).ln()
}

fn uniform(x: f64, low: f64, high: f64) -> f64 {
    if (low..high).contains(&x.exp()) { -(high - low).ln() } else { f64::NEG_INFINITY }
}

#[test]
fn bumps_are_found_at_the_stated_resolution() -> Result<(), Error> {
    for mu in (-54..=54).map(|k| 0.37 * f64::from(k)).chain([10.0, 27.0, -45.0, 100.0]) {
        let finest = if mu.abs() <= 20.0 { 0.02 } else { 0.01 * mu.abs() };
        for sd in [finest, 5.0 * finest].into_iter().filter(|sd| *sd < 2.0) {
            // One atom, on a power law that has about as many near it.
            let ln_rho = |x: f64| ln_add_exp(-1.5 * x + 0.5 * mu, lognormal(x, mu, sd));
            let (crm, t) =
                (from_ln_intensity(ln_rho)?, (15.0 - mu).exp().min((5.0 + 8.0 * sd - mu).exp()));
            let excess = crm.psi(t) - 2.0 * (PI * t * mu.exp()).sqrt();
            assert!((excess - 1.0).abs() < 1e-7, "{mu} {sd}: {excess}");
            let crm = from_ln_intensity(|x| ln_add_exp(gamma(x), lognormal(x, mu, sd)))?;
            assert_relative_eq!(crm.mean(), 1.0 + (mu + 0.5 * sd * sd).exp(), max_relative = 1e-9);
        }
    }
    let naive = from_ln_intensity(|x| (gamma(x).exp() + lognormal(x, 10.0, 0.1).exp()).ln())?;
    assert_relative_eq!(naive.psi(1.0), 1.0 + LN_2, max_relative = 1e-10);
    Ok(())
}

#[test]
fn a_narrow_intensity_is_found_alone_or_refused() -> Result<(), Error> {
    for (low, high) in [(100.0, 100.5), (1e-7, 1.0002e-7), (3e15, 3.1e15), (2.0, 3.0)] {
        let (crm, t) = (from_ln_intensity(|x| uniform(x, low, high))?, 1.0 / low);
        let missed = (-t * low).exp() * -(-t * (high - low)).exp_m1() / (t * (high - low));
        assert_relative_eq!(crm.try_psi(t)?, 1.0 - missed, max_relative = 1e-9);
        assert_relative_eq!(crm.tail_inv(0.25), low + 0.75 * (high - low), max_relative = 1e-10);
    }
    let sliver = |x: f64| uniform(x, 100.0, 100.000_01);
    assert!(from_ln_intensity(sliver).unwrap_err().to_string().contains("every weight tried"));
    for landmarks in
        [Landmarks::new().support(100.0, 100.000_01), Landmarks::new().modes([100.000_004])]
    {
        assert_relative_eq!(
            from_ln_intensity_with(sliver, landmarks)?.mean(),
            100.000_005,
            max_relative = 1e-6
        );
    }
    let spike = from_ln_intensity(|x| lognormal(x, 3.3, 1e-5))?;
    assert_relative_eq!(spike.psi(1.0), 1.0, max_relative = 1e-9);
    Ok(())
}

#[test]
fn what_is_too_narrow_to_find_can_be_declared_and_is_named_by_the_check() -> Result<(), Failure> {
    let ln_rho = |x: f64| ln_add_exp(gamma(x), uniform(x, 100.0, 100.5));
    let failure = check(&from_ln_intensity(ln_rho)?, &mut rng());
    assert!(matches!(failure, Err(Failure::Undeclared { weight: 100.0..100.5 })), "{failure:?}");
    let declared = from_ln_intensity_with(ln_rho, Landmarks::new().breakpoints([100.0, 100.5]))?;
    check(&declared, &mut rng())?;
    // A wrapper of one's own sees only ρ and the landmarks.
    let combined =
        BoxedCrm::new(declared.scale(3.0)?.rate(2.0)?.superpose(StableBeta::beta(1.0, 5.0)?))
            .tilt(0.0)?;
    let wrapped = from_ln_intensity_with(|x| combined.ln_rho_at_ln(x), combined.landmarks())?;
    assert_relative_eq!(wrapped.mean(), 6.0 * 101.25 + 5.0, max_relative = 1e-9);
    let needle = |x: f64| ln_add_exp(gamma(x), lognormal(x, -1.0, 1e-4));
    let declared = from_ln_intensity_with(needle, Landmarks::new().modes([(-1_f64).exp()]))?;
    assert_relative_eq!(declared.mean(), 1.0 + (5e-9 - 1_f64).exp(), max_relative = 1e-9);
    for bad in [Landmarks::new().support(2.0, 1.0), Landmarks::new().modes([f64::NAN])] {
        assert!(matches!(from_ln_intensity_with(gamma, bad), Err(Error::Domain { .. })));
    }
    Ok(())
}

#[test]
fn no_part_of_a_superposition_is_lost() -> Result<(), Failure> {
    let base = GeneralizedGamma::new(0.5, 1.0, 1.0)?;
    for (shape, mode) in [(100.0, 1e3), (1e4, 1e30), (1e9, 40.0)] {
        let hubs = GeneralizedGamma::new(-shape, 1.0, 5.0 * shape)?.scale(mode / shape)?;
        let crm = base.superpose(hubs);
        let below = Remainder::below_ln_weight(&crm, 80.0)?;
        assert_relative_eq!(below.mean, 1.0 + 5.0 * mode, max_relative = 1e-9);
        assert_relative_eq!(crm.tilt(0.0)?.tail(0.5 * mode), 5.0, max_relative = 1e-7);
        let mut rng = rng();
        let heavy = |_| {
            crm.ferguson_klass(&mut rng)
                .take_while(|atom| atom.as_ref().unwrap().weight() > 0.5 * mode)
                .count() as f64
        };
        assert_mean(shape, (0..150).map(heavy), 5.0);
    }
    check(&base.superpose(GeneralizedGamma::new(-100.0, 1.0, 500.0)?.scale(10.0)?), &mut rng())?;
    // A singular end inside the support of the sum.
    let sum = Superposition::new([
        BoxedCrm::new(base),
        BoxedCrm::new(StableBeta::beta(0.01, 3.0)?.scale(7.0)?),
    ])?;
    assert_relative_eq!(Remainder::below_ln_weight(&sum, 9.0)?.mean, 22.0, max_relative = 1e-9);
    Ok(())
}

#[test]
fn a_power_law_is_continued_past_the_edge_of_f64() -> Result<(), Error> {
    assert_eq!(from_ln_intensity(|x| -1.5 * x - 0.5 * x.exp().ln_1p())?.mean(), f64::INFINITY);
    assert_eq!(
        from_ln_intensity(|x| -1.5 * x - 0.25 * (2.0 * x).exp().ln_1p())?.mean(),
        f64::INFINITY
    );
    let in_a_sum =
        from_ln_intensity(|x| ln_add_exp(-1.5 * x - 0.5 * x.exp().ln_1p(), -3.0 * softplus(x)))?;
    assert_eq!(in_a_sum.mean(), f64::INFINITY);
    let not_levy = from_ln_intensity(|x| -0.5 * x - 0.4 * x.exp().ln_1p());
    assert_eq!(not_levy.unwrap_err(), Error::Diverges { end: "large" });
    // ∫ w^{a−1} (1 + w)^{−a−b} dw = B(a, b).
    let beta = |a: f64, b: f64| (ln_gamma(a) + ln_gamma(b) - ln_gamma(a + b)).exp();
    let heavy = from_ln_intensity(|x| -1.5 * x - 0.501 * x.exp().ln_1p())?;
    assert_relative_eq!(heavy.mean(), beta(0.5, 0.001), max_relative = 1e-9);
    // ∫ (1 − e^{−w})² w^{−1−s} dw = Γ(−s) (2ˢ − 2).
    let exact = ln_gamma(0.01).exp() / (1.99 * 0.99) * (1.99_f64.exp2() - 2.0);
    let underflows = from_ln_intensity(|x| -2.99 * x + (-(-x.exp()).exp_m1()).ln())?;
    assert_relative_eq!(underflows.psi(1.0), exact, max_relative = 1e-10);
    assert_relative_eq!(
        from_ln_intensity(|x| -2.99 * x + ln_hit_chance(x))?.psi(1.0),
        exact,
        max_relative = 1e-10
    );
    let plain = from_ln_intensity(|x| (3.0 * x.exp().powf(-1.99) / (1.0 + x.exp())).ln())?;
    assert_relative_eq!(plain.mean(), 3.0 * beta(0.01, 0.99), max_relative = 1e-9);
    assert_relative_eq!(
        plain.scale(2.0)?.superpose(plain).tilt(0.0)?.tail(1e-305),
        (1.0 + 0.99_f64.exp2()) * 3.0 / 0.99 * 1e305_f64.powf(0.99),
        max_relative = 1e-9
    );
    Ok(())
}

#[test]
fn any_other_cliff_is_an_error_where_it_matters() -> Result<(), Error> {
    let is_cliff = |result: Result<f64, Error>| matches!(result, Err(Error::Cliff { .. }));
    // The mass above w falls only as 1/ln w.
    let slow =
        from_ln_intensity(|x| -1.5 * x - 0.5 * softplus(x) - 2.0 * (1.0 + x.exp().ln_1p()).ln())?;
    let stable =
        from_ln_intensity(|x| -1.5 * x - 0.5 * softplus(x) - 2.0 * softplus(ln_softplus(x)))?;
    assert!(
        slow.mean().is_nan() && is_cliff(slow.try_ln_kappa(1, 0.0)) && stable.mean().is_finite()
    );
    assert_relative_eq!(slow.psi(1.0), stable.psi(1.0), max_relative = 1e-11);
    let underflows = from_ln_intensity(|x| ((-x.exp()).exp() / x.exp()).ln())?;
    assert_relative_eq!(underflows.ln_kappa(300, 0.0), ln_gamma(300.0), max_relative = 1e-12);
    assert!(underflows.try_ln_kappa(900, 0.0).is_err() && underflows.tail(1e4) == 0.0);
    let rapid = from_ln_intensity(|x| -2.0 * x - (x * x).ln_1p())?;
    assert!(is_cliff(numeric::ln_integral(&rapid, |x| x.exp().ln_1p().ln().min(0.0))));
    // A truncation that far out must be declared.
    let truncated = |x: f64| if x < 200.0 { -1.5 * x } else { f64::NEG_INFINITY };
    assert!(is_cliff(from_ln_intensity(truncated)?.try_ln_kappa(1, 0.0)));
    assert_relative_eq!(
        Custom::bounded(truncated, 200_f64.exp())?.mean(),
        2.0 * 100_f64.exp(),
        max_relative = 1e-9
    );
    Ok(())
}

#[test]
fn the_beta_process_may_be_written_plainly() -> Result<(), Error> {
    for c in [0.02, 0.5, 1.0, 3.0, 200.0_f64] {
        for end in [1.0, 5.0] {
            let ln_rho = move |x: f64| c.ln() - x + (c - 1.0) * (1.0 - x.exp() / end).ln();
            let crm = Custom::bounded(ln_rho, end)?;
            assert_relative_eq!(crm.mean(), end, max_relative = 1e-8);
            assert_relative_eq!(crm.variance(), end * end / (1.0 + c), max_relative = 1e-8);
            // Undeclared, the end is harmless only if ρ has underflowed by then.
            match from_ln_intensity(ln_rho) {
                Ok(crm) => assert!(c > 100.0 && (crm.mean() / end - 1.0).abs() < 1e-9),
                Err(error) => assert!(error.to_string().contains("Custom::bounded"), "{error}"),
            }
        }
    }
    // Here c − 1 has lost the digits of c.
    let lost = Custom::bounded(|x| -x + (4.5e-12 - 1.0) * (-x.exp_m1()).ln(), 1.0);
    assert!(matches!(lost, Err(Error::NotConverged { .. })), "{lost:?}");
    Ok(())
}

#[test]
fn a_stable_beta_process_keeps_a_tiny_concentration() -> Result<(), Error> {
    for (sigma, c) in [(0.0, 4.5e-12), (0.0, 1e-30), (0.5, 1e-13 - 0.5), (0.0, 1e-7)] {
        // Nearly all of the mass is in atoms of weight 1.
        let crm = StableBeta::new(sigma, c, 4e-4)?;
        let slack = 1e-10 + 5.0 * (c + sigma);
        assert_relative_eq!(crm.mean(), 4e-4, max_relative = 1e-14);
        assert_relative_eq!(numeric::ln_kappa(&crm, 1, 0.0)?, 4e-4_f64.ln(), epsilon = 1e-10);
        assert_relative_eq!(crm.psi(2.0), -4e-4 * (-2_f64).exp_m1(), max_relative = slack);
        assert_relative_eq!(crm.ln_kappa(3, 2.0), 4e-4_f64.ln() - 2.0, epsilon = slack);
        assert_relative_eq!(crm.scale(3.0)?.tilt(0.0)?.tail(2.0), 4e-4, max_relative = slack);
    }
    Ok(())
}

#[test]
fn the_inverse_tail_matches_closed_forms() -> Result<(), Error> {
    let (stable, beta) = (GeneralizedGamma::stable(0.3)?, StableBeta::beta(1.0, 4.0)?);
    for count in [1e-20, 0.3, 1.0, 2500.0] {
        let exact = (count * ln_gamma(0.7).exp()).powf(-1.0 / 0.3);
        assert_relative_eq!(stable.tail_inv(count), exact, epsilon = 0.0, max_relative = 1e-9);
        assert_relative_eq!(
            beta.scale(2.0)?.tail_inv(count),
            2.0 * (-count / 4.0).exp(),
            epsilon = 0.0,
            max_relative = 1e-9
        );
    }
    assert_relative_eq!(numeric::ln_tail_inv(&beta, 4e5)?, -1e5, max_relative = 1e-9);
    let finite = GeneralizedGamma::new(-1.0, 1.0, 3.0)?;
    assert_relative_eq!(finite.tail_inv(1.0), 3_f64.ln(), max_relative = 1e-10);
    assert_eq!(
        [finite.tail_inv(3.5), finite.tail_inv(0.0), beta.tail_inv(0.0)],
        [0.0, f64::INFINITY, 1.0]
    );
    assert!(finite.tail_inv(-1.0).is_nan() && numeric::ln_tail_inv(&beta, 1e14).is_err());
    Ok(())
}

#[test]
fn a_formula_that_cancels_fails_with_the_name_of_its_cure() -> Result<(), Error> {
    let naive = |x: f64| (1.0 - (-x.exp()).exp()).ln();
    fn assert_hint<T: std::fmt::Debug>(result: Result<T, Error>) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains("`ln_hit_chance`"), "{message}");
    }
    assert_hint(from_ln_intensity(|x| -2.9 * x + naive(x)));
    assert_hint(from_ln_intensity(|x| -naive(x) - x.exp()));
    // Here the small weights matter only to some questions. It must not pass for a finite measure.
    let crm = from_ln_intensity(|x| -2.0 * x + naive(x) - x.exp())?;
    assert_relative_eq!(crm.try_psi(1.0)?, 3.0 * 3_f64.ln() - 4.0 * LN_2, max_relative = 1e-9);
    assert_hint(crm.try_ln_kappa(0, 0.0));
    assert_hint(crm.ferguson_klass(rng()).collect::<Result<Vec<_>, _>>());
    assert_hint(from_ln_intensity(|x| -2.5 * x + naive(x))?.try_psi(1e4));
    Ok(())
}

#[test]
fn a_moment_of_a_power_law_is_infinite_at_every_high_order() -> Result<(), Error> {
    let crm = from_ln_intensity(|x| -1.5 * x - 2.0 * softplus(x))?;
    for m in [3, 500, 2000, 1_000_000, u32::MAX] {
        assert_eq!(crm.try_ln_kappa(m, 0.0)?, f64::INFINITY, "{m}");
    }
    Ok(())
}
