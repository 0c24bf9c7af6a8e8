//! Chains on graphs that are large enough to skip sweeps and to pool their light nodes.

use crate::{
    Loops, Model, NodeWeight, Posterior, Prior, Sampler,
    diagnostics::{mcse_mean, mean},
};
use crm_mgg::{Mgg, MggFamily};
use crm_numerics::testing::{assert_mean, assert_uniform, rng};
use graphex::{Graph, Node, Simulator};
use rand::{RngExt, seq::IndexedRandom};
use rand_distr::LogNormal;

/// Whether sweeps were skipped: only then is a heavy node's summary of more draws than its trace.
fn skipped(posterior: &Posterior, hub: Node) -> bool {
    let draws: Vec<_> =
        posterior.ln_weights(hub).unwrap().concat().iter().map(|x| x.exp()).collect();
    (f64::from(row(&posterior.weights().unwrap(), hub).mean) / mean(&draws) - 1.0).abs() > 1e-6
}

fn row(rows: &[NodeWeight], node: Node) -> NodeWeight {
    rows[rows.binary_search_by_key(&node, |row| row.node).unwrap()]
}

/// The largest hub, its neighbour of least degree, and nodes of a few degrees on the way up.
fn telling_nodes(graph: &Graph) -> Vec<Node> {
    let degrees = graph.degrees();
    let (nodes, degree) = ((0..degrees.len() as u32).map(Node::new), |v: &Node| degrees[v.index()]);
    let hub = nodes.clone().max_by_key(degree).unwrap();
    let neighbours = graph.edges().iter().filter(|edge| edge.contains(&hub)).flatten().copied();
    let others =
        [1, 2, 4, 15].map(|least| nodes.clone().filter(|v| degree(v) >= least).min_by_key(degree));
    [Some(hub), neighbours.min_by_key(degree)].into_iter().chain(others).flatten().collect()
}

/// Compares a chain that skips, and its node summaries, with one whose warm-up is too short to.
fn assert_skipping_changes_nothing(graph: &Graph, run: impl Fn(&Sampler) -> Posterior) {
    let traced = telling_nodes(graph);
    let sampler = Sampler::new(1).chains(1).thin(1).draws(2500).trace(traced.clone());
    let [fast, slow] = [run(&sampler), run(&sampler.clone().warmup(15).first_chain(2))];
    assert!(skipped(&fast, traced[0]) && !skipped(&slow, traced[0]));
    let columns = |posterior: &Posterior| {
        let mut columns = vec![Vec::new(); 64];
        for draw in posterior.draws() {
            let sums = [draw.w_star, draw.w_sum, draw.w_star + draw.w_sum];
            let weights = draw.ln_weights.iter().map(|x| x.exp());
            let values = draw.values.iter().map(|x| x.ln()).chain(sums).chain(weights);
            columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
        }
        columns.into_iter().filter(|column| !column.is_empty())
    };
    let estimate = |draws: &[f64], f: &dyn Fn(f64) -> f64| {
        let values: Vec<_> = draws.iter().copied().map(f).collect();
        (mean(&values), mcse_mean(&[values]).unwrap())
    };
    for (k, (fast, slow)) in columns(&fast).zip(columns(&slow)).enumerate() {
        let centre = mean(&slow);
        for f in [&(|x| x) as &dyn Fn(f64) -> f64, &|x| (x - centre).abs()] {
            let (a, b) = (estimate(&fast, f), estimate(&slow, f));
            assert!((a.0 - b.0).abs() < 4.5 * a.1.hypot(b.1), "column {k}: {a:?}, {b:?}");
        }
    }
    // A summary's own error is no larger than that of a trace.
    let rows = fast.weights().unwrap();
    for node in traced {
        let (row, draws) = (row(&rows, node), slow.ln_weights(node).unwrap().concat());
        let [mean, sd, lower, upper] =
            [row.mean, row.sd, row.ln_lower, row.ln_upper].map(f64::from);
        let checks: [(&dyn Fn(f64) -> f64, f64); 4] = [
            (&|x| x.exp(), mean),
            (&|x| (x.exp() - mean).powi(2), sd * sd),
            (&|x| f64::from(x < lower), 0.025),
            (&|x| f64::from(x > upper), 0.025),
        ];
        for (k, (f, expected)) in checks.into_iter().enumerate() {
            let (value, error) = estimate(&draws, f);
            assert!((value - expected).abs() < 4.5 * 2_f64.sqrt() * error, "{k} of {row:?}");
        }
    }
}

#[test]
fn skipping_changes_nothing_in_a_graph() {
    let graph = graphex::simulate(&Mgg::rapid(1.0, 2.0, 90.0).unwrap(), &mut rng()).unwrap().graph;
    let model = Model::new(MggFamily);
    assert_skipping_changes_nothing(&graph, |sampler| sampler.run(&model, &graph).unwrap());
}

#[test]
fn skipping_changes_nothing_in_a_two_mode_network() {
    let [a, b] = [70.0, 110.0].map(|eta| Mgg::rapid(1.0, 1.0, eta).unwrap());
    let network = Simulator::new().two_mode(&a, &b, 2.0, &mut rng()).unwrap().network;
    let model = Model::two_mode(MggFamily, MggFamily);
    let run = |sampler: &Sampler| sampler.run_two_mode(&model, &network).unwrap();
    assert_skipping_changes_nothing(network.graph(), run);
}

/// A model with the true parameters, under which the nodes are all but independent.
fn knowing_the_truth(model: Model<MggFamily>) -> Model<MggFamily> {
    let fix = |model: Model<_>, (name, value)| model.prior(name, Prior::Fixed(value)).unwrap();
    [("beta", 1.0), ("c", 2.0), ("eta", 400.0)].into_iter().fold(model, fix)
}

