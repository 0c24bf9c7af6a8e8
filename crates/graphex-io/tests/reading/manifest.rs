//! The files of `tests/inputs`, against the results in their manifest.

use std::fs;

use graphex_io::{Argument, Network, Reader};

use crate::expect::{
    Outcome, arguments, inputs, messages, network_advice, pairs, reader_of, reader_with,
};

fn counts(network: &Network) -> [String; 2] {
    let stats = network.graph.stats();
    [stats.nodes, stats.edges].map(|count| count.to_string())
}

fn read(name: &str) -> Network {
    Reader::new().read_path(inputs().join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The rows of a manifest below its header.
fn rows(path: &str) -> Vec<Vec<&'static str>> {
    let manifest: &str = fs::read_to_string(inputs().join(path)).unwrap().leak();
    manifest.lines().skip(1).map(|row| row.split('\t').collect()).collect()
}

#[test]
fn each_file_is_read_rightly_or_its_fault_is_named_and_advice_is_right() {
    let rows = rows("manifest.tsv");
    assert_eq!(rows.len(), 42);
    for row in rows {
        let [name, flags, nodes, edges, words, _] = row[..] else { panic!("{row:?}") };
        let result = reader_of(flags).read_path(inputs().join(name));
        let said = messages(&result);
        let is_right = result.as_ref().is_ok_and(|network| counts(network) == [nodes, edges]);
        assert!(is_right || (!words.is_empty() && said.contains(words)), "{name}: {said}");
        let advice = network_advice(&Reader::new().read_path(inputs().join(name)));
        if !advice.is_empty() && !nodes.is_empty() {
            let followed = reader_with(&advice).read_path(inputs().join(name)).unwrap();
            assert_eq!(counts(&followed), [nodes, edges], "{name} {advice:?}");
        }
    }
}

#[test]
fn each_table_is_read_rightly_or_its_first_advice_reads_it() {
    let rows = rows("tables/manifest.tsv");
    assert_eq!(rows.len(), 59);
    for row in rows {
        let [name, command, flags, first, second, words] = row[..] else { panic!("{row:?}") };
        let (path, given) = (inputs().join("tables").join(name), arguments(flags));
        let read = |arguments: &[Argument]| Outcome::of(command, &path, arguments);
        let outcome = read(&given);
        let Some(expected) = first.parse().ok().zip(second.parse().ok()) else {
            assert!(outcome.said.contains(words) && !words.is_empty(), "{name}: {outcome:?}");
            continue;
        };
        if outcome.counts != Some(expected) && outcome.advice.is_empty() {
            assert!(outcome.said.contains(words) && !words.is_empty(), "{name}: {outcome:?}");
        } else if outcome.counts != Some(expected) {
            let followed = read(&[given, outcome.advice].concat());
            assert_eq!(followed.counts, Some(expected), "{name}: {}", outcome.said);
            assert_eq!(followed.advice, [], "{name} is still in doubt");
        }
    }
}

#[test]
fn one_network_has_the_same_labels_in_every_format() {
    let expected = pairs(&read("node-link.json"));
    assert!(expected.as_flattened().iter().any(|label| label == "Ed \"Red\" Fox"));
    for name in [
        "networkx.gexf",
        "pandas.xlsx",
        "quotes-networkx.net",
        "quotes-igraph.net",
        "quotes-r-igraph.gml",
        "row-names.txt",
    ] {
        assert_eq!(pairs(&read(name)), expected, "{name}");
    }
    assert_eq!(pairs(&read("adjacency-matrix.csv")), pairs(&read("attributes-1-2.csv")));
    assert_eq!(read("entities.gml").labels.iter().collect::<Vec<_>>(), ["Müller", "José", "é"]);
    assert!(read("default-side.graphml").labels.is_bipartite());
}

#[test]
fn xz_and_zstd_may_be_joined_or_padded_but_not_damaged() {
    let [xz, zstd] =
        ["edges.txt.xz", "network.gml.zst"].map(|name| fs::read(inputs().join(name)).unwrap());
    let rows = |parts: &[&[u8]]| Reader::new().read(&parts.concat()[..]).unwrap().report.rows;
    assert_eq!(rows(&[&xz, &[0; 4], &xz, &[0; 512]]), 126);
    assert_eq!(rows(&[b"\x50\x2a\x4d\x18\x02\0\0\0ab", &zstd, &[0; 512]]), 63);
    for packed in [xz, zstd] {
        for at in 12..packed.len() {
            let mut flipped = packed.clone();
            flipped[at] ^= 4;
            let is_harmless = |network: Network| network.report.edges == 63;
            assert!(Reader::new().read(&flipped[..]).map_or(true, is_harmless), "flip at {at}");
            assert!(
                messages(&Reader::new().read(&packed[..at])).contains("damaged"),
                "cut at {at}"
            );
        }
    }
}

#[test]
fn every_packing_obeys_the_limit_on_unpacked_bytes() {
    let reader = Reader::new().limits(graphex_io::Limits::new().max_unpacked_bytes(300));
    for name in ["edges.txt.xz", "network.gml.zst", "pandas.xlsx"] {
        assert!(messages(&reader.read_path(inputs().join(name))).contains("--max-unpacked-bytes"));
    }
}
