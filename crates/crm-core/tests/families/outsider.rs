//! What another crate can write from the documented items alone: a sampler, and a wrapper that
//! loses nothing.

use crm_core::{
    Asymptote, Atom, BetaPrime, Cached, Complex64, DegreeClass, Error, FlexibleFamily, GammaForm,
    GammaMixture, GeneralizedGamma, Gradient, Ladder, Landmarks, Parameter, StableBeta,
    conformance::{Failure, check},
    from_ln_intensity,
    numeric::{self, Part},
    partition,
    prelude::*,
    rand::{Rng, RngExt},
    validate::{check_classes, check_window, non_negative, positive},
    variate::LnGamma,
};
use crm_numerics::testing::rng;
use std::cell::Cell;

/// It passes on every method. Clippy checks that, so a method added to a trait must be added here.
struct Wrapper<T>(T);

macro_rules! pass_on {
    ($($method:ident $(<$rng:ident>)? ($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        fn $method $(<$rng: Rng + ?Sized>)? (&self, $($argument: $type),*) -> $output {
            self.0.$method($($argument),*)
        }
    )*};
}

#[deny(clippy::missing_trait_methods)]
impl<C: Intensity> Intensity for Wrapper<C> {
    pass_on! {
        ln_rho_at_ln(ln_w: f64) -> f64;
        ln_rho(w: f64) -> f64;
        ln_rho_at_lns(ln_ws: &[f64], out: &mut [f64]) -> ();
        landmarks() -> Landmarks;
        max_weight() -> f64;
        tail(x: f64) -> f64;
        tail_inv(count: f64) -> f64;
        numerical_parts() -> Vec<Part<'_>>;
    }
}

#[deny(clippy::missing_trait_methods)]
impl<C: Laplace> Laplace for Wrapper<C> {
    pass_on! {
        psi(t: f64) -> f64;
        psi_complex(t: Complex64) -> Complex64;
        psi_inv(y: f64) -> f64;
        ln_kappa(m: u32, z: f64) -> f64;
        add_ln_kappas(classes: &[DegreeClass], start: Complex64, step: f64, out: &mut [Complex64]) -> ();
        mean() -> f64;
        variance() -> f64;
        try_psi(t: f64) -> Result<f64, Error>;
        try_psi_inv(y: f64) -> Result<f64, Error>;
        try_ln_kappa(m: u32, z: f64) -> Result<f64, Error>;
    }
}

#[deny(clippy::missing_trait_methods)]
impl<C: Sampling> Sampling for Wrapper<C> {
    pass_on! {
        draw_first_hits<R>(rate: f64, from: f64, to: f64, rng: &mut R, out: &mut Vec<Atom>) -> Result<(), Error>;
        draw_ln_weights<R>(classes: &[DegreeClass], tilt: f64, rng: &mut R, out: &mut [f64]) -> Result<(), Error>;
        draw_ln_mass<R>(rate: f64, tilt: f64, rng: &mut R) -> Result<f64, Error>;
    }
}

#[deny(clippy::missing_trait_methods)]
impl<C: RegularVariation> RegularVariation for Wrapper<C> {
    pass_on! {
        rho_at_zero() -> Asymptote;
        rho_at_infinity() -> Option<Asymptote>;
        psi_at_infinity() -> Asymptote;
        index_of_variation() -> f64;
        slowly_varying(t: f64) -> f64;
    }
}

#[deny(clippy::missing_trait_methods)]
impl<C: GammaMixture> GammaMixture for Wrapper<C> {
    pass_on!(gamma_form() -> GammaForm;);
}

#[deny(clippy::missing_trait_methods)]
impl<F: Family> Family for Wrapper<F> {
    type Crm = F::Crm;

    pass_on! {
        parameters() -> &[Parameter];
        build(values: &[f64]) -> Result<F::Crm, Error>;
        ln_prior(values: &[f64]) -> f64;
        gradient(classes: &[DegreeClass], tilt: f64) -> Option<Gradient<'_>>;
        reported_degrees() -> Vec<u32>;
        exposure() -> Option<f64>;
    }
}

/// A type with no closed forms.
#[derive(Clone, Copy)]
struct Bare<F>(F);

impl<F: Fn(f64) -> f64> Intensity for Bare<F> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.0(ln_w)
    }
}

impl<F: Fn(f64) -> f64> Laplace for Bare<F> {}
impl<F: Fn(f64) -> f64> Sampling for Bare<F> {}

/// Values and draws from the CRM's own methods, and from all that is built on them.
fn results(crm: impl Crm) -> Result<Vec<f64>, Error> {
    let (crm, mut rng) = (Cached::new(crm), rng());
    let (classes, mut line, mut found) =
        ([DegreeClass { degree: 3, count: 2 }], [Complex64::ZERO; 2], vec![0.0; 2]);
    crm.draw_ln_weights(&classes, 2.0, &mut rng, &mut found)?;
    crm.add_ln_kappas(&classes, 2.0.into(), 0.1, &mut line);
    found.extend([line[1].re, line[1].im, crm.psi_inv(1.0), crm.mean(), crm.tail_inv(0.5)]);
    found.extend([numeric::psi(&crm, 3.0)?, crm.total_mass().sample_ln(&mut rng)?]);
    found.extend(partition(&crm, 20, &mut rng)?.into_iter().map(f64::from));
    for atom in crm.ferguson_klass(&mut rng).take(3) {
        found.push(atom?.ln_weight);
    }
    found.push(crm.tilt(1.0)?.tail(0.1));
    Ok(found)
}

