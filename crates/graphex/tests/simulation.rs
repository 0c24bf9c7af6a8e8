//! Simulated graphs against exact means.

use approx::assert_relative_eq;
use crm_mgg::{
    BetaPrime, GeneralizedBfry, GeneralizedGamma, Mgg, StableBeta, from_ln_intensity, prelude::*,
};
use crm_numerics::testing::{assert_mean, rng};
use graphex::{Error, Graph, Leftover, Multigraph, Simulator, Stats, simulate, theory};

fn reference_sizes() -> impl Iterator<Item = (Mgg, [f64; 3])> {
    include_str!("data/expected-sizes.csv").lines().skip(1).map(|line| {
        let row: Vec<f64> = line.split(',').map(|number| number.parse().unwrap()).collect();
        (Mgg::rapid(row[0], row[1], row[2]).unwrap(), [row[3], row[4], row[5]])
    })
}

fn exact_sizes(crm: &impl Laplace) -> [f64; 3] {
    [theory::mean_nodes(crm), theory::mean_edges(crm), theory::mean_loops(crm)].map(Result::unwrap)
}

#[track_caller]
fn assert_sizes(
    graphs: impl Iterator<Item = Graph>,
    crm: &impl Laplace,
    [nodes, edges, loops]: [f64; 3],
) {
    let stats: Vec<Stats> = graphs.map(|graph| graph.stats()).collect();
    assert_mean("nodes", stats.iter().map(|stats| stats.nodes as f64), nodes);
    assert_mean("edges", stats.iter().map(|stats| stats.edges as f64), edges);
    assert_mean("loops", stats.iter().map(|stats| stats.self_loops as f64), loops);
    assert_mean(
        "leaves",
        stats.iter().map(|stats| stats.degree_one as f64),
        theory::mean_nodes_of_degree(crm, 1).unwrap(),
    );
}

fn assert_simulation(crm: &impl Crm, sizes: [f64; 3], runs: usize) {
    let mut rng = rng();
    assert_sizes((0..runs).map(|_| simulate(crm, &mut rng).unwrap().graph), crm, sizes);
}

#[test]
fn simulated_sizes_match_the_reference() {
    for (crm, sizes) in reference_sizes() {
        assert_simulation(&crm, sizes, (1e7 / sizes[1]).clamp(16.0, 1e5) as usize);
    }
}

#[test]
fn exact_means_match_the_reference() {
    for (crm, sizes) in reference_sizes() {
        for (found, expected) in exact_sizes(&crm).into_iter().zip(sizes) {
            assert_relative_eq!(found, expected, max_relative = 6e-6);
        }
    }
}

#[test]
fn any_crm_gives_its_exact_means() {
    for (sigma, tau, eta) in [(0.5, 1.0, 20.0), (0.0, 0.1, 0.5), (-1.0, 1.0, 1.0), (0.8, 0.01, 0.3)]
    {
        let crm = GeneralizedGamma::new(sigma, tau, eta).unwrap();
        assert_simulation(&crm, exact_sizes(&crm), 20_000);
    }
    let beta = StableBeta::new(0.3, 1.0, 8.0).unwrap();
    assert_simulation(&beta, exact_sizes(&beta), 1500);
    let custom = from_ln_intensity(|x| 2.0 - 1.5 * x - (2.0 * x).exp()).unwrap();
    assert_simulation(&custom, exact_sizes(&custom), 1500);
}

#[test]
fn double_power_laws_give_their_exact_means() {
    let bfry = GeneralizedBfry::new(0.4, 5.0, 1.5, 8.0).unwrap();
    assert_simulation(&bfry, exact_sizes(&bfry), 1000);
    let beta_prime = BetaPrime::new(0.2, 6.0, 2.0, 10.0).unwrap();
    assert_simulation(&beta_prime, exact_sizes(&beta_prime), 1000);
}

