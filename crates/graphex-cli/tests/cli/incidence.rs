use crate::sandbox::{Sandbox, warns};

const SHORT: &str = "--seed 2 --chains 2 --warmup 30 --draws 50 --thin 1 --predictive-graphs 10";
const PLOTS: usize = 20;

/// Species k is in `1 + 18/k` plots. They start at plot k, or if the plots are `unlike`, all at the first.
fn abundance(plot: usize, species: usize, unlike: bool) -> usize {
    let place = (plot + if unlike { 0 } else { species }) % PLOTS;
    if place <= 18 / species { 1 + (plot + species) % 3 } else { 0 }
}

/// One survey of 60 species, as a matrix, a long table, counts of plots and their spectrum.
fn sandbox(unlike: bool) -> Sandbox {
    let (sandbox, species) = (Sandbox::new(), 1..=60);
    let header: String = species.clone().map(|k| format!(",s{k}")).collect();
    let (mut matrix, mut long) = (format!("plot{header}"), String::from("plot,species,count"));
    for plot in 0..PLOTS {
        matrix += &format!("\np{plot}");
        for (k, count) in species.clone().map(|k| (k, abundance(plot, k, unlike))) {
            matrix += &format!(",{count}");
            if count > 0 {
                long += &format!("\np{plot},s{k},{count}");
            }
        }
    }
    sandbox.write("matrix.csv", matrix);
    sandbox.write("long.csv", long);
    let counts: String = species.map(|k| format!("s{k},{}\n", 1 + 18 / k)).collect();
    sandbox.write("counts.csv", format!("name,count\n{counts}"));
    sandbox.write("spectrum.txt", "1 42\n2 9\n3 3\n4 2\n5 1\n7 1\n10 1\n19 1\n");
    sandbox
}

#[test]
fn every_layout_of_a_survey_gives_the_same_fit() {
    let sandbox = sandbox(false);
    let fit =
        |input: &str| sandbox.json(&format!("species {input} {SHORT} --model ggp -o out --force"));
    let counts = fit("counts.csv --units 20");
    assert!(
        counts["input"]["units"] == 20
            && counts["input"]["species"] == 60
            && counts["input"]["presences"] == 118
    );
    for input in [
        "spectrum.txt --spectrum --units 20",
        "long.csv --incidence --sample-column plot --sum-by species",
        "matrix.csv --incidence --species-in columns",
    ] {
        let other = fit(input);
        for key in ["parameters", "new_species", "new_uniques", "accumulation"] {
            assert!(other[key] == counts[key] && !other[key].is_null(), "{input}: {key}");
        }
    }
    assert_eq!(sandbox.json("report out"), sandbox.read_json("out/summary.json"));
    assert_eq!(sandbox.json("report out --further 7")["new_duplicates"][0]["further"], 7);
    // One plot has the mean number of species of a plot.
    assert_eq!(counts["accumulation"][0]["items"], 1);
    assert!((counts["accumulation"][0]["median"].as_f64().unwrap() - 5.9).abs() < 1e-9);
}

#[test]
fn the_verdict_says_if_some_units_are_richer() {
    for unlike in [false, true] {
        let command = format!(
            "species matrix.csv --incidence --species-in columns {SHORT} --model flexible -o out"
        );
        assert_eq!(sandbox(unlike).ok(&command).contains("Some units are richer"), unlike);
    }
}

#[test]
fn counts_that_cannot_be_of_units_are_refused() {
    let sandbox = sandbox(false);
    for (input, status, message) in [
        ("counts.csv --units 18", 1, "the frequency 19, which is more than --units 18"),
        ("matrix.csv --species-in columns --incidence --units 19", 1, "the table has 20 units"),
        ("matrix.csv --species-in columns --incidence --units 99999999999999", 1, "limit"),
        ("matrix.csv --species-in columns --units 500", 2, "may count individuals"),
        ("spectrum.txt --spectrum --incidence", 2, "cannot be used with"),
    ] {
        sandbox.fails(&format!("species {input} -o out"), status, message);
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_full_last_bin_is_doubted_unless_it_is_of_every_unit() {
    let sandbox = sandbox(false);
    sandbox.write("full.txt", "1 40\n2 20\n3 9\n4 5\n5 3\n6 2\n7 2\n8 30\n");
    for (units, is_doubted) in [(8, false), (9, true)] {
        let summary = sandbox
            .json(&format!("species full.txt --spectrum --units {units} {SHORT} -o out --force"));
        assert_eq!(warns(&summary, "the last bin"), is_doubted);
    }
}
