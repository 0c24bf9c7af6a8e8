//! The density and the distribution function of the total mass, against known laws.

use approx::assert_relative_eq;
use crm_core::{Error, GeneralizedGamma, StableBeta, from_ln_intensity, prelude::*};
use crm_numerics::special::ln_gamma;
use statrs::{
    distribution::{Continuous, ContinuousCDF, Gamma},
    function::erf::erfc,
};
use std::f64::consts::{EULER_GAMMA, PI};

#[test]
fn the_mass_of_a_gamma_process_has_a_gamma_law() -> Result<(), Error> {
    for shape in [0.01, 1.0, 7.5, 1e4_f64] {
        let (crm, law) = (GeneralizedGamma::gamma(3.0, shape)?, Gamma::new(shape, 3.0).unwrap());
        let custom = from_ln_intensity(|ln_w| crm.ln_rho_at_ln(ln_w))?;
        for deviations in [-30.0, -5.0, -0.5, 0.0, 2.0, 6.0] {
            let x = shape / 3.0 * (deviations / shape.sqrt().max(3.0)).exp();
            let floor = if deviations > 0.0 { 1e-8 } else { 0.0 };
            for (density, cdf) in [
                (crm.total_mass().density(x)?, crm.total_mass().cdf(x)?),
                (custom.total_mass().density(x)?, custom.total_mass().cdf(x)?),
            ] {
                assert_relative_eq!(
                    x * density,
                    x * law.ln_pdf(x).exp(),
                    epsilon = floor,
                    max_relative = 2e-8
                );
                assert_relative_eq!(cdf, law.cdf(x), epsilon = floor, max_relative = 2e-8);
            }
        }
    }
    Ok(())
}

#[test]
fn the_distribution_function_covers_the_range_of_f64() -> Result<(), Error> {
    let diffuse = GeneralizedGamma::gamma(1.0, 0.001)?;
    for x in [5e-324, 1e-300, 1e-100_f64] {
        let exact = (0.001 * x.ln() - ln_gamma(1.001)).exp();
        assert_relative_eq!(diffuse.total_mass().cdf(x)?, exact, max_relative = 1e-8);
    }
    let sharp = GeneralizedGamma::gamma(1.0, 1e10)?;
    // At its mean, a gamma law's distribution function is 1/2 + 1/(3 √(2π shape)) + O(shape^{−3/2}).
    assert_relative_eq!(
        sharp.total_mass().cdf(1e10)?,
        0.5 + 1e-5 / (18.0 * PI).sqrt(),
        epsilon = 1e-8
    );
    for (x, exact) in
        [(1e-310, 0.0), (1.0, 0.0), (0.99e10, 0.0), (1.01e10, 1.0), (1e100, 1.0), (f64::MAX, 1.0)]
    {
        assert_relative_eq!(sharp.total_mass().cdf(x)?, exact, epsilon = 1e-8);
    }
    Ok(())
}

#[test]
fn the_mass_of_a_stable_process_has_the_levy_law() -> Result<(), Error> {
    let crm = GeneralizedGamma::stable(0.5)?;
    for x in [1e-3, 0.2, 5.0, 1e6_f64] {
        let density = (-0.25 / x).exp() / (2.0 * (PI * x.powi(3)).sqrt());
        assert_relative_eq!(
            crm.total_mass().density(x)?,
            density,
            epsilon = 0.0,
            max_relative = 1e-7
        );
        assert_relative_eq!(
            crm.total_mass().cdf(x)?,
            erfc(0.5 / x.sqrt()),
            epsilon = 0.0,
            max_relative = 1e-8
        );
    }
    assert_eq!(
        [crm.total_mass().cdf(0.0)?, crm.total_mass().cdf(1e-9)?, crm.total_mass().density(-1.0)?],
        [0.0; 3]
    );
    assert!(crm.total_mass().cdf(f64::NAN).is_err() && crm.total_mass().density(0.0).is_err());
    Ok(())
}