#[test]
fn an_infinite_mean_is_simulated_or_refused_with_the_chance_of_its_mass() {
    fn assert_refusals(crm: impl Crm) {
        let (simulator, mut rng) = (Simulator::new().max_edges(10_000), rng());
        let refusals = (0..1000).map(|_| match simulator.multigraph(&crm, &mut rng) {
            Ok(_) => 0.0,
            Err(Error::TooManyEdges { .. }) => 1.0,
            Err(error) => panic!("{error}"),
        });
        // There are Poisson(W²) edges.
        assert_mean("refusals", refusals, 1.0 - crm.total_mass().cdf(100.0).unwrap());
        assert_eq!(theory::mean_edges(&crm), Err(Error::InfiniteMean));
    }
    assert_refusals(GeneralizedBfry::new(0.2, 0.6, 1.0, 2.0).unwrap());
    assert_refusals(BetaPrime::new(0.001, 0.003, 1.0, 5e-6).unwrap());
}

#[test]
fn exact_means_keep_a_narrow_part() {
    let base = Mgg::rapid(1.0, 1.0, 10.0).unwrap();
    for (shape, mode) in [(100.0, 1e3), (1e6, 37.0), (1e9, 1e12)] {
        // Five atoms, each sure to have a loop.
        let hubs = GeneralizedGamma::new(-shape, 1.0, 5.0 * shape).unwrap().scale(mode / shape);
        let loops = theory::mean_loops(&base.superpose(hubs.unwrap())).unwrap();
        assert_relative_eq!(loops, theory::mean_loops(&base).unwrap() + 5.0, max_relative = 1e-9);
    }
}

#[test]
fn the_weights_returned_are_those_of_the_nodes() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 1.0, 10.0).unwrap(), rng());
    let draws: Vec<_> =
        (0..20_000).map(|_| Simulator::new().multigraph(&crm, &mut rng).unwrap()).collect();
    let mass = |draw: &graphex::Simulation<Multigraph>| {
        draw.w_star + draw.ln_weights.iter().map(|x| x.exp()).sum::<f64>()
    };
    assert_mean("mass", draws.iter().map(mass), crm.mean());
    // An atom has 2wW edge ends on average, and Σ w² has mean κ(2, 0) and covariance κ(3, 0) with W.
    let weighted = draws.iter().map(|draw| {
        draw.graph
            .degrees()
            .iter()
            .zip(&draw.ln_weights)
            .map(|(&m, x)| f64::from(m) * x.exp())
            .sum()
    });
    assert_mean(
        "Σ m w",
        weighted,
        2.0 * (crm.mean() * crm.variance() + crm.ln_kappa(3, 0.0).exp()),
    );
}

#[test]
fn samples_and_early_graphs_are_graphs_of_a_lower_rate() {
    let (crm, mut rng) = (Mgg::rapid(1.0, 1.0, 30.0).unwrap(), rng());
    let [small, large] = [0.3, 0.7].map(|share| crm.rate(share).unwrap());
    let splits: Vec<_> = (0..4000)
        .map(|_| simulate(&crm, &mut rng).unwrap().graph.split(0.3, &mut rng).unwrap())
        .collect();
    assert_sizes(splits.iter().map(|split| split.train.graph.clone()), &small, exact_sizes(&small));
    assert_sizes(splits.into_iter().map(|split| split.test.graph), &large, exact_sizes(&large));
    let early = (0..4000)
        .map(|_| Simulator::new().growing(&crm, 2.0, &mut rng).unwrap().at(0.7).unwrap().graph);
    assert_sizes(early, &large, exact_sizes(&large));
}

#[test]
fn truncation_is_exact_in_the_limit_and_biased_before_it() {
    let mut rng = rng();
    let gamma = GeneralizedGamma::gamma(1.0, 4.0).unwrap();
    let graphs = (0..4000).map(|_| {
        Simulator::new().truncated(150, Leftover::Dropped).graph(&gamma, &mut rng).unwrap().graph
    });
    assert_sizes(graphs, &gamma, exact_sizes(&gamma));
    let crm = Mgg::rapid(1.0, 1.0, 30.0).unwrap();
    let short = Simulator::new().truncated(10, Leftover::Singletons);
    let draws: Vec<_> =
        (0..4000).map(|_| short.multigraph(&crm, &mut rng).unwrap().graph).collect();
    assert_mean(
        "edges",
        draws.iter().map(|graph| graph.edges().len() as f64),
        crm.mean().powi(2) + crm.variance(),
    );
    assert!(
        draws.iter().map(Multigraph::node_count).sum::<usize>() as f64
            > 4000.0 * 1.2 * exact_sizes(&crm)[0]
    );
}

