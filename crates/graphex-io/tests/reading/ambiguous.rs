//! Input that must not pass for an edge list.

use graphex_io::{Reader, WarningKind::*};

use crate::expect::{messages, reads, refuses};

#[test]
fn adjacency_lists_are_not_guessed() {
    refuses("1 2 3 4\n2 3\n3 4 5\n", 1, "adjacency list");
    refuses("a,b,c,d\nb,c,,\nc,d,e,\n", 1, "adjacency list");
    refuses("1 2\n2 3 4\n", 2, "adjacency list");
    refuses(
        "#run.py\n# GMT Sun Dec 20 01:00:00 2026\n# \n1 2\n2 3\n",
        2,
        "NetworkX adjacency list",
    );
    refuses("1 1 2 3 4\n2 3 3 4 5\n", 1, "on its side");
}

#[test]
fn columns_that_may_not_be_the_ends() {
    refuses("a of b\nb of c\n", 1, "columns 1 and 3 share values");
    refuses("1 -> 2\n2 -> 3\n", 1, "columns 1 and 3 share values");
    refuses("0.5,1,2\n0.7,2,3\n", 1, "fractions");
    refuses("Id,Label\n1,Al\n2,Bo\n", 1, "--columns");
    refuses("(0, 0) (0, 1)\n(0, 0) (1, 0)\n", 1, "brackets");
    let indexed: String = (0..9).map(|i| format!("{i},{},{}\n", i % 4 + 1, i % 3 + 2)).collect();
    assert!(messages(&Reader::new().read(indexed.as_bytes())).contains(
        "row numbers do; columns 2 and 3 share values; the likeliest ends are --columns 2,3"
    ));
}

#[test]
fn broken_rows() {
    refuses("Al Bo\nBo Cy Young\nAl Cy\n", 2, "`Bo Cy Young` has 3 cells");
    refuses("from,to\nAl,Lee, Bo\n", 2, "needs quotes");
    refuses("1,2\n3,\n4,5\n", 2, "nothing in column 2");
    refuses(",Bo,1.5\nAl,Bo,2\nCy,Al,3\n", 1, "nothing in column 1");
    refuses("1 2\n3,4\n5,6\n7,8\n", 2, "delimiter: comma");
    refuses("1,2\n2,NA\n", 2, "missing value");
    refuses("#REF!,2\n2,3\n3,4\n", 1, "missing value");
    refuses("1,2\n2,3\nTotal,5\n", 3, "total");
    refuses("a,b\n\"b,c\nc,d\n", 2, "not closed");
    refuses("1 2 7\n2 3 7\n3 1", 3, "cut short");
    refuses("1 2\n2 3\n3", 3, "cut short");
}

#[test]
fn a_first_row_that_may_be_a_header() {
    refuses("who,whom\nAl,Bo\nBo,Cy\n", 1, "--header yes");
    reads("a b\nc d\n", "a~b c~d", &[Layout]);
}

#[test]
fn a_size_line_is_never_an_edge() {
    reads("4 4 2\n1 2\n2 4\n", "1~2 2~4", &[SkippedLines]);
    reads("4 4 2\n1 2 0.5\n2 4 0.5\n", "1~2 2~4", &[SkippedLines]);
    reads("4 3\n1 2 7\n2 4 7\n1 4 7\n", "1~2 1~4 2~4", &[SkippedLines]);
    refuses("4 9\n1 2 0.5\n2 4 0.5\n1 4 0.5\n", 4, "cut short");
    refuses("4 4 3\n1 2\n2 4\n", 3, "cut short");
    let complete: String =
        (1..=5).flat_map(|a| (1..a).map(move |b| format!("{a} {b}\n"))).collect();
    let network = Reader::new().read(format!("5 10\n{complete}").as_bytes()).unwrap();
    assert_eq!((network.graph.node_count(), network.graph.edge_count()), (5, 10));
    refuses(format!("12 10\n{complete}"), 1, "numbers of nodes and edges");
}

#[test]
fn other_formats_are_named() {
    for (text, name) in [
        ("<!DOCTYPE html>\n<html>", "web page"),
        ("[[1, 2], [2, 3]]", "JSON"),
        ("digraph G {\na -> b\n}", "DOT"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("c note\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("<?xml version=\"1.0\"?><svg></svg>", "svg"),
        ("version https://git-lfs.example/spec/v1\nsize 5\n", "Git LFS"),
        ("ab\0\0\0c d\n", "NUL"),
    ] {
        refuses(text, None, name);
    }
}
