//! Every public function of a CRM gives a number or an error within a bounded number of evaluations,
//! however awkward the CRM and the argument.

use approx::assert_relative_eq;
use crm_mgg::{
    BoxedCrm, Complex64, DegreeClass, GeneralizedGamma, Landmarks, Mgg, StableBeta, Tabulated,
    features, from_ln_intensity, numeric, partition, prelude::*, series::Remainder,
};
use crm_numerics::{
    special::{ln_gamma, ln_gamma_ratio},
    testing::{assert_mean, rng},
};
use graphex::theory;
use graphex_mcmc::{Spectrum, ln_likelihood, mean_clusters};
use std::{
    cell::{Cell, RefCell},
    f64::consts::EULER_GAMMA,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The most evaluations of ρ, ψ and κ that one call may make.
const BUDGET: u32 = 15_000_000;

/// What is being computed, and how many evaluations it has made.
#[derive(Default)]
struct Meter {
    call: RefCell<String>,
    spent: Cell<u32>,
}

/// A CRM that panics once a call is over budget, so that a call which would hang fails instead.
struct Metered<'a>(BoxedCrm, &'a Meter);

impl Metered<'_> {
    fn spend(&self, evaluations: usize) -> &BoxedCrm {
        self.1.spent.update(|spent| spent + evaluations as u32);
        assert!(self.1.spent.get() <= BUDGET, "{} is over budget", self.1.call.borrow());
        &self.0
    }
}

impl Intensity for Metered<'_> {
    fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
        self.spend(1).ln_rho_at_ln(ln_w)
    }

    fn landmarks(&self) -> Landmarks {
        self.0.landmarks()
    }

    fn max_weight(&self) -> f64 {
        self.0.max_weight()
    }
}

impl Laplace for Metered<'_> {
    fn psi(&self, t: f64) -> f64 {
        self.spend(1).psi(t)
    }

    fn psi_complex(&self, t: Complex64) -> Complex64 {
        self.spend(1).psi_complex(t)
    }

    fn ln_kappa(&self, m: u32, z: f64) -> f64 {
        self.spend(1).ln_kappa(m, z)
    }

    fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        start: Complex64,
        step: f64,
        out: &mut [Complex64],
    ) {
        self.spend(out.len()).add_ln_kappas(classes, start, step, out);
    }
}

impl Sampling for Metered<'_> {}

/// Calls every function at ordinary and extreme arguments. It gives the calls that failed.
fn sweep(name: &str, crm: &impl Crm, meter: &Meter) -> Vec<String> {
    let mut failed = Vec::new();
    let mut run = |call: String, function: &dyn Fn() -> Outcome<f64>| {
        meter.call.replace(format!("{name}: {call}"));
        meter.spent.set(0);
        match function() {
            Ok(value) => assert!(!value.is_nan(), "{name}: {call} is NaN"),
            Err(_) => failed.push(call),
        }
    };
    macro_rules! each {
        ($($call:ident: $x:ident in $xs:expr => $value:expr;)*) => {$(
            for $x in $xs {
                run(format!("{}({:?})", stringify!($call), $x), &|| Ok($value));
            }
        )*};
    }
    let wide = [1e-300, 1.0, 1e300_f64];
    let weight = |degree, tilt| {
        let mut out = [0.0; 10];
        crm.draw_ln_weights(&[DegreeClass { degree, count: 10 }], tilt, &mut rng(), &mut out)
            .map(|()| out[9])
    };
    each! {
        psi: t in wide => crm.try_psi(t)?;
        psi_inv: y in wide => crm.try_psi_inv(y)?;
        psi_complex: y in [1.0, 1e6] => numeric::psi_complex(crm, Complex64::new(1.0, y))?.re;
        kappa: at in [(0, 0.0), (1, 1e300), (u32::MAX, 0.0)] => crm.try_ln_kappa(at.0, at.1)?;
        tail: x in wide => numeric::ln_tail(crm, x.ln())?;
        tail_inv: count in wide => numeric::ln_tail_inv(crm, count)?;
        density: x in [1e-300, 0.99, 2.0, 1e300] => crm.total_mass().density(x)?;
        cdf: x in [0.0, 1e-300, 1.0, 1e300] => crm.total_mass().cdf(x)?;
        remainder: n in [3, u64::MAX] => crm.remainder(n)?.variance;
        below: ln_w in [-1e300, 1e300] => Remainder::below_ln_weight(crm, ln_w)?.mean;
        mass: rate in [1.0, 1e12] => crm.draw_ln_mass(rate, 1.0, &mut rng())?;
        weight: at in [(1, 1e300), (u32::MAX, 0.0)] => weight(at.0, at.1)?;
        size_biased: n in [20] => crm.size_biased(rng()).take(n).last().transpose()?.map_or(0.0, |atom| atom.time);
        decreasing: n in [20] => crm.ferguson_klass(rng()).take(n).last().transpose()?.map_or(0.0, |atom| atom.ln_weight);
        partition: n in [100] => partition(crm, n, &mut rng())?[n - 1].into();
        features: n in [10] => features(crm, n, &mut rng())?[n - 1].len() as f64;
        graph: _n in [1] => theory::mean_loops(crm)? + theory::mean_nodes(crm)? + theory::mean_edges(crm)?;
        degree: j in [1, u32::MAX] => theory::mean_nodes_of_degree(crm, j)?;
        clusters: n in [2, Spectrum::MAX_ITEMS] => mean_clusters(crm, n)?;
        eppf: n in [1000] => Spectrum::from_counts([1, 1, 5, n])?.ln_eppf(crm)?;
        likelihood: count in [2] => ln_likelihood(crm, &[DegreeClass { degree: 1, count }])?;
    }
    failed
}

