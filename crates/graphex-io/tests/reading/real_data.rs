//! Public networks as downloaded, against the counts in the manifest that comes with them.

use std::{fs, path::PathBuf};

use graphex_io::{Axis, Reader, SpeciesReader, WarningKind};

use crate::expect::{Outcome, arguments};

fn data_folder() -> PathBuf {
    PathBuf::from(std::env::var_os("GRAPHEX_DATA").expect("GRAPHEX_DATA is not set"))
}

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn every_file_gives_the_counts_in_the_manifest() {
    let folder = data_folder();
    let manifest = fs::read_to_string(folder.join("manifest.tsv")).unwrap();
    assert!(
        manifest.starts_with("file\tnodes\tedges\tself_loops\tmax_degree\tlargest_component\t")
    );
    assert!(manifest.lines().count() > 1);
    for row in manifest.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let (name, path) = (cells[0], folder.join(cells[0]));
        let expected: Vec<usize> = cells[1..6].iter().map(|cell| cell.parse().unwrap()).collect();
        let network =
            Reader::new().read_path(&path).unwrap_or_else(|error| panic!("{name}: {error}"));
        let s = network.graph.stats();
        assert_eq!(
            expected,
            [s.nodes, s.edges, s.self_loops, s.max_degree, s.largest_component],
            "{name}"
        );
        let streamed = Reader::new().read(fs::File::open(&path).unwrap()).unwrap();
        assert!(streamed == network, "{name} reads differently as a stream");
    }
}

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn a_sorted_list_with_large_weights_is_read_in_silence() {
    let folder = data_folder();
    let network = Reader::new().read_path(folder.join("more/USairport_2010.txt")).unwrap();
    assert_eq!((network.graph.edge_count(), &network.report.warnings[..]), (17_215, &[][..]));
}

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn published_spectra_are_read_as_they_stand() {
    let folder = data_folder();
    for name in ["Lepidoptera", "Twitter", "mobydick", "naegleria-aerobic"] {
        let path = folder.join(format!("species/{name}.spectrum"));
        let numbers: Vec<u64> = fs::read_to_string(&path)
            .unwrap()
            .split_whitespace()
            .map(|n| n.parse().unwrap())
            .collect();
        let expected: Vec<_> = numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        assert_eq!(
            SpeciesReader::new().spectrum(true).read_path(&path).unwrap().spectrum,
            expected
        );
        let misread = SpeciesReader::new().read_path(&path).unwrap();
        assert_eq!(misread.warnings[0].kind, WarningKind::Spectrum, "{name}");
    }
}

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn ecologists_tables_are_read_at_once_or_by_the_first_advice() {
    for (name, command, flags, expected) in [
        ("A_HP_002.csv", "stats", "--bipartite", (42, 96)),
        ("RA_HP_015.csv", "stats", "--bipartite", (10, 12)),
        ("barentsfish.csv", "stats", "--bipartite", (119, 1008)),
        ("BCI.csv", "species", "", (225, 21_457)),
        ("BCI.csv", "species", "--count-column 2", (225, 21_457)),
        ("mite.txt", "species", "", (35, 9800)),
        ("feature-table.tsv", "species", "--samples L1S105", (63, 7780)),
        ("surveys.csv", "species", "", (48, 34_786)),
        ("htseq-yeast.tsv", "species", "", (3771, 22_171)),
    ] {
        let (path, given) = (data_folder().join("tables").join(name), arguments(flags));
        let advice = Outcome::of(command, &path, &given).advice;
        let followed = Outcome::of(command, &path, &[given, advice].concat());
        assert_eq!(followed.counts, Some(expected), "{name}: {}", followed.said);
        assert!(name != "feature-table.tsv" || followed.said.contains("seen once"));
    }
}

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn presences_are_counted_in_every_unit() {
    for (name, axis, species, units) in
        [("plants.csv", Axis::Rows, 215, 102), ("tcga-kirc.csv.gz", Axis::Columns, 691, 301)]
    {
        let reader = SpeciesReader::new().species_in(axis).incidence(true);
        let read = reader.read_path(data_folder().join("incidence").join(name)).unwrap();
        assert_eq!(
            (read.counts.len(), read.units.len(), &read.warnings[..]),
            (species, units, &[][..])
        );
    }
}
