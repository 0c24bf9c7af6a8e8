//! Counts in matrices, long tables and lists of observations.

use graphex_io::{Argument, Error, Species, SpeciesReader, WarningKind::*};
use rand::{SeedableRng, rngs::StdRng};

use crate::{
    expect::{advice, arguments, reader_with},
    matrices::{EXTRAS, counts, with_extra},
};

fn read_with(arguments: &[Argument], text: &str) -> Result<Species, Error> {
    SpeciesReader::from(reader_with(arguments)).read(text.as_bytes())
}

#[track_caller]
fn read(flags: &'static str, text: &str) -> Species {
    read_with(&arguments(flags), text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The table as read by following its first advice, which it must have.
#[track_caller]
fn follow(text: &str) -> Species {
    let advice = advice(read_with(&[], text).as_ref().map(|species| &species.warnings[..]));
    assert!(!advice.is_empty(), "{text}");
    read_with(&advice, text).unwrap_or_else(|error| panic!("{text}{advice:?}: {error}"))
}

fn listed(labels: &[String], counts: &[u64]) -> String {
    Vec::from_iter(labels.iter().zip(counts).map(|(label, n)| format!("{label}={n}"))).join(" ")
}

fn counted(species: &Species) -> String {
    listed(&species.labels, &species.counts)
}

const MATRIX: &str = "site,oak,elm,ash\nnorth,4,0,1\nsouth,1,2,0\neast,0,0,0\n";
const LONG: &str =
    "site,species,n\nnorth,oak,3\nnorth,oak,1\nsouth,oak,1\nsouth,elm,2\nnorth,ash,1\neast,elm,0\n";

#[test]
fn whatever_is_added_to_a_matrix_the_first_advice_pools_it() {
    let rng = &mut StdRng::seed_from_u64(2);
    for (rows, columns) in [(6, 12), (20, 9), (12, 60)] {
        for extra in EXTRAS {
            let entries = counts(rows, columns, rng);
            let sums: Vec<u64> =
                (0..columns).map(|j| entries.iter().map(|row| row[j]).sum()).collect();
            let text = with_extra(extra, &entries, |i| format!("plot{i}"));
            assert_eq!(follow(&text).counts, sums, "{text}");
        }
    }
}

#[test]
fn samples_are_pooled_or_picked() {
    assert_eq!(counted(&read("--species-in columns", MATRIX)), "oak=5 elm=2 ash=1");
    assert_eq!(counted(&read("--species-in rows", MATRIX)), "north=5 south=3");
    assert_eq!(counted(&read("--samples south", MATRIX)), "oak=1 elm=2");
    assert_eq!(counted(&read("--samples elm,ash", MATRIX)), "north=1 south=2");
    assert_eq!(counted(&read("--sum-by species", LONG)), "oak=5 elm=2 ash=1");
    assert_eq!(
        counted(&read("--sum-by 2 --sample-column site --samples south", LONG)),
        "oak=1 elm=2"
    );
    assert_eq!(counted(&read("--tally site", LONG)), "north=3 south=2 east=1");
    for (flags, text, words) in [
        ("--species-in columns --samples west", MATRIX, "the label `west`"),
        ("--sum-by species --samples south", LONG, "--sample-column"),
        ("--species-in rows", "name,a,b\nx1,1,\nx2,2,3\n", "--blank-as-zero"),
        ("--species-in rows", "name,a,b\nx1,1,0.5\nx2,2,3\n", "fractional"),
    ] {
        let error = read_with(&arguments(flags), text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn incidence_counts_units_and_keeps_the_empty_ones() {
    let transposed = "species,north,south,east\noak,0.4,x,0\nelm,0,2,0\nash,1,0,0\n";
    for (flags, text) in [
        ("--incidence --species-in columns", MATRIX),
        ("--incidence --species-in rows", transposed),
        ("--incidence --sum-by species --sample-column site", LONG),
    ] {
        let species = read(flags, text);
        let (units, totals): (Vec<_>, Vec<_>) = species.units.iter().cloned().unzip();
        assert_eq!(counted(&species), "oak=2 elm=1 ash=1", "{flags}");
        assert_eq!(listed(&units, &totals), "north=2 south=2 east=0", "{flags}");
    }
    let given = arguments("--incidence");
    let advice = read_with(&given, LONG).unwrap_err().advice();
    assert_eq!(read_with(&[given, advice].concat(), LONG).unwrap().counts, [2, 1, 1]);
}

#[test]
fn a_missing_sample_is_never_a_unit_in_silence() {
    for flags in [
        "--incidence --sum-by species --sample-column site",
        "--incidence --tally species --sample-column site",
    ] {
        for (site, units, words) in [
            ("", 3, "1 row passed over: the name of the sample is missing"),
            ("NA", 4, "`NA` was counted as a unit"),
        ] {
            let species = read(flags, &format!("{LONG}{site},oak,2\n"));
            assert_eq!((species.units.len(), species.counts[0]), (units, units as u64 - 1));
            let said = species.warnings;
            assert!(said.iter().any(|doubt| doubt.to_string().contains(words)), "{said:?}");
        }
    }
}

#[test]
fn a_missing_species_is_doubted_however_rows_are_added_up() {
    let long = format!("{LONG}south,NA,2\n");
    for (flags, text) in [
        ("--tally species", &*long),
        ("--sum-by species", &*long),
        ("--species-in rows --sum-by species", "species,a,b\noak,3,1\nNA,1,1\nelm,0,7\noak,2,9\n"),
    ] {
        let said = read(flags, text).warnings;
        let doubt = said.iter().find(|doubt| doubt.to_string().contains("`NA` was counted"));
        let followed = read_with(&[arguments(flags), doubt.expect(flags).advice()].concat(), text);
        assert_eq!(followed.unwrap().labels[..2], ["oak", "elm"], "{flags}");
    }
}

#[test]
fn long_tables_and_observations_get_their_advice() {
    assert_eq!(counted(&follow(LONG)), "oak=5 elm=2 ash=1");
    assert_eq!(counted(&follow("site,species_code,count\na,17,2\nb,17,1\nb,40,1\n")), "17=3 40=1");
    assert_eq!(
        counted(&follow("species\nApis mellifera\n\"\nApis mellifera\n# 1\n")),
        "Apis mellifera=2 \"=1 # 1=1"
    );
    assert_eq!(counted(&follow("plot,taxon\np1,oak\np2,NA\np2,oak\np3,\n")), "oak=2");
}

#[test]
fn a_sum_in_one_column_is_dropped_only_if_it_is_named() {
    assert_eq!(read("", "a,2\nb,1\nc,1\n").warnings, []);
    assert_eq!(counted(&read("", "all,4\nb,2\ntotal,2\nc,1\nd,1\n")), "all=4 b=2 total=2 c=1 d=1");
    assert_eq!(counted(&read("", "all,2\nb,1\nc,1\n")), "all=2 b=1 c=1");
    let kept = read("--keep-totals", "a,9\nb,4\nTotal,13\n");
    assert_eq!((kept.counts, kept.warnings), (vec![9, 4, 13], vec![]));
    let unnamed = "a,9\nb,4\nc,1\nInsgesamt,14\n";
    assert_eq!((read("", unnamed).counts.len(), follow(unnamed).counts.len()), (4, 3));
    let subtotals = "a,3\nb,1\nBees total,4\nc,1\nd,1\nWasps total,2\n";
    assert_eq!(counted(&read("", subtotals)), "a=3 b=1 c=1 d=1");
}

#[test]
fn stray_marks_in_a_word_list_swallow_nothing() {
    for separator in ["\t", " ", ","] {
        for tokens in [["\"", "b", "c"], ["\"a", "b", "c\""], ["#", "%", "\""]] {
            for count_first in [false, true] {
                let row = |(token, count)| match count_first {
                    true => format!("{count}{separator}{token}\n"),
                    false => format!("{token}{separator}{count}\n"),
                };
                let text: String =
                    ["the"].into_iter().chain(tokens).zip([20, 7, 3, 1]).map(row).collect();
                let species = read("", &text);
                assert_eq!(
                    (species.counts, &species.labels[1..]),
                    (vec![20, 7, 3, 1], &tokens.map(String::from)[..]),
                    "{text}"
                );
            }
        }
    }
    let note = read("", "name,n,note\na,5,\"two\nlines\"\nb,1,none\n");
    assert_eq!((note.counts, note.warnings[0].kind), (vec![5, 1], Layout));
}

#[test]
fn filtered_counts_are_warned_of_but_even_ones_are_not() {
    let kinds = |bins: &mut dyn Iterator<Item = (u64, u64)>| {
        let text: String =
            bins.map(|(frequency, species)| format!("{frequency} {species}\n")).collect();
        Vec::from_iter(read("--spectrum", &text).warnings.iter().map(|warning| warning.kind))
    };
    let power_law = |from: u64| (from..400).map(|m| (m, 2 + 9000 / (m * m)));
    assert_eq!(kinds(&mut power_law(1)), []);
    assert_eq!(kinds(&mut power_law(2)), [Filtered]);
    assert_eq!(kinds(&mut power_law(10)), [Filtered]);
    assert_eq!(kinds(&mut [(1, 12)].into_iter().chain(power_law(2))), [Filtered]);
    assert_eq!(kinds(&mut power_law(1).chain([(400, 90)])), [Filtered]);
    // A thousand equally common species, each seen ten times on average.
    let poisson = |m: u64| (1..=m).fold(1000.0 * (-10.0_f64).exp(), |p, k| p * 10.0 / k as f64);
    assert_eq!(kinds(&mut (1..30).map(|m| (m, poisson(m).round() as u64))), []);
}

#[test]
fn names_and_values_together_find_the_counts() {
    let days = "species,Day 1,Day 2,Day 3\noak,4,0,1\nelm,0,2,0\n";
    assert_eq!(counted(&follow(days)), "oak=5 elm=2");
    let contigs = "c1\t900\t7\nc2\t450\t1\nc3\t700\t30\nc4\t812\t1\nc5\t333\t2\n";
    assert_eq!(follow(contigs).counts, [7, 1, 30, 1, 2]);
    assert_eq!(counted(&follow("oak,4\nelm,1\nName,count\n")), "oak=4 elm=1");
    assert_eq!(counted(&read("", "Trees,2019 survey\nspecies,count\noak,4\n")), "oak=4");
    assert_eq!(read("--spectrum", "m,species\n1,9\n2,3\n5,1\nTotal,13\n").spectrum.len(), 3);
}

#[test]
fn species_are_summed_within_their_genus_and_misspellings_are_named() {
    let text = "genus,species,n\nPoa,alba,2\nSalix,alba,1\nPoa,alba,4\n";
    assert_eq!(read("--sum-by species", text).counts, [6, 1]);
    let spelt = read("--tally 1", "Poa alba\nPoa\u{a0}alba\nPoa alba\n");
    assert_eq!((spelt.counts, spelt.warnings[0].kind), (vec![2, 1], Labels));
}