#[test]
fn edge_exchangeable_loops_follow_the_chinese_restaurant() {
    let (crm, mut rng) = (GeneralizedGamma::gamma(1.0, 3.0).unwrap(), rng());
    let loops = (0..5000).map(|_| {
        Multigraph::edge_exchangeable(&crm, 40, &mut rng)
            .unwrap()
            .edges()
            .iter()
            .filter(|[a, b]| a == b)
            .count() as f64
    });
    assert_mean("loops", loops, 40.0 / 4.0);
}

#[test]
fn sizes_past_the_limit_are_refused() {
    let mut rng = rng();
    for (beta, eta) in [(0.0, 1000.0), (1.0, 1e7), (1e-12, 1e3), (1.0, 1e300)] {
        let refusal =
            simulate(&Mgg::rapid(beta, 1.0, eta).unwrap(), &mut rng).map(|draw| draw.graph.stats());
        assert!(
            matches!(refusal, Err(Error::TooManyEdges { limit: Simulator::DEFAULT_MAX_EDGES, .. })),
            "{refusal:?}"
        );
    }
    let refusal =
        Simulator::new().max_edges(100).graph(&Mgg::rapid(1.0, 1.0, 100.0).unwrap(), &mut rng);
    assert!(matches!(refusal, Err(Error::TooManyEdges { limit: 100, .. })));
    for eta in [1e-300, 1e-12] {
        assert_eq!(
            simulate(&Mgg::rapid(1.0, 1.0, eta).unwrap(), &mut rng).unwrap().graph,
            Graph::default()
        );
    }
    assert_eq!(theory::mean_edges(&Mgg::mixed_stable(1.0, 0.0).unwrap()), Err(Error::InfiniteMean));
}

#[test]
fn exact_means_approach_the_asymptotes() {
    fn assert_near(crm: &(impl RegularVariation + Crm), t: f64, tolerance: f64) {
        let large = crm.rate(t).unwrap();
        assert_relative_eq!(
            theory::mean_nodes(&large).unwrap(),
            theory::asymptotic_nodes(crm).unwrap().at(t),
            max_relative = tolerance
        );
        assert_relative_eq!(
            theory::mean_edges(&large).unwrap(),
            theory::asymptotic_edges(crm).unwrap().at(t),
            max_relative = 1e-9
        );
        for degree in [1, 2, 5] {
            let asymptote = theory::asymptotic_nodes_of_degree(crm, degree).unwrap().at(t);
            assert_relative_eq!(
                theory::mean_nodes_of_degree(&large, degree).unwrap(),
                asymptote,
                max_relative = tolerance
            );
        }
    }
    assert_near(&GeneralizedGamma::new(0.5, 2.0, 3.0).unwrap(), 1e30, 1e-9);
    // Corrections are a few times 1/ln t.
    let (crm, ln_beta) = (Mgg::rapid(2.0, 3.0, 0.5).unwrap(), 2_f64.ln());
    assert_near(&crm, 1e100, 0.03);
    let paper = 2.0 * 1.5_f64.powi(2) * (0.5 - 1.0 + ln_beta) / ln_beta.powi(2);
    assert_relative_eq!(theory::node_constant(&crm).unwrap(), paper, max_relative = 1e-12);
}

