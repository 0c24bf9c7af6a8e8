//! The paths and signatures of releases 0.1 and 0.2. Add to this file, and never change what it has.

use crm_core::rand::{Rng, rngs::StdRng};
#[allow(unused_imports, reason = "that they resolve is the test")]
use crm_core::{
    Asymptote, Atom, BetaPrime, BetaPrimeFamily, BoxedCrm, Complex64, Crm, Custom, DegreeClass,
    Domain, Error, Family, FamilyFn, Flexible, FlexibleFamily, GammaForm, GammaMixture,
    GeneralizedBfry, GeneralizedBfryFamily, GeneralizedGamma, GeneralizedGammaFamily, Gradient,
    Intensity, Ladder, Landmarks, Laplace, MAX_ALLOCATION, Parameter, RegularVariation, Sampling,
    StableBeta, Superposition, Tabulated, TotalMass, bernoulli_features,
    combinator::{Rated, Scaled, Superposed, Superposition as _, Tilted},
    conformance::{Failure, check},
    family, features, from_ln_intensity, from_ln_intensity_slices, from_ln_intensity_with,
    log_scale, numeric, partition,
    prelude::{
        Crm as _, Distribution, Family as _, Intensity as _, Laplace as _, RegularVariation as _,
        Sampling as _, SeedableRng, StdRng as _,
    },
    series::{FergusonKlass, Remainder, SizeBiased},
    variate::{LnGamma, Poisson, TiltedStable, ZeroTruncatedPoisson},
};

type Fallible<T> = Result<T, Error>;

#[test]
fn the_variates_keep_their_types_and_their_errors() {
    fn draw<T>(law: impl Distribution<T> + Copy + PartialEq + Send + Sync + std::fmt::Debug) -> T {
        let rng: &mut dyn Rng = &mut StdRng::seed_from_u64(1);
        law.sample(rng)
    }
    fn name<T: std::fmt::Debug>(refused: Fallible<T>) -> &'static str {
        let Err(Error::Domain { name, .. }) = refused else { panic!("{refused:?}") };
        name
    }
    assert_eq!(name(Poisson::new(-1.0)), "Poisson rate");
    assert_eq!(name(ZeroTruncatedPoisson::new(-1.0)), "Poisson rate");
    assert_eq!(name(LnGamma::new(0.0)), "shape");
    assert_eq!(name(TiltedStable::new(0.5, -1.0)), "tilt");
    assert_eq!(name(TiltedStable::with_rate(0.5, 1.0, 0.0)), "rate");
    assert_eq!(name(TiltedStable::from_ln(1.0, 0.0, 0.0)), "index");
    assert_eq!(draw::<u64>(Poisson::new(0.0).unwrap()), 0);
    assert_eq!(draw::<u64>(ZeroTruncatedPoisson::new(0.0).unwrap()), 1);
    assert!((draw::<f64>(LnGamma::new(1e20).unwrap()) - 1e20_f64.ln()).abs() < 1e-8);
    let stable = TiltedStable::new(0.5, 1.0).unwrap();
    assert_eq!(draw::<f64>(stable), stable.sample_ln(&mut StdRng::seed_from_u64(1)).exp());
}

#[test]
fn the_functions_keep_their_signatures() -> Fallible<()> {
    use log_scale::*;
    let unary: [fn(f64) -> f64; 4] = [softplus, ln_softplus, ln_one_minus_exp, ln_hit_chance];
    let w = (-1_f64).exp();
    let plain = [1.0 + w, (1.0 + w).ln(), 1.0 - w, 1.0 - (-w).exp()].map(f64::ln);
    unary.iter().zip(plain).for_each(|(f, plain)| assert!((f(-1.0) - plain).abs() < 1e-15));
    assert_eq!([ln_add_exp(0.0, 0.0), ln_sum_exp([0.0, 0.0])], [std::f64::consts::LN_2; 2]);

    let crm: &dyn Intensity = &StableBeta::beta(1.0, 1.0)?;
    let found: [Fallible<f64>; 6] = [
        numeric::psi(crm, 0.0),
        numeric::psi_complex(crm, Complex64::ZERO).map(|psi: Complex64| psi.re),
        numeric::ln_kappa(crm, 1, 0.0),
        numeric::ln_integral(crm, |ln_w| ln_w),
        numeric::ln_tail(crm, -1.0),
        numeric::ln_tail_inv(crm, 1.0).map(|ln_x| ln_x + 1.0),
    ];
    found.into_iter().try_for_each(|zero| zero.map(|zero| assert!(zero.abs() < 1e-9)))
}

#[test]
fn the_error_of_a_closure_is_still_inferred() -> Fallible<()> {
    // This compiles only while nothing but `Error` itself converts into `Error`.
    let mean = |eta| Ok(GeneralizedGamma::gamma(1.0, eta)?.mean());
    assert_eq!(mean(1.0)?, 1.0);
    Ok(())
}
