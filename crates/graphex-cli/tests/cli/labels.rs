//! Labels stay text.

use crate::sandbox::{FIT, Sandbox, warns};
use quick_xml::{Reader, events::Event};
use std::collections::HashSet;

#[test]
fn hostile_labels_are_neither_markup_nor_formulas() {
    let sandbox = Sandbox::new();
    let plain = [
        "-5",
        "007",
        "Zoë, \"Z\"",
        "北京",
        "a\nb",
        "#x",
        "</title></svg><script>alert(1)</script>",
        "' onload='x",
        "a&b\u{1}",
        "]]><!--",
    ];
    let formulas = ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", "\t=1", "'=1"];
    let row = |label: &&str| format!("hub,\"{}\"\n", label.replace('"', "\"\""));
    sandbox.write(
        "g.txt",
        format!("source,target\n{}", plain.iter().chain(&formulas).map(row).collect::<String>()),
    );
    sandbox.ok(&format!("{FIT} -o out --chains 2 --trace -5 --trace =1+1 --predictive-graphs 4"));

    let rows = sandbox.rows("out/nodes.csv");
    let expected =
        plain.iter().chain(&["hub"]).map(|&l| l.into()).chain(formulas.map(|l| format!("'{l}")));
    assert_eq!(
        rows.iter().map(|row| row["label"].clone()).collect::<HashSet<_>>(),
        expected.collect()
    );
    let label_of = |trace| &rows.iter().find(|row| row["trace"] == trace).unwrap()["label"];
    assert_eq!(["w.1", "w.2", "w.3"].map(label_of), ["-5", "'=1+1", "hub"]);

    let html = sandbox.read("out/report.html");
    assert!(!html.contains("<script") && !html.contains("onload='") && !html.contains('\u{1}'));
    assert!(html.contains("<title>=1+1</title>") && html.contains("&#60;script&#62;alert(1)"));
    let links: Vec<_> =
        html.split("href='").skip(1).map(|rest| rest.split_once('\'').unwrap().0).collect();
    assert_eq!(links.len(), 15);
    for link in links {
        let encoded = link.strip_prefix("data:image/svg+xml,").unwrap();
        let svg = percent_encoding::percent_decode_str(encoded).decode_utf8().unwrap();
        assert!(html.contains(&*svg));
        let mut reader = Reader::from_str(&svg);
        let events =
            std::iter::from_fn(|| Some(reader.read_event().unwrap()).filter(|e| *e != Event::Eof));
        let depth = |event| {
            i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)))
        };
        assert_eq!(events.map(depth).sum::<i32>(), 0);
    }
}

#[test]
fn the_sides_of_a_bipartite_network_stay_apart() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "% bip\n1 1\n1 2\n1 3\n2 1\n");
    let summary = sandbox.json(&format!("{FIT} -o out --chains 1 --no-report"));
    assert!(
        warns(&summary, "bipartite")
            && warns(&sandbox.json("report out --predictive-graphs 0"), "bipartite")
    );
    let rows = sandbox.rows("out/nodes.csv");
    let nodes: HashSet<_> = rows
        .iter()
        .map(|row| ["side", "label", "degree"].map(|key| &*row[key]).join(" "))
        .collect();
    assert_eq!(nodes, ["1 1 3", "1 2 1", "2 1 2", "2 2 1", "2 3 1"].map(String::from).into());
}
