//! What a command says it has read, and the commands that it advises, pasted into a shell.

use crate::sandbox::{BINARY, Sandbox, assert_ends, text};
use serde_json::Value;
use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

const TINY: &str = "--model ggp --chains 1 --warmup 0 --draws 1 --thin 1 --seed 1 --json";

fn shell(sandbox: &Sandbox, line: &str) -> Output {
    let script = format!("graphex() {{ \"$0\" \"$@\"; }}; {line}");
    Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")).output().unwrap()
}

fn commands(output: &Output) -> Vec<String> {
    let said = text(&output.stderr);
    let about_input = said.split("results are in").next().unwrap();
    about_input.lines().filter(|line| line.starts_with("graphex ")).map(String::from).collect()
}

/// The nodes and edges, or the species and items.
fn counts(output: &Output) -> Option<[u64; 2]> {
    let printed: Value = serde_json::from_slice(&output.stdout).ok()?;
    let input = printed.get("input").unwrap_or(&printed);
    let keys =
        if input.get("species").is_some() { ["species", "items"] } else { ["nodes", "edges"] };
    Some(keys.map(|key| input[key].as_u64().unwrap()))
}

#[test]
fn every_command_that_is_advised_for_a_table_gives_the_right_counts() {
    let tables = Path::new(env!("CARGO_MANIFEST_DIR")).join("../graphex-io/tests/inputs/tables");
    let (sandbox, mut followed) = (Sandbox::new(), 0);
    for row in fs::read_to_string(tables.join("manifest.tsv")).unwrap().lines().skip(1) {
        let [name, verb, flags, first, second, words] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        sandbox.copy(tables.join(name), name);
        let run = if verb == "stats" {
            "--json".into()
        } else {
            format!("{TINY} --no-report -o {name}.out")
        };
        let output = shell(&sandbox, &format!("graphex {verb} {name} {flags} {run}"));
        let right = first.parse().ok().zip(second.parse().ok()).map(<[u64; 2]>::from);
        let (advised, said) = (commands(&output), text(&output.stderr));
        let is_named = !words.is_empty() && said.contains(words);
        let is_right = right.is_some() && counts(&output) == right;
        assert!(is_right || is_named || !advised.is_empty(), "{said}");
        for command in advised {
            assert_eq!(counts(&shell(&sandbox, &command)), right, "{command}");
            followed += 1;
        }
    }
    assert!(followed > 20, "{followed}");
}

#[test]
fn advice_survives_the_shell_keeps_earlier_flags_and_replaces_no_result() {
    let sandbox = Sandbox::new();
    let table = ",\"-it's $depth, \"\"m\"\"\",a,b,c,d,e\nAl,1.5,1,0,0,1,1\nBo,2.5,0,1,0,0,1\nCy,3.5,0,0,1,0,1\n";
    sandbox.write("my web.csv", table);
    let first = shell(
        &sandbox,
        &format!("graphex fit 'my web.csv' --two-mode --drop-columns e {TINY} --no-report -o out"),
    );
    assert_eq!(counts(&first), Some([8, 7]));
    let (before, advised) = (sandbox.snapshot("out"), commands(&first));
    assert!(advised[0].ends_with(" -o out-2"), "{advised:?}");
    assert_eq!(counts(&shell(&sandbox, &advised[0])), Some([7, 4]));
    assert_eq!(sandbox.snapshot("out"), before);

    let refused = shell(&sandbox, &format!("graphex fit 'my web.csv' {TINY} --no-report -o new"));
    assert_ends(&refused, 1, "--two-mode");
    assert_eq!(counts(&shell(&sandbox, &commands(&refused)[0])), Some([8, 7]));
    assert_eq!(sandbox.read_json("new/summary.json")["input"]["nodes_1"], 3);
}

#[test]
fn no_command_is_advised_that_would_be_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("web.csv", ",a,b,c,d,e\nAl,1,0,0,1,1\nBo,0,2,0,0,1\nCy,0,0,1,0,1\n");
    for (verb, advised) in [("fit", 1), ("fit --multigraph", 0), ("communities", 0)] {
        let refused = shell(&sandbox, &format!("graphex {verb} web.csv {TINY} -o out"));
        assert_ends(&refused, 1, "adjacency matrix");
        assert_eq!(commands(&refused).len(), advised, "{verb}");
    }
}

#[test]
fn the_largest_are_printed_and_the_first_rows_are_in_the_report() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "site,oak,<i>elm,ash\nnorth,4000,0,1\nsouth,120,2,0\neast,9,9,9\n");
    let flags = "--species-in columns --samples north,south --predictive-graphs 0";
    let output = sandbox.run(&format!("species t.csv {flags} {TINY} -o out"));
    assert_ends(&output, 0, "3 species, 4123 items\nlargest: oak (4,120), <i>elm (2), ash (1)\n");
    let report = sandbox.read("out/report.html");
    assert!(report.contains("<td>&#60;i&#62;elm</td><td>2</td>") && report.contains("oak (4,120)"));
    sandbox.remove("out/report.html");
    sandbox.ok("report out");
    assert_eq!(sandbox.read("out/report.html"), report);
}

#[test]
fn a_multigraph_is_described_by_its_interactions() {
    let sandbox = Sandbox::new();
    sandbox.write("m.txt", "1 2\n2 1\n1 2\n2 3\n");
    let output = sandbox.run(&format!("fit m.txt --multigraph {TINY} --no-report -o out"));
    assert_ends(
        &output,
        0,
        "3 nodes, 4 interactions of 2 pairs, from 4 rows\nlargest: 2 (4), 1 (3)",
    );
}
