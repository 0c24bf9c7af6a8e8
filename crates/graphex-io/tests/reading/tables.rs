//! Edge lists as programs and people save them.

use graphex::Node;
use graphex_io::{Format, Side, WarningKind::*};

use crate::expect::{reads, refuses};

const NUMBERS: &str = "3~5 5~8";
const WORDS: &str = "Al~Bo Bo~Cy";

#[test]
fn delimiters_blanks_and_line_ends() {
    for text in [
        "5 3\n5 8\n",
        "5\t3\r\n5\t8",
        "5,3\r5,8\r",
        "5;3\n\n  \n5;8\n;\n",
        "5|3\n5|8\n",
        "  5   3 \n\t5\t 8\n",
        "5, 3\n5 , 8\n",
        "5,3,\n5,8\n",
        ",5,3\n,5,8\n",
        "5\t\t3\n5\t\t8\n",
        "5 3\t9\n5 8\t9\n",
        "5 3\t\n5 8\t\n",
        "\"5\",\"3\"\n\"5\",\"8\"\n",
        "sep=;\n5;3\n5;8\n",
        "5 3 0,5\n5 8 1,5\n",
        "5;3;0,5\n5;8;1,5\n",
        "5,3,a;b\n5,8,c;d\n",
        "5 3 # first\n# note\n5 8\n",
        "5 3\n\u{feff}5 8\n\x1a",
        "```csv\n5,3\n5,8\n```\n",
        "5 3\n5 8 0.5\n",
        "5 3 2020-01-01 10:00\n5 8 2020-01-02 11:00\n",
        "#my own network\n5 3\n5 8\n",
    ] {
        reads(text, NUMBERS, &[]);
    }
}

#[test]
fn what_pandas_r_numpy_networkx_and_gephi_write() {
    for text in [
        ",source,target\n0,5,3\n1,5,8\n",
        ",0,1\n0,5,3\n1,5,8\n",
        ",Unnamed: 0,from,to\n0,0,5,3\n1,1,5,8\n",
        "\"\",\"V1\",\"V2\"\n\"1\",5,3\n\"2\",5,8\n",
        "\"V1\" \"V2\"\n\"1\" 5 3\n\"2\" 5 8\n",
        "5.000000000000000000e+00 3.000000000000000000e+00\n5.000000000000000000e+00 8.000000000000000000e+00\n",
        "source,target\n5,3.0\n5.0,8\n",
        "# time,src,dst\n9,5,3\n9,5,8\n",
        "# format: source target\n5 3 9\n5 8 9\n",
        "# source -> target\n5 3 9\n5 8 9\n",
        "5 3 {}\n5 8 {'weight': 1, 'kind': 'a b'}\n",
        "5,3,{'a': 1, 'b': 2}\n5,8,{}\n",
        "Source,Target,Type,Id,Label,Weight\n5,3,Directed,0,,1.0\n5,8,Directed,1,,1.0\n",
        "Id;Weight;Target;Source\n0;1;3;5\n1;1;8;5\n",
        "node_1,node_2\n5,3\n5,8\n",
    ] {
        reads(text, NUMBERS, &[]);
    }
    for text in [
        "0,1\nAl,Bo\nBo,Cy\n",
        "protein1 protein2 score\nAl Bo 900\nBo Cy 700\n",
        "from,to,2019,2020\nAl,Bo,1,2\nBo,Cy,3,4\n",
        "Al Bo 0,5\nBo Cy 1,5\n",
        "Al Bo {'a': 1, 'b': 2}\nBo Cy {'a': 1, 'b': 2}\n",
        "#source\ttarget\nAl\tBo\nBo\tCy\n",
    ] {
        reads(text, WORDS, &[]);
    }
    reads("100000 2\n1e+05 3\n", "100000~2 100000~3", &[]);
    reads("\"from\" \"to\"\n\"1\" \"a \\\"b\\\" c\" \"d\"\n", "a \"b\" c~d", &[]);
}

#[test]
fn guesses_are_announced() {
    reads("who,whom\n5,3\n5,8\n", NUMBERS, &[Layout]);
    reads("who,whom,calls\nAl,Bo,1\nBo,Cy,2\n", WORDS, &[Layout]);
    reads("0,Al,Bo\n1,Bo,Cy\n", WORDS, &[Layout]);
    reads("from\tto\n1\tAl\tBo\n4\tBo\tCy\n", WORDS, &[Layout]);
    reads("0,1\n5,3\n", "0~1 3~5", &[Layout]);
    reads("a,x b,1\nb,y c,2\n", "a~x b b~y c", &[Layout]);
    reads("# time src dst\n9 5 3\n9 5 8\n", NUMBERS, &[Layout]);
    reads("5 3,\n5 8,\n", NUMBERS, &[Layout]);
    reads("\"Al,Bo\"\n\"Bo,Cy\"\n", WORDS, &[Layout]);
    reads("Al Bo friend\nBo Cy foe\n", WORDS, &[Layout]);
    reads("from,to,weight\nAl,Bo,0\nBo,Cy,1\n", WORDS, &[Weights]);
    reads("from,to\nAl,Bo\nfrom,to\nBo,Cy\n", WORDS, &[SkippedLines]);
}

#[test]
fn titles_are_passed_over() {
    reads("Calls in May\n\nSource,Target\nAl,Bo\nBo,Cy\n", WORDS, &[SkippedLines]);
    reads("Exported:,2020\nBy:,me\nAl,Bo\nBo,Cy\n", WORDS, &[SkippedLines]);
    reads("A long title in words\n5 3\n5 8\n", NUMBERS, &[SkippedLines]);
    reads("9\n5 3\n5 8\n", NUMBERS, &[SkippedLines]);
}

