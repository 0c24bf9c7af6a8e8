//! Series, partitions and features against their exact laws.

use approx::assert_relative_eq;
use crm_core::{
    Atom, Error, GeneralizedGamma, Landmarks, StableBeta, bernoulli_features, features,
    from_ln_intensity_with, partition, prelude::*, series::Remainder,
};
use crm_numerics::testing::{assert_mean, assert_uniform, rng};

/// The gaps of a unit Poisson process, mapped to (0, 1).
fn gaps(arrivals: &[f64]) -> impl Iterator<Item = f64> {
    std::iter::once(arrivals[0])
        .chain(arrivals.windows(2).map(|pair| pair[1] - pair[0]))
        .map(|gap| (-gap).exp())
}

#[test]
fn both_series_are_unit_poisson_processes_on_their_own_scales() {
    let crm = GeneralizedGamma::stable(0.6).unwrap();
    let times: Vec<_> =
        crm.size_biased(rng()).take(50_000).map(|atom| crm.psi(atom.unwrap().time)).collect();
    assert_uniform("size-biased", gaps(&times));
    let tail_at_one = crm.tail(1.0);
    let tails: Vec<_> = crm
        .ferguson_klass(rng())
        .take(50_000)
        .map(|atom| tail_at_one * (-0.6 * atom.unwrap().ln_weight).exp())
        .collect();
    assert_uniform("Ferguson–Klass", gaps(&tails));
}

#[test]
fn first_hits_hold_in_a_window_whose_ratio_overflows() {
    let (crm, mut atoms) = (GeneralizedGamma::gamma(1e-100, 10.0).unwrap(), Vec::new());
    crm.draw_first_hits(1.0, 0.0, 1e300, &mut rng(), &mut atoms).unwrap();
    assert_uniform("ψ(T)", atoms.iter().map(|atom| crm.psi(atom.time) / crm.psi(1e300)));
    assert!(atoms.iter().all(|atom| atom.ln_weight.is_finite()));
}

#[test]
fn locations_follow_the_base_distribution() {
    let (crm, base) = (GeneralizedGamma::stable(0.5).unwrap(), crm_core::rand::distr::Open01);
    assert_uniform(
        "size-biased",
        crm.size_biased(rng()).located(base).take(5000).map(|item| item.unwrap().1),
    );
    assert_uniform(
        "decreasing",
        crm.ferguson_klass(rng()).located(base).take(5000).map(|item| item.unwrap().1),
    );
}

#[test]
fn a_finite_measure_has_a_finite_series() {
    let (crm, mut rng) = (GeneralizedGamma::new(-2.0, 1.0, 6.0).unwrap(), rng());
    assert_mean(
        "size-biased",
        (0..2000).map(|_| crm.size_biased(&mut rng).map(Result::unwrap).count() as f64),
        3.0,
    );
    assert_mean(
        "decreasing",
        (0..2000).map(|_| crm.ferguson_klass(&mut rng).map(Result::unwrap).count() as f64),
        3.0,
    );
}

#[test]
fn a_series_that_leaves_the_range_of_f64_says_so() {
    let last = GeneralizedGamma::gamma(1.0, 1.0).unwrap().size_biased(rng()).last();
    assert!(matches!(last, Some(Err(Error::TooLarge { .. }))));
    let last = GeneralizedGamma::gamma(1.0, 1e-12).unwrap().ferguson_klass(rng()).last();
    assert!(matches!(last, Some(Err(Error::TooLarge { .. }))), "{last:?}");
    let giants = GeneralizedGamma::new(1e-9, 0.0, 0.3).unwrap();
    assert!(matches!(giants.size_biased(rng()).next(), Some(Err(Error::TooLarge { .. }))));
    assert!(matches!(partition(&giants, 5, &mut rng()), Err(Error::TooLarge { .. })));
}

#[test]
fn the_gamma_remainder_is_stick_breaking() {
    // Gamma(η) times n independent Beta(η, 1) factors.
    let (eta, crm) = (3.0_f64, GeneralizedGamma::gamma(1.0, 3.0).unwrap());
    for n in [1, 7, 200] {
        let mean = eta * (eta / (eta + 1.0)).powi(n);
        let square = eta * (eta + 1.0) * (eta / (eta + 2.0)).powi(n);
        let remainder = crm.remainder(n as u64).unwrap();
        assert_relative_eq!(remainder.mean, mean, epsilon = 0.0, max_relative = 1e-9);
        assert_relative_eq!(
            remainder.variance,
            square - mean * mean,
            epsilon = 0.0,
            max_relative = 1e-9
        );
    }
    let below = Remainder::below_ln_weight(&crm, 0.0).unwrap();
    assert_relative_eq!(below.mean, -eta * (-1_f64).exp_m1(), max_relative = 1e-10);
    assert_relative_eq!(below.variance, eta * (1.0 - 2.0 * (-1_f64).exp()), max_relative = 1e-10);
    assert_relative_eq!(
        Remainder::after_time(&crm, 2.0).unwrap().variance,
        eta / 9.0,
        max_relative = 1e-12
    );
    assert!(GeneralizedGamma::stable(0.5).unwrap().remainder(1).is_err());
    assert!(matches!(crm.remainder(u64::MAX), Err(Error::TooLarge { .. })));
    let huge = GeneralizedGamma::gamma(1e-200, 1.0).unwrap().remainder(1).unwrap();
    assert_eq!(huge.variance, f64::INFINITY);
}