#[test]
fn finitely_many_atoms_give_a_poisson_mixture() -> Result<(), Error> {
    // At the larger shape, the density has a narrow peak for each number of atoms.
    for (shape, atoms) in [(2.0, 0.7), (3000.0, 30.0_f64)] {
        let crm = GeneralizedGamma::new(-shape, 1.0, atoms * shape)?;
        assert_relative_eq!(crm.total_mass().cdf(0.0)?, (-atoms).exp(), max_relative = 1e-12);
        for x in [1e-9, 0.9, 1.0, 1.01].map(|share| share * atoms * shape) {
            let (mut density, mut cdf) = (0.0, (-atoms).exp());
            for n in (1..100).map(f64::from) {
                let (chance, law) = (
                    (n * atoms.ln() - atoms - ln_gamma(n + 1.0)).exp(),
                    Gamma::new(n * shape, 1.0).unwrap(),
                );
                (density, cdf) =
                    (density + chance * law.ln_pdf(x).exp(), cdf + chance * law.cdf(x));
            }
            assert_relative_eq!(
                x * crm.total_mass().density(x)?,
                x * density,
                epsilon = 1e-30,
                max_relative = 1e-7
            );
            assert_relative_eq!(crm.total_mass().cdf(x)?, cdf, epsilon = 0.0, max_relative = 1e-7);
        }
    }
    Ok(())
}

#[test]
fn the_mass_of_a_beta_process_has_the_dickman_law() -> Result<(), Error> {
    let (crm, level) = (StableBeta::beta(1.0, 1.0)?, (-EULER_GAMMA).exp());
    // The density has corners at 1 and 2.
    for x in [0.3, 0.99, 1.0, 1.01, 1.5, 2.0_f64] {
        let (density, cdf) =
            if x < 1.0 { (1.0, x) } else { (1.0 - x.ln(), 2.0 * x - x * x.ln() - 1.0) };
        assert_relative_eq!(crm.total_mass().density(x)?, level * density, max_relative = 1e-7);
        assert_relative_eq!(crm.total_mass().cdf(x)?, level * cdf, max_relative = 1e-7);
    }
    let too_near = crm.total_mass().density(0.9999).unwrap_err();
    assert!(too_near.to_string().contains("corner"), "{too_near}");
    Ok(())
}

#[test]
fn a_density_with_jumps_is_right_between_them() -> Result<(), Error> {
    // One atom on average, uniform on (2, 3). One has a flat density, and two a triangular one.
    let crm =
        from_ln_intensity(|x| if (2.0..3.0).contains(&x.exp()) { 0.0 } else { f64::NEG_INFINITY })?;
    for (x, density) in [(1.9, 0.0), (2.05, 1.0), (2.9, 1.0), (3.5, 0.0), (4.6, 0.3), (5.2, 0.4)] {
        assert_relative_eq!(crm.total_mass().density(x)?, density * (-1_f64).exp(), epsilon = 1e-7);
    }
    Ok(())
}

#[test]
fn below_a_narrow_bump_the_only_mass_is_that_of_no_atoms() -> Result<(), Error> {
    let ln_rho = |x: f64| -0.5 * ((x - 3.3) / 1e-4).powi(2) - x - (1e-4 * (2.0 * PI).sqrt()).ln();
    let crm = from_ln_intensity(ln_rho)?;
    for x in [1e-300, 2e-7] {
        assert_eq!(crm.total_mass().density(x)?, 0.0);
        assert_relative_eq!(crm.total_mass().cdf(x)?, (-1_f64).exp(), max_relative = 1e-8);
    }
    Ok(())
}

#[test]
fn a_measure_of_few_atoms_has_no_mass_far_above_its_mean() {
    for (sigma, eta) in [(-2.0, 3.0), (-1.0, 0.2), (-8.0, 400.0)] {
        let crm = GeneralizedGamma::new(sigma, 1.0, eta).unwrap();
        for x in (16..36).map(|k| (0.5 * f64::from(k)).exp()) {
            assert!((crm.total_mass().cdf(x).unwrap() - 1.0).abs() < 1e-8, "{sigma} {x}");
            assert!(x * crm.total_mass().density(x).unwrap() < 1e-8, "{sigma} {x}");
        }
    }
}
