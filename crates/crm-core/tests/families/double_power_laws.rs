//! The generalized BFRY and beta prime processes.

use approx::assert_relative_eq;
use crm_core::{
    BetaPrime, BetaPrimeFamily, BoxedCrm, Complex64, DegreeClass, Error, GeneralizedBfry,
    GeneralizedBfryFamily,
    conformance::{Failure, check},
    prelude::*,
    rand::RngExt,
};
use crm_numerics::testing::{assert_mean, rng};
use rand_distr::StandardNormal;

fn both(values: [f64; 4]) -> Result<[BoxedCrm; 2], Error> {
    Ok([
        BoxedCrm::new(GeneralizedBfryFamily.build(&values)?),
        BoxedCrm::new(BetaPrimeFamily.build(&values)?),
    ])
}

#[test]
fn values_match_mpmath() -> Result<(), Error> {
    let rows: Vec<_> = include_str!("../data/double-power-laws.csv").lines().skip(1).collect();
    assert!(rows.len() > 900);
    for row in rows {
        let cells: Vec<_> = row.split(',').collect();
        let [sigma, tau, c, m, re, im, value_re, value_im] =
            [1, 2, 3, 5, 6, 7, 8, 9].map(|k| cells[k].parse::<f64>().unwrap());
        let crm = &both([sigma, tau, c, 1.0])?[usize::from(cells[0] == "betaprime")];
        let (point, expected) = (Complex64::new(re, im), Complex64::new(value_re, value_im));
        let mut found = [Complex64::ZERO];
        match cells[4] {
            "ln_rho" => found[0].re = crm.ln_rho(re),
            "ln_psi" if value_re.abs() > 700.0 => continue,
            "ln_psi" => found[0] = crm.psi_complex(point).ln(),
            _ if im == 0.0 => found[0].re = crm.ln_kappa(m as u32, re),
            _ => crm.add_ln_kappas(
                &[DegreeClass { degree: m as u32, count: 1 }],
                point,
                0.0,
                &mut found,
            ),
        }
        let error = ((found[0] - expected).exp() - 1.0).norm();
        assert!(error < 1e-10 + 1e-14 * (m + tau + expected.norm()), "{row}: {error:e}");
    }
    Ok(())
}

#[test]
fn both_conform() -> Result<(), Failure> {
    for values in
        [[0.5, 2.5, 3.0, 2.0], [0.2, 0.6, 0.05, 1.0], [0.0, 1.0, 1.0, 3.0], [0.95, 40.0, 1.1, 1e-3]]
    {
        both(values)?.iter().try_for_each(|crm| check(crm, &mut rng()))?;
    }
    Ok(())
}

#[test]
fn both_power_laws_are_approached() -> Result<(), Error> {
    fn assert_near(crm: impl RegularVariation) {
        let ratio = |asymptote: crm_core::Asymptote, w: f64| asymptote.at(w) / crm.ln_rho(w).exp();
        assert_relative_eq!(ratio(crm.rho_at_zero(), 1e-20), 1.0, max_relative = 1e-12);
        assert_relative_eq!(ratio(crm.rho_at_infinity().unwrap(), 1e20), 1.0, max_relative = 1e-12);
        assert_relative_eq!(crm.index_of_variation(), 0.4, max_relative = 1e-15);
        assert_relative_eq!(crm.psi(1e60), crm.psi_at_infinity().at(1e60), max_relative = 1e-10);
    }
    assert_near(GeneralizedBfry::new(0.4, 2.2, 3.0, 5.0)?);
    assert_near(BetaPrime::new(0.4, 2.2, 3.0, 5.0)?);
    for crm in both([0.4, 1.0, 3.0, 5.0])? {
        assert_eq!(crm.mean(), f64::INFINITY);
    }
    assert!(matches!(both([0.4, 0.4, 3.0, 5.0]), Err(Error::Domain { name: "tau", .. })));
    Ok(())
}

