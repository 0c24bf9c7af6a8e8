use crate::{Intensity, Laplace, Sampling, numeric::cache::Tagged, traits::forward};

/// A CRM whose [numerical defaults](crate::numeric) scan its intensity once, and not in every call.
///
/// A sampler that asks many questions of each member of a [`Family`](crate::Family) should wrap the
/// member in this. It changes no result, and costs next to nothing if the CRM does not need it. Unlike
/// [`Tabulated`](crate::Tabulated), it keeps the closed forms and the samplers of what it holds.
///
/// It serves the methods of [`Laplace`] and [`Sampling`], for intensities that are stored in the CRM
/// itself and not behind a pointer. Each thread keeps the last 16 intensities that it has scanned.
#[derive(Debug)]
pub struct Cached<C>(Tagged<C>);

impl<C> Cached<C> {
    /// For a CRM that gives the same values every time.
    pub fn new(crm: C) -> Self {
        Self(Tagged::new(crm))
    }
}

impl<C: Intensity> Intensity for Cached<C> {
    forward!(Intensity, self => (*self.0.value()));
}

impl<C: Laplace> Laplace for Cached<C> {
    forward!(Laplace, self => (*self.0.enter()));
}

impl<C: Sampling> Sampling for Cached<C> {
    forward!(Sampling, self => (*self.0.enter()));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Crm, DegreeClass};
    use approx::assert_relative_eq;
    use crm_numerics::testing::rng;
    use std::cell::Cell;

    /// A type with no closed forms.
    struct Own<F>(F);

    impl<F: Fn(f64) -> f64> Intensity for Own<F> {
        fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
            self.0(ln_w)
        }
    }

    impl<F: Fn(f64) -> f64> Laplace for Own<F> {}
    impl<F: Fn(f64) -> f64> Sampling for Own<F> {}

    /// The gamma process, with ψ(t) = ln(1 + t/τ).
    fn gamma(tau: f64) -> impl Crm {
        Own(move |x: f64| -x - tau * x.exp())
    }

    #[test]
    fn one_scan_serves_every_call_and_changes_no_result() {
        let calls = Cell::new(0);
        let counted = |x: f64| {
            calls.set(calls.get() + 1);
            -1.5 * x - x.exp()
        };
        fn results(crm: &impl Crm) -> [f64; 4] {
            let (mut weight, class) = ([0.0], DegreeClass { degree: 3, count: 1 });
            crm.draw_ln_weights(&[class], 9.0, &mut rng(), &mut weight).unwrap();
            let mass = crm.draw_ln_mass(1.0, 9.0, &mut rng()).unwrap();
            [crm.psi(9.0), crm.ln_kappa(2, 9.0), weight[0], mass]
        }
        let (plain, four_scans) = (results(&Own(counted).rate(2.0).unwrap()), calls.take());
        assert_eq!(results(&Cached::new(Own(counted).rate(2.0).unwrap())), plain);
        assert_eq!(4 * calls.get(), four_scans);
    }

    #[test]
    fn no_intensity_is_taken_for_another() {
        let check = |crm: &dyn Laplace, taus: &[f64]| {
            let exact: f64 = taus.iter().map(|tau| (3.0 / tau).ln_1p()).sum();
            (0..2).for_each(|_| assert_relative_eq!(crm.psi(3.0), exact, max_relative = 1e-10));
        };
        // Members that follow each other at one address, and parts of one type.
        for tau in [1.0, 2.0] {
            check(&Cached::new(gamma(tau)), &[tau]);
            check(&Cached::new(gamma(tau).superpose(gamma(5.0))), &[tau, 5.0]);
        }
        // Parts of no size, which share an address.
        let sizeless = Own(|x: f64| -x - x.exp()).superpose(Own(|x: f64| -x - 4.0 * x.exp()));
        check(&Cached::new(sizeless), &[1.0, 4.0]);
        // Other CRMs that come and go while one is in scope.
        let tagged = Tagged::new(gamma(1.0));
        let scope = tagged.enter();
        for tau in [2.0, 3.0] {
            check(&*scope, &[1.0]);
            check(&gamma(tau), &[tau]);
            check(&Cached::new(gamma(tau)), &[tau]);
        }
    }
}
