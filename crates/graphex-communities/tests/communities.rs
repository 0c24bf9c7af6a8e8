//! The model against graphs that are simulated from it.

use crm_mgg::{GeneralizedGamma, GeneralizedGammaFamily, prelude::*};
use crm_numerics::testing::{assert_mean, assert_uniform, rng};
use graphex::{Communities, CommunitySimulation, Graph, Node, Simulator};
use graphex_communities::{CommunityChains, CommunityModel, Holdout, Memberships, Number};
use graphex_mcmc::{Error, Loops, Model, Observer, Predictor, Prior, Sampler};
use rand::RngExt;
use rand_distr::{Exp1, Gamma, LogNormal};
use std::ops::ControlFlow;

fn model(number: Number) -> CommunityModel<GeneralizedGammaFamily> {
    CommunityModel::new(Model::new(GeneralizedGammaFamily), number).unwrap()
}

fn sampler<'a>() -> Sampler<'a> {
    Sampler::new(1).warmup(60).draws(40).thin(1)
}

/// About 400 nodes and 2,000 edges, in three communities.
fn planted() -> (Graph, CommunitySimulation) {
    let crm = GeneralizedGamma::new(-2.0, 16.0, 204_800.0).unwrap();
    let law = Communities::new(&[0.03; 3], 0.03).unwrap();
    let drawn = Simulator::new().communities(&crm, &law, &mut rng()).unwrap();
    (drawn.simulation.graph.clone().into(), drawn)
}

/// The ranks of σ, τ, η, the concentration and ε among 19 draws, for one graph from the prior.
fn ranks(number: Number, loops: Loops, rng: &mut StdRng) -> Vec<f64> {
    const DRAWS: usize = 19;
    let colours = number.colours();
    let shape = if number == Number::Fixed(colours) { 1.0 } else { 1.0 / colours as f64 };
    // The model is conditioned on even counts, which rejection does exactly.
    let (truths, graph) = loop {
        let [gap, tau, eta] =
            [0.0, 0.0, 2.0].map(|mu| rng.sample(LogNormal::new(mu, 0.3).unwrap()));
        let (total, background): (f64, f64) = (rng.sample(Exp1), rng.random());
        let mut a: Vec<_> =
            (0..colours).map(|_| rng.sample(Gamma::new(shape, 1.0).unwrap())).collect();
        let sum: f64 = a.iter().sum();
        a.iter_mut().for_each(|a| *a *= total / sum);
        let crm = GeneralizedGamma::new(1.0 - gap, tau, eta).unwrap();
        let law = Communities::new(&a, background).unwrap();
        let drawn = Simulator::new().communities(&crm, &law, rng).unwrap();
        let graph = Graph::from(drawn.simulation.graph);
        if drawn.stray_ends == 0 && (1..50).contains(&graph.edge_count()) {
            break ([1.0 - gap, tau, eta, total, background], graph);
        }
    };
    let priors = [("sigma", 0.0), ("tau", 0.0), ("eta", 2.0)];
    let degrees =
        priors.into_iter().fold(Model::new(GeneralizedGammaFamily), |model, (name, mu)| {
            model.prior(name, Prior::LogNormal { mu, sigma: 0.3 }).unwrap()
        });
    let sampler = Sampler::new(rng.random()).chains(1).warmup(16).draws(DRAWS).thin(40);
    let model = CommunityModel::new(degrees.loops(loops), number).unwrap();
    let posterior = model.sample(&sampler, &graph).unwrap();
    let own = posterior.communities.draws().flatten();
    let rows: Vec<_> = (posterior.crm.draws().zip(own))
        .map(|(crm, own)| [&crm.values[..], &[own.concentration, own.background]].concat())
        .collect();
    let below = |k: usize| rows.iter().filter(|row| row[k] < truths[k]).count() as f64;
    (0..truths.len()).map(|k| (below(k) + rng.random::<f64>()) / (DRAWS + 1) as f64).collect()
}

