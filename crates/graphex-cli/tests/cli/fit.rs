use crate::sandbox::{FIT, Sandbox, assert_ends, warns};
use crm_mgg::MggFamily;
use graphex_mcmc::{Model, Sampler};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fs::File;

fn names(summary: &Value) -> Vec<&str> {
    summary["parameters"].as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn the_folder_holds_the_numbers_of_the_library() {
    let sandbox = Sandbox::new();
    let summary = sandbox.json(&format!("{FIT} -o out --predictive-graphs 0"));
    assert_eq!(summary, sandbox.read_json("out/summary.json"));
    let network = graphex_io::Reader::new().read_path(sandbox.path("g.txt")).unwrap();
    let sampler = Sampler::new(5).warmup(20).draws(40).thin(1);
    let posterior = sampler.run(&Model::new(MggFamily), &network.graph).unwrap();

    for (name, s) in posterior.summaries() {
        let expected = json!({"mean": s.mean, "sd": s.sd, "lower": s.lower, "median": s.median,
            "upper": s.upper, "rhat": s.rhat, "ess_bulk": s.ess_bulk, "ess_tail": s.ess_tail,
            "gelman_rubin": s.gelman_rubin, "mcse_mean": s.mcse_mean, "mcse_median": s.mcse_median});
        assert_eq!(summary["parameters"][name], expected);
    }
    assert_eq!(names(&summary), ["beta", "c", "eta", "w_star"]);
    assert_eq!(summary["multivariate_gelman_rubin"], json!(posterior.multivariate_gelman_rubin()));
    assert_eq!(
        summary["warnings"],
        json!(posterior.warnings().iter().map(|w| w.to_string()).collect::<Vec<_>>())
    );

    // The logarithm of a cell, worked out apart from the binary's own reader.
    let ln = |cell: &str| {
        let (mantissa, exponent) = cell.split_once('e').unwrap();
        mantissa.parse::<f64>().unwrap().ln() + exponent.parse::<f64>().unwrap() * 10_f64.ln()
    };
    let close = |cell: &str, expected: f64, error: f64| {
        (ln(cell) - expected).abs() <= error + 1e-14 * expected.abs()
    };
    let (nodes, weights) = (sandbox.rows("out/nodes.csv"), posterior.weights().unwrap());
    let (chain, degrees) = (sandbox.rows("out/chain-2.csv"), network.graph.degrees());
    assert_eq!((nodes.len(), chain.len()), (weights.len(), 40));
    for (row, weight) in nodes.iter().zip(weights) {
        assert_eq!(network.labels.get(weight.node).unwrap(), row["label"]);
        assert_eq!(row["degree"], degrees[weight.node.index()].to_string());
        let expected = [weight.mean.ln(), weight.sd.ln(), weight.ln_lower, weight.ln_upper];
        for (key, expected) in ["mean", "sd", "lower", "upper"].into_iter().zip(expected) {
            assert!(close(&row[key], expected.into(), 1e-5), "{row:?}");
        }
        match posterior.ln_weights(weight.node) {
            Some(draws) => assert!(chain.iter().zip(&draws[1]).all(|(d, &ln)| close(
                &d[&row["trace"]],
                ln,
                1e-14
            ))),
            None => assert_eq!(row["trace"], ""),
        }
    }
    assert!(posterior.draws().flat_map(|draw| &draw.ln_weights).any(|&ln| ln < -800.0));
    let table = sandbox.rows("out/draws.csv");
    assert_eq!(table.len(), 160);
    for (k, (row, draw)) in table.iter().zip(posterior.draws()).enumerate() {
        let number = |name: &str| row[name].parse::<f64>().unwrap();
        assert_eq!(
            [".chain", ".iteration", ".draw"].map(number),
            [k / 40 + 1, k % 40 + 1, k + 1].map(|n| n as f64)
        );
        assert_eq!(["beta", "c", "eta"].map(number)[..], draw.values);
        assert!(
            (1..)
                .zip(&draw.ln_weights)
                .all(|(k, ln)| (number(&format!("ln_w.{k}")) - ln).abs()
                    <= 1e-14 * ln.abs().max(1.0))
        );
        assert!(row.keys().all(|name| number(name).is_normal() || number(name) == 0.0));
    }
    let mut dotted = chain[0].keys().filter(|name| name.contains('.'));
    assert!(
        dotted.clone().count() == 100
            && dotted.all(|name| (1..=100).any(|k| *name == format!("w.{k}")))
    );
}

#[test]
fn threads_change_no_byte() {
    let sandbox = Sandbox::new();
    let printed = [1, 3, 8].map(|n| sandbox.ok(&format!("{FIT} -o {n} --threads {n}")));
    assert!(printed[0].contains("R-hat") && printed[0] == printed[1] && printed[0] == printed[2]);
    assert!(
        sandbox.snapshot("1") == sandbox.snapshot("3")
            && sandbox.snapshot("1") == sandbox.snapshot("8")
    );
}

#[test]
fn standard_input_has_the_checksum_of_its_bytes() {
    let sandbox = Sandbox::new();
    let mut fit = sandbox.command("fit - -o out --no-report --warmup 0 --draws 4");
    assert_ends(
        &fit.stdin(File::open(sandbox.path("g.txt")).unwrap()).output().unwrap(),
        0,
        "seed: ",
    );
    let sum: String =
        Sha256::digest(sandbox.read("g.txt")).iter().map(|b| format!("{b:02x}")).collect();
    assert_eq!(sandbox.read_json("out/summary.json")["input"]["sha256"], sum);
    assert!(!sandbox.path("out/report.html").exists());
}

#[test]
fn flags_choose_the_model_and_its_priors() {
    let sandbox = Sandbox::new();
    let fit = |flags| sandbox.json(&format!("{FIT} -o out --force --no-report --chains 2 {flags}"));
    let summary = fit("--alpha estimate --tau 0.1 --beta 1 --prior c=gamma(2,1)");
    assert_eq!(names(&summary), ["alpha", "c", "eta", "w_star"]);
    let priors = json!({"alpha": "uniform(0,1)", "tau": "0.1", "beta": "1", "c": "gamma(2,1)", "eta": "improper"});
    assert_eq!(summary["settings"]["priors"], priors);
    let priors = json!({"alpha": "1", "tau": "0", "beta": "lognormal(0,10)", "c": "improper", "eta": "improper"});
    assert_eq!(fit("--improper-priors --prior beta=default")["settings"]["priors"], priors);

    let summary = fit("--model ggp");
    assert_eq!(names(&summary), ["eta", "sigma", "tau", "w_star"]);
    assert!(summary["prob_sigma_nonnegative"].as_f64() > Some(0.9));
    assert_eq!(names(&fit("--model ggp --sigma -1")), ["eta", "tau", "w_star"]);

    assert_eq!(fit("--sampler hmc --loops model")["complete"], true);
    let draws = sandbox.rows("out/chain-1.csv");
    assert!(
        draws
            .iter()
            .all(|draw| (0.0..=1.0).contains(&draw["accept_weights__"].parse::<f64>().unwrap()))
    );
}

#[test]
fn undefined_diagnostics_are_null_or_a_word() {
    let sandbox = Sandbox::new();
    let table = sandbox.ok("fit g.txt -o out --seed 1 --warmup 5 --draws 1 --chains 1");
    let summary = sandbox.read_json("out/summary.json");
    for key in ["rhat", "ess_bulk", "ess_tail", "gelman_rubin", "mcse_mean", "mcse_median"] {
        assert_eq!(summary["parameters"]["beta"].get(key), Some(&Value::Null));
    }
    assert!(summary["converged"] == false && warns(&summary, "cannot be judged"));
    for text in [table, sandbox.read("out/report.html")] {
        assert!(text.contains("undefined") && !text.contains("NaN"));
    }
}

#[test]
fn the_example_network_is_as_its_comments_say() {
    let sandbox = Sandbox::new();
    sandbox.copy(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/network.txt"), "g.txt");
    let summary = sandbox
        .json("fit g.txt -o out --seed 1 --no-report --chains 2 --warmup 60 --draws 60 --thin 1");
    for name in ["beta", "c", "eta", "w_star"] {
        let (file, prefix) = (sandbox.read("g.txt"), format!("# {name} = "));
        let truth: f64 =
            file.lines().find_map(|line| line.strip_prefix(&prefix)).unwrap().parse().unwrap();
        let [mean, sd] =
            ["mean", "sd"].map(|key| summary["parameters"][name][key].as_f64().unwrap());
        assert!((mean - truth).abs() < 3.0 * sd, "{name}: {mean} ± {sd}");
    }
}
