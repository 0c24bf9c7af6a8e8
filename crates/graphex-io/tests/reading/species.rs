//! Species counts and frequency spectra.

use graphex_io::{Limits, Reader, Species, SpeciesReader, WarningKind, WarningKind::*};

use crate::packing::{gzip, zip};

/// The spectrum of the counts 5, 1, 1.
const SPECTRUM: [(u64, u64); 2] = [(1, 2), (5, 1)];

#[track_caller]
fn reads(reader: &SpeciesReader, input: impl AsRef<[u8]>, warnings: &[WarningKind]) -> Species {
    let shown = String::from_utf8_lossy(input.as_ref());
    let species = reader.read(input.as_ref()).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    let kinds: Vec<_> = species.warnings.iter().map(|warning| warning.kind).collect();
    assert_eq!((&species.spectrum[..], &kinds[..]), (&SPECTRUM[..], warnings), "{shown:?}");
    species
}

#[track_caller]
fn refuses(reader: &SpeciesReader, text: &str, line: u64, words: &str) {
    let error = reader.read(text.as_bytes()).expect_err(text);
    assert!(error.line() == Some(line) && error.to_string().contains(words), "{text:?}: {error}");
}

#[test]
fn counts_with_or_without_labels_and_a_header() {
    let reader = SpeciesReader::new();
    for text in [
        "5\n1\n1",
        "count\r\n5\r\n1\r\n1\r\n",
        "# moths\n5.0\n1.0\n1e+00\n",
        "\"x\"\n5\n1\n1\n",
        "moths seen\n5\n1\n1\n",
    ] {
        let species = reads(&reader, text, &[]);
        assert_eq!((species.counts, species.labels.len()), (vec![5, 1, 1], 0));
    }
    for text in [
        "a b,5\nc,1\nNA,1\n",
        "species;seen\na b;5\nc;1\nNA;1\n",
        "sep=;\na b;5\nc;1\nNA;1\n",
        "a b 5\nc 1\nNA 1\n",
        "5\ta b\n1\tc\n1\tNA\n",
        ",0\na b,5\nc,1\nNA,1\n",
        "\"x\"\n\"a b\" 5\n\"c\" 1\n\"NA\" 1\n",
        "\"\",\"Var1\",\"Freq\"\n\"1\",\"a b\",5\n\"2\",\"c\",1\n\"3\",\"NA\",1\n",
        "#OTU ID\tsite\na b\t5\nc\t1\nNA\t1\n",
        "family,name,mass,count\nf,a b,0.5,5\nf,c,2,1\nf,NA,3,1\n",
    ] {
        assert_eq!(reads(&reader, text, &[]).labels, ["a b", "c", "NA"], "{text:?}");
    }
    assert_eq!(reads(&reader, "      5 the\n      1 1851\n      1 sea\n", &[]).labels[1], "1851");
    assert_eq!(reads(&reader, "#rust 5\n#go 1\nc 1\n", &[]).labels[0], "#rust");
    reads(&reader, "id,seen\n1,5\n2,1\n3,1\n", &[]);
    let species = reads(&reader, zip(&[("a.csv.gz", &gzip(b"w,n\na,5\nb,1\nc,1\n"))]), &[]);
    assert_eq!(
        species.to_string(),
        "counts (zip + gzip, member `a.csv.gz`, comma-separated, header on line 1, column `n`): 3 species, 7 items"
    );
}

#[test]
fn doubts_about_counts_are_warnings() {
    let reader = SpeciesReader::new();
    assert_eq!(reads(&reader, "a,5\nz,0\nb,1\nc,1\n", &[ZeroCounts]).labels, ["a", "b", "c"]);
    reads(&reader, "1 5\n2 1\n7 1\n", &[Spectrum]);
    reads(&reader, "17 5\n2 1\n70 1\n", &[Layout]);
    reads(&reader, "a,5\nb,1\nc,1\nTotal,7\n", &[SkippedLines]);
    reads(&reader, "Moths\n\nname,n\na,5\nb,1\nc,1\n", &[SkippedLines]);
    reads(&reader, "5\n\n1\n1\n", &[SkippedLines]);
    reads(&reader, "a\t5\n%\t1\nc\t1\n", &[Layout]);
    reads(&reader, "# 2020\na 5\nb 1\nc 1\n", &[SkippedLines]);
    reads(&reader, "a 5\n# subtotal is 5\nb 1\nc 1\n", &[SkippedLines]);
}

#[test]
fn a_bad_count_is_an_error_that_names_its_row() {
    let reader = SpeciesReader::new();
    for (cell, fault) in [
        ("-2", "negative"),
        ("2.5", "fractional"),
        ("", "absent"),
        ("NA", "absent"),
        ("3x", "not a whole"),
        ("99999999999999999999", "too large"),
    ] {
        refuses(&reader, &format!("name,n\na,5\nb,{cell}\nc,1\n"), 3, fault);
        refuses(&reader, &format!("b,{cell}\na,5\nc,1\n"), 1, fault);
        refuses(&reader, &format!("b {cell}\na 5\nc 1\n"), 1, fault);
        refuses(&reader.clone().spectrum(true), &format!("1,4\n2,{cell}\n3,1\n"), 2, fault);
    }
    refuses(&reader, "NA\n5\n1\n", 1, "absent");
    refuses(&reader, "5\n\"\"\n1\n", 2, "absent");
    refuses(&reader, "a;2.000\nb;5\n", 1, "thousands");
    refuses(&reader, "a,5\nb,1,234\nc,1\n", 2, "more cells");
    refuses(&reader, "0\n0\n", 2, "no species");
    refuses(&reader, "name,count\n", 1, "no counts");
    refuses(&reader, "18446744073709551615\n1\n", 2, "add up");
    refuses(
        &Reader::new().limits(Limits::new().max_nodes(2)).into(),
        "1\n1\n1\n",
        3,
        "--max-nodes",
    );
}

#[test]
fn ambiguous_columns_are_refused_or_chosen() {
    let (reader, sites) = (SpeciesReader::new(), "name,north,south\na,2,5\nb,7,1\nc,3,1\n");
    refuses(&reader, sites, 1, "`north`, `south`");
    refuses(&reader, "5,1,1\n", 1, "one count on each row");
    for column in ["3", "South"] {
        assert_eq!(
            reads(&reader.clone().count_column(column.parse().unwrap()), sites, &[]).labels[0],
            "a"
        );
    }
    reads(&Reader::new().columns("name,south".parse().unwrap()).into(), sites, &[]);
    refuses(&reader, "a,5\nb,1\na,1\n", 3, "line 1");
    reads(&reader.count_column("2".parse().unwrap()), "a,5\nb,1\na,1\n", &[Labels]);
}

#[test]
fn spectra() {
    let reader = SpeciesReader::new().spectrum(true);
    for text in [
        "5 1\n1 2\n",
        "m\tVm\n1\t2\n2\t0\n5\t1\n",
        "species,frequency\n2,1\n1,5\n",
        ",counts,Freq\n1,1,2\n2,5,1\n",
    ] {
        assert!(reads(&reader, text, &[]).counts.is_empty());
    }
    reads(&reader, "0 9\n1 2\n5 1\n", &[ZeroCounts]);
    refuses(&reader, "2 1\n1 5\n1 6\n", 3, "--columns 2,1");
    refuses(&reader, "5\n1\n", 1, "leave out --spectrum");
}
