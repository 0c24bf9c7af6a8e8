use crate::expect::reads;

#[cfg(feature = "serde")]
#[test]
fn a_network_survives_json_and_repeated_labels_do_not() {
    let network = reads("% bip\n1 1\n1 x\n", "1~1 1~x", &[graphex_io::WarningKind::Bipartite]);
    let json = serde_json::to_string(&network).unwrap();
    assert_eq!(serde_json::from_str::<graphex_io::Network>(&json).unwrap(), network);
    assert!(
        serde_json::from_str::<graphex_io::Labels>(r#"{"labels":["a","a"],"sides":[]}"#).is_err()
    );
}

#[cfg(feature = "petgraph")]
#[test]
fn a_directed_petgraph_is_merged() {
    let directed = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 0), (2, 2)]);
    assert_eq!(
        graphex_io::from_petgraph(&directed).unwrap(),
        reads("0 1\n2 2\n", "0~1 2~2", &[]).graph
    );
}

#[cfg(feature = "sprs")]
#[test]
fn a_stored_zero_is_no_edge_and_a_rectangle_no_graph() {
    let matrix = sprs::CsMat::new((2, 2), vec![0, 1, 2], vec![0, 0], vec![0.0, 2.5]);
    assert_eq!(graphex_io::from_sprs(matrix.view()).unwrap(), reads("0 1\n", "0~1", &[]).graph);
    assert!(graphex_io::from_sprs(sprs::CsMat::<f64>::zero((2, 3)).view()).is_err());
}
