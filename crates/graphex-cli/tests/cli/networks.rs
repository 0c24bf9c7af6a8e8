//! `simulate`, `stats` and `split`.

use crate::sandbox::{Sandbox, assert_ends, text, warns};
use serde_json::json;
use std::{collections::HashSet, fs::File};

fn edges(list: &str) -> HashSet<[&str; 2]> {
    let rows = list.lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| row.split_once('\t').unwrap()).map(|(a, b)| [a.min(b), a.max(b)]).collect()
}

#[test]
fn a_printed_seed_gives_the_same_graph_again() {
    let (sandbox, simulate) = (Sandbox::new(), "simulate --beta 1 --c 2 --eta 20 -o -");
    let drawn = sandbox.run(simulate);
    let stderr = text(&drawn.stderr);
    let seed = stderr.lines().find_map(|line| line.strip_prefix("seed: ")).unwrap();
    let again = sandbox.ok(&format!("{simulate} --seed {seed}"));
    assert_eq!(again, text(&drawn.stdout));
    assert!(again.contains("# beta = 1\n# c = 2\n# eta = 20\n"));
}

#[test]
fn every_format_holds_the_same_graph_and_names_the_true_weights() {
    let sandbox = Sandbox::new();
    let simulate = "simulate --model ggp --sigma -1 --tau 1 --eta 30 --seed 2 -o s --weights w.csv";
    let mut all = Vec::new();
    for format in ["edgelist", "mtx", "graphml"] {
        sandbox.ok(&format!("{simulate} --output-format {format}"));
        all.push(sandbox.json("stats s"));
        sandbox.ok("fit s -o out --force --no-report --model ggp --loops model --chains 1 --warmup 0 --draws 1");
        let labels = |file| {
            sandbox.rows(file).iter().map(|row| row["label"].clone()).collect::<HashSet<_>>()
        };
        assert_eq!(labels("w.csv"), labels("out/nodes.csv"), "{format}");
    }
    assert!(all[0]["edges"].as_u64() > Some(20) && all.iter().all(|stats| *stats == all[0]));
    for row in sandbox.rows("w.csv") {
        let [w, ln] = ["weight", "ln_weight"].map(|key| row[key].parse::<f64>().unwrap());
        assert!((w.ln() - ln).abs() < 1e-12);
    }
}

#[test]
fn truncation_is_recorded_and_bounds_the_nodes() {
    let sandbox = Sandbox::new();
    let simulate =
        "simulate --beta 1 --c 1 --eta 40 --alpha 0.9 --tau 1e-1 --seed 1 -o t --truncate 50";
    sandbox.ok(simulate);
    assert!(sandbox.read("t").contains("# truncate = 50\n# leftover = dropped\n"));
    assert!(sandbox.json("stats t")["nodes"].as_u64() <= Some(50));
    sandbox.ok(&format!("{simulate} --leftover singletons"));
    assert!(sandbox.json("stats t")["nodes"].as_u64() > Some(50));
}

#[test]
fn stats_counts_a_known_graph_from_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.write("k", "1 2\n2 1\n2 3\n3 3\n9 9\n7 8\n");
    let output = sandbox
        .command("stats - --json")
        .stdin(File::open(sandbox.path("k")).unwrap())
        .output()
        .unwrap();
    assert_ends(&output, 0, "standard input: edge list");
    let expected = json!({"nodes": 5, "edges": 3, "self_loops": 2, "max_degree": 2, "degree_one": 4,
        "components": 2, "largest_component": 3, "warnings": []});
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap(), expected);
}

#[test]
fn reading_flags_reach_the_reader() {
    let sandbox = Sandbox::new();
    sandbox.write("t", b"year!a!b\n2001!\xc4!1\n2002!1!2\n2003!1!\xc4\n");
    let stats =
        "stats t --format edgelist --delimiter ! --columns a,b --header yes --encoding cp1251";
    assert_eq!(sandbox.json(stats)["edges"], 2);
    let sided = sandbox.json(&format!("{stats} --bipartite --member x"));
    assert!(sided["nodes"] == 5 && warns(&sided, "bipartite") && warns(&sided, "--member"));
    sandbox.fails("stats g.txt --max-nodes 3", 1, "more than 3 nodes");
    sandbox.fails("stats g.txt --max-line-bytes 3", 1, "longer than 3 bytes");
}

#[test]
fn split_keeps_labels_and_all_edges_within_a_side() {
    let sandbox = Sandbox::new();
    let whole: String =
        edges(&sandbox.read("g.txt")).iter().map(|[a, b]| format!("Zoë {a}\tZoë {b}\n")).collect();
    sandbox.write("named", &whole);
    let train = sandbox.ok("split named --header no --p 0.4 --seed 3 --train - --test test");
    let test = sandbox.read("test");
    let (train, test) = (edges(&train), edges(&test));
    let [left, right] = [&train, &test].map(|side| side.iter().flatten().collect::<HashSet<_>>());
    assert!(!left.is_empty() && !right.is_empty() && left.is_disjoint(&right));
    for (side, nodes) in [(&train, left), (&test, right)] {
        let induced =
            edges(&whole).into_iter().filter(|edge| edge.iter().all(|end| nodes.contains(end)));
        assert_eq!(induced.collect::<HashSet<_>>(), *side);
    }
}