#[test]
fn two_mode_networks_have_their_exact_mean_sizes() {
    use graphex::Side;
    // A mean over one side's atoms of a function of ψ′(λw), each atom's mean degree.
    fn mean(own: &impl Laplace, other: &impl Laplace, lambda: f64, f: fn(f64) -> f64) -> f64 {
        let term = |x: f64| (x + own.ln_rho_at_ln(x)).exp() * f(other.psi(lambda * x.exp()));
        0.02 * (-9000..4000).map(|k| term(0.02 * f64::from(k))).sum::<f64>()
    }
    let (mut rng, is_node) = (rng(), |degree: f64| -(-degree).exp_m1());
    let first = GeneralizedGamma::new(0.4, 1.0, 6.0).unwrap();
    // The second side is often empty in one case, and has a unit of weight of its own in the other.
    for (second, lambda) in [((-1.0, 1.0, 1.5), 2.0), ((0.1, 1e20, 0.2), 1e20)] {
        let second = GeneralizedGamma::new(second.0, second.1, second.2).unwrap();
        let draw = |_| Simulator::new().two_mode(&first, &second, lambda, &mut rng).unwrap();
        let draws: Vec<_> = (0..4000).map(draw).collect();
        let nodes = |side| {
            draws.iter().map(move |d| d.network.degree_counts(side).iter().sum::<usize>() as f64)
        };
        assert_mean("side 1", nodes(Side::First), mean(&first, &second, lambda, is_node));
        assert_mean("side 2", nodes(Side::Second), mean(&second, &first, lambda, is_node));
        let edges = draws.iter().map(|drawn| drawn.network.graph().edge_count() as f64);
        assert_mean("edges", edges, mean(&first, &second, lambda, |degree| degree));
        let mass = |drawn: &graphex::TwoModeSimulation| {
            let own = drawn
                .ln_weights
                .iter()
                .zip(drawn.network.sides())
                .filter(|pair| *pair.1 == Side::First);
            drawn.w_star[0] + own.map(|pair| pair.0.exp()).sum::<f64>()
        };
        assert_mean("mass", draws.iter().map(mass), first.mean());
    }
    let huge = GeneralizedGamma::new(0.5, 1.0, 1e12).unwrap();
    assert!(matches!(
        Simulator::new().two_mode(&huge, &first, 1.0, &mut rng),
        Err(Error::TooManyEdges { .. })
    ));
    let within = graphex::TwoMode::new(Graph::from_pairs([(0, 1)]).unwrap(), |_| Side::First);
    assert_eq!(within, Err(Error::WithinSide { ends: [0, 1] }));
}

#[test]
fn communities_colour_the_ends_by_their_law() {
    let (crm, mut rng) = (GeneralizedGamma::new(0.2, 1.0, 100.0).unwrap(), rng());
    let law = graphex::Communities::new(&[0.1, 0.3, 0.0], 0.2).unwrap();
    let draw = |_| {
        let drawn = Simulator::new().communities(&crm, &law, &mut rng).unwrap();
        let graph = drawn.simulation.graph;
        assert!(drawn.stray_ends <= 2 && !drawn.communities.contains(&Some(2)));
        let mut ends = vec![[0.0; 3]; graph.node_count()];
        for (edge, community) in graph.edges().iter().zip(&drawn.communities) {
            edge.iter().for_each(|node| ends[node.index()][community.unwrap_or(2) as usize] += 1.0);
        }
        // Each is linear in the counts or in their pairs, with a mean of 0 given the degrees.
        let sum = |term: &dyn Fn([f64; 3]) -> f64| ends.iter().copied().map(term).sum::<f64>();
        let differ = 2.0 * 0.1 * 0.3 / (0.4 * 1.4);
        [
            sum(&|[a, b, none]| none - 0.2 * (a + b + none)) - drawn.stray_ends as f64,
            sum(&|[a, b, _]| a - 0.25 * (a + b)),
            sum(&|[a, b, _]| 2.0 * a * b - differ * (a + b) * (a + b - 1.0)),
            graph.edges().len() as f64,
        ]
    };
    let draws: Vec<_> = (0..300).map(draw).collect();
    // The total mass has the mean 100 and the variance 80.
    for (k, expected) in [0.0, 0.0, 0.0, 100.0 * 100.0 + 80.0].into_iter().enumerate() {
        assert_mean(k, draws.iter().map(|draw| draw[k]), expected);
    }
    for (concentrations, background) in [(&[][..], 0.1), (&[-1.0, 2.0], 0.1), (&[1.0], f64::NAN)] {
        assert!(graphex::Communities::new(concentrations, background).is_err());
    }
}
