use crate::sandbox::{Sandbox, warns};
use serde_json::Value;

const SHORT: &str = "--seed 2 --warmup 30 --draws 50 --thin 1 --predictive-graphs 10";
const SPECTRUM: [(usize, usize); 6] = [(1, 30), (2, 12), (3, 7), (5, 4), (9, 2), (40, 1)];
const ITEMS: f64 = 153.0;

/// It holds `counts.csv` and `spectrum.txt`, which are of one sample.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let counts = SPECTRUM.iter().flat_map(|&(m, n)| (0..n).map(move |k| format!("s{m}x{k},{m}\n")));
    sandbox.write("counts.csv", format!("name,count\n{}", counts.collect::<String>()));
    sandbox.write("spectrum.txt", SPECTRUM.map(|(m, n)| format!("{m} {n}\n")).concat());
    sandbox
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_dirichlet_process_gives_its_closed_forms() {
    let summary = sandbox().json("species counts.csv -o out --seed 1 --model ggp --sigma 0 --eta 30 --further 500,20 --no-report");
    assert!(
        summary["input"]["items"] == 153
            && summary["input"]["species"] == 56
            && summary["complete"] == true
    );
    let new = &summary["parameters"]["chance_new"];
    assert!((number(&new["mean"]) - 30.0 / (30.0 + ITEMS)).abs() < 4.0 * number(&new["mcse_mean"]));
    assert!(
        (number(&new["mean"]) + number(&summary["parameters"]["coverage"]["mean"]) - 1.0).abs()
            < 1e-12
    );
    for (k, further) in [20, 500].into_iter().enumerate() {
        // Each further item is new with its own chance, independently of the others.
        let chances = (0..further).map(|i| 30.0 / (30.0 + ITEMS + f64::from(i)));
        let (mean, variance) =
            chances.fold((0.0, 0.0), |(mean, variance), p| (mean + p, variance + p * (1.0 - p)));
        let predicted = &summary["new_species"][k];
        assert!(
            predicted["further"] == further
                && (number(&predicted["mean"]) - mean).abs() < 4.0 * f64::sqrt(variance / 1000.0)
        );
    }
    let curve = summary["accumulation"].as_array().unwrap();
    assert!(curve.iter().map(|point| number(&point["median"])).is_sorted());
    assert!(curve.iter().any(|point| point["items"] == 153 && point["median"] == 56.0));
}

#[test]
fn the_verdict_gives_the_chance_that_the_next_item_is_new() {
    let sandbox = sandbox();
    let printed =
        sandbox.ok("species counts.csv -o out --seed 1 --model ggp --sigma 0 --eta 1 --no-report");
    let (_, rest) = printed.split_once("of a new species with probability ").unwrap();
    let chance: f64 = rest.split_once(". ").unwrap().0.parse().unwrap();
    // The unseen share is Beta(1, items), whose median is only 0.69 of its mean.
    let new = &sandbox.read_json("out/summary.json")["parameters"]["chance_new"];
    assert!((chance - 1.0 / (1.0 + ITEMS)).abs() < 4.0 * number(&new["mcse_mean"]) + 5e-6);
}

#[test]
fn counts_and_their_spectrum_are_one_fit_which_merges_and_reports() {
    let sandbox = sandbox();
    for model in ["mgg", "flexible"] {
        let run = |input: &str| sandbox.json(&format!("species {input} {SHORT} --model {model}"));
        let whole = run(&format!("counts.csv -o {model} --chains 2"));
        run(&format!("counts.csv -o {model}-1 --chains 1 --first-chain 1"));
        run(&format!("spectrum.txt --spectrum -o {model}-2 --chains 1 --first-chain 2"));
        assert_eq!(sandbox.json(&format!("report {model}-1 {model}-2 -o {model}-all")), whole);
        assert!(sandbox.snapshot(model) == sandbox.snapshot(&format!("{model}-all")));
        let statistics = &whole["predictive"]["check"]["statistics"];
        assert_eq!(
            ["species", "singletons", "max_frequency"]
                .map(|key| number(&statistics[key]["observed"])),
            [56.0, 30.0 / 56.0, 40.0]
        );
        let html = sandbox.read(&format!("{model}/report.html"));
        assert!(
            html.contains("accumulation curve")
                && html.contains("Frequency spectrum")
                && !html.contains("node")
        );
    }
    assert_eq!(sandbox.json("report mgg --further 7")["new_species"][0]["further"], 7);
    sandbox.fails("report mgg --predictive-max-edges 7", 2, "only for networks");
    sandbox.ok(&format!("fit g.txt -o graph {SHORT} --chains 1"));
    sandbox.fails("report graph --further 7", 2, "only for species counts");
    sandbox.write("mgg/fit.json", sandbox.read("mgg/fit.json").replace("      40,", "      41,"));
    sandbox.fails("report mgg", 1, "changed after the fit");
}

#[test]
fn bad_counts_and_flags_for_networks_are_refused() {
    let sandbox = sandbox();
    sandbox.write("bad.csv", "name,count\na,3\nb,-1\n");
    sandbox.fails("species bad.csv -o out", 1, "line 3");
    for (flags, message) in [
        ("--c estimate", "unit of weight"),
        ("--sampler hmc", "only for one-mode"),
        ("--trace a", "only for networks"),
        ("--further 0", "--further 0"),
    ] {
        sandbox.fails(&format!("species counts.csv -o out {flags}"), 2, message);
    }
    assert!(!sandbox.path("out").exists());
    assert!(warns(
        &sandbox.json(&format!("species counts.csv -o out {SHORT} --eta improper")),
        "posterior improper"
    ));
}

#[test]
fn the_verdict_sends_a_forecast_to_its_own_command() {
    let sandbox = sandbox();
    let printed = sandbox
        .ok(&format!("species spectrum.txt --spectrum --units 40 {SHORT} --further 9,70 -o out"));
    assert!(printed.contains("Passing the checks does not validate a forecast."));
    let command =
        printed.lines().find_map(|line| line.trim().strip_prefix("graphex forecast ")).unwrap();
    let forecast = sandbox.json(&format!("forecast {command} --seed 1 --draws 100"));
    assert!(forecast["input"]["units"] == 40 && forecast["new_species"][1]["further"] == 70);
}
