//! `report` on damaged folders, and the predictive check.

use crate::sandbox::{FIT, Sandbox, warns};
use serde_json::json;

#[test]
fn a_torn_line_is_left_out_and_the_loss_is_named() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out --chains 3 --no-report"));
    let chain = sandbox.read("out/chain-2.csv");
    sandbox.write("out/chain-2.csv", &chain[..chain.len() - 2]);
    sandbox.write("out/chain-3.csv", &chain[..30]);
    let summary = sandbox.json("report out");
    let chains = json!([{"id": 1, "draws": 40, "node_summary": true},
        {"id": 2, "draws": 39, "node_summary": false}, {"id": 3, "draws": 0, "node_summary": false}]);
    assert_eq!((&summary["chains"], &summary["complete"]), (&chains, &json!(false)));
    assert!(warns(&summary, "chain 2 has 39 of 40 draws and no node summary; chain 3 has 0 of 40"));
    assert!(sandbox.read("out/report.html").contains("The fit is incomplete."));
    assert_eq!(sandbox.read("out/chain-2.csv"), chain[..chain.len() - 2]);

    sandbox.write("out/chain-1.csv", "");
    sandbox.write("out/chain-2.csv", "");
    let summary = sandbox.json("report out");
    assert!(summary["parameters"] == json!({}) && summary["converged"] == false);
}

#[test]
fn damage_and_newer_formats_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{FIT} -o out --chains 2 --no-report"));
    let (stored, row) = (sandbox.snapshot("out"), &sandbox.rows("out/chain-1.csv")[3]);
    let edits = [
        ("fit.json", "\"format_version\": 1", "\"format_version\": 99", "upgrade graphex"),
        ("chain-1.csv", "format_version = 1", "format_version = 99", "upgrade graphex"),
        ("fit.json", "lognormal(0,10)", "lognormal(0,1)", "changed after the fit"),
        ("fit-nodes.csv", "\n", "\r\n", "changed after the fit"),
        ("chain-1.csv", &row["eta"], "NaN", "line 14: \"NaN\" is not a value of eta"),
        ("chain-1.csv", &row["eta"], "1,2", "line 14: 109 values for 108 columns"),
        ("chain-1.csv", "beta,c", "c,beta", "columns"),
    ];
    for (name, from, to, message) in edits {
        let path = format!("out/{name}");
        sandbox.write(&path, sandbox.read(&path).replace(from, to));
        sandbox.fails("report out", 1, message);
        sandbox.write(&path, &stored[name]);
    }
    let mut weights = stored["chain-1.weights"].clone();
    weights[200] ^= 1;
    sandbox.write("out/chain-1.weights", weights);
    sandbox.fails("report out", 1, "damaged");
    sandbox.copy("out/chain-2.weights", "out/chain-1.weights");
    sandbox.fails("report out", 1, "another fit or chain");
}

#[test]
fn predictive_graphs_over_the_limit_are_counted() {
    let sandbox = Sandbox::new();
    // With β free, so small a graph has draws near β = 0, whose graphs pass any limit.
    let summary = sandbox.json(&format!("{FIT} -o out --beta 1"));
    let (predictive, stats) = (&summary["predictive"], sandbox.json("stats g.txt"));
    assert!(predictive["graphs"] == 100 && predictive["over_limit"] == 0);
    for key in ["nodes", "edges", "max_degree"] {
        assert_eq!(
            predictive["check"]["statistics"][key]["observed"].as_f64(),
            stats[key].as_f64()
        );
    }
    let limited = sandbox.json(&format!("report out --predictive-max-edges {}", stats["edges"]));
    let over = limited["predictive"]["over_limit"].as_u64().unwrap();
    assert!(
        (10..98).contains(&over) && warns(&limited, &format!("{over} of 100 predictive graphs"))
    );
    assert!(sandbox.read("out/report.html").contains(&format!("{over} were over the size limit")));

    assert!(!sandbox.read("out/report.html").contains("The model reproduces"));

    let none = sandbox.json("report out --predictive-max-edges 1 --predictive-graphs 7");
    assert_eq!(
        none["predictive"],
        json!({"graphs": 7, "over_limit": 7, "max_edges": 1, "check": null})
    );
    assert!(sandbox.json("report out --predictive-graphs 0")["predictive"].is_null());
}

#[test]
fn awkward_graphs_get_a_finite_report() {
    let sandbox = Sandbox::new();
    let star: String = (1..30).map(|leaf| format!("100 {leaf}\n")).collect();
    for edges in ["1 2\n", "1 2\n3 4\n5 6\n", &star] {
        sandbox.write("g.txt", edges);
        let table = sandbox.ok(&format!(
            "{FIT} -o out --force --chains 2 --predictive-graphs 5 --predictive-max-edges 10000"
        ));
        for text in [table, sandbox.read("out/report.html"), sandbox.read("out/nodes.csv")] {
            assert!(!text.contains("NaN") && !text.contains("inf"), "{edges}");
        }
    }
}
