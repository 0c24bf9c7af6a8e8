//! Seeded properties: no input panics, numbers are read exactly, and writing loses nothing.

use std::collections::BTreeSet;

use graphex::{Graph, Node};
use graphex_io::{Columns, Format, Labels, Limits, Network, Reader, Writer};
use proptest::{
    collection::{btree_set, vec},
    option,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use crate::{expect::pairs, packing};

pub(crate) const TOKENS: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\r",
    "\r\n",
    " ",
    " ",
    "\t",
    ",",
    ",",
    ";",
    "\"",
    "\\",
    "#",
    "%",
    "0",
    "1",
    "2",
    "3",
    "007",
    "1.0",
    "1e+05",
    "-",
    "a",
    "é",
    "🦀",
    "\u{feff}",
    "\0",
    "NA",
    "source",
    "target",
    "{}",
    "{'",
    "}",
    "[",
    "]",
    "<",
    ">",
    "&",
    "--",
    "sep=",
    "% bip",
    "99999999999999999999",
    "graph",
    " side=1",
    "matrix coordinate",
    "=",
    "'",
];

pub(crate) const FILES: &[&str] = &[
    "title\n\n,source,target,weight\n0,a,\"b\nc\",1\n1,a,d,2\n",
    "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 2 3\n",
    "% bip unweighted\n% 2 2 2\n1 1\n2 2\n",
    "# graphex edge list: 2 rows\na\t\"\"\n1\t2\n",
    "%%MatrixMarket matrix coordinate real general\n%graphex-label=a\n%graphex-label=b\n2 2 2\n1 2 1\n2 2 1\n",
    "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n1\n",
    "*Vertices 3 1\n1 \"a\"\n2 a\n*Matrix\n0 1\n*Arcslist\n1 2 3\n*Edges :1\n1 2\n",
    "graph [ node [ id 1 label \"a&amp;\" bipartite 0 ] edge [ source 1 target 2 ] ]",
    "<graphml><key id='k' attr.name='name'/><graph><node id='n0'><data key='k'>é&#9;</data></node><edge source='n0' target='n1'/></graph></graphml>",
];

fn soup(most: usize) -> impl Strategy<Value = String> {
    vec(select(TOKENS), 0..most).prop_map(|tokens| tokens.concat())
}

/// Labels on both sides of the lengths at which they are stored in another way, some quoted.
fn cell() -> impl Strategy<Value = String> {
    let odd = select(
        &[
            "",
            " a",
            "a ",
            "a b",
            "#a",
            "%",
            "{}",
            "\"a,b\"",
            "\"\"",
            "\"a\"\"b\"",
            "\" a\"",
            "\u{feff}a",
            "7",
            "a\tb",
        ][..],
    );
    prop_oneof![6 => "[aé]{1,14}", 1 => odd.prop_map(String::from)]
}

fn damaged(file: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    (file, vec((any::<Index>(), 0..4_usize, soup(3)), 0..4)).prop_map(|(mut bytes, edits)| {
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        bytes
    })
}

fn input() -> impl Strategy<Value = Vec<u8>> {
    let file = || select(FILES).prop_map(|file| file.as_bytes().to_vec());
    let packed = (file(), 0..4).prop_map(|(bytes, packing)| match packing {
        0 => packing::gzip(&bytes),
        1 => packing::bzip2(&bytes),
        2 => packing::tar(&[("a", &bytes)]),
        _ => packing::zip(&[("a", &bytes)]),
    });
    prop_oneof![1 => vec(any::<u8>(), 0..60), 4 => soup(40).prop_map(String::into_bytes), 6 => damaged(file()), 1 => damaged(packed)]
}

fn reader() -> impl Strategy<Value = Reader> {
    let formats = select(
        &[
            Format::EdgeList,
            Format::Konect,
            Format::MatrixMarket,
            Format::Pajek,
            Format::Gml,
            Format::GraphMl,
        ][..],
    );
    let columns = option::weighted(0.2, (0..4_usize, 0..4_usize));
    (option::weighted(0.2, formats), option::weighted(0.2, any::<bool>()), columns, any::<bool>())
        .prop_map(|(format, header, columns, bipartite)| {
            let reader = Reader::new().limits(Limits::new().max_nodes(10_000)).bipartite(bipartite);
            let reader = format.into_iter().fold(reader, Reader::format);
            let reader = header.into_iter().fold(reader, Reader::header);
            columns
                .into_iter()
                .fold(reader, |reader, (a, b)| reader.columns(Columns::positions(a, b)))
        })
}

