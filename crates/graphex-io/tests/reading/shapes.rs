//! Tables that are not a row per edge: those that are read, and those that must not pass for one.

use graphex_io::{Format, WarningKind::*};

use crate::expect::{reader_of, reads, reads_with, refuses, refuses_with};

#[test]
fn adjacency_matrices() {
    for text in [
        ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
        "name;c;a;b\na;2,5;0;1\nb;0;0;0\nc;0;0;0\n",
        "a,b,c\n0,1,1\n1,0,0\n1,0,0\n",
        "a,0,1,1\nb,1,0,0\nc,1,0,0\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 1 1\n\"b\" 1 0 0\n\"c\" 1 0 0\n",
        ",a,b,c\na,,1,1\nb,,,\nc,,,\n",
        ",a,b,c\na,FALSE,TRUE,TRUE\nb,TRUE,FALSE,FALSE\nc,TRUE,FALSE,FALSE\n",
    ] {
        assert_eq!(reads(text, "a~b a~c", &[]).report.format, Format::AdjacencyMatrix);
    }
    reads("0 1 1\n1 0 0\n1 0 0\n", "1~2 1~3", &[Layout]);
    reads(",0,1,2\n0,0,4,5\n1,4,0,0\n2,5,0,0\n", "0~1 0~2", &[]);
    reads("0,1,2,3\n0,1,1,0\n1,0,0,0\n1,0,0,0\n0,0,0,0\n", "0~1 0~2", &[]);
    reads("id,7,8,9,5\n7,0,1,0,0\n8,1,0,0,0\n9,0,0,0,0\n5,0,0,0,0\n", "7~8", &[]);
    reads(",a,b,c\na,NA,1,1\nb,1,NA,0\nc,1,0,NA\n", "a~b a~c", &[Weights]);
    reads_with(&reader_of("--format matrix"), "0 1\n1 0\n", "1~2", &[]);
    refuses(",a,b,c,d\na,0,1,1,0\nb,1,0,0,0\nc,1,0,0,0\n", 1, "cut short");
    refuses_with(
        &reader_of("--format matrix"),
        ",A,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
        1,
        "no column is `a`",
    );
    let names: String = (0..20).map(|i| format!(",n{i}")).collect();
    let rows: String = (0..20).map(|i| format!("n{i}{}\n", ",0".repeat(20))).collect();
    refuses(
        format!("{names}\n{}", rows.replacen(",0", ",about 1", 1)),
        2,
        "`about 1` is not a number",
    );
    refuses(",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0", 4, "cut short");
    refuses_with(&reader_of("--format edgelist"), "0 1 1\n1 0 0\n1 0 0\n", 1, "--format matrix");
}

#[test]
fn incidence_matrices_have_two_sides() {
    for text in [
        ",e1,e2,e3\nAl,1,0,1\nBo,0,1,0\nCy,0,0,0\n",
        ",e1,e2,e3\nAl,1,0,1\nBo,0,1,0\nCy,0,0,0\nDi,0,0,0\n",
    ] {
        refuses(text, 1, "pass --bipartite");
        reads_with(&reader_of("--bipartite"), text, "Al~e1 Al~e3 Bo~e2", &[Bipartite]);
    }
}

#[test]
fn adjacency_lists() {
    let reader = reader_of("--format adjlist");
    for text in [
        "1 2 3\n2 3\n3\n4\n",
        "#run.py\n# GMT Sun Dec 20 01:00:00 2026\n# \n1 2 3\n2 3\n4\n",
        "1;2;3\n2;3\n4\n",
        "1,2,3\n2,3,\n4,,\n",
        "1: 2 3\n2: 3\n4:\n",
        "1: 2, 3\n2: 3\n4:\n",
        "1\t2 3\n2\t3\n4\n",
        "node,neighbours\n1,2,3\n2,3\n4\n",
    ] {
        assert_eq!(reads_with(&reader, text, "1~2 1~3 2~3", &[]).labels.len(), 4);
    }
    reads_with(&reader, "Al A\tBo\tCy\nBo\tCy\n", "Al A~Bo Al A~Cy Bo~Cy", &[]);
    refuses_with(&reader, "a,\"['b', 'c']\"\n", 1, "brackets");
    refuses_with(&reader, "a 2\nb {}\nc {}\nb 1\nc {}\n", None, "multiline");
}

