//! Folders written by release 0.1.0, which every later release must open. Never regenerate them.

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

/// All that was stored is there still, to rounding. New keys may appear, wording may change, and
/// the predictive graphs are drawn afresh.
fn assert_kept(stored: &Value, fresh: &Value) {
    match (stored, stored.as_f64().zip(fresh.as_f64())) {
        (Value::Object(entries), _) => {
            let kept = entries
                .iter()
                .filter(|(key, _)| !["predictive", "warnings"].contains(&key.as_str()));
            kept.for_each(|(key, value)| assert_kept(value, &fresh[key]));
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
