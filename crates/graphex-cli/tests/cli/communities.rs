//! `graphex communities`.

use crate::sandbox::{Sandbox, assert_ends, warns};
use std::collections::BTreeSet;

const SHORT: &str = "--seed 1 --warmup 30 --draws 10 --chains 3 --predictive-graphs 4";

/// Three groups of twelve in `groups.csv`, each nearly complete. The node `007` is in the first two.
fn with_groups() -> Sandbox {
    let name = |node: usize| match node {
        0 => "=1+1".into(),
        1 => "\"<b>Smith, J\"".into(),
        _ => format!("p{node}"),
    };
    let within = (0..36).flat_map(|a| (a / 12 * 12..a).map(move |b| (a, b)));
    let rows =
        within.filter(|(a, b)| (a + b) % 7 != 0).map(|(a, b)| format!("{},{}\n", name(a), name(b)));
    let bridge = (0..24).map(|node| format!("007,{}\n", name(node)));
    let sandbox = Sandbox::new();
    sandbox
        .write("groups.csv", format!("source,target\n{}", String::from_iter(rows.chain(bridge))));
    sandbox
}

#[test]
fn it_finds_the_groups_and_scores_their_links() {
    let sandbox = with_groups();
    sandbox.write("pairs.txt", "p30 p2\np4 p3\np30 p2\np2 stranger\n");
    let links = "--score pairs.txt --top-links 8 --holdout 0.1";
    let summary = sandbox.json(&format!("communities groups.csv -o out {SHORT} {links}"));
    assert_eq!(summary, sandbox.read_json("out/summary.json"));
    assert!(summary["evidence"]["found"] == true && summary["met_cap"] == false);
    assert!(
        summary["holdout"]["model"]["auc"].as_f64().unwrap() > 0.9 && warns(&summary, "stranger")
    );
    assert!(summary["predictive"]["check"]["statistics"]["transitivity"].is_object());

    let mut members = sandbox.rows("out/memberships.csv");
    members.retain(|row| row["is_member"] == "TRUE");
    let of = |label: &str| -> BTreeSet<_> {
        members.iter().filter(|row| row["label"] == label).map(|row| &row["community"]).collect()
    };
    assert_eq!(members.len(), 38);
    assert_eq!(of("007"), &of("p2") | &of("p12"));
    assert!(of("'=1+1") == of("p2") && of("<b>Smith, J") == of("p2") && of("p24") != of("p2"));
    let communities = sandbox.rows("out/communities.csv");
    let sizes: Vec<_> = communities.iter().map(|row| (&*row["size"], &*row["stable"])).collect();
    assert_eq!(sizes, [("13", "TRUE"), ("13", "TRUE"), ("12", "TRUE")]);
    assert!(!sandbox.read("out/report.html").contains("<b>Smith"));
    assert!(sandbox.read("out/report.html").contains("<dt>Largest</dt>"));

    let scores = sandbox.rows("out/scores.csv");
    let chance = |row: usize| scores[row]["probability"].parse::<f64>().unwrap();
    assert_eq!(Vec::from_iter(scores.iter().map(|row| &row["source"])), ["p30", "p4", "p30", "p2"]);
    assert!(chance(0) < 0.05 && chance(1) > 0.5 && chance(0) == chance(2));
    let best = sandbox.rows("out/top-links.csv");
    assert!(best.len() == 8 && best.iter().all(|row| of(&row["source"]) == of(&row["target"])));
    let exported = sandbox.json("stats out/memberships.graphml");
    assert_eq!([&exported["nodes"], &exported["edges"]], [&summary["nodes"], &summary["edges"]]);
}

#[test]
fn threads_and_a_second_report_change_no_file() {
    let sandbox = with_groups();
    for threads in [1, 3] {
        let flags = format!("-k 3 --top-links 3 --holdout 0.2 -o on{threads} --threads {threads}");
        sandbox.ok(&format!("communities groups.csv {SHORT} {flags}"));
    }
    sandbox.remove("on3/memberships.csv");
    sandbox.remove("on3/report.html");
    sandbox.ok("report on3");
    assert!(sandbox.snapshot("on1") == sandbox.snapshot("on3"));
    sandbox.write("on3/fit-communities.states", "graphex communities");
    sandbox.fails("report on3", 1, "fit-communities.states cannot be used");
}

