//! Graph types against plain set arithmetic, and the baselines against their laws.

use crm_numerics::testing::{assert_mean, rng};
use graphex::{
    Error, Graph, Node,
    baseline::{barabasi_albert, erdos_renyi},
};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use std::collections::BTreeSet;

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_graph_is_the_set_of_its_pairs(pairs in vec((0..90_u32, 0..90_u32), 0..2500), stride in prop_oneof![Just(1_u32), Just(9973)]) {
        let pairs: Vec<_> = pairs.into_iter().map(|(a, b)| (a * stride, b * stride)).collect();
        let graph = Graph::from_pairs(pairs.clone()).unwrap();
        let set: BTreeSet<_> = pairs.iter().map(|&(a, b)| [a.min(b), a.max(b)].map(Node::new)).collect();
        let (loops, edges): (Vec<_>, Vec<_>) = set.into_iter().partition(|[a, b]| a == b);
        prop_assert_eq!(graph.edges(), &edges);
        prop_assert!(graph.loops().iter().eq(loops.iter().map(|[node, _]| node)));
        let part = graph.subgraph(|node| node.index() % 2 == 0);
        let restored = part.graph.edges().iter().map(|edge| edge.map(|node| part.original[node.index()]));
        prop_assert!(restored.eq(edges.into_iter().filter(|edge| edge.iter().all(|node| node.index() % 2 == 0))));
    }
}

#[test]
fn stats_count_a_known_graph() {
    let graph =
        Graph::from_pairs([(0, 1), (1, 2), (2, 0), (2, 3), (5, 6), (8, 8), (1, 1)]).unwrap();
    let stats = graph.stats();
    assert_eq!([stats.nodes, stats.edges, stats.self_loops, stats.max_degree], [6, 5, 2, 3]);
    assert_eq!([stats.degree_one, stats.components, stats.largest_component], [3, 2, 4]);
    assert_eq!(
        Graph::from_edges(1, vec![[0, 1].map(Node::new)]),
        Err(Error::NodeOutOfRange { node: 1, node_count: 1 })
    );
}

#[test]
fn baselines_have_their_known_laws() {
    let mut rng = rng();
    assert_mean(
        "edges",
        (0..3000).map(|_| erdos_renyi(50, 0.1, &mut rng).unwrap().edge_count() as f64),
        122.5,
    );
    assert_eq!([0.0, 1.0].map(|p| erdos_renyi(9, p, &mut rng).unwrap().edge_count()), [0, 36]);
    let graphs: Vec<_> = (0..100).map(|_| barabasi_albert(20_000, 2, &mut rng).unwrap()).collect();
    assert!(graphs.iter().all(|graph| graph.edge_count() == 2 * 19_998));
    // The share of degree k tends to 2m(m + 1)/(k(k + 1)(k + 2)).
    assert_mean("degree 2", graphs.iter().map(|graph| graph.degree_counts()[2] as f64 / 2e4), 0.5);
    assert!(
        erdos_renyi(1_000_000, 0.5, &mut rng).is_err() && barabasi_albert(3, 3, &mut rng).is_err()
    );
}

#[cfg(feature = "serde")]
#[test]
fn deserialising_restores_the_graph_and_checks_it() {
    let graph = Graph::from_pairs([(2, 1), (0, 0)]).unwrap();
    assert_eq!(
        serde_json::from_str::<Graph>(&serde_json::to_string(&graph).unwrap()).unwrap(),
        graph
    );
    assert!(
        serde_json::from_str::<Graph>(r#"{"node_count":1,"edges":[[0,4]],"loops":[]}"#).is_err()
    );
}

#[test]
fn transitivity_is_the_share_of_closed_paths() {
    let graph = barabasi_albert(60, 4, &mut rng()).unwrap();
    let joined = |a: u32, b: u32| graph.edges().contains(&[a.min(b), a.max(b)].map(Node::new));
    let triples = (0..60).flat_map(|a| (0..60).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    let paths: Vec<_> = triples.filter(|&[a, b, c]| joined(a, b) && joined(a, c)).collect();
    let closed = paths.iter().filter(|&&[_, b, c]| joined(b, c)).count();
    assert_eq!(graph.transitivity(), Some(closed as f64 / paths.len() as f64));
    assert_eq!(Graph::from_pairs([(0, 1), (1, 1)]).unwrap().transitivity(), None);
}
