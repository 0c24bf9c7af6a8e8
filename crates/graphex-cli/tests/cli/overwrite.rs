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

#[test]
fn force_replaces_no_file_of_the_users_in_a_folder_that_holds_no_result() {
    let sandbox = Sandbox::new();
    let compare = "compare g.txt --p 0.5 --seed 1 --chains 1 --warmup 5 --draws 5";
    sandbox.ok(&format!("{FIT} -o fit --predictive-graphs 2"));
    let names = "nodes.csv summary.json report.html fit.json compare.json fit-nodes.csv chain-1.csv chain-9.weights";
    for name in names.split(' ') {
        std::fs::create_dir(sandbox.path("out")).unwrap();
        sandbox.write(&format!("out/{name}"), "id,label\n");
        let before = sandbox.snapshot("out");
        for command in [FIT, compare] {
            sandbox.fails(&format!("{command} -o out --force"), 1, "not part of a graphex result");
        }
        sandbox.fails("report fit -o out", 1, name);
        assert!(sandbox.snapshot("out") == before, "{name}");
        std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    }

    // Each of graphex's own files is still known when it is all that is left of a result.
    for (name, bytes) in sandbox.snapshot("fit") {
        std::fs::create_dir(sandbox.path("out")).unwrap();
        sandbox.write(&format!("out/{name}"), bytes);
        sandbox.ok(&format!("{FIT} -o out --force --chains 1 --no-report"));
        assert_eq!(sandbox.snapshot("out").len(), 7, "{name}");
        std::fs::remove_dir_all(sandbox.path("out")).unwrap();
    }
}

#[test]
fn a_nodes_csv_beside_a_result_that_has_no_nodes_is_the_users() {
    let sandbox = Sandbox::new();
    sandbox.write("counts", "1\n1\n2\n7\n");
    let species = "species counts -o out --seed 1 --chains 1 --warmup 5 --draws 5 --force";
    sandbox.ok(species);
    sandbox.write("out/nodes.csv", "mine");
    sandbox.ok("report out");
    sandbox.fails(species, 1, "not part of a graphex result");
    assert_eq!(sandbox.read("out/nodes.csv"), "mine");
}

#[test]
fn hidden_files_of_a_killed_run_are_removed_and_those_of_a_live_one_are_not() {
    let sandbox = Sandbox::new();
    let compare = "compare g.txt --p 0.5 --seed 1 --chains 1 --warmup 5 --draws 5 --splits 2 \
        --predictive-graphs 2 -o out --force";
    sandbox.ok(compare);
    let dead =
        ["out/.graphex-dead00", "out/.graphex-dead00.1", "out/split-2/mgg/.graphex-dead00.2"];
    let live =
        ["out/.graphex-live00", "out/.graphex-live00.1", "out/split-2/mgg/.graphex-live00.2"];
    live.iter().for_each(|name| sandbox.write(name, ""));
    let lock = std::fs::File::open(sandbox.path(live[0])).unwrap();
    lock.lock().unwrap();
    for command in ["report out", compare] {
        dead.iter().for_each(|name| sandbox.write(name, ""));
        sandbox.ok(command);
        assert!(dead.iter().all(|name| !sandbox.path(name).exists()), "{command}");
        assert!(live.iter().all(|name| sandbox.path(name).exists()), "{command}");
    }
}
