//! Assertions that the test modules share.

use std::path::Path;

use graphex_io::{Argument, Error, Network, Reader, SpeciesReader, Warning, WarningKind};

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

/// Some command-line flags as arguments.
pub(crate) fn arguments(flags: &'static str) -> Vec<Argument> {
    let argument = |flag: &'static str| match flag.trim().split_once(' ') {
        Some((name, value)) => Argument::text(name, value.trim_matches('"')),
        None => Argument::switch(flag.trim()),
    };
    flags.split("--").skip(1).map(argument).collect()
}

pub(crate) fn reader_with(arguments: &[Argument]) -> Reader {
    arguments.iter().fold(Reader::new(), |reader, argument| reader.with(argument).unwrap())
}

/// The reader that some command-line flags describe.
pub(crate) fn reader_of(flags: &'static str) -> Reader {
    reader_with(&arguments(flags))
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

/// The advice of the error, or else of the first warning that has any.
pub(crate) fn advice(outcome: Result<&[Warning], &Error>) -> Vec<Argument> {
    match outcome {
        Ok(warnings) => warnings
            .iter()
            .map(Warning::advice)
            .find(|advice| !advice.is_empty())
            .unwrap_or_default(),
        Err(error) => error.advice(),
    }
}

pub(crate) fn network_advice(result: &Result<Network, Error>) -> Vec<Argument> {
    advice(result.as_ref().map(|network| &network.report.warnings[..]))
}

/// What became of a file that was read as a network (`stats`) or as counts (`species`).
#[derive(Debug)]
pub(crate) struct Outcome {
    /// The nodes and edges, or the species and items; `None` if it was refused.
    pub(crate) counts: Option<(u64, u64)>,
    pub(crate) said: String,
    pub(crate) advice: Vec<Argument>,
}

impl Outcome {
    pub(crate) fn of(command: &str, path: &Path, arguments: &[Argument]) -> Self {
        let reader = reader_with(arguments);
        let result = match command {
            "stats" => reader.read_path(path).map(|network| {
                let stats = network.graph.stats();
                ((stats.nodes as u64, stats.edges as u64), network.report.warnings)
            }),
            _ => SpeciesReader::from(reader).read_path(path).map(|species| {
                let bins = species.spectrum.iter();
                (bins.fold((0, 0), |sums, (m, n)| (sums.0 + n, sums.1 + m * n)), species.warnings)
            }),
        };
        let advice = advice(result.as_ref().map(|read| &read.1[..]));
        let said = match &result {
            Ok((_, warnings)) => warnings.iter().map(|warning| format!("{warning}\n")).collect(),
            Err(error) => error.to_string(),
        };
        Self { counts: result.ok().map(|read| read.0), said, advice }
    }
}

/// The folder of small files in the layouts that people use.
pub(crate) fn inputs() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs")
}
