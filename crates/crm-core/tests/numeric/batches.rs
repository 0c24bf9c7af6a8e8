//! What a fit asks of a CRM, from its log intensity alone, against closed forms.

use crm_core::{
    Complex64, DegreeClass, Error, GeneralizedGamma, Landmarks, Superposition, Tabulated,
    from_ln_intensity, from_ln_intensity_slices, prelude::*, rand::RngExt,
};
use crm_numerics::testing::{assert_mean, assert_uniform, rng};
use statrs::distribution::{ContinuousCDF, Gamma};
use std::cell::Cell;

fn classes(degrees: &[u32], count: u32) -> Vec<DegreeClass> {
    degrees.iter().map(|&degree| DegreeClass { degree, count }).collect()
}

#[test]
fn lines_of_psi_and_kappa_match_sums_of_generalized_gammas() -> Result<(), Error> {
    let mut rng = rng();
    for case in 0..600 {
        let mut parts = vec![GeneralizedGamma::new(
            rng.random_range(-3.0..0.999),
            rng.random_range(-9.0..9.0_f64).exp(),
            5.0,
        )?];
        if case % 2 == 1 {
            // A bump of a few atoms, up to 0.03 narrow.
            let (shape, mode) =
                (rng.random_range(0.0..7.0_f64).exp(), rng.random_range(-8.0..3.0_f64).exp());
            let bump = GeneralizedGamma::new(-shape, 1.0, shape)?;
            parts.extend([bump]);
            let scales = [1.0, mode / shape];
            compare(
                &Superposition::new([0, 1].map(|k| parts[k].scale(scales[k]).unwrap()))?,
                case,
            )?;
        } else {
            compare(&parts[0], case)?;
        }
    }
    Ok(())
}

fn compare(exact: &(impl Crm + std::fmt::Debug), case: u32) -> Result<(), Error> {
    let custom = from_ln_intensity(|ln_w| exact.ln_rho_at_ln(ln_w))?;
    let u = [1.0, 30.0, 900.0, 1e-200, 1e200][case as usize % 5];
    let step = 0.02 * f64::from(case % 7);
    // Out of order, as the batch allows.
    for class in classes(&[1, 2, 3, 9, 40, 41, 700, 20_000, 3_000_000, 5], 3).chunks(2) {
        let largest = f64::from(class[0].degree.max(class[1].degree));
        let step = step * u / largest.sqrt();
        let [mut found, mut expected] = [[Complex64::ONE; 18]; 2];
        custom.add_ln_kappas(class, u.into(), step, &mut found);
        exact.add_ln_kappas(class, u.into(), step, &mut expected);
        for k in 0..found.len() {
            // The error is relative to κ on the real line.
            let size = (expected[k].re - expected[0].re).exp().powf(1.0 / 6.0);
            let error = ((found[k] - expected[k]).exp() - 1.0).norm() * size * size;
            assert!(
                error < 3e-10 + 2e-13 * largest * (10.0 + u.ln().abs()),
                "{exact:?} {class:?} {u} {step} {k}: {error:e}"
            );
        }
    }
    for t in
        [Complex64::new(u, 0.0), Complex64::new(u, u.min(1.0) * 10.0), Complex64::new(u, -3.0 * u)]
    {
        let error =
            (custom.psi_complex(t) - exact.psi_complex(t)).norm() / exact.psi_complex(t).norm();
        assert!(error < 2e-11, "{exact:?} {t}: {error:e}");
    }
    Ok(())
}

#[test]
fn weights_have_their_gamma_laws() -> Result<(), Error> {
    for (sigma, tau, tilt) in [(0.5, 1.0, 30.0), (0.98, 200.0, 1.0), (-4.0, 0.01, 1e3)] {
        let exact = GeneralizedGamma::new(sigma, tau, 1.0)?;
        let custom = from_ln_intensity(|ln_w| exact.ln_rho_at_ln(ln_w))?;
        let (classes, mut out) = (classes(&[1, 2, 50, 2_000_000], 200_000), vec![0.0; 800_000]);
        custom.draw_ln_weights(&classes, tilt, &mut rng(), &mut out)?;
        for (class, draws) in classes.iter().zip(out.chunks(200_000)) {
            let shape = f64::from(class.degree) - sigma;
            let law = Gamma::new(shape, tau + tilt).unwrap();
            assert_mean((sigma, class), draws.iter().map(|ln_w| ln_w.exp()), shape / (tau + tilt));
            if shape < 100.0 {
                assert_uniform((sigma, class), draws.iter().map(|ln_w| law.cdf(ln_w.exp())));
            } else {
                let squares = draws.iter().map(|ln_w| (ln_w.exp() * (tau + tilt) - shape).powi(2));
                assert_mean((sigma, class), squares, shape);
            }
        }
    }
    Ok(())
}

#[test]
fn a_fit_calls_a_smooth_intensity_once() -> Result<(), Error> {
    let (calls, exact) = (Cell::new(0), GeneralizedGamma::new(0.4, 2.0, 300.0)?);
    let ln_rho = |ln_ws: &[f64], out: &mut [f64]| {
        calls.set(calls.get() + 1);
        exact.ln_rho_at_lns(ln_ws, out);
    };
    let crm = from_ln_intensity_slices(ln_rho, Landmarks::new())?.rate(2.0)?;
    let (classes, mut line) = (classes(&[1, 2, 30, 4000], 2), [Complex64::ZERO; 14]);
    crm.add_ln_kappas(&classes, 500.0.into(), 0.8, &mut line);
    assert!(line[13].is_finite() && crm.psi_complex(Complex64::new(500.0, 9.0)).is_finite());
    crm.draw_ln_weights(&classes, 500.0, &mut rng(), &mut [0.0; 8])?;
    crm.draw_ln_mass(1.0, 500.0, &mut rng())?;
    assert_eq!(calls.get(), 1);
    Ok(())
}

#[test]
fn a_type_gives_the_same_values_tabulated_or_not() -> Result<(), Error> {
    #[derive(Clone, Copy)]
    struct Gamma;
    impl Intensity for Gamma {
        fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
            -ln_w - ln_w.exp()
        }
    }
    impl Laplace for Gamma {}
    let tabulated = Tabulated::new(Gamma)?;
    assert_eq!(
        [tabulated.psi(3.0), tabulated.ln_kappa(4, 1.0)],
        [Gamma.psi(3.0), Gamma.ln_kappa(4, 1.0)]
    );
    assert!((tabulated.ln_kappa(4, 1.0) - (6.0 / 16.0_f64).ln()).abs() < 1e-12);
    // A closure's CRM stays `Copy`.
    let custom = from_ln_intensity(|ln_w| Gamma.ln_rho_at_ln(ln_w))?;
    assert_eq!(custom.rate(2.0)?.psi(3.0), 2.0 * custom.psi(3.0));
    Ok(())
}
