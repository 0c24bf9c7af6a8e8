//! Public networks as downloaded, against the counts in the manifest that comes with them.

use std::{fs, path::PathBuf};

use graphex_io::Reader;

#[test]
#[ignore = "needs the folder named by GRAPHEX_DATA"]
fn every_file_gives_the_counts_in_the_manifest() {
    let folder = PathBuf::from(std::env::var_os("GRAPHEX_DATA").expect("GRAPHEX_DATA is not set"));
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
