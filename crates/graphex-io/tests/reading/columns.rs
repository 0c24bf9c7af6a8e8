//! The choice of the end columns, on tables made around known graphs.

use std::collections::BTreeSet;

use graphex_io::Reader;
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};

use crate::expect::{messages, network_advice, pairs, reader_with};

/// A heavy-tailed graph with about two edges a node, sorted or shuffled.
fn graph(nodes: u32, sorted: bool, rng: &mut StdRng) -> Vec<[u32; 2]> {
    let mut edges = BTreeSet::new();
    for node in 1..nodes {
        for _ in 0..2 {
            edges.insert([(f64::from(node) * rng.random::<f64>().powi(2)) as u32, node]);
        }
    }
    let mut edges = Vec::from_iter(edges);
    if !sorted {
        edges.shuffle(rng);
    }
    edges
}

/// A cell of the kind that a letter stands for. `u` and `v` are the ends as numbers, and `U` and
/// `V` as words.
fn cell(kind: char, row: usize, [u, v]: [u32; 2], rng: &mut StdRng) -> String {
    match kind {
        'u' => (u + 1).to_string(),
        'v' => (v + 1).to_string(),
        'U' => format!("GEN{u}"),
        'V' => format!("GEN{v}"),
        's' => ["F", "M"][u as usize % 2].into(),
        'S' => ["F", "M"][v as usize % 2].into(),
        'g' => format!("dept{}", u % 15),
        'G' => format!("dept{}", v % 15),
        'a' => (20 + u * 7 % 45).to_string(),
        'A' => (20 + v * 7 % 45).to_string(),
        'i' => (row + 1).to_string(),
        'l' => rng.random_range(1..4).to_string(),
        'w' => (1.0 / rng.random::<f64>()).floor().to_string(),
        'f' => format!("{:.3}", rng.random_range(0.01..1.0)),
        'y' => rng.random_range(1990..2020).to_string(),
        't' => (31_000 + row / 3 * 20).to_string(),
        'p' => (row / 4).to_string(),
        'T' => rng.random_range(1_500_000_000..1_600_000_000_u32).to_string(),
        'd' => format!("2020-{:02}-{:02}", rng.random_range(1..13), rng.random_range(1..29)),
        'k' => ["assay", "mined", "curated"][rng.random_range(0..3)].into(),
        _ => panic!("{kind}"),
    }
}

/// Tables with these columns, of several sizes and orders, each with its edges.
fn tables(header: &str, kinds: &str) -> impl Iterator<Item = (String, Vec<[String; 2]>)> {
    let mut rng = StdRng::seed_from_u64(1);
    [(30, false), (30, true), (300, false), (300, true), (3000, false), (3000, true)]
        .into_iter()
        .map(move |(nodes, sorted)| {
            let ends = if kinds.contains('u') { ['u', 'v'] } else { ['U', 'V'] };
            let (mut text, mut expected) = (format!("{header}\n"), Vec::new());
            for (row, edge) in graph(nodes, sorted, &mut rng).into_iter().enumerate() {
                let cells: Vec<_> =
                    kinds.chars().map(|kind| cell(kind, row, edge, &mut rng)).collect();
                text += &(cells.join(",") + "\n");
                let mut pair = ends.map(|kind| cell(kind, row, edge, &mut rng));
                pair.sort();
                expected.push(pair);
            }
            expected.sort();
            (text, expected)
        })
}

#[test]
fn ordinary_tables_are_read_in_silence() {
    for (header, kinds) in [
        ("", "uvw"),
        ("", "uvl"),
        ("", "uvwT"),
        ("", "uvTT"),
        ("", "uvyy"),
        ("", "uvft"),
        ("", "UVw"),
        ("id,source,target", "iuv"),
        ("date,kind,from,to", "dkUV"),
        ("source,target,source_name,target_name", "uvUV"),
        ("name_from,name_to,source,target", "UVuv"),
        ("gene1,gene2,group1,group2", "UVgG"),
        ("year,node_a,node_b,score", "yuvf"),
    ] {
        for (text, expected) in tables(header, kinds) {
            let result = Reader::new().read(text.as_bytes());
            assert_eq!(messages(&result), "", "{kinds}, {} rows", expected.len());
            assert!(pairs(&result.unwrap()) == expected, "{kinds}, {} rows", expected.len());
        }
    }
}

