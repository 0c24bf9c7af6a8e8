//! The flexible model, rankings, and the advice after a failed check.

use crate::sandbox::{FIT, Sandbox, assert_ends};
use serde_json::{Value, json};
use std::process::Command;

/// A ring in which each node has 12 neighbours, as no CRM's graph has.
fn ring() -> String {
    (0..300)
        .flat_map(|a| (1..=6).map(move |step| format!("x {a} {}\n", (a + step) % 300)))
        .collect()
}

#[test]
fn a_flexible_fit_reports_what_the_data_identify_and_stores_the_rest() {
    let sandbox = Sandbox::new();
    let fit = format!("{FIT} --model flexible --chains 1 --predictive-graphs 5");
    let summary = sandbox.json(&format!("{fit} -o a --ladder 1:256:9"));
    assert_eq!(
        summary["settings"]["ladders"][0]["rungs"],
        json!([1., 2., 4., 8., 16., 32., 64., 128., 256.])
    );
    let names: Vec<_> = summary["parameters"].as_object().unwrap().keys().collect();
    assert!(
        names.iter().all(|name| name.starts_with("degree_") || *name == "w_star")
            && names.len() > 3
    );
    assert!(summary["prob_sigma_nonnegative"].is_null() && summary["format_version"] == 2);
    for file in ["a/chain-1.csv", "a/draws.csv"] {
        assert!(
            ["sigma", "theta_9", "degree_1"]
                .iter()
                .all(|name| sandbox.rows(file)[0].contains_key(*name))
        );
    }
    // The nodes of degree one are about Poisson, and few of them hide a repeated edge.
    let leaves = sandbox.json("stats g.txt")["degree_one"].as_f64().unwrap();
    assert!(
        (summary["parameters"]["degree_1"]["mean"].as_f64().unwrap() - leaves).abs()
            < 4.0 * leaves.sqrt()
    );
    let before = sandbox.snapshot("a");
    assert_eq!(sandbox.json("report a"), summary);
    assert!(sandbox.snapshot("a") == before);

    sandbox.ok(&format!("{fit} -o b --first-chain 2"));
    sandbox.fails("report a b", 1, "ladders");
    for (flags, message) in [
        ("--ladder 1,2,4", "has none"),
        ("--model flexible --ladder 1,100", "1.05 to 4 times"),
        ("--model flexible --ladder 1:x:3", "FIRST:LAST:COUNT"),
        ("--model flexible --sampler hmc", "does not apply"),
        ("--model flexible --beta 1", "no parameter `beta`"),
    ] {
        sandbox.fails(&format!("fit g.txt -o a --force {flags}"), 2, message);
    }
    assert!(sandbox.snapshot("a") == before);
}

#[test]
fn the_intensity_of_a_known_crm_is_its_formula() {
    let sandbox = Sandbox::new();
    let summary =
        sandbox.json(&format!("{FIT} -o out --no-report --model ggp --sigma 0.5 --tau 2 --eta 30"));
    let points = summary["intensity"].as_array().unwrap();
    assert!(points.len() > 20);
    for point in points {
        let [w, median] = ["weight", "median"].map(|key| point[key].as_f64().unwrap());
        let expected = 30.0 * (-2.0 * w).exp() / (std::f64::consts::PI * w).sqrt();
        assert!((median / expected - 1.0).abs() < 1e-10, "{point}");
    }
}

#[cfg(unix)]
#[test]
fn the_command_advised_after_a_failed_check_runs_as_printed() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("data")).unwrap();
    sandbox.write("data/it's.txt", ring());
    let short = "--seed 1 --chains 1 --warmup 20 --draws 20 --thin 1 --predictive-graphs 5";
    let printed = sandbox.ok(&format!("fit data/it's.txt --columns 2,3 -o out {short}"));
    let advised = printed.lines().last().unwrap().trim().strip_prefix("graphex ").unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("\"$0\" {advised} {short}"), crate::sandbox::BINARY]);
    assert_ends(&shell.current_dir(sandbox.path("")).output().unwrap(), 0, "");
    let (first, next) =
        (sandbox.read_json("out/summary.json"), sandbox.read_json("it's-flexible/summary.json"));
    assert_eq!((&next["settings"]["model"], &next["input"]), (&json!("flexible"), &first["input"]));

    let html = sandbox.read("out/report.html");
    assert!(html.contains("--model flexible") && !html.contains("data/it"));
    let places = ["Degree distribution", "Posterior intensity", "Trace of", "Node weights"];
    assert!(places.map(|text| html.find(text).unwrap()).is_sorted());
}

#[test]
fn models_are_ranked_over_splits_and_few_graphs_name_no_winner() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --model ggp --sigma -1 --tau 4 --eta 900 --seed 1 -o g.txt");
    // With β and c fixed so, the mGG has many leaves, and this graph has none.
    let compare = "compare g.txt --p 0.5 --force --models ggp,mgg --prior mgg.beta=1 --prior mgg.c=1 \
                   --chains 1 --warmup 20 --draws 20 --thin 1 --predictive-graphs 40";
    let both = sandbox.json(&format!("{compare} -o both --seed 1 --splits 2"));
    let alone = [1, 2].map(|seed| sandbox.json(&format!("{compare} -o one --seed {seed}")));
    assert_eq!(
        [&both["models"], &both["later_splits"][0]["models"]],
        alone.each_ref().map(|one| &one["models"])
    );
    let (best, worst) = (&both["ranking"][0], &both["ranking"][1]);
    assert!(best["model"] == "ggp" && best["behind"] == 0.0 && worst["clearly_behind"] == true);
    let score = |result: &Value| result["ranking"][1]["score"].as_f64().unwrap();
    assert!((2.0 * score(&both) - score(&alone[0]) - score(&alone[1])).abs() < 1e-9);
    assert_eq!(sandbox.json("report both"), both);

    let printed = sandbox.ok("report both --predictive-graphs 3");
    assert!(printed.contains("The ranking is tentative: there are too few predictive graphs"));
    let limit = both["models"]["ggp"]["predictive"]["check"]["statistics"]["edges"]["upper"]
        .as_f64()
        .unwrap();
    assert!(
        sandbox
            .ok(&format!("report one --predictive-graphs 60 --predictive-max-edges {limit:.0}"))
            .contains("over the size limit, and")
    );
    for (flags, message) in
        [("--models mgg,mgg", "twice"), ("--splits 0", "--splits 0"), ("--ladder 1,2", "flexible")]
    {
        sandbox.fails(&format!("compare g.txt --p 0.5 -o new {flags}"), 2, message);
    }
}

#[test]
fn the_double_power_laws_simulate_and_recover_their_rate() {
    let sandbox = Sandbox::new();
    for model in ["bfry", "betaprime"] {
        let shape = format!("--model {model} --sigma 0.4 --tau 2.5 --c 1");
        sandbox.ok(&format!("simulate {shape} --eta 40 --seed 1 -o g.txt"));
        let summary =
            sandbox.json(&format!("{FIT} {shape} -o {model} --chains 1 --predictive-graphs 2"));
        let [mean, sd] =
            ["mean", "sd"].map(|key| summary["parameters"]["eta"][key].as_f64().unwrap());
        assert!((mean - 40.0).abs() < 4.0 * sd && sd < 10.0, "{model}: {mean} ± {sd}");
        assert_eq!(sandbox.json(&format!("report {model}")), summary);
        sandbox.fails(
            &format!("fit g.txt -o out --model {model} --sigma 0.5 --tau 0.4"),
            2,
            "tau = 0.4",
        );
    }
    sandbox.fails("simulate --model flexible -o out", 2, "betaprime");
}
