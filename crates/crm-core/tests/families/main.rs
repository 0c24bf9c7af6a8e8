//! The classical families, the combinators, and the interface that other crates rely on.

mod double_power_laws;
mod outsider;
mod released;

use approx::assert_relative_eq;
use crm_core::{
    BoxedCrm, Complex64, DegreeClass, Error, GeneralizedGamma, StableBeta, Superposition,
    conformance::{Failure, check},
    from_ln_intensity,
    prelude::*,
    rand::Rng,
};
use crm_numerics::testing::rng;

fn gg(sigma: f64, tau: f64, eta: f64) -> GeneralizedGamma {
    GeneralizedGamma::new(sigma, tau, eta).unwrap()
}

#[test]
fn every_family_conforms() {
    for crm in [
        gg(0.5, 1.0, 3.0),
        gg(0.99, 1e-3, 0.2),
        gg(0.3, 0.0, 0.3),
        gg(0.0, 2.0, 4.0),
        gg(1e-9, 1.0, 1.0),
        gg(-1e-9, 1.0, 1.0),
        gg(-1.5, 2.0, 9.0),
    ] {
        assert_eq!(check(&crm, &mut rng()), Ok(()), "{crm:?}");
    }
    for crm in [StableBeta::beta(2.0, 3.0), StableBeta::new(0.5, -0.3, 2.0)] {
        assert_eq!(check(&crm.unwrap(), &mut rng()), Ok(()));
    }
    let custom = from_ln_intensity(|x| -1.5 * x - 2.0 * x.exp().ln_1p()).unwrap();
    assert_eq!(check(&custom, &mut rng()), Ok(()));
}

#[test]
fn every_combinator_conforms() -> Result<(), Failure> {
    let crm = gg(0.4, 0.5, 2.0);
    check(&crm.tilt(3.0)?, &mut rng())?;
    check(&crm.scale(20.0)?, &mut rng())?;
    check(&crm.rate(0.1)?, &mut rng())?;
    check(&crm.superpose(gg(-1.0, 0.2, 1.0)), &mut rng())?;
    check(&StableBeta::beta(3.0, 1.0)?.scale(4.0)?.superpose(crm).tilt(1.0)?.rate(2.0)?, &mut rng())
}

/// The gamma process with one wrong method.
struct Faulty(&'static str);

impl Faulty {
    fn part(&self, method: &str) -> GeneralizedGamma {
        gg(0.0, if self.0 == method { 2.0 } else { 1.0 }, 5.0)
    }
}

impl Intensity for Faulty {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.part("").ln_rho_at_ln(ln_w)
    }

    fn tail(&self, x: f64) -> f64 {
        self.part("tail").tail(x)
    }

    fn tail_inv(&self, count: f64) -> f64 {
        self.part("tail_inv").tail_inv(count)
    }
}

impl Laplace for Faulty {
    fn psi(&self, t: f64) -> f64 {
        self.part("psi").psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.part("Re psi_complex").psi_complex(t)
    }

    fn psi_inv(&self, y: f64) -> f64 {
        self.part("psi(psi_inv)").psi_inv(y)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        self.part("ln_kappa").ln_kappa(m, z)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.part("Re add_ln_kappas").add_ln_kappas(classes, start, step, out);
    }
}

impl Sampling for Faulty {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<crm_core::Atom>,
    ) -> Result<(), Error> {
        self.part("draw_first_hits").draw_first_hits(rate, from, to, rng, out)
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.part("draw_ln_weights").draw_ln_weights(classes, tilt, rng, out)
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        self.part("draw_ln_mass").draw_ln_mass(rate, tilt, rng)
    }
}

#[test]
fn the_check_names_the_wrong_method() {
    assert_eq!(check(&Faulty("nothing"), &mut rng()), Ok(()));
    let functions = [
        "tail",
        "tail_inv",
        "psi",
        "Re psi_complex",
        "psi(psi_inv)",
        "ln_kappa",
        "Re add_ln_kappas",
    ];
    for wrong in functions.into_iter().chain(["draw_first_hits", "draw_ln_weights", "draw_ln_mass"])
    {
        let failure = check(&Faulty(wrong), &mut rng());
        assert!(
            matches!(failure, Err(Failure::Mismatch { method, .. }) if method.split(':').next() == Some(wrong)),
            "{failure:?}"
        );
    }
}

#[test]
fn the_index_zero_limit_is_the_gamma_process() {
    for sigma in [-1e-12, 0.0, 1e-12] {
        assert_relative_eq!(gg(sigma, 2.0, 3.0).psi(6.0), 3.0 * 4_f64.ln(), max_relative = 1e-11);
        assert_relative_eq!(
            gg(sigma, 2.0, 3.0).ln_kappa(4, 1.0),
            (3.0 * 6.0 / 81_f64).ln(),
            max_relative = 1e-11
        );
    }
}

#[test]
fn the_two_parametrisations_agree() {
    let crm = GeneralizedGamma::from_tilted_stable(0.5, 4.0, 3.0).unwrap();
    assert_relative_eq!(crm.psi(5.0), 3.0 * (3.0 - 2.0), max_relative = 1e-14);
    assert_eq!((crm.eta(), crm.to_tilted_stable()), (1.5, Some((0.5, 4.0, 3.0))));
    assert_eq!(gg(0.0, 1.0, 1.0).to_tilted_stable(), None);
    assert_eq!(gg(-1.0, 1.0, 2.0).psi_inv(2.5), f64::INFINITY);
}