/// The graph as read back from an edge list, from Matrix Market and from GraphML.
pub(crate) fn written_and_read(writer: &Writer<'_>) -> [Network; 3] {
    let mut files = [const { Vec::new() }; 3];
    writer.write_edge_list(&mut files[0]).unwrap();
    writer.write_matrix_market(&mut files[1]).unwrap();
    writer.write_graphml(&mut files[2]).unwrap();
    files.map(|file| {
        Reader::new()
            .read(&file[..])
            .unwrap_or_else(|error| panic!("{error}: {:?}", String::from_utf8_lossy(&file)))
    })
}

fn assert_identity(graph: &Graph, labels: &Labels, comment: &str) {
    let [list, matrix, graphml] =
        written_and_read(&Writer::new(graph).labels(labels).comment(comment));
    assert_eq!((&matrix.graph, &matrix.labels), (graph, labels));
    assert_eq!((&graphml.graph, &graphml.labels), (graph, labels));
    assert_eq!(pairs(&list), pairs(&matrix));
    assert_eq!(list.graph.stats(), graph.stats());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_input_gives_a_sound_network_or_a_one_line_error(input in input(), reader in reader()) {
        match reader.read(&input[..]) {
            Ok(Network { graph, labels, report, .. }) => {
                let merged = report.directions_merged + report.repeats_merged;
                prop_assert_eq!(report.rows, graph.edge_count() + graph.loops().len() + merged);
                prop_assert!(!report.to_string().contains(char::is_control));
                assert_identity(&graph, &labels, "");
            }
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }

    #[test]
    fn labels_of_any_length_are_told_apart(labels in vec("[a\0]{0,14}", 0..40)) {
        let distinct: BTreeSet<_> = labels.iter().collect();
        prop_assert!(Labels::new(&distinct).unwrap().iter().eq(distinct.iter()));
        prop_assert_eq!(Labels::new(&labels).is_ok(), distinct.len() == labels.len());
    }

    #[test]
    fn write_then_read_is_the_identity(
        labels in btree_set(prop_oneof![3 => soup(4), 1 => any::<String>()], 1..8),
        ends in vec(any::<[Index; 2]>(), 0..12),
        comment in soup(8),
    ) {
        let edges = ends.iter().map(|edge| edge.map(|end| Node::new(end.index(labels.len()) as u32)));
        let graph = Graph::from_edges(labels.len(), edges.collect()).unwrap();
        assert_identity(&graph, &Labels::new(&labels).unwrap(), &comment);
        let [list, matrix, graphml] = written_and_read(&Writer::new(&graph));
        prop_assert_eq!(pairs(&list), pairs(&graphml));
        prop_assert_eq!([matrix.graph, graphml.graph], [graph.clone(), graph]);
    }

    /// A blank line after every row keeps it from the fast paths.
    #[test]
    fn the_fast_paths_read_as_the_general_splitter_does(
        rows in vec([cell(), cell(), cell()], 1..8),
        delimiter in select(&[" ", "\t", ",", ";"][..]),
        columns in select(&["1,2", "3,1"][..]),
    ) {
        let reader = Reader::new().header(false).delimiter(delimiter.parse().unwrap()).columns(columns.parse().unwrap());
        let [fast, slow] = ["\n", "\n\n"].map(|ending| {
            let text: String = rows.iter().map(|row| row.join(delimiter) + ending).collect();
            reader.read(format!("{}{text}\n\n\n\n\n\n\n\n", ["p", "q", "r\n"].join(delimiter)).as_bytes()).map(|network| pairs(&network)).map_err(|error| std::mem::discriminant(&error))
        });
        // Both may refuse a table, but not one of plain words.
        let is_plain = |cell: &String| !cell.is_empty() && cell.chars().all(char::is_alphabetic);
        prop_assert!(fast.is_ok() || !rows.as_flattened().iter().all(is_plain));
        prop_assert_eq!(fast, slow);
    }

    #[test]
    fn ids_of_any_length_are_read_exactly(
        rows in vec(["[0-9]{1,12}", "21474836[45][0-9]|[0-9]{1,9}"], 1..12),
        delimiter in select(&[" ", "\t", ",", ";", "  ", ", "][..]),
        ending in select(&["\n", "\r\n", " \n", "\r"][..]),
    ) {
        let text: String = rows.iter().map(|[a, b]| format!("{a}{delimiter}{b}{ending}")).collect();
        let expected: BTreeSet<_> = rows.iter().map(|[a, b]| [a.min(b).clone(), a.max(b).clone()]).collect();
        let network = Reader::new().header(false).read(text.as_bytes()).unwrap();
        prop_assert_eq!(pairs(&network), Vec::from_iter(expected));
    }
}
