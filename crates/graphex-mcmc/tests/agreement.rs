//! The samplers and the likelihood against second methods.

use approx::assert_relative_eq;
use crm_mgg::{
    DegreeClass, GeneralizedGamma, GeneralizedGammaFamily, Mgg, MggFamily, family,
    from_ln_intensity,
    internal::testing::{assert_mean, rng},
    prelude::*,
};
use graphex::{Graph, Simulator};
use graphex_mcmc::{
    Hmc, Loops, Model, Posterior, Predictor, Prior, Sampler,
    diagnostics::{Summary, mcse_quantile},
    ln_likelihood,
};

fn classes(degrees: &[u32]) -> Vec<DegreeClass> {
    degrees.iter().map(|&degree| DegreeClass { degree, count: 1 }).collect()
}

#[test]
fn the_likelihood_is_the_chance_of_a_small_multigraph() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 1.0, 2.0).unwrap(), rng());
    let draws: Vec<_> = (0..100_000)
        .map(|_| Simulator::new().multigraph(&crm, &mut rng).unwrap().graph.degrees())
        .collect();
    // Each with its number of ways to partition the edge ends, over the number of orders of the edges.
    for (degrees, ways) in
        [(&[][..], 1.0), (&[1, 1], 1.0), (&[2], 1.0), (&[1, 1, 2], 3.0), (&[1, 3], 2.0)]
    {
        let is_match = |draw: &Vec<u32>| {
            let mut sorted = draw.clone();
            sorted.sort_unstable();
            f64::from(sorted == degrees)
        };
        assert_mean(
            degrees,
            draws.iter().map(is_match),
            ways * ln_likelihood(&crm, &classes(degrees)).unwrap().exp(),
        );
    }
}

#[test]
fn the_likelihood_of_the_gamma_process_is_a_real_integral() {
    use crm_mgg::internal::ln_gamma;
    // The mass W is Gamma(η, τ) and independent of the partition, whose law is Ewens's.
    for (tau, eta, degrees) in [
        (1.0, 2.0, vec![1, 1]),
        (1e-9, 0.01, vec![2]),
        (300.0, 5.0, vec![1, 3, 4]),
        (0.5, 40.0, (1..400).collect()),
    ] {
        let ends = f64::from(degrees.iter().sum::<u32>());
        let ln_terms: Vec<_> = (-200_000..70_000)
            .map(|k| 1e-4 * f64::from(k))
            .map(|x| (eta + ends) * x - tau * x.exp() - (2.0 * x).exp())
            .collect();
        let peak = ln_terms.iter().copied().fold(f64::MIN, f64::max);
        let ln_integral =
            peak + (1e-4 * ln_terms.iter().map(|term| (term - peak).exp()).sum::<f64>()).ln();
        let ewens = degrees.iter().map(|&m| f64::ln(eta) + ln_gamma(m.into())).sum::<f64>()
            - ln_gamma(eta + ends);
        let found =
            ln_likelihood(&GeneralizedGamma::gamma(tau, eta).unwrap(), &classes(&degrees)).unwrap();
        assert_relative_eq!(
            found,
            eta * tau.ln() + ewens + ln_integral,
            epsilon = 1e-9,
            max_relative = 1e-14
        );
    }
}

/// Compares the quartiles of every parameter, w_* and the first traced weight.
#[track_caller]
fn assert_same_posterior(first: &Posterior, second: &Posterior) {
    let series = |posterior: &Posterior| -> Vec<_> {
        let named = posterior
            .summaries()
            .into_iter()
            .map(|(name, _)| (name, posterior.values(name).unwrap()));
        named.chain([("hub", posterior.ln_weights(posterior.traced()[0]).unwrap())]).collect()
    };
    for ((name, a), (_, b)) in series(first).into_iter().zip(series(second)) {
        for p in [0.25, 0.5, 0.75] {
            let [(x, x_error), (y, y_error)] = [&a, &b].map(|chains| {
                assert!(
                    Summary::new(chains).unwrap().ess_bulk.unwrap() > 200.0,
                    "{name} is too rough to compare"
                );
                let mut draws = chains.concat();
                draws.sort_by(f64::total_cmp);
                (draws[(p * draws.len() as f64) as usize], mcse_quantile(chains, p).unwrap())
            });
            println!("{name} at {p}: {x:.4} ± {x_error:.4} and {y:.4} ± {y_error:.4}");
            assert!((x - y).abs() < 4.5 * x_error.hypot(y_error));
        }
    }
}