#[test]
fn sif() {
    let network = reads("a pp b c\nb pd c\nd\n", "a~b a~c b~c", &[]);
    assert_eq!((network.report.format, network.labels.len()), (Format::Sif, 4));
    reads("A a\tinteracts with\tB\nB\tinteracts with\tC\n", "A a~B B~C", &[]);
    let star: String = (1..9).map(|i| format!("TF{}\tactivates\tG{i}\n", i % 2)).collect();
    reads(star, "G1~TF1 G2~TF0 G3~TF1 G4~TF0 G5~TF1 G6~TF0 G7~TF1 G8~TF0", &[]);
    reads(
        "A,pd,V\nA,pd,W\nB,pd,X\nB,pd,Y\nC,pd,X\nC,pd,Y\nD,pd,Z\nD,pd,V\n",
        "A~V A~W B~X B~Y C~X C~Y D~V D~Z",
        &[Layout],
    );
    let amounts: String = (0..12).map(|i| format!("{i} shop{} {}\n", i % 2, 5 + i * 9)).collect();
    assert_eq!(reader_of("").read(amounts.as_bytes()).unwrap().report.columns, ["1", "2"]);
    reads_with(&reader_of("--format sif"), "1 binds 2\n", "1~2", &[]);
    refuses_with(&reader_of("--format sif"), "a pp b\nb pp\n", 2, "no target");
}

#[test]
fn formats_that_pass_for_edge_lists_are_named() {
    for (text, name) in [
        ("# a\nb 1\nc 2.5\n# b\nc 1\n", "LGL"),
        ("# 0\n1 1\n2 3\n# 1\n2 1\n", "LGL"),
        ("# a\nb\nc\n", "LGL"),
        ("1 First node\n2 Second\n#\n1 2 an edge\n", "TGF"),
        ("1\n2\n3\n#\n1 2\n", "TGF"),
        ("a 2\nb {'w': 1}\nc {}\nb 1\nc {}\nc 0\n", "multiline adjacency list"),
        ("a 2\nb 0.5\nc 1.0\nb 1\nc 2.5\n", "multiline adjacency list"),
        ("0 2\n1\n2\n1 1\n2\n", "multiline adjacency list"),
    ] {
        refuses(text, None, name);
    }
    let nodes: String = (1..20_000).map(|i| format!("{i} node{i}\n")).collect();
    refuses(nodes + "#\n1 2\n", 20_001, "TGF");
    reads("# May\n5 3\n# June\n5 8\n#\n3 8\n", "3~5 3~8 5~8", &[]);
}

#[test]
fn an_edge_list_on_its_side() {
    let row = |first: usize| {
        (first..first + 40).map(|i| (i % 23).to_string()).collect::<Vec<_>>().join(",")
    };
    let names = (0..40).map(|i| i.to_string()).collect::<Vec<_>>().join(",");
    refuses(format!("{}\n{}\n", row(3), row(5)), 1, "transposed");
    refuses(format!("{names}\n{}\n{}\n", row(3), row(5)), 1, "transposed");
    refuses(format!(",{names}\n0,{}\n1,{}\n", row(3), row(5)), 1, "transposed");
}

#[test]
fn a_list_in_a_cell() {
    for text in [
        "from,to\na,\"['b', 'c']\"\nb,['c']\n",
        "from,to\n1,\"[2, 3]\"\n2,[3]\n",
        "from,to\na,\"c(\"\"b\"\", \"\"c\"\")\"\nb,c\n",
        "from,to\na,b;c\nb,a;c\nc,a\n",
        "from,to\n1,2 3 4\n2,1 3\n3,1 2 4 5\n4,1\n",
        "from\tto\na\tb, c\nb\ta, c\nc\ta\n",
        "from,to\np1,x|y\np2,x|y|z\np3,w|x|y|z\n",
    ] {
        refuses(text, 1, "lists");
    }
    let spaced = "Al Li\tBo Wu Cy de Vos\nBo Wu\tAl Li\nCy de Vos\tAl Li Di Ng\nDi Ng\tCy de Vos\n";
    let network = reader_of("").read(spaced.as_bytes()).unwrap();
    assert!(
        network.report.warnings[0].to_string().contains("may hold lists, such as `Al Li Di Ng`")
    );
    reads("from,to\nYork,New York\nYork,York Road\n", "New York~York York~York Road", &[]);
    reads("from;to\n(0, 1);(1, 1)\n", "(0, 1)~(1, 1)", &[]);
    reads("from;to\nLee, Al;Lee, Bo\nLee, Bo;Kim, Al\n", "Kim, Al~Lee, Bo Lee, Al~Lee, Bo", &[]);
}

