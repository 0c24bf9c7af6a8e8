//! The mGG's samplers against exact transforms and distribution functions.

use crm_mgg::{
    DegreeClass, Mgg, MixedStableBeta, Mixture, conformance::check, numeric, partition, prelude::*,
};
use crm_numerics::{
    special::ln_gamma,
    testing::{assert_mean, assert_uniform, rng},
};

#[test]
fn every_family_conforms() {
    for [alpha, tau, beta, c, eta] in [
        [1.0, 0.0, 1.0, 2.0, 130.0],
        [1.0, 0.0, 0.0, 1.0, 1.0],
        [0.7, 0.2, 1.5, 5.0, 20.0],
        [0.05, 0.0, 2.0, 1.0, 3.0],
        [0.5, 0.499_999_999, 1.0, 1.0, 10.0],
        [1.0, 0.9, 0.01, 1.0, 1.0],
        [1.0, 0.0, 1e-41, 3e-41, 1e6],
        [1.0, 0.0, 1e30, 1e29, 1e-26],
    ] {
        let crm = Mgg::new(alpha, tau, beta, c, eta).unwrap();
        assert_eq!(check(&crm, &mut rng()), Ok(()), "{crm:?}");
    }
}

#[test]
fn the_numerical_families_conform() {
    assert_eq!(check(&MixedStableBeta::rapid(0.7, 2.0).unwrap(), &mut rng()), Ok(()));
    assert_eq!(
        check(&Mixture::new([0.0, 1.0], |s| 1.0 - s, |x| -(2.0 * x).exp()).unwrap(), &mut rng()),
        Ok(())
    );
}

#[test]
fn weights_match_their_distribution_function_with_coarse_and_fine_envelopes() {
    let mut rng = rng();
    for (beta, degree) in [(1.0, 1), (1e5, 1), (1e5, 2), (1e-30, 1), (1e30, 3), (40.0, 500)] {
        let crm = Mgg::rapid(beta, beta, 1.0).unwrap();
        let (ln_total, mut draws) = (crm.ln_kappa(degree, 0.0), vec![0.0; 400_000]);
        for count in [2, 400_000] {
            let classes = vec![DegreeClass { degree, count }; draws.len() / count as usize];
            crm.draw_ln_weights(&classes, 0.0, &mut rng, &mut draws).unwrap();
            draws.sort_by(f64::total_cmp);
            for cut in [400, 40_000, 200_000, 390_000].map(|k| draws[k]) {
                let below =
                    |x: f64| if x < cut { f64::from(degree) * x } else { f64::NEG_INFINITY };
                let chance = (numeric::ln_integral(&crm, below).unwrap() - ln_total).exp();
                assert_mean(
                    (beta, degree, count, cut),
                    draws.iter().map(|&x| f64::from(x < cut)),
                    chance,
                );
            }
        }
    }
}

#[test]
fn the_indexed_series_has_the_laws_of_t_s_and_w() {
    for crm in [Mgg::rapid(0.9, 2.0, 3e4), Mgg::new(0.7, 0.2, 0.0, 5.0, 20.0)].map(Result::unwrap) {
        let atoms: Vec<_> = crm.indexed_series(rng()).take(30_000).map(Result::unwrap).collect();
        assert_uniform(
            "T",
            atoms
                .windows(2)
                .map(|pair| (crm.psi(pair[0].t / crm.c()) - crm.psi(pair[1].t / crm.c())).exp()),
        );
        // ∫ s zˢ ds up to S is κ(1, ·) of the mixture that ends there. The first case crosses z = 1.
        let partial = |top: f64, z: f64| {
            (top - crm.tau()) * Mgg::new(top, crm.tau(), z, 1.0, 1.0).unwrap().mean()
        };
        assert_uniform(
            "S",
            atoms.iter().map(|atom| {
                partial(atom.s, atom.t + crm.beta()) / partial(crm.alpha(), atom.t + crm.beta())
            }),
        );
        let residual = |atom: &crm_mgg::IndexedAtom| {
            (-atom.ln_weight.exp() * (atom.t + crm.beta()) / crm.c()).exp() - (atom.s - 1.0).exp2()
        };
        assert_mean("W", atoms.iter().map(residual), 0.0);
    }
}

#[test]
fn both_series_leave_the_exact_remainder() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 2.0, 5.0).unwrap(), rng());
    let remainder = crm.remainder(20).unwrap();
    let kept = (0..20_000).map(|_| {
        crm.indexed_series(&mut rng).take(20).map(|atom| atom.unwrap().ln_weight.exp()).sum()
    });
    assert_mean("indexed", kept, crm.mean() - remainder.mean);
    let left: Vec<_> = (0..20_000)
        .map(|_| {
            let last = crm.size_biased(&mut rng).nth(19).unwrap().unwrap();
            crm.draw_ln_mass(1.0, last.time, &mut rng).unwrap().exp()
        })
        .collect();
    assert_mean("mean", left.iter().copied(), remainder.mean);
    assert_mean("variance", left.iter().map(|x| (x - remainder.mean).powi(2)), remainder.variance);
}