#[test]
fn labels_come_back_unchanged() {
    reads("7 007\n007 07\n", "007~07 007~7", &[]);
    reads("n1 n2\nn3 n4\nn4 n5\n", "n1~n2 n3~n4 n4~n5", &[]);
    reads("0,0 0,1\n0,1 1,1\n", "0,0~0,1 0,1~1,1", &[Layout]);
    reads("a;x,b;x\nb;x,c;x\n", "a;x~b;x b;x~c;x", &[]);
    reads("C# F#\nF# a#b\n", "C#~F# F#~a#b", &[]);
    reads("\"Lee, \"\"Al\"\"\",Bo B\nBo B,\" x \"\n", " x ~Bo B Bo B~Lee, \"Al\"", &[]);
    reads("\"Red\" Adair\tBo\nBo\t5\" nail\n", "\"Red\" Adair~Bo 5\" nail~Bo", &[]);
    reads("node1 node2\nnode3 node2\n", "node1~node2 node2~node3", &[]);
    reads("1.10 1.1\n1.1 2.0\n", "1.1~1.10 1.1~2.0", &[Layout]);
    reads("#rust,#go\n#go,al\n", "#go~#rust #go~al", &[Layout]);
    reads("#rust al\n#go al\n", "#go~al #rust~al", &[Layout]);
    reads("al,bo\n# 1 fan,bo\nbo,cy\n", "al~bo bo~cy", &[SkippedLines]);
    reads("from,to\n\"a\nb\",c\n", "a\nb~c", &[Layout, Labels]);
    reads("Al,Bo\nAL,Bo\n", "AL~Bo Al~Bo", &[Labels]);
    reads("é,b\ne\u{301},b\n", "b~e\u{301} b~é", &[Labels]);
    reads("ZA,NA\nZA,BW\n", "BW~ZA NA~ZA", &[Labels]);
    reads("1.23457E+17,5\n5,8\n", "1.23457E+17~5 5~8", &[Labels]);
}

#[test]
fn nodes_are_numbered_by_label_and_gaps_make_none() {
    let big = "340282366920938463463374607431768211456";
    let network = reads(
        format!("{big} 2147483647\n2147483648 10\n9 10\n"),
        &format!("10~2147483648 10~9 2147483647~{big}"),
        &[],
    );
    assert_eq!(
        network.labels.iter().collect::<Vec<_>>(),
        ["9", "10", "2147483647", "2147483648", big]
    );
}

#[test]
fn labels_that_start_alike_are_ordered_by_the_rest() {
    let [long, longer] = ["9".repeat(300), "1".repeat(301)];
    let labels = [
        "123456789012",
        "123456789013",
        &long,
        &longer,
        "a",
        "node-number-10",
        "node-number-9",
        "é",
    ];
    let text: String = labels.iter().rev().map(|label| format!("{label} a\n")).collect();
    let network = graphex_io::Reader::new().read(text.as_bytes()).unwrap();
    assert_eq!(network.labels.iter().collect::<Vec<_>>(), labels);
}

#[test]
fn labels_that_differ_in_any_one_byte_are_kept_apart_and_in_order() {
    for stem in ["", "a-long-common-stem-"] {
        let mut labels = std::collections::BTreeSet::new();
        for length in 1..20 {
            let differing_at =
                |at| format!("{stem}{}b{}", "a".repeat(at), "a".repeat(length - at - 1));
            labels.extend((0..length).map(differing_at));
        }
        let text: String = labels.iter().rev().map(|label| format!("{label} {stem}b\n")).collect();
        let network = graphex_io::Reader::new().header(false).read(text.as_bytes()).unwrap();
        assert!(network.labels.iter().eq(labels));
    }
}

#[test]
fn the_report_accounts_for_every_row() {
    let report = reads("from,to,w\n1,2,1\n2,1,1\n1,2,1\n3,3,1\n3,3,1\n", "1~2 3~3", &[]).report;
    assert_eq!(
        report.to_string(),
        "edge list (comma-separated, header on line 1, columns `from` and `to`): 3 nodes, 1 edge from \
         5 rows; directions merged in 1 pair; 2 repeats merged; 1 loop set aside; column `w` unused"
    );
}

#[test]
fn snap_and_konect() {
    assert_eq!(
        reads("# Nodes: 3 Edges: 2\n5\t3\n5\t8\n", NUMBERS, &[]).report.format,
        Format::Snap
    );
    reads("# Nodes: 3 Edges: 1\n5\t3\n5\t8\n", NUMBERS, &[DeclaredCount]);
    refuses("# Nodes: 3 Edges: 3\n5\t3\n5\t8\n", 3, "declares 3 edges but there are 2");
    refuses("% sym unweighted\n% 3 8 8\n5 3\n5 8\n", 4, "cut short");
    let network = reads("% bip unweighted\n% 2 1 2\n1 1\n1 2\n", "1~1 1~2", &[Bipartite]);
    assert_eq!((network.report.format, network.graph.degrees()), (Format::Konect, vec![2, 1, 1]));
    assert_eq!(
        [0, 1].map(|i| network.labels.side(Node::new(i))),
        [Some(Side::First), Some(Side::Second)]
    );
}

#[test]
fn no_edges_is_an_empty_graph_but_no_text_is_an_error() {
    for text in ["# beta = 1\n# c = 2\n", "source,target\n", "#no edges here\n"] {
        assert_eq!(reads(text, "", &[NoEdges]).graph.node_count(), 0);
    }
    refuses("", None, "empty");
    refuses(" \r\n\n ", None, "empty");
}