/// Panics if a call failed whose name starts with none of `may_fail`.
fn assert_answers(name: &str, failed: &[String], may_fail: &[&str]) {
    // Too many oscillations, a weight below e^{−1e12}, and a stated limit.
    let always = ["psi_complex(1000000.0)", "tail_inv(1e300)", "remainder(18446744073709551615)"];
    let is_allowed =
        |call: &&String| always.iter().chain(may_fail).any(|start| call.starts_with(start));
    let others: Vec<_> = failed.iter().filter(|call| !is_allowed(call)).collect();
    assert!(others.is_empty(), "{name}: {others:?}");
}

#[test]
fn closed_forms_answer_or_fail_within_the_budget() -> Outcome {
    let infinite_mean = ["remainder", "graph", "degree", "weight((4294967295"];
    let crms = [
        (BoxedCrm::new(GeneralizedGamma::stable(0.01)?), &infinite_mean[..]),
        (BoxedCrm::new(GeneralizedGamma::stable(0.5)?.scale(1e-250)?), &infinite_mean),
        // Its twentieth atom is first hit after the time 1e300.
        (BoxedCrm::new(GeneralizedGamma::gamma(1.0, 1e-3)?), &["size_biased"]),
        (BoxedCrm::new(GeneralizedGamma::new(-1e4, 1.0, 3e4)?), &[]),
        // Its tail falls as 1/ln w, so that inverse is far past the limit of ln w = 1e12.
        (
            BoxedCrm::new(Mgg::mixed_stable(1.0, 0.0)?),
            &[&infinite_mean[..], &["tail_inv(1e-300)"]].concat(),
        ),
    ];
    for (crm, may_fail) in crms {
        let (name, meter) = (format!("{crm:?} with ψ(1) = {}", crm.psi(1.0)), Meter::default());
        assert_answers(&name, &sweep(&name, &Metered(crm, &meter), &meter), may_fail);
    }
    Ok(())
}

#[test]
fn the_numerical_defaults_answer_or_fail_within_the_budget() -> Outcome {
    let slab = |x: f64| if (2.0..3.0).contains(&x.exp()) { 0.0 } else { f64::NEG_INFINITY };
    let crms = [
        ("Dickman", BoxedCrm::new(StableBeta::beta(1.0, 1.0)?), &[][..]),
        // Its density jumps at 2, and that tilt leaves a law narrower than the spacing of f64.
        ("slab", BoxedCrm::new(from_ln_intensity(slab)?), &["density(2.0)", "weight((1, 1e300))"]),
        // With no tilt, its weights of a high degree have no law: their moment is infinite.
        (
            "logarithmic",
            BoxedCrm::new(from_ln_intensity(|x| -2.0 * x - (x * x).ln_1p())?),
            &["weight((4294967295"],
        ),
    ];
    for (name, crm, may_fail) in crms {
        let meter = Meter::default();
        assert_answers(
            name,
            &sweep(name, &Tabulated::new(Metered(crm, &meter))?, &meter),
            may_fail,
        );
    }
    Ok(())
}

