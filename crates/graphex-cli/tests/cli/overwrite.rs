use crate::sandbox::{FIT, Sandbox, assert_ends};

#[test]
fn a_result_is_replaced_only_by_a_forced_fit_that_starts() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out"));
    sandbox.write("out/notes.txt", "mine");
    sandbox.write("out/chain-1.csv.bak", "mine");
    sandbox.write("loops", "1 1\n");
    let before = sandbox.snapshot("out");
    sandbox.fails(&format!("{FIT} -o out"), 1, "--force");
    sandbox.fails("compare g.txt --p 0.5 -o out", 1, "--force");
    sandbox.fails("fit absent -o out --force", 1, "absent");
    sandbox.fails("fit loops -o out --force", 1, "no edges");
    sandbox.fails("fit g.txt -o out --force --draws 900000000", 2, "draws");
    sandbox.fails("fit out/nodes.csv -o out --force", 1, "it is the input");
    assert!(sandbox.snapshot("out") == before);

    sandbox.ok(&format!("{FIT} -o out --force --chains 1 --no-report"));
    let mut names: Vec<_> = sandbox.snapshot("out").into_keys().collect();
    names.sort();
    let expected = "chain-1.csv chain-1.csv.bak chain-1.weights draws.csv fit-nodes.csv fit.json nodes.csv notes.txt summary.json";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn a_forced_job_replaces_only_its_own_chains() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out"));
    let before = sandbox.snapshot("out");
    let job = "-o out --chains 1 --first-chain 2";
    sandbox.fails(&format!("{FIT} {job}"), 1, "chain-2.csv already exists");
    sandbox.fails(&format!("{FIT} {job} --force --loops model"), 1, "another fit");
    assert!(sandbox.snapshot("out") == before);
    sandbox.write("out/chain-2.csv", "");
    sandbox.ok(&format!("{FIT} {job} --force"));
    sandbox.ok("report out");
    assert!(sandbox.snapshot("out") == before);
}

#[test]
fn a_comparison_is_replaced_only_by_one_that_starts() {
    let sandbox = Sandbox::new();
    let compare =
        "compare g.txt -o out --force --seed 1 --chains 1 --warmup 5 --predictive-graphs 2";
    sandbox.ok(&format!("{compare} --p 0.5 --draws 5 --splits 2"));
    let state =
        || ["out", "out/mgg", "out/ggp", "out/split-2/ggp"].map(|folder| sandbox.snapshot(folder));
    let before = state();
    sandbox.fails(&format!("{compare} --p 0.5 --draws 100000000"), 2, "draws");
    sandbox.fails(&format!("{compare} --p 0.05 --splits 100"), 1, "has no edges");
    let impossible = "--models mgg --prior mgg.alpha=0.2 --prior mgg.tau=uniform(0.5,0.9)";
    sandbox.fails(&format!("{compare} --p 0.5 {impossible}"), 1, "no model could be fitted");
    sandbox.fails("fit out/mgg/nodes.csv -o out --force", 1, "it is the input");
    assert!(state() == before);

    sandbox.ok(&format!("{compare} --p 0.5 --draws 5 --models ggp"));
    assert!(!sandbox.path("out/mgg").exists() && !sandbox.path("out/split-2").exists());
}

#[test]
fn a_file_of_the_users_named_draws_csv_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out --no-report"));
    sandbox.write("out/draws.csv", "mine");
    for arguments in
        ["report out --predictive-graphs 0", &format!("{FIT} -o out --force --no-report")]
    {
        assert_ends(&sandbox.run(arguments), 0, "draws.csv is not graphex's");
        assert_eq!(sandbox.read("out/draws.csv"), "mine");
    }
}

#[test]
fn no_network_is_replaced_if_another_output_cannot_be_written() {
    let sandbox = Sandbox::new();
    sandbox.write("kept", "mine");
    std::fs::hard_link(sandbox.path("g.txt"), sandbox.path("link")).unwrap();
    std::fs::hard_link(sandbox.path("kept"), sandbox.path("twin")).unwrap();
    let before = sandbox.snapshot("");
    sandbox.fails("split g.txt --p 0.5 --train link --test b", 2, "the input");
    let mut piped = sandbox.command("split - --p 0.5 --train a --test link");
    piped.stdin(std::fs::File::open(sandbox.path("g.txt")).unwrap());
    assert_ends(&piped.output().unwrap(), 2, "the input");
    sandbox.fails("split g.txt --p 0.5 --train kept --test twin", 2, "its own file");
    sandbox.fails("split g.txt --p 0.5 --train kept --test absent/b", 1, "absent/b");
    sandbox.fails("simulate --beta 1 --c 1 --eta 9 -o kept --weights absent/w", 1, "absent/w");
    assert!(sandbox.snapshot("") == before);
}
