use crate::sandbox::{FIT, Sandbox};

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
