//! Chains run as separate jobs.

use crate::sandbox::{FIT, Sandbox, assert_ends, warns};
use std::process::Stdio;

#[test]
fn jobs_merge_to_the_bytes_of_one_run() {
    let sandbox = Sandbox::new();
    let printed = sandbox.ok(&format!("{FIT} -o whole"));
    for (folder, first, chains) in [("a", 1, 1), ("b", 2, 2), ("c", 4, 1)] {
        sandbox
            .ok(&format!("{FIT} -o {folder} --no-report --first-chain {first} --chains {chains}"));
    }
    sandbox.remove("g.txt");
    assert!(warns(&sandbox.json("report a c -o merged"), "skipped: 2 to 3"));
    assert_eq!(sandbox.ok("report c a b -o merged"), printed);
    let whole = sandbox.snapshot("whole");
    assert!(sandbox.snapshot("merged") == whole);

    sandbox.fails("report a b -o merged", 1, "not among those merged");
    assert!(sandbox.snapshot("merged") == whole);
    assert_eq!(sandbox.ok("report b a c"), printed);
    let first = sandbox.snapshot("b");
    assert!(
        first.iter().all(|(name, bytes)| *bytes == whole[name])
            && !first.contains_key("chain-1.csv")
    );
}

#[test]
fn simultaneous_jobs_can_share_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o whole"));
    let jobs = [1, 2, 3, 4].map(|k| {
        let mut job = sandbox.command(&format!("{FIT} -o shared --chains 1 --first-chain {k}"));
        job.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    });
    jobs.into_iter().for_each(|job| assert_ends(&job.wait_with_output().unwrap(), 0, ""));
    assert!(!sandbox.path("shared/summary.json").exists());
    sandbox.ok("report shared");
    assert!(sandbox.snapshot("shared") == sandbox.snapshot("whole"));
}

#[test]
fn chains_of_another_fit_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --beta 1 --c 1 --eta 40 --seed 2 -o other.txt");
    sandbox.ok(&format!("{FIT} -o a --no-report --chains 1"));
    let before = sandbox.snapshot("a");
    let others = [
        (FIT.replace("g.txt", "other.txt"), "their data"),
        (FIT.replace("--seed 5", "--seed 6"), "--seed: 5 and 6"),
        (FIT.replace("--draws 40", "--draws 41"), "--draws"),
        (FIT.replace("--warmup 20", "--warmup 21"), "--warmup"),
        (FIT.replace("--thin 1", "--thin 2"), "--thin"),
        (format!("{FIT} --model ggp"), "--model"),
        (format!("{FIT} --sampler hmc"), "--sampler"),
        (format!("{FIT} --loops model"), "--loops"),
        (format!("{FIT} --improper-priors"), "priors"),
    ];
    for (k, (fit, difference)) in others.iter().enumerate() {
        sandbox.ok(&format!("{fit} -o {k} --no-report --chains 1 --first-chain 2"));
        sandbox.fails(&format!("report a {k}"), 1, difference);
    }
    sandbox.fails("report a a", 1, "both have chain 1");
    sandbox.fails("report 1 -o a", 1, "another fit");
    assert!(sandbox.snapshot("a") == before);
    sandbox.copy("1/chain-2.csv", "a/chain-2.csv");
    sandbox.fails("report a", 1, "not those in fit.json");
    sandbox.copy("a/chain-1.csv", "a/chain-2.csv");
    sandbox.fails("report a", 1, "renamed copy of chain 1");
}
