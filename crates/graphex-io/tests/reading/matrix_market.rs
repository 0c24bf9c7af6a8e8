use graphex_io::{Format, Reader, WarningKind::*};

use crate::expect::{reads, reads_with, refuses};

const BANNER: &str = "%%MatrixMarket matrix coordinate real general\n";

#[test]
fn banners_and_size_lines_as_found() {
    for text in [
        "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n4 4 2\n2 1\n3 2\n",
        "\n %MatrixMarket  matrix coordinate pattern symmetric \r\n\r\n 4  4 2 \r\n2 1 \r\n\r\n3\t2",
        "MatrixMarket matrix coordinate real general\n4 4 2\n2 1 0.5\n3 2 -1e3\n",
        "%% matrix market matrix coordinate complex hermitian\n4 4 2\n2 1 0 1\n3 2 1 0\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 2\n2 1\n3 2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% 2 4 4\n2 1 1\n3 2 1\n",
        "%%MatrixMarket matrix coordinate integer general\n%4 4 2\n2 1 1\n3 2 1\n",
        "%%MatrixMarket matrix coordinate integer general\n% 2020 1 5\n4 4 2\n2 1 1\n3 2 1\n",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n0\n0\n0\n2\n0\n0\n0\n0\n",
        "%%MatrixMarket matrix array real skew-symmetric\n4 4\n1\n0\n0\n2\n0\n0\n",
    ] {
        let network = reads(text, "1~2 2~3", &[]);
        assert_eq!((network.report.format, network.graph.node_count()), (Format::MatrixMarket, 4));
    }
    reads(format!("{BANNER}2 1\n3 2\n"), "1~2 2~3", &[DeclaredCount]);
    reads(format!("{BANNER}2 2 1\n2 1 0\n"), "1~2", &[Weights]);
}

#[test]
fn rows_and_columns_of_a_rectangle_are_different_nodes() {
    let network = reads(format!("{BANNER}2 3 2\n1 1 1\n2 3 1\n"), "1~1 2~3", &[Bipartite]);
    assert_eq!(network.graph.degrees(), [1, 1, 1, 0, 1]);
    let square = format!("{BANNER}1 1 1\n1 1 1\n");
    assert_eq!(
        reads_with(&Reader::new().bipartite(true), square, "1~1", &[Bipartite]).graph.edge_count(),
        1
    );
}

#[test]
fn the_size_line_must_hold() {
    let short = format!("{BANNER}3 3 3\n2 1 1\n3 2 1\n");
    refuses(&short, 4, "declares 3 entries but there are 2");
    refuses(format!("{BANNER}3 3 1\n2 1 1\n3 2 1\n"), 4, "declares 1 entries but there are 2");
    refuses(format!("{BANNER}3 3 1\n0 1 1\n"), 3, "start at 1");
    refuses(format!("{BANNER}3 3 1\n1 4 1\n"), 3, "3 by 3");
    refuses(format!("{BANNER}3 3 2\n2 1 1\n3 2"), 4, "cut short");
    refuses(BANNER, 1, "no size line");
    refuses("%%MatrixMarket matrix array real general\n2 2\n0\n1\n", 4, "cut short");
}

#[test]
fn read_as_an_edge_list_the_size_line_is_still_no_edge() {
    let reader = Reader::new().format(Format::EdgeList);
    for entries in ["0 1\n1 2\n", "0 1 0.5\n1 2 0.5\n", "0 1 7\n1 2 7\n"] {
        reads_with(
            &reader,
            format!("{BANNER}3 3 9\n{entries}"),
            "0~1 1~2",
            &[SkippedLines, DeclaredCount],
        );
    }
}