#[test]
fn the_verdict_says_when_there_are_none_and_when_the_cap_is_met() {
    let sandbox = with_groups();
    for (flags, out, rows) in [("", "learnt", 1), ("-k 2", "fixed", 2)] {
        let text = sandbox.ok(&format!("communities g.txt -o {out} {SHORT} {flags}"));
        assert!(text.contains("No communities were found."), "{text}");
        let communities = sandbox.rows(&format!("{out}/communities.csv"));
        assert!(
            communities.len() == rows && communities.iter().all(|row| row["stable"] == "FALSE")
        );
    }
    let text = sandbox.ok(&format!("communities groups.csv -o capped {SHORT} --max-k 2"));
    assert!(text.contains("met its cap of 2"), "{text}");
}

#[test]
fn the_users_files_are_never_replaced() {
    let sandbox = with_groups();
    let run = format!("communities groups.csv -o . {SHORT} --force");
    let own = "source,target,probability\np2,p3,1\n";
    sandbox.write("scores.csv", own);
    sandbox.write("communities.csv", own);
    sandbox.fails(&run, 1, "communities.csv already exists; it is not part of a graphex result");
    // A fit does not write those names, and so does not mind them.
    sandbox.ok("fit g.txt -o . --seed 1 --warmup 2 --draws 4 --no-report");
    assert_eq!(sandbox.read("communities.csv"), own);
    sandbox.remove("communities.csv");
    sandbox.ok(&format!("{run} --top-links 2"));
    sandbox.fails(&format!("{run} --score scores.csv"), 1, "scores.csv already exists");
    sandbox.fails(&format!("{run} --score top-links.csv"), 1, "it is the input");
    sandbox.fails(&run.replace(" --force", ""), 1, "--force");
    sandbox.ok(&run);
    assert!(!sandbox.path("top-links.csv").exists() && !sandbox.path("fit.json").exists());
    assert_eq!(sandbox.read("scores.csv"), own);
}

#[test]
fn the_users_draws_csv_and_a_doubtful_header_are_named() {
    let sandbox = with_groups();
    sandbox.write("draws.csv", "mine");
    sandbox.write("pairs.txt", "Ann Bob\np2 p3\n");
    for run in [&format!("communities groups.csv -o . {SHORT} --score pairs.txt"), "report ."] {
        let output = sandbox.run(run);
        assert_ends(&output, 0, "draws.csv is not graphex's");
        assert_ends(&output, 0, "Line 1 of the pairs to score was taken for a header");
        assert_eq!(sandbox.read("draws.csv"), "mine");
    }
}

#[test]
fn bad_options_and_pairs_are_refused_before_the_chains_run() {
    let sandbox = with_groups();
    sandbox.write("loop.csv", "p2,p3\np4,p4\n");
    sandbox.write("others.csv", "1,2\n3,4\n");
    for (flags, status, message) in [
        ("-k 0", 2, "from 1 to 10000"),
        ("-k 2 --max-k 5", 2, "cannot be used with"),
        ("--top-links 100001", 2, "from 1 to 100000"),
        ("--holdout 1", 2, "strictly between"),
        ("--sampler hmc", 2, "does not apply to communities"),
        ("--holdout 1e-9", 1, "removes an edge"),
        ("--bipartite", 1, "bipartite"),
        ("--score missing.csv", 1, "cannot read missing.csv"),
        ("--score loop.csv", 1, "pair 2 joins \"p4\" to itself"),
        ("--score others.csv", 1, "none of their labels"),
    ] {
        sandbox.fails(
            &format!("communities groups.csv -o out --warmup 1000000 {flags}"),
            status,
            message,
        );
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_folder_of_format_3_opens_with_the_same_results() {
    let sandbox = Sandbox::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-3/communities");
    for folder in ["stored", "again"] {
        std::fs::create_dir(sandbox.path(folder)).unwrap();
        for file in std::fs::read_dir(fixture).unwrap().map(Result::unwrap) {
            sandbox.copy(file.path(), &format!("{folder}/{}", file.file_name().display()));
        }
    }
    sandbox.ok("report again");
    for (table, number) in [("memberships.csv", "share"), ("scores.csv", "probability")] {
        let [stored, again] =
            ["stored", "again"].map(|name| sandbox.rows(&format!("{name}/{table}")));
        assert!(stored.len() > 1 && stored.len() == again.len());
        for (mut old, mut new) in stored.into_iter().zip(again) {
            let [a, b] =
                [&mut old, &mut new].map(|row| row.remove(number).unwrap().parse::<f64>().unwrap());
            assert!(old == new && (a - b).abs() < 1e-6, "{old:?}");
        }
    }
}
