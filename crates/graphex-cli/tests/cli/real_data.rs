//! Public networks, found through `GRAPHEX_DATA`.

use crate::sandbox::{Row, Sandbox, warns};
use std::path::{Path, PathBuf};

fn data(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("GRAPHEX_DATA").expect("GRAPHEX_DATA is not set")).join(name)
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn stats_gives_the_counts_in_the_manifest() {
    let sandbox = Sandbox::new();
    let mut manifest =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(data("manifest.tsv")).unwrap();
    let rows: Vec<Row> = manifest.deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        sandbox.copy(data(&row["file"]), "network");
        let stats = sandbox.json("stats network");
        for key in ["nodes", "edges", "self_loops", "max_degree", "largest_component"] {
            assert_eq!(stats[key].to_string(), row[key], "{key} of {}", row["file"]);
        }
    }
    sandbox.copy(data("download.tsv.loc-gowalla_edges.tar.bz2"), "network");
    sandbox.fails("fit network -o out --max-unpacked-bytes 1000", 1, "more than 1000 bytes");
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn a_parameter_that_only_the_prior_bounds_is_in_the_report() {
    let sandbox = Sandbox::new();
    sandbox.copy(data("out.opsahl-ucsocial"), "network");
    let summary = sandbox.json("fit network -o out --seed 1 --chains 2 --draws 200");
    let warning = "The prior, not the data, bounds c";
    assert!(warns(&summary, warning) && sandbox.read("out/report.html").contains(warning));
}

#[test]
#[ignore = "needs GRAPHEX_DATA"]
fn gnomad_is_forecast_from_100_people_to_1000_within_8_percent() {
    let sandbox = Sandbox::new();
    for (group, truth) in [("afr", 479_240.0), ("fin", 166_698.0)] {
        sandbox.copy(data(&format!("incidence/gnomad-{group}-100.spectrum")), "variants");
        let flags = "--spectrum --units 100 --further 900 --coverage 0.5 --seed 1";
        let summary = sandbox.json(&format!("forecast variants -o {group} {flags}"));
        let ratio = summary["new_species"][0]["median"].as_f64().unwrap() / truth;
        assert!((ratio - 1.0).abs() < 0.08, "{group}: {ratio}");
    }
}