/// Simulation-based calibration. `CALIBRATION_RUNS` sets the number of graphs.
fn calibrate(number: Number, loops: Loops) {
    let runs = std::env::var("CALIBRATION_RUNS").map_or(100, |runs| runs.parse().unwrap());
    let mut rng = rng();
    let ranks: Vec<_> = (0..runs).map(|_| ranks(number, loops, &mut rng)).collect();
    for (k, name) in ["sigma", "tau", "eta", "concentration", "background"].iter().enumerate() {
        let ranks = || ranks.iter().map(|ranks| ranks[k]);
        let (mean, error) = crm_numerics::testing::mean_and_error(ranks());
        println!("{number:?}, {name}: mean rank {mean:.3} ± {error:.3}");
        assert_mean(name, ranks(), 0.5);
        assert_mean((name, "spread"), ranks().map(|rank| (rank - 0.5).powi(2)), 1.0 / 12.0);
        assert_uniform(name, ranks());
    }
}

#[test]
fn a_fixed_number_is_calibrated() {
    calibrate(Number::Fixed(2), Loops::Model);
}

#[test]
fn a_learnt_number_is_calibrated() {
    calibrate(Number::AtMost(4), Loops::Model);
}

/// The share of the nodes whose largest share is of the community that most of their edges were given.
fn accuracy(memberships: &Memberships, drawn: &CommunitySimulation) -> f64 {
    let mut ends = vec![[0; 3]; drawn.simulation.graph.node_count()];
    for (edge, community) in drawn.simulation.graph.edges().iter().zip(&drawn.communities) {
        community
            .iter()
            .for_each(|&k| edge.iter().for_each(|node| ends[node.index()][k as usize] += 1));
    }
    let mut table = vec![[0; 3]; memberships.communities().len()];
    for (node, ends) in (0..).map(Node::new).zip(&ends) {
        let truth = (0..3).max_by_key(|&k| ends[k]).unwrap();
        table[memberships.of(node).next().unwrap().community][truth] += 1;
    }
    let right = |truth: usize| table.iter().map(|row| row[truth]).max().unwrap();
    f64::from((0..3).map(right).sum::<i32>()) / ends.len() as f64
}

#[test]
fn planted_communities_are_found_with_their_number_given_or_learnt() {
    let (graph, drawn) = planted();
    for number in [Number::Fixed(3), Number::AtMost(12)] {
        assert!(model(number).evidence(&graph, 1, &|| true).unwrap().finds_communities());
        let sampler = Sampler::new(1).warmup(100).draws(100);
        let chains = model(number).sample(&sampler, &graph).unwrap().communities;
        let memberships = chains.memberships();
        assert_eq!(memberships.communities().len(), 3, "{number:?}");
        assert!(accuracy(&memberships, &drawn) > 0.95 && !chains.met_cap());
        assert!(memberships.communities().iter().all(|c| c.is_stable() == Some(true)));
        for node in (0..graph.node_count() as u32).map(Node::new) {
            let total: f64 = memberships.of(node).map(|membership| membership.share).sum();
            assert!((0.98..1.0001).contains(&total), "{total}");
        }
        let members = memberships.iter().filter(|(_, membership)| membership.is_member).count();
        assert_eq!(members, memberships.communities().iter().map(|c| c.members).sum());
    }
    let capped = model(Number::AtMost(2)).sample(&sampler().chains(1), &graph).unwrap().communities;
    assert!(capped.met_cap() && capped.memberships().agreement().is_none());
}

#[test]
fn graphs_without_communities_show_none() {
    let (mut rng, runs) =
        (rng(), std::env::var("NULL_RUNS").map_or(1, |runs| runs.parse().unwrap()));
    // A sparse graph with many components, a dense one, a nearly regular one, and a tiny one.
    let crms = [(0.6, 1.0, 25.0), (0.0, 0.3, 10.0), (-20.0, 200.0, 5e49), (0.3, 1.0, 7.0)];
    for (sigma, tau, eta) in crms.into_iter().cycle().take(4 * runs) {
        let crm = GeneralizedGamma::new(sigma, tau, eta).unwrap();
        let graph = graphex::simulate(&crm, &mut rng).unwrap().graph;
        for number in [Number::Fixed(2), Number::default()] {
            let evidence = model(number).evidence(&graph, rng.random(), &|| true).unwrap();
            println!("sigma {sigma}, {} edges, {number:?}: {evidence:?}", graph.edge_count());
            assert!(!evidence.finds_communities(), "{sigma}: {evidence:?}");
        }
    }
}

