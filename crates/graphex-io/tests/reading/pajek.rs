use graphex_io::WarningKind::*;

use crate::expect::{reads, refuses};

const VERTICES: &str = "*Vertices 3\n1 \"Al A\" 0.1 0.2\n2 Bo 0.0 0.0 ellipse\n";

#[test]
fn every_kind_of_section() {
    for sections in [
        "*Arcs\n1 2 1.0\n*Edges\n% note\n3 2 1 c Red\n",
        "*arcslist\n2 1 -3\n",
        "*Edgeslist\n1 2\n3 2\n1\n",
        "*Matrix\n0 1 0\n1 0\n2.5 0 0 0\n",
        "*Edges\n1 2\n2 3\n*Partition x\n*Vertices 3\n1\n1\n2\n",
    ] {
        reads(format!("{VERTICES}{sections}"), "3~Bo Al A~Bo", &[]);
    }
    reads(
        format!("{VERTICES}*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"knows\"\n2 3\n"),
        "3~Bo Al A~Bo",
        &[Flattened],
    );
}

#[test]
fn two_modes() {
    reads("*Vertices 3 1\n*Edges\n1 2\n1 3\n", "1~2 1~3", &[Bipartite]);
    reads("*Vertices 3 1\n*Matrix\n0 1\n", "1~3", &[Bipartite]);
}

#[test]
fn vertices_that_share_a_name_stay_apart() {
    reads(
        "*Vertices 3\n1 \"x\"\n2 \"x\"\n3 \"y\"\n*Edges\n1 2\n2 3\n",
        "x [1]~x [2] x [2]~y",
        &[Labels],
    );
    reads("*Vertices 2\n1 \"2\"\n*Edges\n1 2\n", "2 [1]~2 [2]", &[Labels]);
}

#[test]
fn broken_files() {
    refuses(VERTICES, 3, "cut short");
    refuses(format!("{VERTICES}*Edges\n1 4\n"), 5, "from 1 to 3");
    refuses(format!("{VERTICES}*Edges\n1"), 5, "second vertex");
    refuses(format!("{VERTICES}*Matrix\n0 1 0\n"), 5, "only 3 values");
    refuses(format!("{VERTICES}*Edges\n1 2\n*Network two\n"), 6, "second network");
    refuses(format!("{VERTICES}1 2\n"), 4, "again");
}
