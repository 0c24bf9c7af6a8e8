//! Seeds, threads, observers, bad settings and awkward graphs.

use approx::assert_relative_eq;
use crm_mgg::{
    Domain, Family, GeneralizedGamma, GeneralizedGammaFamily, Mgg, MggFamily, Parameter, family,
};
use crm_numerics::testing::rng;
use graphex::{Graph, Node};
use graphex_mcmc::{
    Chain, Draw, Error, Hmc, Loops, Model, Observer, Posterior, Predictor, Prior, Sampler, Warning,
    diagnostics::{Summary, gelman_rubin},
};
use rand::RngExt;
use std::ops::ControlFlow;

fn simulated(eta: f64) -> Graph {
    graphex::simulate(&Mgg::rapid(1.0, 2.0, eta).unwrap(), &mut rng()).unwrap().graph
}

#[test]
fn draws_depend_on_neither_threads_nor_how_chains_are_shared_out() {
    let (graph, model) = (simulated(300.0), Model::new(MggFamily));
    let sampler = Sampler::new(7).chains(2).warmup(12).draws(12);
    let together = sampler.clone().threads(1).run(&model, &graph).unwrap();
    assert_eq!(together, sampler.clone().threads(5).run(&model, &graph).unwrap());
    let apart = [2, 1].map(|first| {
        sampler
            .clone()
            .chains(1)
            .first_chain(first)
            .threads(3)
            .run(&model, &graph)
            .unwrap()
            .into_chains()
    });
    assert_eq!(
        together,
        Posterior::from_chains(&model, together.traced().to_vec(), apart.concat()).unwrap()
    );
    assert_ne!(together.chains()[0].draws, together.chains()[1].draws);
    let twice = [apart[0].clone(), apart[0].clone()].concat();
    assert!(matches!(
        Posterior::from_chains(&model, together.traced().to_vec(), twice),
        Err(Error::Chains { .. })
    ));
}

#[test]
fn a_sweep_does_not_allocate() {
    let (graph, model) = (simulated(130.0), Model::new(MggFamily));
    let allocations = |thin| {
        let sampler = Sampler::new(1).chains(1).threads(1).warmup(8).draws(4).thin(thin);
        allocation_counter::measure(|| drop(sampler.run(&model, &graph).unwrap())).count_total
    };
    assert!(allocations(1) > 0);
    assert_eq!(allocations(1), allocations(40));
}

#[test]
fn node_summaries_match_the_full_traces() {
    let (graph, model) = (simulated(6.0), Model::new(MggFamily).loops(Loops::Model));
    let posterior = Sampler::new(1)
        .thin(4)
        .trace((0..graph.node_count() as u32).map(Node::new))
        .run(&model, &graph)
        .unwrap();
    let mut reductions: Vec<_> = ["beta", "c", "eta"]
        .map(|name| gelman_rubin(&posterior.values(name).unwrap()).unwrap())
        .into();
    for weight in posterior.weights().unwrap() {
        let ln_draws = posterior.ln_weights(weight.node).unwrap();
        let draws: Vec<Vec<_>> =
            ln_draws.iter().map(|chain| chain.iter().map(|x| x.exp()).collect()).collect();
        let summary = Summary::new(&draws).unwrap();
        assert_relative_eq!(f64::from(weight.mean), summary.mean, max_relative = 1e-6);
        assert_relative_eq!(f64::from(weight.sd), summary.sd, max_relative = 1e-6);
        for (end, level) in [(weight.ln_lower, 0.025), (weight.ln_upper, 0.975)] {
            let below =
                ln_draws.concat().iter().filter(|&&x| x < end.into()).count() as f64 / 2000.0;
            assert!((below - level).abs() < 4.5 * (0.025 * 0.975 / 2000_f64).sqrt(), "{below}");
        }
        reductions.extend(summary.gelman_rubin);
    }
    // The paper's formula, from the single values.
    let ln_product: f64 = reductions.iter().map(|r| (500.0 * r * r - 499.0).ln()).sum();
    let expected = ((499.0 + (ln_product / reductions.len() as f64).exp()) / 500.0).sqrt();
    assert_relative_eq!(
        posterior.multivariate_gelman_rubin().unwrap(),
        expected,
        max_relative = 1e-7
    );
}

