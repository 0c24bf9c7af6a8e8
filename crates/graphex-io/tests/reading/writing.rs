use graphex::{Graph, Node};
use graphex_io::{Error, Labels, Network, Reader, Side, WarningKind::*, Writer};

use crate::{
    expect::{reads, refuses},
    properties::written_and_read,
};

fn graph() -> Graph {
    Graph::from_pairs([(1, 0), (2, 2)]).unwrap()
}

#[test]
fn the_bytes_written() {
    let (graph, labels) = (graph(), Labels::new(["a b", "#c", "7"]).unwrap());
    let (mut list, mut matrix) = (Vec::new(), Vec::new());
    Writer::new(&graph).labels(&labels).comment("one\ntwo").write_edge_list(&mut list).unwrap();
    assert_eq!(list, b"# graphex edge list: 2 rows\n# one\n# two\na b\t\"#c\"\n7\t7\n");
    Writer::new(&graph).write_matrix_market(&mut matrix).unwrap();
    assert_eq!(matrix, b"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n");
}

#[test]
fn a_written_edge_list_shows_a_cut() {
    let mut list = Vec::new();
    Writer::new(&graph()).write_edge_list(&mut list).unwrap();
    refuses(&list[..list.len() - 4], 2, "cut short");
    reads(&list[..list.len() - 1], "0~1 2~2", &[DeclaredCount]);
}

#[test]
fn labels_must_fit() {
    assert!(matches!(Labels::new(["a", "a"]), Err(Error::Mismatch(_))));
    let labels = Labels::new(["a", "b"]).unwrap();
    let result = Writer::new(&graph()).labels(&labels).write_graphml(Vec::new());
    assert!(matches!(result, Err(Error::Mismatch(_))));
    assert_eq!(labels.select(&[Node::new(1)]).unwrap(), Labels::new(["b"]).unwrap());
    assert!(labels.select(&[Node::new(2)]).is_err());
}

#[test]
fn a_full_output_is_an_error() {
    assert!(matches!(Writer::new(&graph()).write_edge_list(&mut [0_u8; 8][..]), Err(Error::Io(_))));
}

#[test]
fn formulas_are_escaped_and_come_back() {
    let labels = Labels::new(["=1+1", "@SUM(1)", "'x", "-5"]).unwrap();
    let (graph, mut list) = (Graph::from_pairs([(0, 1), (2, 3)]).unwrap(), Vec::new());
    Writer::new(&graph).labels(&labels).write_edge_list(&mut list).unwrap();
    assert_eq!(list, b"# graphex edge list: 2 rows, escaped\n'=1+1\t'@SUM(1)\n''x\t-5\n");
    reads(list, "'x~-5 =1+1~@SUM(1)", &[]);
    reads("# graphex edge list: 1 rows\n'=1\t=1\n", "'=1~=1", &[]);
}

#[test]
fn sides_are_the_columns_and_survive_writing() {
    let sided = |network: &Network| {
        let end = |node| {
            (network.labels.side(node).unwrap(), network.labels.get(node).unwrap().to_string())
        };
        network.graph.edges().iter().map(|edge| edge.map(end)).collect::<Vec<_>>()
    };
    let network = Reader::new().bipartite(true).read(&b"9 1\n9 =a\n=a 9\n"[..]).unwrap();
    let expected = [["9", "1"], ["9", "=a"], ["=a", "9"]]
        .map(|[a, b]| [(Side::First, a.to_owned()), (Side::Second, b.to_owned())]);
    assert_eq!(sided(&network), expected);
    for file in written_and_read(&Writer::new(&network.graph).labels(&network.labels)) {
        assert_eq!(sided(&file), expected);
    }
}