#[test]
fn size_biased_weights_of_the_gamma_process_break_a_stick() {
    let (crm, mut rng) = (GeneralizedGamma::gamma(1.0, 3.0).unwrap(), rng());
    let shares = (0..5000).map(|_| {
        let atoms: Vec<Atom> =
            crm.size_biased(&mut rng).take(150).collect::<Result<_, _>>().unwrap();
        (1.0 - atoms[0].weight() / atoms.iter().map(Atom::weight).sum::<f64>()).powi(3)
    });
    assert_uniform("Beta(1, η)", shares);
}

#[test]
fn the_normalised_gamma_process_is_the_chinese_restaurant() {
    let mut rng = rng();
    for (eta, items) in [(2.0, 8), (0.3, 30), (40.0, 600)] {
        let crm = GeneralizedGamma::gamma(5.0, eta).unwrap();
        let partitions: Vec<_> =
            (0..20_000).map(|_| partition(&crm, items, &mut rng).unwrap()).collect();
        // Item i + 1 opens a cluster with probability η/(η + i), independently.
        let mut law = vec![1.0];
        for opens in (0..items).map(|i| eta / (eta + i as f64)) {
            law = (0..=law.len())
                .map(|k| {
                    law.get(k).unwrap_or(&0.0) * (1.0 - opens)
                        + k.checked_sub(1).map_or(0.0, |k| law[k] * opens)
                })
                .collect();
        }
        let counts: Vec<_> = partitions
            .iter()
            .map(|clusters| *clusters.iter().max().unwrap() as usize + 1)
            .collect();
        for (k, &chance) in law.iter().enumerate().filter(|(_, chance)| **chance > 0.01) {
            assert_mean((eta, k), counts.iter().map(|&count| f64::from(count == k)), chance);
        }
        assert_mean(
            "last joins first",
            partitions.iter().map(|clusters| f64::from(clusters[items - 1] == 0)),
            1.0 / (1.0 + eta),
        );
    }
}

#[test]
fn a_mass_too_small_for_f64_is_still_partitioned() {
    let mut rng = rng();
    // Two items share a cluster with probability 1/(1 + η), whatever the unit of weight.
    for (tau, eta, draws) in [
        (1.0, 0.001, 300),
        (1e250, 0.7, 1000),
        (1e290, 2.0, 1000),
        (1.0, 1e-9, 20),
        (1.0, 3e-12, 20),
        (1.0, 1e-20, 20),
    ] {
        let crm = GeneralizedGamma::gamma(tau, eta).unwrap();
        let apart: u32 = (0..draws).map(|_| partition(&crm, 2, &mut rng).unwrap()[1]).sum();
        let expected = f64::from(draws) * eta / (1.0 + eta);
        let deviation = (expected / (1.0 + eta)).sqrt();
        assert!((f64::from(apart) - expected).abs() < 4.5 * deviation + 0.5, "{eta}: {apart}");
    }
}

#[test]
fn features_have_their_exact_means() {
    let (gamma, beta, mut rng) =
        (GeneralizedGamma::gamma(1.0, 3.0).unwrap(), StableBeta::beta(0.5, 4.0).unwrap(), rng());
    let total = |objects: &Vec<Vec<u32>>| {
        objects.iter().flatten().max().map_or(0.0, |&last| f64::from(last + 1))
    };
    let draws: Vec<_> = (0..5000).map(|_| features(&gamma, 20, &mut rng).unwrap()).collect();
    assert_mean("features", draws.iter().map(total), 3.0 * 21_f64.ln());
    assert_mean(
        "of the last object",
        draws.iter().map(|objects| objects[19].len() as f64),
        3.0 * 2_f64.ln(),
    );
    // The two-parameter Indian buffet process.
    let draws: Vec<_> =
        (0..5000).map(|_| bernoulli_features(&beta, 20, &mut rng).unwrap()).collect();
    assert_mean(
        "dishes",
        draws.iter().map(total),
        (0..20).map(|i| 4.0 * 0.5 / (0.5 + f64::from(i))).sum(),
    );
    assert_mean("of the last customer", draws.iter().map(|objects| objects[19].len() as f64), 4.0);
    // Three atoms on average within 1e-4 of one half, and two that round to 1.
    let halves = GeneralizedGamma::new(-1e9, 1.0, 3e9).unwrap().scale(5e-10).unwrap();
    let within = Landmarks::new().support(0.4999, 0.5001);
    let halves = from_ln_intensity_with(|ln_w| halves.ln_rho_at_ln(ln_w), within).unwrap();
    let sum = beta.superpose(halves).superpose(StableBeta::beta(1e-20, 2.0).unwrap());
    let last = (0..500).map(|_| bernoulli_features(&sum, 3, &mut rng).unwrap()[2].len() as f64);
    assert_mean("of narrow parts", last, 4.0 + 1.5 + 2.0);
    assert_eq!(bernoulli_features(&beta, 0, &mut rng), Ok(Vec::new()));
    assert!(bernoulli_features(&gamma, 1, &mut rng).is_err());
}

#[test]
fn impossible_allocations_are_refused() {
    let empty = GeneralizedGamma::new(-1.0, 1.0, 1e-30).unwrap();
    assert_eq!(partition(&empty, 3, &mut rng()), Err(Error::NoMass));
    assert!(matches!(partition(&empty, usize::MAX, &mut rng()), Err(Error::TooLarge { .. })));
    assert!(matches!(
        features(&empty.rate(1e50).unwrap(), 9, &mut rng()),
        Err(Error::TooLarge { .. })
    ));
}