#[test]
fn tilting_does_not_cancel() {
    for (sigma, t) in [(0.5, 1e-12), (0.5, 1.0), (-6.0, 1e4), (0.0, 1e-200)] {
        assert_relative_eq!(
            gg(sigma, 1.0, 1.0).tilt(999.0).unwrap().psi(t),
            gg(sigma, 1000.0, 1.0).psi(t),
            epsilon = 0.0,
            max_relative = 1e-11
        );
    }
}

#[test]
fn scaling_holds_where_the_scaled_argument_is_out_of_range() -> Result<(), Error> {
    for (c, t) in [(1e250, 1e100), (1e-250, 1e-100_f64)] {
        // ψ(t) = √(ct), and the tail is √(c/πx).
        let (crm, psi) = (GeneralizedGamma::stable(0.5)?.scale(c)?, c.sqrt() * t.sqrt());
        let mut line = [Complex64::ZERO];
        crm.add_ln_kappas(&[DegreeClass { degree: 1, count: 1 }], t.into(), 0.0, &mut line);
        let ratios = [
            crm.psi(t) / psi,
            crm.psi_complex(Complex64::new(3.0 * t, 4.0 * t)).im / psi,
            crm.psi_inv(psi) / t,
            2.0 * t * crm.ln_kappa(1, t).exp() / psi,
            2.0 * t * line[0].re.exp() / psi,
            crm.tail(t.recip()) * std::f64::consts::PI.sqrt() / psi,
        ];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-9), "{c}: {ratios:?}");
    }
    Ok(())
}

#[test]
fn asymptotes_are_approached() -> Result<(), Error> {
    fn assert_near(crm: impl RegularVariation, index: f64, tolerance: f64) {
        assert_relative_eq!(crm.index_of_variation(), index, max_relative = 1e-15);
        assert_relative_eq!(
            crm.psi(1e100),
            1e100_f64.powf(index) * crm.slowly_varying(1e100),
            max_relative = tolerance
        );
        assert_relative_eq!(
            crm.ln_rho(1e-100).exp(),
            crm.rho_at_zero().at(1e-100),
            epsilon = 0.0,
            max_relative = 1e-9
        );
    }
    assert_near(gg(0.5, 1.0, 3.0).scale(7.0)?.rate(2.0)?.superpose(gg(0.2, 1.0, 1.0)), 0.5, 1e-9);
    assert_near(StableBeta::new(0.25, 2.0, 3.0)?, 0.25, 1e-9);
    assert_near(gg(-1.0, 2.0, 3.0).tilt(1.0)?, 0.0, 1e-9);
    // The next term is of relative size 1/ln t.
    assert_near(gg(0.0, 2.0, 3.0), 0.0, 1.0 / 230.0);
    assert_near(StableBeta::beta(2.0, 3.0)?, 0.0, 1.0 / 230.0);
    let crm = gg(0.5, 1.0, 3.0).tilt(0.5)?.scale(7.0)?.rate(2.0)?;
    assert_relative_eq!(
        crm.rho_at_infinity().unwrap().at(40.0),
        crm.ln_rho(40.0).exp(),
        epsilon = 0.0,
        max_relative = 1e-12
    );
    Ok(())
}

#[test]
fn a_superposition_of_many_adds_its_parts() -> Result<(), Failure> {
    let split = Superposition::new([1.0, 2.0, 4.0].map(|eta| gg(0.3, 2.0, eta)))?;
    let whole = gg(0.3, 2.0, 7.0);
    assert_relative_eq!(split.psi(3.0), whole.psi(3.0), max_relative = 1e-14);
    assert_relative_eq!(split.ln_kappa(9, 3.0), whole.ln_kappa(9, 3.0), max_relative = 1e-13);
    assert_relative_eq!(split.rho_at_zero().at(0.1), whole.rho_at_zero().at(0.1), epsilon = 1e-12);
    assert!(Superposition::<BoxedCrm>::new([]).is_err());
    let mixed = Superposition::new([
        BoxedCrm::new(whole),
        BoxedCrm::new(gg(-2.0, 0.5, 1.0).scale(3.0)?),
        BoxedCrm::new(StableBeta::beta(3.0, 1.0)?),
    ])?;
    check(&mixed, &mut rng())
}

#[test]
fn pointers_keep_the_closed_forms_and_the_draws() {
    fn fingerprint(crm: impl Crm + Send + Sync) -> (Vec<crm_core::Atom>, [f64; 6]) {
        let (mut rng, mut weights) = (rng(), [0.0; 2]);
        crm.draw_ln_weights(&[DegreeClass { degree: 3, count: 2 }], 1.0, &mut rng, &mut weights)
            .unwrap();
        let mass = crm.total_mass().sample(&mut rng);
        let atoms = crm.size_biased(&mut rng).take(5).map(Result::unwrap).collect();
        (atoms, [crm.psi(2.0), crm.ln_kappa(7, 1.0), crm.mean(), mass, weights[0], weights[1]])
    }
    let crm = gg(0.4, 0.5, 2.0);
    assert_eq!(fingerprint(BoxedCrm::new(crm)), fingerprint(crm));
    assert_eq!(fingerprint(Box::new(crm)), fingerprint(crm));
    assert_eq!(fingerprint(std::sync::Arc::new(crm)), fingerprint(crm));
}

#[test]
fn a_box_of_another_crates_trait_object_may_implement_the_traits() {
    trait Own: Laplace {}
    impl Own for GeneralizedGamma {}
    impl Intensity for Box<dyn Own> {
        fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
            (**self).ln_rho_at_ln(ln_w)
        }
    }
    impl Laplace for Box<dyn Own> {}
    let boxed: Box<dyn Own> = Box::new(gg(0.0, 1.0, 1.0));
    assert_relative_eq!(Laplace::psi(&boxed, 1.0), 2_f64.ln(), max_relative = 1e-10);
}
