//! `graphex forecast`: its numbers, its folder and its refusals.

use crate::sandbox::{Sandbox, warns};
use serde_json::{Value, json};

/// 113 species in 326 items.
const SPECTRUM: &str = "1 60\n2 25\n3 12\n4 9\n6 5\n15 1\n99 1\n";
const FORECAST: &str = "forecast s.txt --spectrum --seed 1 --draws 100";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("s.txt", SPECTRUM);
    sandbox
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn it_writes_a_folder_that_opens_with_the_same_numbers() {
    let sandbox = sandbox();
    let asked = "--further 5000,326 --seen 2,99 --coverage 0.5,0.9";
    let summary = sandbox.json(&format!("{FORECAST} {asked} -o out"));
    assert_eq!(summary, sandbox.read_json("out/summary.json"));
    let keys = |value: &Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let fit = sandbox.json("species s.txt --spectrum --seed 1 --draws 20 --warmup 20 -o fit");
    assert_eq!(keys(&summary["new_species"][0]), keys(&fit["new_species"][0]));
    assert_eq!(summary["input"], fit["input"]);

    // Chao1 adds (325/326) 60²/50 species, and Good and Turing's chances are (r + 1) f(r + 1)/326.
    let unseen = 325.0 / 326.0 * 72.0;
    let doubled = unseen * (1.0 - (1.0 - 60.0_f64 / (326.0 * unseen + 60.0)).powi(326));
    for (pointer, expected) in [
        ("/richness/chao", 113.0 + unseen),
        ("/chao_new_species/0/estimate", doubled),
        ("/chance_seen/0/good_turing", 60.0 / 326.0),
        ("/chance_seen/1/good_turing", 36.0 / 326.0),
        ("/coverage/mean", 1.0 - number(&summary["chance_seen"][0]["mean"])),
        ("/further_for_coverage/0/upper", 0.0),
    ] {
        assert!((number(summary.pointer(pointer).unwrap()) - expected).abs() < 1e-9, "{pointer}");
    }
    // Up to twice the sample, Good and Toulmin's alternating sum needs no model.
    let (new, alternating) = (&summary["new_species"][0], 60.0 - 25.0 + 12.0 - 9.0);
    assert!(number(&new["lower"]) < alternating && alternating < number(&new["upper"]));
    assert!((number(&summary["chance_seen"][2]["mean"]) - 99.0 / 326.0).abs() < 0.03);
    assert!(summary["richness"]["bounded"] == false && summary["richness"]["upper"].is_null());
    assert!(warns(&summary, "adds 15.3 times the sample"));

    let (files, page) = (sandbox.snapshot("out"), sandbox.read("out/report.html"));
    let order =
        ["5,000 further items will find", "<h2>New species", "<h2>Backtest", "<h2>The models"];
    assert!(order.map(|words| page.find(words).unwrap()).is_sorted());
    sandbox.remove("out/summary.json");
    assert!(sandbox.ok("report out").contains("The total number of species is unbounded."));
    assert_eq!(sandbox.snapshot("out"), files);
    assert_eq!(sandbox.json("report out --further 326")["new_species"], json!([new]));

    sandbox.fails(&format!("{FORECAST} -o out"), 1, "pass --force");
    for flag in ["--predictive-graphs 5", "--predictive-max-edges 100"] {
        sandbox.fails(&format!("report out {flag}"), 2, "a forecast has no predictive check");
    }
    sandbox.fails("report out fit", 2, "out is a forecast: give it alone");
    sandbox.write("fit/notes.txt", "mine");
    sandbox.ok(&format!("{FORECAST} {asked} -o fit --force --threads 1"));
    let mut replaced = sandbox.snapshot("fit");
    assert!(replaced.remove("notes.txt").is_some() && replaced == files);
    let stored = sandbox.read("out/fit-forecast.json");
    sandbox.write("out/fit-forecast.json", stored.replace(r#""pareto""#, r#""ggp""#));
    sandbox.fails("report out", 1, "the draws do not suit their models");
}

#[test]
fn a_table_of_units_shows_the_clumps_that_their_counts_hide() {
    let sandbox = sandbox();
    // The first two of ten plots have all 120 uniques.
    let uniques = (0..120).map(|k| format!("p{},u{k}\n", k % 2));
    let shared =
        (0..40).flat_map(|k| (0..2 + k % 4).map(move |j| format!("p{},s{k}\n", (k + j) % 10)));
    let rows: String = uniques.chain(shared).collect();
    sandbox.write("plots.csv", format!("plot,species\n{rows}"));
    sandbox.write("counts.txt", "1 120\n2 10\n3 10\n4 10\n5 10\n");
    let [table, counts] = [
        "plots.csv --incidence --tally species --sample-column plot -o table",
        "counts.txt --spectrum --units 10 -o counts",
    ]
    .map(|input| sandbox.json(&format!("forecast {input} --seed 1 --draws 100 --further 10")));
    // The uniques have mean 12 and variance 640.
    assert!((number(&table["unit_variation"]) - 628_f64.sqrt() / 12.0).abs() < 1e-12);
    assert!(counts["unit_variation"].is_null() && counts["input"]["units"] == 10);
    let width = |summary: &Value| {
        number(&summary["new_species"][0]["upper"]) - number(&summary["new_species"][0]["lower"])
    };
    assert!(width(&table) > 3.0 * width(&counts));
    assert!(sandbox.read("table/report.html").contains("come in clumps."));
    assert!(sandbox.read("counts/report.html").contains("10 further units will find"));
}

#[test]
fn bad_options_and_samples_are_refused_before_anything_is_written() {
    let sandbox = sandbox();
    for (flags, message) in [
        ("--coverage 95", "--coverage 95: it must be above 0 and below 1"),
        ("--coverage NaN", "--coverage NaN"),
        ("--further 0", "--further 0: it must be from 1"),
        ("--draws 5", "draws must be from 100 to 20,000, but is 5"),
    ] {
        sandbox.fails(&format!("forecast missing.txt -o out {flags}"), 2, message);
    }
    sandbox.write("one.txt", "1 1\n");
    sandbox.fails("forecast one.txt --spectrum -o out", 1, "at least 2 items");
    assert!(!sandbox.path("out").exists());
}
