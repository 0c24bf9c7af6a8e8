use crate::sandbox::Sandbox;
use serde_json::Value;

const SHORT: &str = "--seed 2 --chains 2 --warmup 30 --draws 50 --predictive-graphs 40";

/// `rows.txt` has a row for each interaction, and `counts.csv` the same data with a row for each pair.
/// Ten nodes are in a ring, whose pairs have met 1 to 10 times; node 0 also has 3 loops.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let pairs = || (0..10).map(|k| (k, (k + 1) % 10, k + 1)).chain([(0, 0, 3)]);
    let rows = pairs().flat_map(|(a, b, count)| {
        (0..count)
            .map(move |k| if k % 3 == 2 { format!("{b} {a}\n") } else { format!("{a} {b}\n") })
    });
    sandbox.write("rows.txt", rows.collect::<String>());
    let counts: String = pairs().map(|(a, b, count)| format!("{a},{b},{count}\n")).collect();
    sandbox.write("counts.csv", format!("from,to,times\n{counts}"));
    sandbox
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn repeated_rows_and_a_column_of_counts_are_the_same_data() {
    let sandbox = sandbox();
    let summary = sandbox.json(&format!("fit rows.txt --multigraph {SHORT} -o rows"));
    let sizes =
        ["nodes", "edges", "interactions", "loop_interactions"].map(|key| &summary["input"][key]);
    assert_eq!(sizes, [10, 10, 55, 3]);
    assert_eq!(summary["format_version"], 3);
    let check = &summary["predictive"]["check"]["statistics"];
    assert_eq!(
        ["interactions", "pairs", "max_degree"].map(|key| number(&check[key]["observed"])),
        [55.0, 10.0, 19.0]
    );
    assert_eq!(sandbox.rows("rows/nodes.csv")[0]["degree"], "11");
    assert_eq!(
        [&summary["new_nodes"][0]["further"], &summary["new_pairs"][1]["further"]],
        [28, 55]
    );

    sandbox.ok(&format!("fit counts.csv --count-column times {SHORT} -o counts"));
    for name in ["draws.csv", "nodes.csv", "fit-pairs.csv"] {
        assert_eq!(sandbox.read(&format!("rows/{name}")), sandbox.read(&format!("counts/{name}")));
    }
}

/// With a gamma process and loops as data, the ends of the interactions are a Chinese restaurant process.
#[test]
fn a_gamma_process_gives_the_new_nodes_of_a_chinese_restaurant() {
    let fixed = "--model ggp --sigma 0 --eta 4 --loops model --no-report";
    let summary = sandbox()
        .json(&format!("fit rows.txt --multigraph --seed 1 {fixed} --further 400,20 -o out"));
    for (k, further) in [20, 400].into_iter().enumerate() {
        let chances = (0..2 * further).map(|end| 4.0 / (4.0 + 116.0 + f64::from(end)));
        let (mean, variance) =
            chances.fold((0.0, 0.0), |(mean, variance), p| (mean + p, variance + p * (1.0 - p)));
        let predicted = &summary["new_nodes"][k];
        assert_eq!(predicted["further"], further);
        assert!((number(&predicted["mean"]) - mean).abs() < 4.0 * f64::sqrt(variance / 1000.0));
    }
}

#[test]
fn pairs_that_meet_more_than_their_weights_explain_fail_the_check() {
    let sandbox = sandbox();
    sandbox.write(
        "couples",
        (0..60).map(|k| format!("{} {}\n", 2 * k, 2 * k + 1).repeat(8)).collect::<String>(),
    );
    let printed = sandbox.ok(&format!("fit couples --multigraph --model ggp {SHORT} -o out"));
    assert!(printed.contains("meet again more often") && printed.contains("There are 60 distinct"));
    assert!(printed.contains("graphex fit couples --model flexible --multigraph -o"), "{printed}");
    assert!(sandbox.read("out/report.html").contains("pairs in 480 further interactions"));
}

#[test]
fn every_model_fits_and_its_folder_gives_the_same_results_again() {
    let sandbox = sandbox();
    for model in ["mgg", "ggp", "flexible", "bfry", "betaprime"] {
        let fit = format!(
            "fit - --multigraph --model {model} --seed 1 --chains 1 --warmup 5 --draws 6 --further 9 -o {model}"
        );
        let input = std::fs::File::open(sandbox.path("rows.txt")).unwrap();
        assert!(sandbox.command(&fit).stdin(input).output().unwrap().status.success());
        let before = sandbox.snapshot(model);
        assert!(
            sandbox.read_json(&format!("{model}/summary.json"))["new_pairs"][0]["mean"].is_number()
        );
        sandbox.ok(&format!("report {model} -o {model}-copy"));
        assert!(sandbox.snapshot(&format!("{model}-copy")) == before, "{model}");
    }
    assert_eq!(sandbox.json("report mgg --further 7")["new_nodes"][0]["further"], 7);
    sandbox.write("mgg/fit-pairs.csv", sandbox.read("mgg/fit-pairs.csv").replace("0,1,1", "0,1,2"));
    sandbox.fails("report mgg", 1, "it was changed after the fit");
    sandbox.ok(&format!("fit rows.txt {SHORT} -o mgg --force"));
    assert!(!sandbox.path("mgg/fit-pairs.csv").exists());
}

#[test]
fn options_that_do_not_suit_are_refused_before_the_data_are_read() {
    let sandbox = sandbox();
    for (flags, message) in [
        ("--multigraph --further 50000001", "from 1 to 5e7"),
        ("--multigraph --sampler hmc", "whose repeats are merged"),
        ("--multigraph --two-mode", "cannot be used with"),
        ("--further 5", "only for species counts, presence"),
    ] {
        sandbox.fails(&format!("fit absent -o out {flags}"), 2, message);
    }
    assert_eq!(sandbox.run("fit counts.csv --count-column nothing -o out").status.code(), Some(1));
}