fn small_graph() -> Graph {
    graphex::simulate(&Mgg::rapid(1.0, 2.0, 5.0).unwrap(), &mut rng()).unwrap().graph
}

fn with_unit_priors<F: Family>(family: F, names: [&str; 2]) -> Model<F> {
    names.iter().fold(Model::new(family), |model, name| {
        model.prior(name, Prior::LogNormal { mu: 0.0, sigma: 0.7 }).unwrap()
    })
}

#[test]
fn the_two_samplers_agree() {
    let (graph, settings) = (small_graph(), Hmc::default().random_walk(0.15, 0.15).counts_every(2));
    let sampler = Sampler::new(1).chains(2).draws(3000);
    let slow = sampler.clone().thin(100);
    for loops in [Loops::Ignore, Loops::Model] {
        let mgg = with_unit_priors(MggFamily, ["beta", "c"]).loops(loops);
        assert_same_posterior(
            &sampler.run(&mgg, &graph).unwrap(),
            &slow.run_hmc(&mgg, &graph, settings).unwrap(),
        );
    }
    let ggp = with_unit_priors(GeneralizedGammaFamily, ["sigma", "tau"]);
    assert_same_posterior(
        &sampler.run(&ggp, &graph).unwrap(),
        &slow.run_hmc(&ggp, &graph, settings).unwrap(),
    );
}

#[test]
fn the_log_intensity_alone_gives_the_same_posterior() {
    let numerical =
        family::<_, _, 3>(GeneralizedGammaFamily.parameters().try_into().unwrap(), |values| {
            let exact = GeneralizedGammaFamily.build(&values)?;
            from_ln_intensity(move |ln_w| exact.ln_rho_at_ln(ln_w))
        });
    let (graph, sampler) = (small_graph(), Sampler::new(1).chains(2).warmup(60).thin(1));
    let exact = sampler
        .clone()
        .draws(5000)
        .run(&with_unit_priors(GeneralizedGammaFamily, ["sigma", "tau"]), &graph)
        .unwrap();
    assert_same_posterior(
        &exact,
        &sampler.draws(600).run(&with_unit_priors(numerical, ["sigma", "tau"]), &graph).unwrap(),
    );
}

#[test]
fn predictions_have_the_exact_mean_size_at_a_new_rate() {
    let fixed = [("beta", 1.0), ("c", 1.0), ("eta", 20.0)];
    let model = fixed.into_iter().fold(Model::new(MggFamily), |model, (name, value)| {
        model.prior(name, Prior::Fixed(value)).unwrap()
    });
    let posterior = Sampler::new(1).draws(10).run(&model, &small_graph()).unwrap();
    let predictor = Predictor::new(1).graphs(3000).held_out(0.25);
    let prediction = predictor.run(&model, &posterior).unwrap();
    let crm = Mgg::rapid(1.0, 1.0, 60.0).unwrap();
    assert_mean(
        "nodes",
        prediction.graphs.iter().map(|graph| graph.nodes() as f64),
        graphex::theory::mean_nodes(&crm).unwrap(),
    );
    assert_mean(
        "edges",
        prediction.graphs.iter().map(|graph| graph.edges() as f64),
        graphex::theory::mean_edges(&crm).unwrap(),
    );
    assert_eq!(prediction, predictor.threads(1).run(&model, &posterior).unwrap());

    // Fresh graphs of the same model fall in each band 95% of the time.
    let (short, mut rng) = (predictor.graphs(400).run(&model, &posterior).unwrap(), rng());
    let checks: Vec<_> = (0..400)
        .map(|_| short.check(&graphex::simulate(&crm, &mut rng).unwrap().graph).unwrap())
        .collect();
    let error = (2.0 * 0.05 * 0.95 / 400_f64).sqrt();
    for (name, rate) in [("edges", 0.05), ("degree_one", 0.05), ("ks", 0.025)] {
        let found =
            checks.iter().filter(|check| check.misfits().contains(&name)).count() as f64 / 400.0;
        assert!((found - rate).abs() < 4.5 * error, "{name}: {found}");
    }
    let lattice = graphex::baseline::erdos_renyi(700, 0.004, &mut rng).unwrap();
    assert!(short.check(&lattice).unwrap().misfits().contains(&"ks"));

    let limited = predictor.graphs(100).max_edges(900).run(&model, &posterior).unwrap();
    assert!(limited.over_limit > 0 && limited.over_limit + limited.graphs.len() == 100);
}
