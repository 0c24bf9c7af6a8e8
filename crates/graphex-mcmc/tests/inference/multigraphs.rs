//! Multigraphs against the gamma process's closed forms, an urn, and the theory of graphs.

use crm_mgg::{GeneralizedGammaFamily, Mgg, MggFamily, prelude::*};
use crm_numerics::testing::{assert_mean, mean_and_error, rng};
use graphex::{Multigraph, Node, Simulator};
use graphex_mcmc::{Degrees, Error, Loops, Model, NewNodesAndPairs, Predictor, Prior, Sampler};
use rand::RngExt;
use std::{
    collections::HashSet,
    sync::atomic::{AtomicUsize, Ordering},
};

fn multigraph(pairs: impl IntoIterator<Item = [u32; 2]>) -> Multigraph {
    let edges: Vec<_> = pairs.into_iter().map(|pair| pair.map(Node::new)).collect();
    let nodes = edges.as_flattened().iter().max().map_or(0, |last| last.index() + 1);
    Multigraph::from_edges(nodes, edges).unwrap()
}

fn fixed<F: Family>(family: F, values: [(&str, f64); 3], loops: Loops) -> Model<F> {
    let fix = |model: Model<F>, (name, value)| model.prior(name, Prior::Fixed(value)).unwrap();
    values.into_iter().fold(Model::multigraph(family).loops(loops), fix)
}

/// Node 2 has no edge, and node 5 only a loop.
const SMALL: [[u32; 2]; 8] = [[0, 1], [1, 0], [0, 1], [0, 3], [4, 0], [0, 0], [5, 5], [3, 6]];
const THETA: f64 = 6.0;

fn gamma_process() -> Model<GeneralizedGammaFamily> {
    fixed(GeneralizedGammaFamily, [("sigma", 0.0), ("tau", 2.0), ("eta", THETA)], Loops::Model)
}

#[test]
fn degrees_count_interactions_and_then_partners() {
    let graph = multigraph(SMALL);
    let partners = Degrees::from_counts([(1, 3), (2, 1), (3, 1)]);
    let with_loops = Degrees::from_counts([(1, 2), (2, 2), (3, 1), (7, 1)]);
    let without = Degrees::from_counts([(1, 2), (2, 1), (3, 1), (5, 1)]);
    assert_eq!(Degrees::of_multigraph(&graph, Loops::Model), [with_loops, partners.clone()]);
    assert_eq!(Degrees::of_multigraph(&graph, Loops::Ignore), [without, partners]);
}

/// The shares of the mass W are Dirichlet, and W has the density ∝ W^{θ + ends − 1} e^{−τW − W²}.
#[test]
fn the_gamma_process_has_its_exact_posterior() {
    let graph = multigraph(SMALL);
    let posterior = Sampler::new(1).draws(5000).run_multigraph(&gamma_process(), &graph).unwrap();
    let moment = |power: f64| {
        let masses = (1..10_000).map(|k| 1e-3 * f64::from(k));
        masses.map(|w| w.powf(power - 1.0) * (-2.0 * w - w * w).exp()).sum::<f64>()
    };
    let per_end = moment(THETA + 17.0) / moment(THETA + 16.0) / (THETA + 16.0);
    assert_mean("w_star", posterior.values("w_star").unwrap().concat(), THETA * per_end);
    let rows = posterior.weights().unwrap();
    assert!(rows.iter().map(|row| row.node.index()).eq([0, 1, 3, 4, 5, 6]));
    for row in rows {
        let exact = f64::from(graph.degrees()[row.node.index()]) * per_end;
        let error = f64::from(row.sd) / 20_000_f64.sqrt();
        assert!((f64::from(row.mean) - exact).abs() < 4.5 * error, "{row:?}: {exact}");
    }
}

/// Its ends come from Blackwell and MacQueen's urn.
#[test]
fn the_gamma_process_predicts_what_its_urn_does() {
    const FUTURES: usize = 10_000;
    let (graph, model, mut rng) = (multigraph(SMALL), gamma_process(), rng());
    let posterior = Sampler::new(1).draws(1).run_multigraph(&model, &graph).unwrap();
    let pairs = |ends: &[u32]| {
        let sorted = ends.chunks(2).map(|edge| [edge[0].min(edge[1]), edge[0].max(edge[1])]);
        sorted.filter(|[a, b]| a != b).collect::<HashSet<_>>().len() as f64
    };
    let mut new_pairs_of_an_urn = |further: u64| {
        let mut ends = SMALL.concat();
        for new in 100..100 + 2 * further as u32 {
            let ball = rng.random_range(0.0..THETA + ends.len() as f64);
            ends.push(ends.get(ball as usize).copied().unwrap_or(new));
        }
        pairs(&ends) - pairs(&ends[..16])
    };
    let (predictor, further) = (Predictor::new(1).graphs(FUTURES), [150, 1, 0, 12, 150]);
    let found = predictor.new_nodes_and_pairs(&model, &posterior, &graph, &further, &|| true);
    for (new, further) in found.unwrap().into_iter().zip(further) {
        let chances = (0..2 * further).map(|k| THETA / (THETA + 16.0 + k as f64));
        let error = (chances.clone().map(|p| p * (1.0 - p)).sum::<f64>() / FUTURES as f64).sqrt();
        assert!((new.nodes.mean - chances.sum::<f64>()).abs() <= 4.5 * error, "{new:?}");
        let (mean, error) = mean_and_error((0..FUTURES).map(|_| new_pairs_of_an_urn(further)));
        assert!((new.pairs.mean - mean).abs() <= 4.5 * 2_f64.sqrt() * error, "{new:?}: {mean}");
    }
}

