//! Assertions that the test modules share.

use graphex_io::{Error, Network, Reader, WarningKind};

/// Edges and loops as pairs of labels, each pair and the whole list sorted.
pub(crate) fn pairs(network: &Network) -> Vec<[String; 2]> {
    let loops = network.graph.loops().iter().map(|&node| [node; 2]);
    let label = |node| network.labels.get(node).unwrap().to_string();
    let mut pairs: Vec<_> =
        network.graph.edges().iter().copied().chain(loops).map(|e| e.map(label)).collect();
    pairs.iter_mut().for_each(|pair| pair.sort());
    pairs.sort();
    pairs
}

/// Asserts the edges, spelled `a~b c~d`, and the kinds of warning.
#[track_caller]
pub(crate) fn reads_with(
    reader: &Reader,
    input: impl AsRef<[u8]>,
    edges: &str,
    warnings: &[WarningKind],
) -> Network {
    let shown = String::from_utf8_lossy(input.as_ref());
    let network = reader.read(input.as_ref()).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    let found: Vec<_> = pairs(&network).iter().map(|pair| pair.join("~")).collect();
    assert_eq!(found.join(" "), edges, "{shown:?}");
    let kinds: Vec<_> = network.report.warnings.iter().map(|warning| warning.kind).collect();
    assert_eq!(kinds, warnings, "{shown:?}: {:?}", network.report.warnings);
    network
}

#[track_caller]
pub(crate) fn reads(input: impl AsRef<[u8]>, edges: &str, warnings: &[WarningKind]) -> Network {
    reads_with(&Reader::new(), input, edges, warnings)
}

/// Asserts a refusal at `line`, with `words` in its message.
#[track_caller]
pub(crate) fn refuses_with(
    reader: &Reader,
    input: impl AsRef<[u8]>,
    line: impl Into<Option<u64>>,
    words: &str,
) -> Error {
    let shown = String::from_utf8_lossy(input.as_ref());
    let error = match reader.read(input.as_ref()) {
        Ok(network) => panic!("{shown:?} was read as {}", network.report),
        Err(error) => error,
    };
    assert!(error.to_string().contains(words), "{shown:?}: {error}");
    assert_eq!(error.line(), line.into(), "{shown:?}: {error}");
    error
}

#[track_caller]
pub(crate) fn refuses(input: impl AsRef<[u8]>, line: impl Into<Option<u64>>, words: &str) -> Error {
    refuses_with(&Reader::new(), input, line, words)
}

/// The reader that some command-line flags describe.
pub(crate) fn reader_of(flags: &str) -> Reader {
    flags.split("--").skip(1).fold(Reader::new(), |reader, flag| {
        let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
        let value = value.trim().trim_matches('"');
        match name {
            "bipartite" => reader.bipartite(true),
            "columns" => reader.columns(value.parse().unwrap()),
            "format" => reader.format(value.parse().unwrap()),
            "header" => reader.header(value == "yes"),
            "member" => reader.member(value),
            _ => panic!("{flag}"),
        }
    })
}

/// The error, or else the warnings.
pub(crate) fn messages(result: &Result<Network, Error>) -> String {
    match result {
        Ok(network) => {
            network.report.warnings.iter().map(|warning| format!("{warning}\n")).collect()
        }
        Err(error) => error.to_string(),
    }
}

/// The first flag with which a message proposes another reading.
pub(crate) fn advice(message: &str) -> Option<String> {
    message.split("--").skip(1).find_map(|flag| {
        let mut words = flag.split([' ', ';', '\n']).map(|word| word.trim_end_matches([',', '.']));
        match (words.next()?, words.next().unwrap_or("")) {
            ("bipartite", _) => Some("--bipartite".into()),
            ("columns", value) if !value.starts_with(|c: char| c.is_ascii_digit()) => None,
            (name @ ("columns" | "format"), value) => Some(format!("--{name} {value}")),
            _ => None,
        }
    })
}

/// The folder of small files in the layouts that people use.
pub(crate) fn inputs() -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs")
}