#[test]
fn a_row_for_every_pair() {
    let table = |header: &str, values: [&str; 2]| {
        let pairs = (0..8).flat_map(|i| (0..i).map(move |j| (i, j)));
        let rows: String =
            pairs.map(|(i, j)| format!("n{i},n{j},{}\n", values[usize::from(j == 0)])).collect();
        format!("{header}\n{rows}")
    };
    refuses(table("from,to,tie", ["0", "1"]), 4, "`tie` holds `0`");
    refuses(table("i,j,linked", ["FALSE", "TRUE"]), 4, "`linked` holds `FALSE`");
    // Under any other name, the column may be a property of the edges of a dense graph.
    for header in ["", "from,to,weight", "from,to,friends"] {
        for values in [["0", "1"], ["1", "0"]] {
            let network = reader_of("").read(table(header, values).as_bytes()).unwrap();
            assert_eq!(network.graph.edges().len(), 28);
            assert!(network.report.warnings.iter().any(|warning| warning.kind == Weights));
        }
    }
    for (flags, values) in [("--columns 1,2", ["0", "1"]), ("", ["0", "7"])] {
        let network = reader_of(flags).read(table("from,to,calls", values).as_bytes()).unwrap();
        assert_eq!(network.report.warnings[0].kind, Weights);
    }
    reads("from,to,label\na,b,1\nb,c,0\n", "a~b b~c", &[Weights]);
}

#[test]
fn codes_and_typography_in_labels() {
    reads("5 3\n5 -1\n", "-1~5 3~5", &[Labels]);
    reads("5 3\n5 -999\n", "-999~5 3~5", &[Labels]);
    reads("-2 3\n3 -1\n", "-1~3 -2~3", &[]);
    reads("O'Neil,x\nO’Neil,x\n", "O'Neil~x O’Neil~x", &[Labels]);
    reads("a-b,x\na–b,x\n", "a-b~x a–b~x", &[Labels]);
}

#[test]
fn chosen_columns_lose_no_row_and_cut_no_label_in_silence() {
    let reader = reader_of("--columns 1,2");
    reads_with(&reader, "Al Bo\nBo Cy Young\n", "Al~Bo Bo~Cy", &[Layout]);
    reads_with(&reader, "Al Lee Bo Kim\nAl Lee Cy Ng\n", "Al~Lee", &[Layout]);
    reads_with(&reader, "from,to\nAl,Lee, Bo\n", "Al~Lee", &[Layout]);
    reads_with(&reader, "Di,Ed,unknown\nAl,Bo,1\n", "Al~Bo", &[Layout]);
    reads_with(&reader_of("--columns Al,Bo"), "Al,Bo\nBo,Cy\n", "Bo~Cy", &[Layout]);
    reads_with(&reader, "Al Bo 1\nBo Cy 2\n", "Al~Bo Bo~Cy", &[]);
}

#[test]
fn double_colons_and_marked_headers() {
    reads("5::3::1\n5::8::1\n", "3~5 5~8", &[]);
    reads("Al::Bo B\nBo B::Cy\n", "Al~Bo B Bo B~Cy", &[]);
    reads("1::1::5\n1::2::3\n", "1~1 1~2", &[Layout]);
    reads("a::x b::y\nb::y c::z\n", "a::x~b::y b::y~c::z", &[]);
    reads("#id\tgene A\tgene B\n9\t5\t3\n7\t5\t8\n", "3~5 5~8", &[]);
    reads("#node1\tnode2\tscore\nAl\tBo\t1\nBo\tCy\t2\n", "Al~Bo Bo~Cy", &[]);
    for text in ["#who,whom\nAl,Bo\nBo,Cy\n", "# who,whom\nAl,Bo\nBo,Cy\n"] {
        reads_with(&reader_of("--columns who,whom"), text, "Al~Bo Bo~Cy", &[]);
    }
    reads_with(&reader_of("--header yes"), "#from,to\n5,3\n5,8\n", "3~5 5~8", &[Layout]);
}