#[test]
fn replicates_have_the_exact_mean_sizes_and_show_pairs_that_meet_too_often() {
    let crm = Mgg::rapid(1.0, 1.0, 20.0).unwrap();
    let mut edges = Simulator::new().multigraph(&crm, &mut rng()).unwrap().graph.edges().to_vec();
    edges.truncate(edges.len() / 10);
    let clingy = multigraph(edges.repeat(10).into_iter().map(|edge| edge.map(u32::from)));
    // There are E W² edges, and E Σ w² of them are loops.
    for (loops, mean_loops) in [(Loops::Ignore, 0.0), (Loops::Model, crm.variance())] {
        let model = fixed(MggFamily, [("beta", 1.0), ("c", 1.0), ("eta", 20.0)], loops);
        let posterior = Sampler::new(1).draws(1).run_multigraph(&model, &clingy).unwrap();
        let [all, merged] =
            Predictor::new(1).graphs(8000).run_multigraph(&model, &posterior, &|| true).unwrap();
        let size = |graph: &Degrees| graph.edges() as f64;
        assert_mean("all", all.graphs.iter().map(size), crm.mean().powi(2) + mean_loops);
        let pairs = graphex::theory::mean_edges(&crm).unwrap();
        assert_mean("pairs", merged.graphs.iter().map(size), pairs);
        let [interactions, partners] = Degrees::of_multigraph(&clingy, loops);
        assert!(all.check(interactions).unwrap().edges.covers());
        assert!(merged.check(partners).unwrap().misfits().contains(&"edges"));
    }
}

#[test]
fn futures_depend_on_the_seed_alone_and_can_be_stopped_and_bad_input_is_named() {
    let (graph, model) = (multigraph(SMALL), Model::multigraph(MggFamily));
    let sampler = Sampler::new(1).chains(1).warmup(20).draws(20);
    let posterior = sampler.run_multigraph(&model, &graph).unwrap();
    assert_eq!(posterior.traced(), sampler.traced_multigraph(&model, &graph));
    assert_eq!(posterior.traced().len(), 5);
    let predict = |predictor: Predictor, further: u64, go_on: &(dyn Fn() -> bool + Sync)| {
        predictor.new_nodes_and_pairs(&model, &posterior, &graph, &[further], go_on)
    };
    let few = Predictor::new(1).graphs(8).threads(1);
    assert_eq!(predict(few, 50, &|| true).unwrap(), predict(few.threads(3), 50, &|| true).unwrap());
    // The second question is asked within the first future.
    let (asked, most) = (AtomicUsize::new(0), NewNodesAndPairs::MAX_FURTHER);
    let once = || asked.fetch_add(1, Ordering::Relaxed) == 0;
    assert_eq!(predict(few.graphs(1), most, &once), Err(Error::Cancelled));
    assert!(matches!(predict(few, most + 1, &|| true), Err(Error::Setting { .. })));
    assert!(matches!(predict(few.graphs(1), 5, &|| true), Err(Error::Setting { .. })));
    for empty in [multigraph([]), multigraph([[0, 0]])] {
        assert_eq!(sampler.run_multigraph(&model, &empty), Err(Error::EmptyGraph));
    }
    let of_graphs = Model::new(MggFamily);
    assert!(matches!(sampler.run_multigraph(&of_graphs, &graph), Err(Error::Kind { .. })));
    assert!(matches!(few.run(&model, &posterior), Err(Error::Kind { .. })));
}

#[test]
fn awkward_multigraphs_give_finite_answers() {
    let star = multigraph((1..200).map(|leaf| [0, leaf]));
    let matching = multigraph((0..200).map(|k| [2 * k, 2 * k + 1]));
    for graph in [multigraph([[0, 1]]), multigraph([[0, 1]; 5000]), star, matching] {
        for loops in [Loops::Ignore, Loops::Model] {
            let model = Model::multigraph(MggFamily).loops(loops);
            let sampler = Sampler::new(1).chains(1).warmup(40).draws(40).thin(1);
            let posterior = sampler.run_multigraph(&model, &graph).unwrap();
            let predictor = Predictor::new(1).graphs(10);
            let new = predictor.new_nodes_and_pairs(&model, &posterior, &graph, &[100], &|| true);
            let NewNodesAndPairs { nodes, pairs, .. } = new.unwrap()[0];
            assert!(nodes.upper <= 200.0 && pairs.upper <= 100.0, "{nodes:?}, {pairs:?}");
        }
    }
}
