//! Diagnostics against ArviZ and R's `posterior`.

use approx::assert_relative_eq;
use graphex_mcmc::diagnostics::{
    Summary, ess_bulk, ess_tail, gelman_rubin, mcse_mean, mcse_quantile, rhat,
};

fn all(chains: &[Vec<f64>]) -> [Option<f64>; 7] {
    [
        rhat(chains),
        gelman_rubin(chains),
        ess_bulk(chains),
        ess_tail(chains),
        mcse_mean(chains),
        mcse_quantile(chains, 0.5),
        mcse_quantile(chains, 0.1),
    ]
}

fn numbers(table: &str) -> Vec<Vec<f64>> {
    let row = |row: &str| row.split(',').map(|number| number.parse().unwrap()).collect();
    table.lines().skip(1).map(row).collect()
}

#[test]
fn values_match_arviz_and_r_in_any_unit() {
    // The chains of this row are far apart, so the two references end the sum of their
    // autocorrelations at different lags.
    const UNMIXED: usize = 4;
    let arviz = numbers(include_str!("../data/arviz-values.csv"));
    let r = numbers(include_str!("../data/posterior-values.csv"));
    assert_eq!((arviz.len(), r.len()), (10, 10));
    for (row, (arviz, r)) in arviz.iter().zip(r).enumerate() {
        let length = arviz[1] as usize;
        for unit in [1.0, 2_f64.powi(-700), 2_f64.powi(700)] {
            let scaled = |chain: &[f64]| chain.iter().map(|x| unit * x).collect();
            let chains: Vec<Vec<_>> = arviz[9..].chunks(length).map(scaled).collect();
            for (k, found) in all(&chains).into_iter().enumerate() {
                let found = found.unwrap() / if k < 4 { 1.0 } else { unit };
                let (is_rhat, uses_autocorrelations) = (k == 0, k >= 2);
                if !(is_rhat && length % 2 == 1) {
                    assert_relative_eq!(found, arviz[2 + k], max_relative = 1e-11);
                }
                if !(uses_autocorrelations && row == UNMIXED) {
                    assert_relative_eq!(found, r[k], max_relative = 1e-11);
                }
            }
        }
    }
}

#[test]
fn constant_short_and_broken_chains_are_undefined() {
    let moving: Vec<_> = (0..50).map(|k| f64::from(k * 7 % 11)).collect();
    for chains in [
        vec![],
        vec![vec![2.0; 50]; 2],
        vec![moving.clone(), vec![2.0; 50]],
        vec![vec![1.0, 2.0, 3.0]; 4],
        vec![vec![1.0, f64::NAN, 3.0, 4.0]; 2],
    ] {
        assert_eq!(all(&chains), [None; 7]);
    }
    let summary = Summary::new(&[[2.0; 9]]).unwrap();
    assert_eq!((summary.mean, summary.sd, summary.upper, summary.rhat), (2.0, 0.0, 2.0, None));
}

#[test]
fn one_chain_has_a_split_rhat() {
    // Each half holds two of the ranks 1 to 4, whose normal scores are ±1.04913 and ±0.29931.
    let (mean, spread) = (0.5 * (1.049_131 + 0.299_307), 1.049_131 - 0.299_307_f64);
    let chain = [[1.0, 2.0, 3.0, 4.0]];
    assert_relative_eq!(
        rhat(&chain).unwrap(),
        (0.5 + 4.0 * mean * mean / (spread * spread)).sqrt(),
        max_relative = 1e-5
    );
    assert_eq!(gelman_rubin(&chain), None);
}