#[test]
fn threads_and_storage_change_nothing() {
    let (graph, model) = (planted().0, model(Number::AtMost(6)));
    let [one, three] =
        [1, 3].map(|n| model.sample(&sampler().draws(4).threads(n), &graph).unwrap());
    assert_eq!(one, three);
    let mut bytes = Vec::new();
    one.communities.encode(&mut bytes);
    assert_eq!(CommunityChains::decode(&bytes), Some(one.communities));
    assert_eq!(CommunityChains::decode(&bytes[..bytes.len() - 1]), None);
}

#[test]
fn the_likeliest_links_are_those_of_a_search_of_all_pairs() {
    let graph = planted().0;
    let chains = model(Number::Fixed(3)).sample(&sampler().draws(5), &graph).unwrap().communities;
    let nodes = || (0..graph.node_count() as u32).map(Node::new);
    let all: Vec<_> = nodes().flat_map(|b| nodes().take(b.index()).map(move |a| [a, b])).collect();
    let chances = chains.link_probabilities(&all, None, &|| true).unwrap();
    // The chances add up to the edges, whose number has a standard deviation below its root.
    let edges = graph.edge_count() as f64;
    assert!((chances.iter().sum::<f64>() - edges).abs() < 4.5 * edges.sqrt());
    let mut absent: Vec<_> = all.into_iter().zip(chances).collect();
    absent.retain(|(pair, _)| graph.edges().binary_search(pair).is_err());
    absent.sort_by(|a, b| b.1.total_cmp(&a.1));
    let found = chains.likeliest_links(&graph, 200, None, &|| true).unwrap();
    assert_eq!(
        Vec::from_iter(found.iter().map(|link| (link.ends, link.probability))),
        absent[..200]
    );
    assert!(chains.link_probabilities(&[[Node::new(1); 2]], None, &|| true).is_err());
}

#[test]
fn removed_edges_are_found_better_than_by_degrees_and_the_check_covers_the_truth() {
    let (graph, model) = (planted().0, model(Number::Fixed(3)));
    let holdout = Holdout::new(&graph, 0.1, &mut rng()).unwrap();
    let is_in = |graph: &Graph, pair| graph.edges().binary_search(pair).is_ok();
    assert!(
        holdout.edges().iter().all(|edge| is_in(&graph, edge) && !is_in(holdout.train(), edge))
    );
    assert!(holdout.absent().iter().all(|pair| pair[0] < pair[1] && !is_in(&graph, pair)));
    assert_eq!(holdout.absent().len(), 10 * holdout.edges().len());
    let fit = model.sample(&sampler(), holdout.train()).unwrap();
    let scores = holdout.score(&fit.communities, None, &|| true).unwrap();
    assert!(
        scores.model.auc > scores.degree_product.auc.max(scores.resource_allocation.auc) + 0.05
    );

    let check =
        model.check(&Predictor::new(1).graphs(100), &fit, holdout.train(), &|| true).unwrap();
    assert!(check.transitivity.unwrap().covers(), "{:?}", check.transitivity);
    assert!(check.degrees.check(holdout.train()).unwrap().edges.covers());
}

#[test]
fn bad_input_is_refused() {
    struct Stop;
    impl Observer for Stop {
        fn on_progress(&self, _: usize, _: usize, _: usize) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let (graph, two) = (planted().0, model(Number::Fixed(2)));
    assert_eq!(two.sample(&sampler().observer(&Stop), &graph), Err(Error::Cancelled));
    assert_eq!(two.evidence(&graph, 1, &|| false), Err(Error::Cancelled));
    assert_eq!(two.sample(&sampler(), &Graph::default()), Err(Error::EmptyGraph));
    for number in [Number::Fixed(0), Number::AtMost(Number::LIMIT + 1)] {
        assert!(CommunityModel::new(Model::new(GeneralizedGammaFamily), number).is_err());
    }
    let species = CommunityModel::new(Model::species(GeneralizedGammaFamily), Number::Fixed(2));
    assert!(matches!(species.unwrap().sample(&sampler(), &graph), Err(Error::Kind { .. })));
    let clique = Graph::from_pairs((0..6).flat_map(|a| (0..a).map(move |b| (a, b)))).unwrap();
    for (graph, fraction) in [(&clique, 0.2), (&graph, 1e-9), (&graph, 1.0), (&graph, f64::NAN)] {
        assert!(Holdout::new(graph, fraction, &mut rng()).is_err());
    }
}