#[test]
fn the_default_traces_are_the_fifty_highest_and_lowest_degrees() {
    let (graph, model) = (simulated(40.0), Model::new(MggFamily));
    let degrees = graph.degrees();
    let mut sorted: Vec<_> = degrees.iter().copied().filter(|&degree| degree > 0).collect();
    sorted.sort_unstable();
    let traced =
        Sampler::new(1).traced(&model, &graph).into_iter().map(|node| degrees[node.index()]);
    assert!(traced.eq(sorted.iter().rev().take(50).chain(&sorted[..50]).copied()));
}

struct StopAt(usize);

impl Observer for StopAt {
    fn on_progress(&self, _: usize, done: usize, _: usize) -> ControlFlow<()> {
        if done < self.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

#[test]
fn a_cancelled_run_keeps_its_draws_and_warns() {
    let (graph, model) = (simulated(20.0), Model::new(MggFamily));
    let sampler = Sampler::new(1).chains(2).threads(1).warmup(20).draws(50);
    let (whole, part) = (
        sampler.run(&model, &graph).unwrap(),
        sampler.clone().observer(&StopAt(23)).run(&model, &graph).unwrap(),
    );
    assert!(part.draws().eq(whole.draws().take(3)));
    assert!(
        part.warnings().contains(&Warning::Undefined { name: "eta" }) && part.weights().is_some()
    );
    // A hundred draws are too few, and the default number is enough for a graph that bounds β.
    let is_too_short = |warning: &Warning| {
        matches!(
            warning,
            Warning::FewEffectiveDraws { name: "eta", .. }
                | Warning::NotConverged { name: "eta", .. }
        )
    };
    assert!(whole.warnings().iter().any(is_too_short));
    assert_eq!(Sampler::new(1).run(&model, &simulated(130.0)).unwrap().warnings(), []);
    let nothing = sampler.observer(&StopAt(5)).run(&model, &graph).unwrap();
    assert!(
        nothing.chains().is_empty()
            && nothing.summary("eta").is_none()
            && !nothing.warnings().is_empty()
    );
    assert!(Predictor::new(1).run(&model, &nothing).is_err());
}

#[test]
fn bad_input_is_named() {
    let (graph, model, sampler) = (simulated(5.0), Model::new(MggFamily), Sampler::new(1).draws(5));
    let with = |name, prior: &str| model.clone().prior(name, prior.parse()?);
    for empty in [Graph::default(), Graph::from_pairs([(0, 0)]).unwrap()] {
        assert_eq!(sampler.run(&model, &empty), Err(Error::EmptyGraph));
    }
    for prior in ["NaN", "-1", "gamma(0,1)", "lognormal(0,-1)", "uniform(2,1)", "normal(0,1)"] {
        assert!(matches!(with("c", prior), Err(Error::Prior { .. })), "{prior}");
    }
    assert!(matches!(with("sigma", "1"), Err(Error::UnknownParameter { .. })));
    let crossed = with("alpha", "0.3").unwrap().prior("tau", Prior::Fixed(0.5)).unwrap();
    assert!(sampler.run(&crossed, &graph).unwrap_err().to_string().starts_with("tau = 0.5"));
    for bad in [
        sampler.clone().chains(0),
        sampler.clone().draws(0),
        sampler.clone().draws(usize::MAX),
        sampler.clone().thin(0),
        sampler.clone().threads(0),
    ] {
        assert!(matches!(bad.run(&model, &graph), Err(Error::Setting { .. })));
    }
    assert_eq!(
        sampler.clone().trace([Node::new(9999)]).run(&model, &graph),
        Err(Error::NotTraceable { node: 9999 })
    );
    assert_eq!(
        sampler.run_hmc(&model.estimate("alpha").unwrap(), &graph, Hmc::default()),
        Err(Error::MovingInterval)
    );
}

#[track_caller]
fn finite(result: Result<Posterior, Error>) -> Posterior {
    let posterior = result.unwrap();
    assert!(
        posterior
            .summaries()
            .iter()
            .all(|(_, summary)| summary.mean.is_finite() && summary.sd.is_finite())
    );
    assert!(
        posterior
            .weights()
            .unwrap()
            .iter()
            .all(|weight| weight.sd.is_finite() && weight.ln_lower <= weight.ln_upper)
    );
    posterior
}

/// Whether there is a warning that a short run on an ordinary graph does not give.
fn is_suspect(result: Result<Posterior, Error>) -> bool {
    finite(result).warnings().iter().any(|warning| match warning {
        Warning::NotConverged { rhat, .. } => *rhat > 1.1,
        Warning::FewEffectiveDraws { ess, .. } => *ess < 30.0,
        _ => true,
    })
}

#[test]
fn awkward_graphs_give_finite_answers_with_warnings() {
    let pairs: [Vec<_>; 4] = [
        vec![(0, 1)],
        (0..300).map(|k| (2 * k, 2 * k + 1)).collect(),
        (1..300).map(|leaf| (0, leaf)).collect(),
        (0..25).flat_map(|a| (0..a).map(move |b| (a, b))).collect(),
    ];
    let sampler = Sampler::new(1).chains(2).warmup(100).draws(150).thin(1);
    assert!(!is_suspect(sampler.run(&Model::new(MggFamily), &simulated(130.0))));
    for graph in pairs.map(|pairs| Graph::from_pairs(pairs).unwrap()) {
        for loops in [Loops::Ignore, Loops::Model] {
            let (mgg, ggp) = (
                Model::new(MggFamily).loops(loops),
                Model::new(GeneralizedGammaFamily).loops(loops),
            );
            let free = mgg.clone().estimate("alpha").unwrap().estimate("tau").unwrap();
            let flat = mgg
                .clone()
                .prior("beta", Prior::Improper)
                .unwrap()
                .prior("c", Prior::Improper)
                .unwrap();
            assert!(
                [&mgg, &free, &flat].iter().all(|model| is_suspect(sampler.run(model, &graph)))
            );
            assert!(is_suspect(sampler.run(&ggp, &graph)));
            finite(sampler.run_hmc(&mgg, &graph, Hmc::default()));
            finite(sampler.run_hmc(&ggp, &graph, Hmc::default()));
        }
    }
}

#[test]
fn families_that_the_samplers_cannot_honour_are_refused() {
    let (graph, sampler) = (simulated(5.0), Sampler::new(1).draws(5));
    let refused = |parameters: [(&'static str, Domain); 2]| {
        let parameters = parameters.map(|(name, domain)| Parameter::new(name, domain));
        let model = Model::new(family(parameters, |[a, b]| GeneralizedGamma::gamma(a, b * b)));
        match sampler.run_hmc(&model, &graph, Hmc::default()) {
            Err(Error::Parameter { name, .. }) => name,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(refused([("a", Domain::Rate), ("b", Domain::Rate)]), "b");
    assert_eq!(refused([("a", Domain::Positive), ("a", Domain::Positive)]), "a");
    assert_eq!(refused([("w_star", Domain::Positive), ("b", Domain::Positive)]), "w_star");
    assert_eq!(refused([("a", Domain::Positive), ("root", Domain::Rate)]), "root");
    assert!(matches!(sampler.run(&Model::species(MggFamily), &graph), Err(Error::Kind { .. })));
}

/// Four chains of independent draws of η, with ln η uniform within ½ of each chain's centre.
fn made_up(prior: &str, centres: [f64; 4], drift: f64) -> Vec<Warning> {
    let parameters = [GeneralizedGammaFamily.parameters()[2]];
    let model = Model::new(family(parameters, |[eta]| GeneralizedGamma::gamma(1.0, eta)));
    let (model, mut rng) = (model.prior("eta", prior.parse().unwrap()).unwrap(), rng());
    let chains = (1..).zip(centres).map(|(id, centre)| {
        let mut chain = Chain::default();
        chain.id = id;
        for step in 0..1000 {
            let mut draw = Draw::default();
            draw.values =
                vec![(centre + rng.random::<f64>() - 0.5 + drift * f64::from(step)).exp()];
            (draw.w_star, draw.ln_density) = (rng.random(), -10.0 * centre);
            chain.draws.push(draw);
        }
        chain
    });
    Posterior::from_chains(&model, Vec::new(), chains.collect()).unwrap().warnings()
}

#[test]
fn separate_modes_are_told_from_slow_chains() {
    assert_eq!(made_up("improper", [0.0; 4], 0.0), []);
    let apart = Warning::SeparateModes { name: "eta", chains: vec![3], deficit: 40.0 };
    assert_eq!(made_up("improper", [0.0, 0.0, 4.0, 0.0], 0.0), [apart]);
    for (centres, drift) in [([0.0, 0.0, 4.0, 0.0], 0.002), ([0.0, 0.0, 0.5, 0.0], 0.0)] {
        assert!(matches!(
            made_up("improper", centres, drift)[..],
            [Warning::NotConverged { name: "eta", .. }]
        ));
    }
}

#[test]
fn a_prior_is_never_cut_in_silence() {
    let share = |prior: &str, centre: f64| {
        made_up(prior, [centre; 4], 0.0).into_iter().find_map(|warning| match warning {
            Warning::PriorCut { share, .. } => Some(share),
            _ => None,
        })
    };
    // (0.001 e⁻³⁰⁰)^0.001/Γ(1.001), and both tails of a normal law past 1.5 standard deviations.
    assert_relative_eq!(share("gamma(0.001,0.001)", 0.0).unwrap(), 0.736_14, epsilon = 1e-5);
    assert_relative_eq!(share("lognormal(0,200)", 0.0).unwrap(), 0.133_614, epsilon = 1e-6);
    assert_eq!(share("improper", -290.0), Some(0.0));
    assert_eq!([share("gamma(1,0.001)", 0.0), share("lognormal(0,10)", 0.0)], [None; 2]);
}

#[test]
#[cfg(feature = "serde")]
fn a_posterior_survives_json_and_a_damaged_one_is_refused() {
    let (sampler, spectrum) = (Sampler::new(1).chains(2).warmup(8).draws(6), [5, 1, 1, 2]);
    let spectrum = graphex_mcmc::Spectrum::from_counts(spectrum).unwrap();
    let plots = graphex_mcmc::Incidence::new(spectrum.clone(), 6).unwrap();
    let repeated = graphex::Multigraph::from_edges(2, vec![[0, 1].map(Node::new); 3]).unwrap();
    for posterior in [
        sampler.run(&Model::new(MggFamily), &simulated(5.0)).unwrap(),
        sampler.run_species(&Model::species(MggFamily), &spectrum).unwrap(),
        sampler.run_multigraph(&Model::multigraph(MggFamily), &repeated).unwrap(),
        sampler.run_incidence(&Model::incidence(MggFamily, Default::default()), &plots).unwrap(),
    ] {
        let text = serde_json::to_string(&posterior).unwrap();
        let back: Posterior = serde_json::from_str(&text).unwrap();
        assert_eq!((back.chains(), back.traced()), (posterior.chains(), posterior.traced()));
        assert_eq!(
            (back.summaries(), back.warnings()),
            (posterior.summaries(), posterior.warnings())
        );
        let twins = text.replace(r#""id":2"#, r#""id":1"#);
        assert!(
            serde_json::from_str::<Posterior>(&twins)
                .unwrap_err()
                .to_string()
                .contains("same number")
        );
    }
}
