//! Signals, full disks and closed pipes.

use crate::sandbox::{BINARY, FIT, Sandbox, assert_ends, text, warns};
use std::{
    fs::{self, File},
    process::{Command, Output, Stdio},
};

/// Starts a fit too long to end, and signals it once chain 1 has 50 draws on disk.
fn stop_fit(sandbox: &Sandbox, signal: &str) -> Output {
    let mut fit = sandbox.command("fit g.txt -o out --json --seed 5 --warmup 20 --thin 1 --draws 2000000 --chains 2 --threads 1");
    let mut child = fit.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while fs::read_to_string(sandbox.path("out/chain-1.csv")).unwrap_or_default().lines().count()
        < 61
    {
        assert!(child.try_wait().unwrap().is_none(), "the fit ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    child.wait_with_output().unwrap()
}

#[test]
fn an_interrupt_keeps_the_draws_and_the_node_summaries() {
    for signal in ["INT", "TERM"] {
        let sandbox = Sandbox::new();
        assert_ends(&stop_fit(&sandbox, signal), 1, "interrupted");
        let summary = sandbox.read_json("out/summary.json");
        assert_eq!(summary["chains"][0]["draws"], sandbox.rows("out/chain-1.csv").len());
        assert!(summary["complete"] == false && warns(&summary, "chain 2 has 0 of 2000000 draws"));
        assert!(
            sandbox
                .rows("out/nodes.csv")
                .iter()
                .all(|row| row["mean"].parse::<f64>().unwrap() > 0.0)
        );
        assert_eq!(sandbox.json("report out")["parameters"], summary["parameters"]);
    }
}

#[test]
fn a_killed_fit_can_be_reported() {
    let sandbox = Sandbox::new();
    assert_eq!(stop_fit(&sandbox, "KILL").status.code(), None);
    let summary = sandbox.json("report out");
    assert!(summary["chains"][0]["draws"].as_u64() >= Some(50));
    assert!(warns(&summary, "incomplete") && warns(&summary, "nodes.csv has no weights"));
    assert!(summary["parameters"]["eta"]["median"].as_f64() > Some(0.0));
    assert!(sandbox.read("out/report.html").contains("Node weights"));
}

#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    let simulate = "simulate --beta 1 --c 1 --eta 10 --seed 1";
    for arguments in [
        &format!("{simulate} -o /dev/full"),
        &format!("{simulate} -o s --weights /dev/full"),
        "split g.txt --p 0.5 --train a --test /dev/full",
    ] {
        sandbox.fails(arguments, 1, "cannot write /dev/full");
    }
    for arguments in
        ["stats g.txt", &format!("{simulate} -o -"), &format!("{FIT} -o out --no-report")]
    {
        let output = sandbox.command(arguments).stdout(File::create("/dev/full").unwrap()).output();
        assert_ends(&output.unwrap(), 1, "cannot write standard output");
    }
}

fn limited(sandbox: &Sandbox, limit: &str, arguments: &str) -> Output {
    let script = format!("ulimit {limit}; exec \"$0\" {arguments}");
    Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")).output().unwrap()
}

#[test]
fn a_result_outlives_a_fit_or_a_report_that_cannot_write() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out --predictive-graphs 2"));
    let before = sandbox.snapshot("out");
    for arguments in [
        &format!("{FIT} -o out --force"),
        "report out",
        "compare g.txt --p 0.5 --seed 1 -o out --force",
    ] {
        assert_ends(&limited(&sandbox, "-f 2", arguments), 1, "cannot write");
        assert!(sandbox.snapshot("out") == before, "{arguments}");
    }
}

#[test]
fn chains_may_outnumber_the_files_that_can_be_open() {
    let sandbox = Sandbox::new();
    let fit = "fit g.txt -o out --seed 1 --no-report --chains 60 --threads 60 --warmup 0 --draws 5 --thin 1";
    assert_ends(&limited(&sandbox, "-n 32", fit), 0, "");
    assert_eq!(sandbox.json("report out --predictive-graphs 0")["complete"], true);
}

#[test]
fn a_truncated_graph_past_the_limit_is_refused_before_its_atoms_are_drawn() {
    let simulate = "simulate --beta 1 --c 2 --eta 1e9 --truncate 200000000 --max-edges 1000 -o s";
    assert_ends(&limited(&Sandbox::new(), "-v 1000000", simulate), 1, "the limit is 1000");
}

#[test]
fn a_failed_write_stops_the_chains_and_leaves_them_readable() {
    let sandbox = Sandbox::new();
    assert_ends(
        &limited(&sandbox, "-f 60", &format!("{FIT} -o out")),
        1,
        "cannot write out/chain-",
    );
    assert!(warns(&sandbox.json("report out"), "incomplete"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    let closed = || std::io::pipe().unwrap().1;
    let simulate = "simulate --beta 1 --c 1 --eta 10 -o - --weights w.csv";
    for arguments in ["stats g.txt --json", simulate, &format!("{FIT} -o out --force")] {
        let output = sandbox.command(arguments).stdout(closed()).output().unwrap();
        assert!(output.status.success() && !text(&output.stderr).contains("error"), "{output:?}");
        assert!(
            sandbox
                .command(arguments)
                .stdout(closed())
                .stderr(closed())
                .status()
                .unwrap()
                .success()
        );
    }
    assert!(sandbox.path("w.csv").exists() && sandbox.path("out/report.html").exists());
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let sandbox = Sandbox::new();
    let name = "a\u{1b}[2J\u{9b}\u{7}\u{7f}'.txt";
    sandbox.write(name, "1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n".repeat(2) + &sandbox.read("g.txt"));
    // A fixed η of 1 fails the check, so the advice repeats the file's name.
    let short = "--seed 1 --chains 1 --warmup 5 --draws 5 --predictive-graphs 4";
    let fit = format!("fit {name} {short} --eta 1 --c 1 --beta 1 -o {name}.out --force");
    let commands = [
        format!("stats {name}"),
        format!("stats {name}.absent"),
        format!("split {name} --p 0.5 --train - --test {name}.absent/b"),
        format!("compare {name} --p 0.5 {short} -o {name}.compared"),
        format!("{fit} --json"),
        fit.clone(),
        format!("report {name}.out"),
        format!("report {name}.out {name}.compared"),
        format!("report {name}.absent"),
        format!("fit {name} -o {name}.out"),
    ];
    for command in commands {
        let output = sandbox.run(&command);
        let printed = text(&output.stdout) + &text(&output.stderr);
        assert!(printed.contains("[2J"), "{printed:?}");
        assert!(!printed.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{7f}']), "{printed:?}");
    }
    assert_eq!(sandbox.json(&fit)["input"]["name"], name);
    let advice = sandbox.ok(&fit);
    let word = advice.split("graphex fit ").nth(1).unwrap().split(' ').next().unwrap();
    let echoed = Command::new("bash").args(["-c", &format!("printf %s {word}")]).output();
    assert_eq!(text(&echoed.unwrap().stdout), name);
}
