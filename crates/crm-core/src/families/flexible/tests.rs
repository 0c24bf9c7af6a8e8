use super::*;
use crate::{Complex64, DegreeClass, Error, conformance, prelude::*};
use approx::assert_relative_eq;
use crm_numerics::{
    special::ln_gamma,
    testing::{assert_mean, rng},
};

fn example() -> (FlexibleFamily, Vec<f64>) {
    let family = FlexibleFamily::new(Ladder::for_graph(50_000, 200_000, 3000).unwrap());
    let bumpy = family.ladder().rungs().iter().map(|rung| 9.0 - 1.3 * rung.ln() + rung.sin());
    let values = [0.7, 10.0].into_iter().chain(bumpy).collect();
    (family, values)
}

fn classes(degrees: &[u32]) -> Vec<DegreeClass> {
    degrees.iter().map(|&degree| DegreeClass { degree, count: 1 + 900 / degree }).collect()
}

#[test]
fn the_intensity_is_its_formula_and_all_else_follows_from_it() {
    let (exposure, rungs, theta) = (7.0, [0.5, 1.0, 3.0], [1.0, -0.5, 0.3]);
    let crm = Flexible::new(&Ladder::new(exposure, rungs).unwrap(), 0.4, 0.9, &theta).unwrap();
    for x in [1e-4, 0.7, 2.0, 9.0_f64] {
        let g = 0.9_f64.exp() * 3_f64.powf(0.6);
        let mut density = g * x.powf(-1.4) * (-2.0 * x - ln_gamma(0.6)).exp();
        for (k, h) in [2_f64.ln(), 0.5 * 6_f64.ln(), 3_f64.ln()].into_iter().enumerate() {
            let a = (0.72 * h).powi(-2);
            let y = a * x / rungs[k];
            density += h / x * (theta[k] + a * y.ln() - y - ln_gamma(a)).exp();
        }
        assert_relative_eq!(
            crm.ln_rho(x / exposure).exp(),
            exposure * density,
            max_relative = 1e-12
        );
    }
    conformance::check(&crm, &mut rng()).unwrap();
    let (family, values) = example();
    let sparse: Vec<_> =
        values[..1].iter().copied().chain(values[1..].iter().map(|x| x - 7.0)).collect();
    conformance::check(&family.build(&sparse).unwrap(), &mut rng()).unwrap();
}

#[test]
fn batches_of_moments_are_the_sums_of_the_parts() {
    let (family, values) = example();
    let (crm, classes) =
        (family.build(&values).unwrap(), classes(&[1, 2, 14, 15, 70, 2500, 400_000]));
    for (start, step) in [(Complex64::from(900.0), 0.8), (Complex64::new(3.0, -40.0), 25.0)] {
        for class in classes.iter().map(|class| [DegreeClass { count: 1, ..*class }]) {
            let [mut fast, mut plain] = [[Complex64::ZERO; 11]; 2];
            crm.add_ln_kappas(&class, start, step, &mut fast);
            crm.sum.add_ln_kappas(&class, start, step, &mut plain);
            for (a, b) in fast.iter().zip(plain) {
                assert!(
                    ((a - b).exp() - 1.0).norm() < 1e-13 * b.norm().max(1e3),
                    "{class:?}: {a}, {b}"
                );
            }
        }
    }
}

#[test]
fn weights_have_their_exact_means_across_chunks() {
    let (family, values) = example();
    let classes = [(1, 30_000), (3, 0), (40, 3), (41, 20_000), (2500, 5000)];
    let classes = classes.map(|(degree, count)| DegreeClass { degree, count });
    let (crm, mut out) = (family.build(&values).unwrap(), vec![0.0; 55_003]);
    crm.draw_ln_weights(&classes, 900.0, &mut rng(), &mut out).unwrap();
    for (m, range) in [(1, 0..30_000), (41, 30_003..50_003), (2500, 50_003..55_003)] {
        let mean = (crm.ln_kappa(m + 1, 900.0) - crm.ln_kappa(m, 900.0)).exp();
        assert_mean(m, out[range].iter().map(|x| x.exp()), mean);
    }
}

#[test]
fn the_gradient_is_that_of_the_closed_forms() {
    let ((family, values), tilt) = (example(), 870.0);
    let classes = classes(&[1, 2, 3, 7, 20, 64, 90, 400, 2500]);
    let exact = |values: &[f64]| {
        let crm = family.build(values).unwrap();
        let kappas = classes.iter().map(|c| f64::from(c.count) * crm.ln_kappa(c.degree, tilt));
        family.ln_prior(values) - crm.psi(tilt) + kappas.sum::<f64>()
    };
    let mut gradient = vec![0.0; values.len()];
    let value = family.gradient(&classes, tilt).unwrap()(&values, &mut gradient);
    assert_relative_eq!(value, exact(&values), max_relative = 1e-11);
    for (k, &slope) in gradient.iter().enumerate() {
        let [ahead, behind] = [1e-5, -1e-5].map(|step| {
            let mut moved = values.clone();
            moved[k] += step;
            exact(&moved)
        });
        assert_relative_eq!(slope, (ahead - behind) / 2e-5, epsilon = 1e-4, max_relative = 1e-6);
    }
}

#[test]
fn default_ladders_span_any_data_and_bad_ones_are_named() {
    for largest in [0, 1, 300, 20_000, 4_000_000_000] {
        let ladder = Ladder::for_species(largest).unwrap();
        assert!(*ladder.rungs().last().unwrap() >= 4.0 * largest as f64);
        assert_eq!(Ladder::new(ladder.exposure(), ladder.rungs()), Ok(ladder));
    }
    assert!(*Ladder::for_graph(1001, 1000, 1000).unwrap().rungs().last().unwrap() >= 16_000.0);
    for (rungs, bad) in
        [(vec![1.0], 1.0), (vec![2.0, 1.5], 1.5), (vec![1.0, 9.0], 9.0), (vec![-1.0, 1.0], -1.0)]
    {
        assert!(
            matches!(Ladder::new(1.0, rungs), Err(Error::Domain { value, .. }) if value == bad)
        );
    }
    assert!(Ladder::for_graph(0, 0, 0).is_err() && example().0.build(&[0.5]).is_err());
}
