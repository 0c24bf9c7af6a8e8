use crate::sandbox::{Sandbox, warns};

const SHORT: &str = "--seed 4 --chains 2 --warmup 30 --draws 40 --thin 1";

#[test]
fn compare_is_a_split_then_a_fit_of_each_model() {
    let sandbox = Sandbox::new();
    sandbox.ok("simulate --beta 1 --c 1 --eta 300 --seed 1 -o g.txt");
    let result =
        sandbox.json(&format!("compare g.txt --p 0.25 -o out --predictive-graphs 40 {SHORT}"));
    sandbox.ok("split g.txt --p 0.25 --seed 4 --train train --test test");
    let test = sandbox.json("stats test");
    for model in ["mgg", "ggp"] {
        let fit =
            sandbox.json(&format!("fit train -o {model} --model {model} --no-report {SHORT}"));
        assert_eq!(result["models"][model]["parameters"], fit["parameters"]);
        assert_eq!(
            sandbox.read(&format!("out/{model}/nodes.csv")),
            sandbox.read(&format!("{model}/nodes.csv"))
        );
        assert!(warns(&result, &format!("{model}: {}", fit["warnings"][0].as_str().unwrap())));
        let edges = &result["models"][model]["predictive"]["check"]["statistics"]["edges"];
        assert_eq!(edges["observed"].as_f64(), test["edges"].as_f64());
        // The test side has about nine times the edges of the training side.
        let ratio = edges["median"].as_f64().unwrap() / result["train"]["edges"].as_f64().unwrap();
        assert!((6.0..13.0).contains(&ratio), "{ratio}");
    }
    let html = sandbox.read("out/report.html");
    assert!(html.contains("mGG, 95% band") && html.contains("GGP, 95% band"));

    // The report opens with one banner and a row for each model.
    let (above, table) = html.split_once("<table>").unwrap();
    assert_eq!(above.matches("<li class").count(), 1);
    let rows: Vec<_> = table.split_once("</table>").unwrap().0.split("<tr>").skip(2).collect();
    assert_eq!(rows.len(), 2);
    for (row, rank) in rows.iter().zip(result["ranking"].as_array().unwrap()) {
        let fit = &result["models"][rank["model"].as_str().unwrap()];
        let misfits = fit["predictive"]["check"]["misfits"].as_array().unwrap().len();
        assert!(row.contains(&format!(">{} of 5<", 5 - misfits)), "{row}");
        assert_eq!(row.contains("class=\"fails\">no<"), fit["converged"] == false, "{row}");
    }

    let before = sandbox.snapshot("out");
    sandbox.remove("out/report.html");
    assert_eq!(sandbox.json("report out"), result);
    assert!(sandbox.snapshot("out") == before);
    sandbox.fails("report out mgg", 2, "give it alone");
    sandbox.ok(&format!("fit train -o out/ggp --force --model ggp --no-report {SHORT}"));
    sandbox.fails("report out", 1, "not a fit of this comparison");
}

#[test]
fn one_model_may_fail_but_not_both() {
    let sandbox = Sandbox::new();
    // These priors leave no τ below α.
    let impossible = "--prior mgg.alpha=0.2 --prior mgg.tau=uniform(0.5,0.9)";
    let compare = format!("compare g.txt --p 0.6 -o out --force {SHORT} {impossible}");
    let result = sandbox.json(&compare);
    assert!(
        result["failures"]["mgg"].is_string()
            && warns(&result, "mgg: The model could not be fitted")
    );
    assert!(
        result["models"]["mgg"].is_null()
            && result["models"]["ggp"]["predictive"]["check"].is_object()
    );
    sandbox.fails(
        &format!("{compare} --prior ggp.tau=0 --prior ggp.sigma=uniform(-2,-1)"),
        1,
        "no model could be fitted",
    );
}
