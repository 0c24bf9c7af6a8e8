//! The samplers and the likelihood against second methods.

use approx::assert_relative_eq;
use crm_mgg::{
    DegreeClass, Domain, FlexibleFamily, GeneralizedGamma, GeneralizedGammaFamily, Ladder, Mgg,
    MggFamily, Parameter, family, from_ln_intensity, prelude::*,
};
use crm_numerics::testing::{assert_mean, rng};
use graphex::{Graph, Simulator};
use graphex_mcmc::{
    Degrees, Hmc, Loops, Model, Posterior, Predictor, Prior, Sampler, Score,
    diagnostics::{Summary, mcse_quantile},
    ln_likelihood,
};
use proptest::prelude::{ProptestConfig, prop_assert, proptest};
use rand::seq::IndexedRandom;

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
    use crm_numerics::special::ln_gamma;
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

#[test]
fn a_likelihood_whose_terms_are_huge_is_their_sum() {
    // There are η τ^σ/(−σ) atoms on average, and nearly all would be seen.
    for (sigma, tau, eta) in [(-10.0, 0.01, 2.0), (-6.0, 0.01, 50.0), (-40.0, 1e-3, 1.0_f64)] {
        let crm = GeneralizedGamma::new(sigma, tau, eta).unwrap();
        let found = ln_likelihood(&crm, &classes(&[1, 1])).unwrap();
        let least =
            (0..200_000).map(|k| (1e-4 * f64::from(k)).exp()).map(|u| 0.25 * u * u - crm.psi(u));
        assert_relative_eq!(
            found,
            -crate::worst(least.map(|value| value.clamp(f64::MIN, 0.0))),
            max_relative = 1e-9
        );
        assert_relative_eq!(found, eta * tau.powf(sigma) / sigma, max_relative = 1e-9);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// L is a mean of e^{−W²} times at most W^{2D}. For one or two edges that is below 1.
    #[test]
    fn a_likelihood_is_never_above_its_bound(
        logs in proptest::array::uniform5(-25.0..25.0_f64),
        ln_shape in -3.0..5.0_f64,
        degrees in proptest::collection::vec(1..4_u32, 1..4),
    ) {
        let [beta, c, eta, tau, rate] = logs.map(f64::exp);
        let (mgg, ggp) = (Mgg::rapid(beta, c, eta)?, GeneralizedGamma::new(1.0 - ln_shape.exp(), tau, rate)?);
        let (edges, classes) = (0.5 * f64::from(degrees.iter().sum::<u32>()), classes(&degrees));
        let found = [ln_likelihood(&mgg, &classes), ln_likelihood(&ggp, &classes), ln_likelihood(&mgg.superpose(ggp), &classes)];
        for ln_likelihood in found {
            let ln_likelihood = ln_likelihood?;
            prop_assert!(ln_likelihood <= edges * (edges.ln() - 1.0) + 1e-5, "{ln_likelihood}");
        }
    }
}

/// Compares the quartiles of every parameter, w_* and the first traced weight.
#[track_caller]
fn assert_same_posterior(first: &Posterior, second: &Posterior) {
    let series = |posterior: &Posterior| -> Vec<_> {
        let named =
            first.summaries().into_iter().map(|(name, _)| (name, posterior.values(name).unwrap()));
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

/// Eleven more parameters, which only a joint prior ties together, force numerical gradient steps.
#[test]
fn gradient_steps_agree_with_slice_steps_and_with_a_joint_prior() {
    const NAMES: [&str; 11] = ["x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10"];
    let parameters = std::array::from_fn::<_, 14, _>(|k| match k.checked_sub(3) {
        None => GeneralizedGammaFamily.parameters()[k],
        Some(k) => Parameter::new(NAMES[k], Domain::Real).coefficient(),
    });
    // A random walk from 0 with steps N(1, 1).
    let walk = |values: [f64; 14]| {
        let steps = (3..14).map(|k| values[k] - if k > 3 { values[k - 1] } else { 0.0 });
        -0.5 * steps.map(|step| (step - 1.0).powi(2)).sum::<f64>()
    };
    let wide =
        family(parameters, |values| GeneralizedGammaFamily.build(&values[..3])).with_prior(walk);
    let (graph, sampler) = (small_graph(), Sampler::new(1).chains(2).draws(1500).thin(1));
    let found = sampler.run(&with_unit_priors(wide, ["sigma", "tau"]), &graph).unwrap();
    let plain = with_unit_priors(GeneralizedGammaFamily, ["sigma", "tau"]);
    assert_same_posterior(&found, &sampler.run(&plain, &graph).unwrap());
    let last = found.values("x10").unwrap();
    let squares: Vec<Vec<_>> =
        last.iter().map(|chain| chain.iter().map(|x| (x - 11.0).powi(2)).collect()).collect();
    for summary in [&last, &squares].map(|draws| Summary::new(draws).unwrap()) {
        assert!((summary.mean - 11.0).abs() < 4.5 * summary.mcse_mean.unwrap(), "{summary:?}");
    }
}

#[test]
fn jumps_and_a_floor_leave_the_posterior_and_an_ordered_prior_as_they_are() {
    let [sigma, tau, eta] = [0, 1, 2].map(|k| GeneralizedGammaFamily.parameters()[k]);
    let (low, high) =
        (Parameter::new("low", Domain::Positive), Parameter::new("high", Domain::Positive));
    let wide = family([sigma, tau, eta, low, high.above("low")], |values| {
        GeneralizedGammaFamily.build(&values[..3])
    });
    let unit = Prior::LogNormal { mu: 0.0, sigma: 1.0 };
    let model = with_unit_priors(wide, ["sigma", "tau"]).prior("low", unit).unwrap();
    let (graph, sampler) = (small_graph(), Sampler::new(1).chains(2).draws(3000).thin(1));
    let found = sampler.run(&model.prior("high", unit).unwrap(), &graph).unwrap();
    let plain = with_unit_priors(GeneralizedGammaFamily, ["sigma", "tau"]);
    assert_same_posterior(&sampler.run(&plain, &graph).unwrap(), &found);
    // The logarithms are the lesser and the greater of two standard normal variates.
    for (name, sign) in [("low", -1.0), ("high", 1.0)] {
        let mut chains = found.values(name).unwrap();
        chains.iter_mut().flatten().for_each(|value| *value = value.ln());
        let summary = Summary::new(&chains).unwrap();
        let error = summary.mean - sign / std::f64::consts::PI.sqrt();
        assert!(error.abs() < 4.5 * summary.mcse_mean.unwrap(), "{name}: {summary:?}");
    }
    let astray = family([low.above("absent"), eta], |[tau, eta]| GeneralizedGamma::gamma(tau, eta));
    let refusal = sampler.run(&Model::new(astray), &graph).unwrap_err();
    assert!(matches!(refusal, graphex_mcmc::Error::Parameter { name: "low", .. }));
}

#[test]
fn a_rate_that_is_bounded_or_is_no_plain_factor_gives_the_right_posterior() {
    type Build = fn([f64; 2]) -> Result<GeneralizedGamma, crm_mgg::Error>;
    let bounded: Build = |[tau, eta]| {
        crm_mgg::Error::require("eta", eta, eta < 20.0, "below 20")?;
        GeneralizedGamma::new(0.5, tau, eta)
    };
    let bent: Build = |[tau, eta]| GeneralizedGamma::new(0.5, tau, eta.powf(1.1));
    let (graph, sampler) = (small_graph(), Sampler::new(1).chains(2).draws(2000).thin(1));
    for build in [bounded, bent] {
        let [as_rate, as_any] = [Domain::Rate, Domain::Positive].map(|domain| {
            let parameters =
                [Parameter::new("tau", Domain::Positive), Parameter::new("eta", domain)];
            sampler
                .run(&with_unit_priors(family(parameters, build), ["tau", "eta"]), &graph)
                .unwrap()
        });
        assert_same_posterior(&as_rate, &as_any);
    }
}

#[test]
fn on_graphs_from_an_mgg_the_flexible_band_holds_it_and_does_not_win() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 2.0, 100.0).unwrap(), rng());
    let (mut covered, mut leads) = (Vec::new(), Vec::new());
    for seed in 0..8 {
        let [train, test] = [(); 2].map(|()| graphex::simulate(&crm, &mut rng).unwrap().graph);
        let (sampler, size) =
            (Sampler::new(seed).chains(1).warmup(60).draws(200), Degrees::from(&train));
        let ladder = Ladder::for_graph(size.nodes(), size.edges(), size.max_degree()).unwrap();
        let (flexible, mgg) = (Model::new(FlexibleFamily::new(ladder)), Model::new(MggFamily));
        let posterior = sampler.run(&flexible, &train).unwrap();
        let degrees: Vec<_> =
            (0..).map(|k| 1.5_f64.powi(k)).take_while(|&d| d < size.max_degree() as f64).collect();
        for band in flexible.intensity(&posterior, &degrees).unwrap() {
            let truth = band.weight * crm.ln_rho(band.weight).exp();
            covered.push(f64::from((band.lower..band.upper).contains(&truth)));
            // Wherever there are many nodes, the band also says something.
            assert!(truth < 100.0 || band.upper < 4.0 * band.lower, "{band:?}");
        }
        let predictor = Predictor::new(seed).graphs(60);
        let ours = [predictor.run(&flexible, &posterior).unwrap()];
        let true_model = [predictor.run(&mgg, &sampler.run(&mgg, &train).unwrap()).unwrap()];
        let scores = Score::rank(&[&ours, &true_model], &[Degrees::from(&test)]);
        assert!(scores[1].unwrap().behind <= 2.0 * scores[1].unwrap().error, "{scores:?}");
        leads.push(scores[0].unwrap().value - scores[1].unwrap().value);
    }
    // Neighbouring points of a band miss together, so they count as half as many.
    let (share, count) = (covered.iter().sum::<f64>() / covered.len() as f64, covered.len() as f64);
    println!("the band holds {share:.3} of {count} points; the mGG leads by {leads:.2?}");
    assert!(share > 0.95 - 4.5 * (2.0 * 0.05 * 0.95 / count).sqrt());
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

    // A fresh graph of the same model is outside the range of 39 others 5% of the time. Each trial
    // takes its 39 from the 3,000, whose own error adds to that of the trials.
    let (mut short, mut rng) = (predictor.graphs(39).run(&model, &posterior).unwrap(), rng());
    let mut trial = || {
        short.graphs = prediction.graphs.sample(&mut rng, 39).cloned().collect();
        short.check(&graphex::simulate(&crm, &mut rng).unwrap().graph).unwrap().misfits()
    };
    let misfits: Vec<_> = (0..4000).map(|_| trial()).collect();
    for (name, rate) in [("edges", 0.05), ("degree_one", 0.05), ("ks", 0.025)] {
        let found = misfits.iter().filter(|names| names.contains(&name)).count() as f64 / 4000.0;
        let error = (rate * (1.0 - rate) * (1.0 / 4000.0 + 1.0 / 3000_f64)).sqrt();
        assert!(4.5 * error < 0.7 * rate && (found - rate).abs() < 4.5 * error, "{name}: {found}");
    }
    let lattice = graphex::baseline::erdos_renyi(700, 0.004, &mut rng).unwrap();
    assert!(short.check(&lattice).unwrap().misfits().contains(&"ks"));

    let limited = predictor.graphs(100).max_edges(900).run(&model, &posterior).unwrap();
    assert!(limited.over_limit > 0 && limited.over_limit + limited.graphs.len() == 100);
}
