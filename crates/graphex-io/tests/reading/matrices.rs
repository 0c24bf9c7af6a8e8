//! Two-mode matrices as ecologists keep them, and the options that say what a table means.

use graphex_io::{Reader, WarningKind::*};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::expect::{
    arguments, messages, network_advice, pairs, reader_of, reader_with, reads, reads_with, refuses,
    refuses_with,
};

/// A sparse matrix of counts, with something in every row and column.
pub(crate) fn counts(rows: usize, columns: usize, rng: &mut StdRng) -> Vec<Vec<u64>> {
    let mut entry = |i: usize, j: usize| {
        let is_present = i % columns == j || j % rows == i || rng.random_ratio(1, 3);
        u64::from(is_present) * (1.0 / rng.random_range(0.025..1.0)) as u64
    };
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

/// A name like `Genus bc`.
pub(crate) fn binomial(genus: &str, index: usize) -> String {
    format!(
        "{genus} {}{}",
        char::from(b'a' + index as u8 / 26),
        char::from(b'a' + index as u8 % 26)
    )
}

pub(crate) const EXTRAS: [&str; 13] = [
    "nothing",
    "totals",
    "effort",
    "covariates",
    "taxonomy",
    "ids",
    "index",
    "no corner",
    "blanks",
    "richness",
    "years",
    "effort row",
    "groups",
];

/// The matrix as CSV, with one of the things that people add to it.
pub(crate) fn with_extra(
    extra: &str,
    entries: &[Vec<u64>],
    row_name: fn(usize) -> String,
) -> String {
    let names = (0..entries[0].len()).map(|j| binomial("Pulex", j));
    let mut rows = vec![Vec::from_iter([String::new()].into_iter().chain(names))];
    for (i, row) in entries.iter().enumerate() {
        rows.push([row_name(i)].into_iter().chain(row.iter().map(u64::to_string)).collect());
    }
    let width = rows[0].len();
    let mut insert = |at, name: &str, cell: &dyn Fn(usize) -> String| {
        rows[0].insert(at, name.into());
        rows[1..].iter_mut().enumerate().for_each(|(i, row)| row.insert(at, cell(i)));
    };
    match extra {
        "totals" => {
            insert(width, "Zusammen", &|i| entries[i].iter().sum::<u64>().to_string());
            let sum =
                |j: usize| rows[1..].iter().map(|row| row[j].parse::<u64>().unwrap()).sum::<u64>();
            rows.push(
                ["Alle".into()]
                    .into_iter()
                    .chain((1..=width).map(|j| sum(j).to_string()))
                    .collect(),
            );
        }
        "effort" => insert(1, "trap nights", &|i| (60 + i * 37 % 200).to_string()),
        "covariates" => {
            insert(width, "salinity", &|i| format!("{}.5", 30 + i % 4));
            insert(width, "depth", &|i| (100 + i * 53 % 300).to_string());
        }
        "richness" => {
            insert(width, "S", &|i| entries[i].iter().filter(|&&n| n > 0).count().to_string())
        }
        "years" => insert(1, "Jahr", &|i| (2015 + i % 3).to_string()),
        "effort row" => {
            let caught = (1..width).map(|j| (150 + j * 37 % 200).to_string());
            rows.push(["gefangen".into()].into_iter().chain(caught).collect());
        }
        "groups" => {
            let family = |j| if j % 3 == 1 { format!("Family{j}") } else { String::new() };
            rows.insert(0, (0..width).map(family).collect());
        }
        "taxonomy" => insert(width, "lineage", &|i| format!("k__A; p__{}", i % 3)),
        "index" => insert(0, "", &|i| i.to_string()),
        "ids" => (1..rows.len()).for_each(|i| rows[i][0] = (100 + 3 * i).to_string()),
        "no corner" => _ = rows[0].remove(0),
        "blanks" => rows.iter_mut().flatten().filter(|cell| *cell == "0").for_each(String::clear),
        _ => {}
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}

#[test]
fn whatever_is_added_to_a_matrix_the_first_advice_reads_it() {
    let rng = &mut StdRng::seed_from_u64(1);
    for (rows, columns) in [(8, 5), (14, 9), (30, 25)] {
        for extra in EXTRAS {
            let entries = counts(rows, columns, rng);
            let text = with_extra(extra, &entries, |i| binomial("Mus", i));
            let given = arguments("--bipartite");
            let advice = network_advice(&reader_with(&given).read(text.as_bytes()));
            let followed = reader_with(&[given, advice].concat()).read(text.as_bytes());
            let said = messages(&followed);
            let edges = entries.iter().flatten().filter(|&&entry| entry > 0).count();
            let report = followed.expect(&text).report;
            assert_eq!((report.nodes, report.edges), (rows + columns, edges), "{text}{said}");
        }
    }
}

#[test]
fn a_small_sum_is_not_taken_for_a_margin() {
    // Each row of the last column is the sum of the others, but never of two entries.
    let text = ",a,b,c\nx1,1,0,1\nx2,0,1,1\nx3,1,0,1\nx4,0,0,0\n";
    assert_eq!(reader_of("--bipartite").read(text.as_bytes()).unwrap().report.edges, 6);
    let named = text.replace(",c\n", ",Total\n");
    reads_with(&reader_of("--bipartite"), named, "a~x1 a~x3 b~x2", &[SkippedLines, Bipartite]);
}

#[test]
fn rows_and_columns_are_left_out_by_name_or_position() {
    let text = "id,\"a,b\",2019,c\nu,1,0,1\nv,0,1,0\nw,1,1,0\n";
    let flags = "--format matrix --bipartite --drop-rows v --drop-columns 2019,4";
    reads_with(&reader_of(flags), text, "a,b~u a,b~w", &[Bipartite]);
    refuses_with(&reader_of("--format matrix --drop-rows z"), text, 1, "the label `z`");
    refuses_with(&reader_of("--format matrix --drop-columns 9"), text, 1, "no column 9");
    reads_with(&reader_of("--drop-rows Total"), "1,2\n2,3\nTotal,\n", "1~2 2~3", &[]);
    reads_with(&reader_of("--drop-rows 9"), "1,2\n2,3\n", "1~2 2~3", &[UnusedOption]);
    reads_with(&reader_of("--drop-columns 1"), "7 5 3\n9 5 8\n", "3~5 5~8", &[]);
}

#[test]
fn triangles_ticks_and_repeated_names() {
    reads(",a,b,c\na,0\nb,1,0\nc,1,0,0\n", "a~b a~c", &[]);
    refuses(",a,b,c\na,0,1,1\nb,0,0\nc,0\n", 3, "upper triangle");
    let sides = reader_of("--bipartite");
    reads_with(&sides, ",p,q,r\nAl,x,,x\nBo,,X,\n", "Al~p Al~r Bo~q", &[Bipartite]);
    reads_with(
        &sides,
        ",p,q,r\nsp,1,0,0\nsp,0,1,0\nBo,0,0,1\n",
        "Bo~r p~sp q~sp [2]",
        &[Labels, Bipartite],
    );
}

#[test]
fn rows_with_a_zero_can_be_left_out() {
    let text = "# Nodes: 3 Edges: 3\nfrom,to,weight\na,b,2\na,c,0\nb,c,1\n";
    let advice = reads(text, "a~b a~c b~c", &[Weights]).report.warnings[0].advice();
    reads_with(&reader_with(&advice), text, "a~b b~c", &[]);
    refuses_with(&reader_of("--nonzero 3"), "1 2 1\n2 3 NA\n", 2, "not a number");
}

#[test]
fn ends_in_either_order_get_their_sides() {
    let text = "Al club\nclub Bo\nBo choir\nchoir Cy\nDi band\n";
    let doubtful = reader_of("--bipartite").read(text.as_bytes());
    let advice = network_advice(&doubtful);
    let network = reader_with(&advice).read(text.as_bytes()).unwrap();
    assert_eq!(
        network.labels.iter().collect::<Vec<_>>(),
        ["Al", "Bo", "Cy", "Di", "band", "choir", "club"]
    );
    assert_eq!(pairs(&network), pairs(&doubtful.unwrap()));
    refuses_with(&reader_of("--either-order"), "a b\nb c\nc a\n", None, "odd length");
    // Sides that are numbered apart share labels by design.
    reads_with(&reader_of("--bipartite"), "1 2\n2 3\n3 4\n4 5\n", "1~2 2~3 3~4 4~5", &[Bipartite]);
}

#[test]
fn the_preview_shows_the_largest_nodes_and_the_first_edges() {
    let star: String = (0..1200).map(|i| format!("n{i} Total\n")).collect();
    let preview = Reader::new().read(format!("n7 n9\n{star}").as_bytes()).unwrap().preview;
    assert_eq!(preview.to_string(), "Total (1,200), n7 (2), n9 (2)");
    assert_eq!((preview.rows.len(), &preview.rows[1]), (5, &vec!["n0".to_owned(), "Total".into()]));
}

#[test]
fn rows_named_by_words_above_rows_named_by_numbers_are_no_titles() {
    let row = |name: &str, at: usize| {
        format!(
            "\"{name}\"{}\n",
            String::from_iter((0..5).map(|j| [" 0", " 2"][usize::from(j == at)]))
        )
    };
    let rows = ["a1", "a2", "10", "11", "12", "13", "14", "15"].into_iter().zip((0..5).cycle());
    let text = format!(
        "\"p\" \"q\" \"r\" \"s\" \"t\"\n{}",
        String::from_iter(rows.map(|(name, at)| row(name, at)))
    );
    let edges = "10~r 11~s 12~t 13~p 14~q 15~r a1~p a2~q";
    reads_with(&reader_of("--bipartite"), text, edges, &[Bipartite]);
}

#[test]
fn a_matrix_of_two_columns_is_a_doubt() {
    let text = "1 1\n2 1\n1 1\n3 0\n1 1\n2 1\n5 2\n1 1\n3 0\n1 2\n";
    let given = arguments("--bipartite");
    let advice = network_advice(&reader_with(&given).read(text.as_bytes()));
    let followed = reader_with(&[given, advice].concat()).read(text.as_bytes());
    assert_eq!(followed.unwrap().report.edges, 18);
}