#[test]
fn the_properties_of_nodes_are_not_the_ends() {
    for (header, kinds) in [
        ("focal,partner,sex1,sex2", "UVsS"),
        ("focal,partner,sex_a,sex_b", "uvsS"),
        ("focal,partner,group1,group2", "UVgG"),
        ("focal,partner,group1,group2", "uvgG"),
        ("i,j,age1,age2", "uvaA"),
        ("colour1,colour2,i,j", "sSuv"),
        ("", "uvUV"),
        ("TF,Target,Source", "UVk"),
        ("Source,Target,TF", "kVU"),
        ("a,b,from,to", "UVyy"),
        ("a,b,from,to", "uvdd"),
    ] {
        for (text, expected) in tables(header, kinds) {
            let result = Reader::new().read(text.as_bytes());
            let said = messages(&result);
            assert!(
                result.is_ok_and(|network| pairs(&network) == expected),
                "{kinds}, {} rows: {said}",
                expected.len()
            );
        }
    }
}

#[test]
fn where_the_ends_are_elsewhere_the_first_advice_finds_them() {
    for (header, kinds) in [
        ("", "luvw"),
        ("", "luv"),
        ("", "lUVf"),
        ("", "tuv"),
        ("", "puv"),
        ("", "Tuvw"),
        ("", "tuvgG"),
        ("", "iuv"),
        ("", "iUVf"),
        ("", "dUV"),
        ("", "kUV"),
        ("", "UkV"),
        ("", "fuv"),
        ("", "yuvw"),
        ("", "klUfVf"),
        ("layer,i,j,weight", "luvw"),
        ("when,who,whom", "dUV"),
        ("Target,Source,TF", "VkU"),
        ("", "TTuv"),
        ("a,from,to,b", "UyyV"),
    ] {
        for (text, expected) in tables(header, kinds) {
            let result = Reader::new().read(text.as_bytes());
            let (said, advice) = (messages(&result), network_advice(&result));
            let context = format!("{kinds}, {} rows: {said}", expected.len());
            assert!(!advice.is_empty(), "{context}");
            let followed = reader_with(&advice).read(text.as_bytes());
            assert!(followed.is_ok_and(|network| pairs(&network) == expected), "{context}");
        }
    }
}

#[test]
fn columns_that_may_be_the_ends_are_not_passed_over_in_silence() {
    for (header, kinds, ends) in [
        ("country1,country2,i,j", "gGuv", "3,4"),
        ("country1,country2,proteinA,proteinB", "gGUV", "3,4"),
        ("", "gGuv", "3,4"),
        ("", "gGUV", "3,4"),
        ("focal,partner,size1,size2", "UVaA", "1,2"),
        ("", "kuv", "2,3"),
        ("", "ppUV", "3,4"),
    ] {
        for (text, expected) in tables(header, kinds) {
            let result = Reader::new().read(text.as_bytes());
            let said = messages(&result);
            let context = format!("{kinds}, {} rows: {said}", expected.len());
            let is_right = result.is_ok_and(|network| pairs(&network) == expected);
            assert!(is_right || said.contains(ends), "{context}");
        }
    }
}

#[test]
fn finer_columns_do_not_overrule_the_named_ends() {
    // Here the ends are the departments, though the people's columns follow them.
    for (text, _) in tables("source,target,sender,reader", "gGUV") {
        let network = Reader::new().read(text.as_bytes()).unwrap();
        assert_eq!(network.report.columns, ["source", "target"]);
    }
}

#[test]
fn numbers_that_agree_by_chance_do_not_overrule_the_usual_pair() {
    let rng = &mut StdRng::seed_from_u64(1);
    for rows in [9, 30, 150, 900] {
        // A few hubs or items, whose partners lie in the range of the weights.
        let hubs: Vec<_> = (0..rows).map(|row| [1 + row % 3, 4 + row / 3]).collect();
        let items = hubs.iter().map(|&[item, user]| [user, 1000 + item]).collect();
        let star = (0..rows).map(|row| [1, 2 + row]).collect();
        // A few nodes that meet again and again.
        let contacts = (0..rows).map(|row| [1 + row % 2, 3]).collect();
        for edges in [hubs, items, star, contacts] {
            let mut expected: Vec<_> =
                edges.iter().map(|edge| edge.map(|node| node.to_string())).collect();
            expected.iter_mut().for_each(|pair| pair.sort());
            expected.sort();
            expected.dedup();
            for most in [5, rows / 3, rows] {
                let text: String = (edges.iter().zip(1_400_000_000..))
                    .map(|([u, v], time)| {
                        format!("{u} {v} {} {time}\n", rng.random_range(1..=most))
                    })
                    .collect();
                let result = Reader::new().read(text.as_bytes());
                let said = messages(&result);
                assert!(result.is_ok_and(|network| pairs(&network) == expected), "{said}");
            }
        }
    }
}