#[test]
fn the_riemann_mass_has_the_bias_of_its_grid() {
    let crm = Mgg::rapid(1.0, 2.0, 130.0).unwrap();
    assert_mean(
        "Riemann",
        crm.riemann_mass(100).unwrap().sample_iter(rng()).take(20_000),
        130.0 * 0.99,
    );
    let masses: Vec<_> = crm.total_mass().sample_iter(rng()).take(100_000).collect();
    assert_mean("mean", masses.iter().copied(), 130.0);
    assert_mean("variance", masses.iter().map(|x| (x - 130.0).powi(2)), 130.0 * 4.0 / 6.0);
}

#[test]
fn cluster_counts_under_rapid_variation_have_their_exact_mean() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 1.0, 3.0).unwrap(), rng());
    for items in [2, 10, 300] {
        // The mean number of clusters of size j is C(n, j)/Γ(n) ∫ u^{n−1} κ(j, u) e^{−ψ(u)} M(n − j) du,
        // where the tilted moments M of the total mass follow from its cumulants κ. With
        // a(j) = uʲ κ(j, u)/j! and b(k) = uᵏ M(k)/k!, the sum over j is n ∫ e^{−ψ} Σ a(j) b(n − j) d ln u.
        let integrand = |ln_u: f64| {
            let term = |j: usize| {
                (j as f64 * ln_u + crm.ln_kappa(j as u32, ln_u.exp()) - ln_gamma(j as f64 + 1.0))
                    .exp()
            };
            let a: Vec<_> = (0..=items).map(term).collect();
            let mut b = vec![(-crm.psi(ln_u.exp())).exp()];
            for k in 1..=items {
                b.push((1..=k).map(|j| j as f64 * a[j] * b[k - j]).sum::<f64>() / k as f64);
            }
            items as f64 * (1..=items).map(|j| a[j] * b[items - j]).sum::<f64>()
        };
        let exact: f64 = (-600..400).map(|k| 0.02 * integrand(0.02 * f64::from(k))).sum();
        let counts = (0..20_000).map(|_| {
            f64::from(1 + partition(&crm, items, &mut rng).unwrap().iter().max().unwrap())
        });
        assert_mean(items, counts, exact);
    }
}

/// The tail comes from quadrature, which the thinning does not use.
#[test]
fn the_heaviest_atoms_are_a_unit_poisson_process_in_the_tail() -> Result<(), crm_mgg::Error> {
    use crm_mgg::{
        BetaPrime, BoxedCrm, Flexible, GeneralizedGamma, Ladder, StableBeta, from_ln_intensity,
        numeric,
    };
    let wavy = |x: f64| -1.2 * x - x.exp() + 2.0 * (9.0 * x).sin() * (-0.01 * x * x).exp();
    let ladder = Ladder::new(10.0, vec![1.0, 3.0, 9.0, 27.0])?;
    let crms = [
        BoxedCrm::new(StableBeta::beta(1.0, 1.0)?),
        BoxedCrm::new(StableBeta::beta(0.3, 2.0)?),
        BoxedCrm::new(StableBeta::new(0.9, 3000.0, 50.0)?),
        BoxedCrm::new(GeneralizedGamma::gamma(1e-80, 0.01)?),
        BoxedCrm::new(GeneralizedGamma::stable(0.01)?),
        BoxedCrm::new(GeneralizedGamma::new(-300.0, 1.0, 6e4)?.tilt(0.001)?),
        BoxedCrm::new(Mgg::rapid(1.0, 2.0, 1e9)?),
        BoxedCrm::new(Mgg::rapid(1e-3, 1e100, 1.0)?),
        BoxedCrm::new(Mgg::mixed_stable(1.0, 0.0)?),
        BoxedCrm::new(BetaPrime::new(0.2, 0.7, 1.0, 3.0)?.superpose(StableBeta::beta(2.0, 3.0)?)),
        BoxedCrm::new(Flexible::new(&ladder, 0.5, 2.0, &[0.0, 2.0, -1.0, 1.0])?),
        BoxedCrm::new(from_ln_intensity(wavy)?),
    ];
    let mut rng = rng();
    for (k, crm) in crms.iter().enumerate() {
        let (mut firsts, mut gaps) = (Vec::new(), Vec::new());
        for _ in 0..150 {
            let mut last = 0.0;
            for atom in crm.ferguson_klass(&mut rng).take(20) {
                let tail = numeric::ln_tail(crm, atom?.ln_weight)?.exp();
                firsts.extend((last == 0.0).then_some(tail));
                gaps.push((last - tail).exp());
                last = tail;
            }
        }
        assert_eq!(gaps.len(), 3000, "{k}");
        assert_mean(k, firsts, 1.0);
        assert_uniform(k, gaps);
    }
    Ok(())
}