#[test]
fn the_mean_number_of_clusters_holds_where_the_mass_is_past_the_range_of_f64() -> Outcome {
    for items in [2, 1000, Spectrum::MAX_ITEMS] {
        for alpha in [1e-5, 1e-3, 0.01, 0.99] {
            let exact = (ln_gamma_ratio(items as f64, alpha) - ln_gamma(1.0 + alpha)).exp();
            let found = mean_clusters(&GeneralizedGamma::stable(alpha)?, items)?;
            assert_relative_eq!(found, exact, max_relative = 1e-8);
        }
    }
    assert_relative_eq!(mean_clusters(&GeneralizedGamma::stable(0.01)?, 2)?, 1.01, epsilon = 1e-9);
    let exact: f64 = (0..50).map(|k| 1e-3 / (1e-3 + f64::from(k))).sum();
    assert_relative_eq!(
        mean_clusters(&GeneralizedGamma::gamma(1.0, 1e-3)?, 50)?,
        exact,
        epsilon = 1e-9
    );
    // Under the Dickman law two items share a cluster with probability 1 − e^{−γ}.
    let dickman = mean_clusters(&StableBeta::beta(1.0, 1.0)?, 2)?;
    assert_relative_eq!(dickman, 1.0 + (-EULER_GAMMA).exp(), epsilon = 1e-8);
    // Nothing within the range of f64 shows that these weights have a cut-off.
    assert!(mean_clusters(&GeneralizedGamma::gamma(1e290, 1.0)?, 2).is_err());
    Ok(())
}

#[test]
fn the_eppf_holds_where_the_mass_is_past_the_range_of_f64() -> Outcome {
    for alpha in [1e-5, 1e-3, 0.01_f64] {
        // Pitman's formula for clusters of 1, 1 and 2 items.
        let exact = (2.0 * alpha * alpha * (1.0 - alpha) / 6.0).ln();
        let found = Spectrum::from_counts([1, 1, 2])?.ln_eppf(&GeneralizedGamma::stable(alpha)?)?;
        assert_relative_eq!(found, exact, epsilon = 1e-8);
    }
    // One item is always one cluster.
    let sparse = GeneralizedGamma::gamma(1.0, 1e-11)?;
    match Spectrum::from_counts([1])?.ln_eppf(&sparse) {
        Ok(ln_chance) => assert!(ln_chance.abs() < 1e-7, "{ln_chance}"),
        Err(error) => assert!(error.to_string().contains("EPPF"), "{error}"),
    }
    Ok(())
}

#[test]
fn the_mean_graph_of_an_intensity_with_many_corners_takes_few_values_of_psi() -> Outcome {
    // The declared points make the outer integral costly, and leave the answer that of the plain process.
    struct Marked<'a>(GeneralizedGamma, &'a Cell<u32>);
    impl Intensity for Marked<'_> {
        fn ln_rho_at_ln(&self, ln_w: f64) -> f64 {
            self.0.ln_rho_at_ln(ln_w)
        }

        fn landmarks(&self) -> Landmarks {
            Landmarks::new().breakpoints((-2000..200).map(|k| (0.01 * f64::from(k)).exp()))
        }
    }
    impl Laplace for Marked<'_> {
        fn psi(&self, t: f64) -> f64 {
            self.1.update(|calls| calls + 1);
            self.0.psi(t)
        }
    }
    let (crm, calls) = (GeneralizedGamma::new(0.5, 1.0, 30.0)?, Cell::new(0));
    let found = theory::mean_nodes(&Marked(crm, &calls))?;
    assert_relative_eq!(found, theory::mean_nodes(&crm)?, max_relative = 1e-10);
    assert!((4000..8000).contains(&calls.get()), "{calls:?}");
    Ok(())
}

#[test]
fn nodes_of_a_huge_degree_follow_the_intensity() -> Outcome {
    // The degree is sharply ψ(2w), so the mean count is ρ(w) over the slope of ψ(2w).
    let crm = GeneralizedGamma::new(0.5, 1.0, 1e9)?;
    for degree in [3_000_000_000, u32::MAX] {
        let t = crm.psi_inv(degree.into());
        let limit = 0.5 * (crm.ln_rho(0.5 * t) - crm.ln_kappa(1, t)).exp();
        assert_relative_eq!(
            theory::mean_nodes_of_degree(&crm, degree)?,
            limit,
            max_relative = 1e-6
        );
    }
    Ok(())
}

#[test]
fn a_mass_of_countless_equal_atoms_is_drawn_without_listing_them() -> Outcome {
    // Most of the mass is in atoms whose weight rounds to 1.
    let (meter, beta, mut rng) = (Meter::default(), StableBeta::beta(0.01, 3.0)?, rng());
    let crm = Tabulated::new(Metered(BoxedCrm::new(beta), &meter))?;
    let draws = (0..60).map(|_| crm.draw_ln_mass(1e8, 0.0, &mut rng).map(f64::exp));
    let draws: Vec<_> = draws.collect::<Result<_, _>>()?;
    assert_mean("mean", draws.iter().copied(), 3e8);
    assert_mean("variance", draws.iter().map(|mass| (mass - 3e8).powi(2)), 3e8 / 1.01);
    Ok(())
}
