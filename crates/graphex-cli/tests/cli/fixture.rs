//! Folders of each format, which every later release must open. Never regenerate them.

use crate::sandbox::Sandbox;
use serde_json::Value;
use std::{fs, path::Path};

fn restore(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            restore(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

const FRESH: [&str; 9] = [
    "predictive",
    "ranking",
    "new_species",
    "new_uniques",
    "new_duplicates",
    "accumulation",
    "new_nodes",
    "new_pairs",
    "warnings",
];

/// All that was stored is there still, to rounding. New keys may appear, wording may change, and
/// predictions are drawn afresh.
fn assert_kept(stored: &Value, fresh: &Value) {
    match (stored, stored.as_f64().zip(fresh.as_f64())) {
        (Value::Object(entries), _) => {
            let kept = entries.iter().filter(|(key, _)| !FRESH.contains(&key.as_str()));
            kept.for_each(|(key, value)| assert_kept(value, &fresh[key]));
        }
        (Value::Array(items), _) => {
            assert_eq!(Some(items.len()), fresh.as_array().map(Vec::len));
            items.iter().enumerate().for_each(|(k, item)| assert_kept(item, &fresh[k]));
        }
        (_, Some((a, b))) => assert!((a - b).abs() <= 1e-9 * a.abs(), "{a} became {b}"),
        _ => assert_eq!(stored, fresh),
    }
}

#[test]
fn format_1_opens_whole_and_gives_its_stored_numbers() {
    let sandbox = Sandbox::new();
    for (folder, fit) in [("fit", "fit"), ("compare", "compare/ggp")] {
        restore(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1").join(folder),
            &sandbox.path(folder),
        );
        let (summary, nodes) = (format!("{folder}/summary.json"), format!("{fit}/nodes.csv"));
        let (stored, stored_nodes) = (sandbox.read_json(&summary), sandbox.rows(&nodes));
        sandbox.remove(&summary);
        sandbox.remove(&nodes);
        let fresh = sandbox.json(&format!("report {folder}"));
        assert_kept(&stored, &fresh);
        assert_eq!(sandbox.rows(&nodes), stored_nodes);
        let fit = fresh.pointer("/models/ggp").unwrap_or(&fresh);
        assert!(fit["complete"] == true && fit["predictive"]["check"].is_object());
        assert!(sandbox.read(&format!("{folder}/report.html")).contains("Node weights"));
    }
}

#[test]
fn format_2_opens_whole_and_gives_its_stored_numbers() {
    let sandbox = Sandbox::new();
    restore(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-2"), &sandbox.path("stored"));
    for folder in ["flexible", "species", "two-mode"] {
        let summary = format!("stored/{folder}/summary.json");
        let stored = sandbox.read_json(&summary);
        sandbox.remove(&summary);
        let fresh = sandbox.json(&format!("report stored/{folder}"));
        assert_kept(&stored, &fresh);
        let fit = fresh.pointer("/later_splits/0/models/ggp").unwrap_or(&fresh);
        assert!(
            fresh["format_version"] == 2
                && fit["complete"] == true
                && fit["predictive"]["check"].is_object()
        );
    }
}

#[test]
fn format_3_opens_whole_and_gives_its_stored_numbers() {
    let sandbox = Sandbox::new();
    restore(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-3"), &sandbox.path("stored"));
    let [fresh, incidence, _] = ["multigraph", "incidence", "two-families"].map(|folder| {
        let summary = format!("stored/{folder}/summary.json");
        let stored = sandbox.read_json(&summary);
        sandbox.remove(&summary);
        let fresh = sandbox.json(&format!("report stored/{folder}"));
        assert_kept(&stored, &fresh);
        assert!(fresh["format_version"] == 3 && fresh["complete"] == true);
        fresh
    });
    assert!(fresh["new_pairs"][0]["further"] == 20 && incidence["new_uniques"][0]["further"] == 8);
    assert_eq!(fresh["predictive"]["check"]["statistics"]["pairs"]["observed"], 7.0);
}

#[test]
fn a_stored_forecast_gives_all_of_its_stored_numbers() {
    let sandbox = Sandbox::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-3/forecast");
    restore(&folder, &sandbox.path("stored"));
    let (stored, fresh) = (sandbox.read_json("stored/summary.json"), sandbox.json("report stored"));
    // These follow from the stored draws with no random numbers.
    for key in [
        "input",
        "new_species",
        "accumulation",
        "further_for_coverage",
        "richness",
        "backtest",
        "models",
    ] {
        assert!(!stored[key].is_null());
        assert_kept(&stored[key], &fresh[key]);
    }
}