#[test]
fn summaries_are_calibrated_over_the_nodes_of_a_large_graph_and_its_multigraph() {
    let crm = Mgg::rapid(1.0, 2.0, 400.0).unwrap();
    let truth = Simulator::new().multigraph(&crm, &mut rng()).unwrap();
    let (graph, sampler) = (Graph::from(truth.graph.clone()), Sampler::new(1).chains(2).warmup(30));
    let of_graph = sampler.run(&knowing_the_truth(Model::new(MggFamily)), &graph);
    assert_summaries_are_calibrated(&of_graph.unwrap(), &graph.degrees(), &truth.ln_weights);
    let model = knowing_the_truth(Model::multigraph(MggFamily));
    let of_multigraph = sampler.run_multigraph(&model, &truth.graph).unwrap();
    assert_summaries_are_calibrated(&of_multigraph, &graph.degrees(), &truth.ln_weights);
}

fn assert_summaries_are_calibrated(posterior: &Posterior, degrees: &[u32], ln_weights: &[f64]) {
    assert!(skipped(posterior, posterior.traced()[0]));
    let rows = posterior.weights().unwrap();
    for range in [1..2, 2..4, 4..20, 20..u32::MAX] {
        let rows = rows.iter().filter(|row| range.contains(&degrees[row.node.index()]));
        let pairs = rows.map(|row| (row, ln_weights[row.node.index()] as f32));
        let scores = pairs.clone().map(|(row, x)| f64::from((x.exp() - row.mean) / row.sd));
        assert_mean(("mean", &range), scores.clone(), 0.0);
        assert_mean(("sd", &range), scores.map(|score| score * score), 1.0);
        assert_mean(
            ("lower", &range),
            pairs.clone().map(|(row, x)| (x < row.ln_lower).into()),
            0.025,
        );
        assert_mean(("upper", &range), pairs.map(|(row, x)| (x > row.ln_upper).into()), 0.025);
    }
}

/// Simulation-based calibration. `CALIBRATION_RUNS` sets the number of graphs.
#[test]
fn chains_that_skip_are_calibrated() {
    const DRAWS: usize = 19;
    let priors = [("beta", 0.0, 0.4), ("c", 0.0, 0.15), ("eta", 5.1, 0.1)];
    let model = priors.into_iter().fold(Model::new(MggFamily), |model, (name, mu, sigma)| {
        model.prior(name, Prior::LogNormal { mu, sigma }).unwrap()
    });
    let runs = std::env::var("CALIBRATION_RUNS").map_or(40, |runs| runs.parse().unwrap());
    let (model, mut rng, mut skips) = (model.loops(Loops::Model), rng(), 0);
    let mut ranks = [const { Vec::new() }; 8];
    for _ in 0..runs {
        let [beta, c, eta] =
            priors.map(|(_, mu, sigma)| rng.sample(LogNormal::new(mu, sigma).unwrap()));
        let truth = graphex::simulate(&Mgg::rapid(beta, c, eta).unwrap(), &mut rng).unwrap();
        let nodes = telling_nodes(&truth.graph);
        let traced = [nodes[0], nodes[1], *nodes[2..].choose(&mut rng).unwrap()];
        let sampler = Sampler::new(rng.random()).chains(1).warmup(16).draws(DRAWS).thin(4);
        let posterior = sampler.trace(traced).run(&model, &truth.graph).unwrap();
        skips += usize::from(skipped(&posterior, traced[0]));
        let rows: Vec<_> = posterior
            .draws()
            .map(|draw| [&draw.values[..], &[draw.w_star, draw.w_sum], &draw.ln_weights].concat())
            .collect();
        let w_sum = truth.ln_weights.iter().map(|x| x.exp()).sum();
        let weights = traced.map(|node| truth.ln_weights[node.index()]);
        for (k, value) in [beta, c, eta, truth.w_star, w_sum].into_iter().chain(weights).enumerate()
        {
            let below = rows.iter().filter(|row| row[k] < value).count() as f64;
            ranks[k].push((below + rng.random::<f64>()) / (DRAWS + 1) as f64);
        }
    }
    println!("{skips} of {runs} chains skipped");
    assert!(4 * skips > 3 * runs);
    for (k, ranks) in ranks.into_iter().enumerate() {
        assert_mean(k, ranks.iter().map(|rank| (rank - 0.5).powi(2)), 1.0 / 12.0);
        assert_uniform(k, ranks);
    }
}

#[test]
fn neither_traces_nor_threads_change_a_chain_that_skips() {
    let graph = graphex::simulate(&Mgg::rapid(1.0, 2.0, 300.0).unwrap(), &mut rng()).unwrap().graph;
    let (model, sampler) =
        (Model::new(MggFamily), Sampler::new(1).chains(1).warmup(24).draws(40).thin(1));
    let run = |sampler: Sampler| sampler.run(&model, &graph).unwrap();
    let alone = run(sampler.clone().threads(1));
    assert!(skipped(&alone, alone.traced()[0]));
    assert_eq!(alone, run(sampler.clone().threads(3)));
    let degrees = graph.degrees();
    let all = (0..degrees.len() as u32).map(Node::new).filter(|node| degrees[node.index()] > 0);
    let traced = run(sampler.trace(all));
    assert_eq!(alone.values("beta"), traced.values("beta"));
    for draw in traced.draws() {
        let sum: f64 = draw.ln_weights.iter().map(|x| x.exp()).sum();
        approx::assert_relative_eq!(sum, draw.w_sum, max_relative = 1e-10);
    }
}
