use graphex::{Graph, Node};
use graphex_io::{Error, Labels, WarningKind::*, Writer};

use crate::expect::{reads, refuses};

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
