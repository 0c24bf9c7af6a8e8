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

#[test]
fn a_failed_write_stops_the_chains_and_leaves_them_readable() {
    let sandbox = Sandbox::new();
    let script = format!("ulimit -f 60; exec \"$0\" {FIT} -o out");
    let output =
        Command::new("sh").args(["-c", &script, BINARY]).current_dir(sandbox.path("")).output();
    assert_ends(&output.unwrap(), 1, "cannot write out/chain-");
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