#[test]
fn weights_that_the_interpolant_declines_come_from_the_mixture() -> Result<(), Error> {
    for (values, degree, tilt) in [
        ([0.5, 7.0, 2.0, 1.0], 2, 0.0),
        ([0.3, 0.31, 1e-110, 1.0], 3, 1e-110),
        ([0.3, 0.31, 1e110, 1.0], 3, 1e-110),
    ] {
        for crm in both(values)? {
            let mut draws = vec![0.0; 20_000];
            crm.draw_ln_weights(
                &[DegreeClass { degree, count: 20_000 }],
                tilt,
                &mut rng(),
                &mut draws,
            )?;
            let theta = (crm.ln_kappa(degree, tilt) - crm.ln_kappa(degree + 1, tilt)).exp();
            let transform = (crm.ln_kappa(degree, tilt + theta) - crm.ln_kappa(degree, tilt)).exp();
            assert_mean(values, draws.iter().map(|ln_w| (-theta * ln_w.exp()).exp()), transform);
        }
    }
    Ok(())
}

#[test]
fn a_sampler_with_wide_priors_gets_numbers_everywhere() -> Result<(), Error> {
    let mut rng = rng();
    let classes = [1, 2, 30, 20_000, 4_000_000].map(|degree| DegreeClass { degree, count: 2 });
    for _ in 0..1000 {
        let [odds, delta, c, u] =
            [8.0, 10.0, 10.0, 5.0].map(|sd| (sd * rng.sample::<f64, _>(StandardNormal)).exp());
        let values = [odds / (1.0 + odds), odds / (1.0 + odds) + delta, c, 1.0];
        for crm in both(values)? {
            let (mut line, mut ln_weights) = ([Complex64::ZERO; 3], [0.0; 10]);
            crm.add_ln_kappas(&classes, u.into(), 1e-3 * u, &mut line);
            crm.draw_ln_weights(&classes, u, &mut rng, &mut ln_weights)?;
            let (psi, turned) = (crm.psi(u), crm.psi_complex(Complex64::new(u, 0.5 * u)));
            assert!(
                line.iter().all(|total| total.is_finite())
                    && ln_weights.iter().all(|ln_w| ln_w.is_finite()),
                "{crm:?} {values:?} {u}"
            );
            // Off the real line no κ is larger, and ψ is no smaller; ψ is concave.
            assert!(
                line[2].re <= line[0].re + 1e-6 + 1e-13 * line[0].re.abs(),
                "{crm:?} {values:?} {u}"
            );
            assert!(turned.re >= psi * (1.0 - 1e-9), "{crm:?} {values:?} {u}");
            assert!(
                !psi.is_normal() || u.ln() + crm.ln_kappa(1, u) <= psi.ln() + 1e-9,
                "{crm:?} {values:?} {u}"
            );
        }
    }
    Ok(())
}

#[test]
fn many_close_degrees_give_the_sum_of_each_alone() -> Result<(), Error> {
    let mut rng = rng();
    let degrees = (1..12).chain([15, 40, 41, 160, 280, 400, 3000]);
    let classes: Vec<_> = degrees.map(|degree| DegreeClass { degree, count: 1 }).collect();
    for _ in 0..1500 {
        let [odds, delta, c, u, slope] =
            [2.0, 2.0, 6.0, 3.0, 2.0].map(|sd| (sd * rng.sample::<f64, _>(StandardNormal)).exp());
        let values = [odds / (1.0 + odds), odds / (1.0 + odds) + delta, c, 1.0];
        let step = 0.04 * u * slope / (1.0 + slope);
        for crm in both(values)? {
            let [mut together, mut alone] = [[Complex64::ZERO; 20]; 2];
            crm.add_ln_kappas(&classes, u.into(), step, &mut together);
            classes.chunks(1).for_each(|one| crm.add_ln_kappas(one, u.into(), step, &mut alone));
            // The sum of the documented errors, which the interpolant has relative to the real part.
            let bound = 1e-10 * classes.len() as f64 + 1e-13 * alone[0].re.abs();
            for (together, alone) in together.iter().zip(&alone) {
                let error = ((together - alone).exp() - 1.0).norm();
                assert!(error < bound, "{crm:?} {values:?} {u} {step}: {error:e}");
            }
        }
    }
    Ok(())
}
