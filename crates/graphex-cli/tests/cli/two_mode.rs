use crate::sandbox::{Sandbox, warns};

const SIMULATE: &str =
    "simulate --two-mode --model ggp --sigma 0.5,-2 --tau 1 --eta 60,400 --lambda 0.05 --seed 1";
const SHORT: &str =
    "--two-mode --seed 2 --chains 2 --warmup 50 --draws 60 --thin 1 --predictive-graphs 10";

#[test]
fn each_side_recovers_its_own_parameters_and_has_its_own_checks() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{SIMULATE} -o b.txt --weights w.csv"));
    let summary = sandbox.json(&format!("fit b.txt -o out --model ggp {SHORT}"));
    for (name, truth) in [("sigma_1", 0.5), ("sigma_2", -2.0)] {
        let [mean, sd] =
            ["mean", "sd"].map(|key| summary["parameters"][name][key].as_f64().unwrap());
        assert!((mean - truth).abs() < 4.0 * sd && sd < 0.6, "{name}: {mean} ± {sd}");
    }
    assert!(!warns(&summary, "bipartite") && summary["format_version"] == 2);
    for side in ["1", "2"] {
        let on_side = |file| sandbox.rows(file).iter().filter(|row| row["side"] == side).count();
        let key = format!("nodes_{side}");
        assert!(
            on_side("w.csv") == on_side("out/nodes.csv")
                && summary["input"][&key] == on_side("w.csv")
        );
        assert_eq!(
            summary["predictive"]["check"]["statistics"][&key]["observed"],
            on_side("w.csv") as f64
        );
        let html = sandbox.read("out/report.html");
        assert!(
            ["degrees", "intensity", "weights-highest"]
                .iter()
                .all(|name| html.contains(&format!("{name}_{side}.svg")))
        );
    }
    let before = sandbox.snapshot("out");
    assert_eq!(sandbox.json("report out"), summary);
    assert!(sandbox.snapshot("out") == before);

    let fixed = sandbox.json("fit b.txt -o fixed --model ggp --no-report --two-mode --warmup 0 --draws 1 --prior sigma_2=-1 --sigma 0.25");
    assert!(
        fixed["settings"]["priors"]["sigma_1"] == "0.25"
            && fixed["settings"]["priors"]["sigma_2"] == "-1"
    );
    sandbox.fails("fit b.txt -o new --two-mode --loops model", 2, "only for one-mode");
    sandbox.fails("simulate --beta 1,2 --c 1 --eta 9 -o new", 2, "needs --two-mode");
}

#[test]
fn sides_survive_a_split_in_every_format_and_models_are_compared_on_them() {
    let sandbox = Sandbox::new();
    // The two columns share their labels, and nothing in the file says that they are sides.
    let pairs = (1..200).flat_map(|a| [(a, a), (a, a * a % 31), (a % 7, a)]);
    sandbox.write("b.txt", pairs.map(|(a, b)| format!("{a} {b}\n")).collect::<String>());
    let result =
        sandbox.json(&format!("compare b.txt --p 0.5 -o out --models ggp,flexible {SHORT}"));
    assert_eq!(result["ranking"].as_array().unwrap().len(), 2);
    assert_eq!(result["models"]["flexible"]["settings"]["ladders"].as_array().unwrap().len(), 2);
    assert_eq!(sandbox.json("report out"), result);
    for format in ["edgelist", "mtx", "graphml"] {
        sandbox.ok(&format!("split b.txt --two-mode --p 0.5 --seed 2 --train train --test test --output-format {format}"));
        assert_eq!(sandbox.json("stats test")["edges"], result["test"]["edges"]);
        let fit = sandbox.json(
            "fit train -o fit --force --model ggp --two-mode --no-report --warmup 0 --draws 1",
        );
        for key in ["nodes_1", "nodes_2", "edges"] {
            assert_eq!(fit["input"][key], result["models"]["ggp"]["input"][key], "{format}");
        }
    }
}