#[test]
fn a_wrapper_keeps_every_result_and_does_no_more_work() -> Result<(), Error> {
    let calls = Cell::new(0);
    let counted = |ln_w: f64| {
        calls.set(calls.get() + 1);
        -1.5 * ln_w - ln_w.exp()
    };
    fn compare(crm: impl Crm + Clone, calls: &Cell<u32>) -> Result<(), Error> {
        calls.set(0);
        let plain = (results(crm.clone())?, calls.take());
        assert_eq!((results(Wrapper(crm))?, calls.take()), plain);
        Ok(())
    }
    let (gamma, custom) = (GeneralizedGamma::gamma(1.0, 2.0)?, from_ln_intensity(counted)?);
    compare(gamma, &calls)?;
    compare(custom, &calls)?;
    compare(Bare(counted), &calls)?;
    compare(BetaPrime::new(0.3, 2.5, 1.0, 4.0)?, &calls)?;
    // A singular end inside the support, which is found only by taking the sum apart.
    let sum = custom.superpose(StableBeta::beta(0.01, 3.0)?.scale(7.0)?);
    compare(sum, &calls)?;
    let as_a_whole = Bare(|ln_w| sum.ln_rho_at_ln(ln_w)).tail(0.1);
    assert_ne!(as_a_whole, sum.tail(0.1));

    assert_eq!(Wrapper(gamma).psi_at_infinity(), gamma.psi_at_infinity());
    assert_eq!(Wrapper(gamma).gamma_form(), gamma.gamma_form());
    let family = FlexibleFamily::new(Ladder::new(1.0, [1.0, 3.0])?);
    fn describe(family: &impl Family) -> (Vec<f64>, Vec<u32>, Option<f64>) {
        let (values, mut slopes) = ([0.5, 1.0, 2.0, 1.0], [0.0; 4]);
        let value = family.gradient(&[DegreeClass { degree: 2, count: 5 }], 1.0).unwrap()(
            &values,
            &mut slopes,
        );
        (
            [&slopes[..], &[value, family.ln_prior(&values)]].concat(),
            family.reported_degrees(),
            family.exposure(),
        )
    }
    assert_eq!(describe(&Wrapper(family.clone())), describe(&family));
    Ok(())
}

/// The gamma process ρ(w) = e^{−w}/w, with exact samplers of its own.
struct OwnGamma;

impl Intensity for OwnGamma {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        -ln_w - ln_w.exp()
    }

    fn numerical_parts(&self) -> Vec<Part<'_>> {
        vec![Part::smooth(self, None)]
    }
}

impl Laplace for OwnGamma {}

impl Sampling for OwnGamma {
    fn draw_first_hits<R: Rng + ?Sized>(
        &self,
        rate: f64,
        from: f64,
        to: f64,
        rng: &mut R,
        out: &mut Vec<Atom>,
    ) -> Result<(), Error> {
        check_window(rate, from, to)?;
        // ln(1 + T) is uniform, and given T the weight is exponential with the rate 1 + T.
        let (span, exponential) = (to.ln_1p() - from.ln_1p(), LnGamma::new(1.0)?);
        for _ in 0..Atom::draw_count(rate * span, rng)? {
            let ln_rate = from.ln_1p() + span * rng.random::<f64>();
            out.push(Atom { ln_weight: exponential.sample(rng) - ln_rate, time: ln_rate.exp_m1() });
        }
        Ok(())
    }

    fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_classes(classes, tilt, out)?;
        let degrees = classes.iter().flat_map(|class| (0..class.count).map(|_| class.degree));
        for (slot, degree) in out.iter_mut().zip(degrees) {
            *slot = LnGamma::new(degree.into())?.sample(rng) - tilt.ln_1p();
        }
        Ok(())
    }

    fn draw_ln_mass<R: Rng + ?Sized>(
        &self,
        rate: f64,
        tilt: f64,
        rng: &mut R,
    ) -> Result<f64, Error> {
        Ok(LnGamma::new(positive("rate", rate)?)?.sample(rng) - non_negative("tilt", tilt)?.ln_1p())
    }
}

#[test]
fn a_sampler_of_ones_own_conforms_and_refuses_what_the_built_in_one_does() -> Result<(), Failure> {
    let built_in = GeneralizedGamma::gamma(1.0, 1.0)?;
    for (rate, to) in [(1.0, -1.0), (1e30, 1.0)] {
        let own = OwnGamma.draw_first_hits(rate, 0.0, to, &mut rng(), &mut Vec::new());
        assert!(own.is_err());
        assert_eq!(own, built_in.draw_first_hits(rate, 0.0, to, &mut rng(), &mut Vec::new()));
    }
    check(&OwnGamma, &mut rng())
}
