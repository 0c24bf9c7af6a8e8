//! Mutates valid files of every format. `GRAPHEX_FUZZ_SECONDS` makes the run last that long.

use std::{
    fs,
    io::{Cursor, Read},
    panic,
    time::{Duration, Instant},
};

use graphex_io::{
    Error, Frame, FrameCell, Limits, Network, Reader, Species, SpeciesReader, Warning,
};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::{
    expect::{advice, inputs, reader_of, reader_with},
    packing,
    properties::{FILES, TOKENS},
};

const QUICK_CASES: u64 = 10_000;

const MORE_FILES: &[&str] = &[
    "name,count\na,5\n#b,1\nc,0\nTotal,6\n",
    "Apis mellifera 5\nBombus 1\n",
    "1 31\n2 9\n5 1\n",
    "a pp b c\nd\n",
    "1: 2, 3\n2: 3\n",
    ",Bees,,Flies,\nsite,a,b,c,S\nx,1,0,2,2\ny,3,1,1,3\nz,1,4,0,2\n",
    "genus,species,n\nPoa,alba,2\nSalix,alba,1\n",
    r#"{"graphs": [{"nodes": 1, "elements": [{"id": 1}, {"source": 1, "target": 2}]}], "data": null}"#,
    "\"a\" \"b\" \"c\"\n\"a\" 0 1 1\n\"b\" 1 0 NA\n\"c\" 1 0 0\n",
    "0 1 1\n1 0 0\n1 0 0\n",
    r#"{"elements": {"nodes": [{"data": {"name": "a"}}, 1], "edges": [[0, 1], {"from": 1, "to": 0, "w": NaN}]}}"#,
    "<gexf><graph><attributes><attribute id='s' title='bipartite'><default>0</default></attribute></attributes><nodes><node id='a'><attvalues><attvalue for='s' value='1'/></attvalues></node></nodes><edges><edge source='a' target='b'/></edges></graph></gexf>",
];
const NUMBERS: &[&str] =
    &["0", "-1", "65536", "2147483647", "4294967295", "18446744073709551615", "1e999"];
const FLAGS: &[&str] = &[
    "--bipartite",
    "--columns 1,2",
    "--columns 3,1",
    "--columns source,target",
    "--header yes",
    "--header no",
    "--format adjlist",
    "--format matrix",
    "--format sif",
    "--format json",
    "--format gexf",
    "--format edgelist",
    "--format mtx",
    "--format pajek",
    "--format gml",
    "--format matrix --bipartite --header yes",
    "--bipartite --either-order",
    "--bipartite --label-column 2 --drop-columns 1",
    "--drop-rows Total,1 --blank-as-zero",
    "--keep-totals --bipartite",
    "--nonzero 3",
    "--multigraph",
    "--count-column 3",
    "--species-in rows --blank-as-zero",
    "--species-in columns",
    "--species-in columns --incidence --samples 1",
    "--species-in rows --sum-by 1 --incidence",
    "--sum-by 2 --sample-column 1 --incidence",
    "--tally 1",
    "--tally species --sample-column 1 --samples S0",
];

fn mutate(bytes: &mut Vec<u8>, seeds: &[Vec<u8>], rng: &mut StdRng) {
    for _ in 0..rng.random_range(1..5) {
        // Layouts are decided at the top.
        let reach = if rng.random() { bytes.len().min(80) } else { bytes.len() };
        let start = rng.random_range(0..=reach);
        let longest = *[1, 4, 40].choose(rng).unwrap();
        let span = start..bytes.len().min(start + rng.random_range(0..=longest));
        let replacement = match rng.random_range(0..16) {
            0 => return bytes.truncate(start),
            1..3 => vec![rng.random()],
            3..5 => Vec::new(),
            5..7 => bytes[span.clone()].repeat(rng.random_range(2..40)),
            7..9 => NUMBERS.choose(rng).unwrap().as_bytes().to_vec(),
            9..11 => {
                let other = seeds.choose(rng).unwrap();
                other[rng.random_range(0..other.len())..].iter().take(30).copied().collect()
            }
            _ => TOKENS.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(span, replacement);
    }
}

/// Mutates one member of a zip archive, so that its checksum does not hide the change.
fn mutate_inside(bytes: &[u8], seeds: &[Vec<u8>], rng: &mut StdRng) -> Option<Vec<u8>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let (target, mut members) = (rng.random_range(0..archive.len()), Vec::new());
    for index in 0..archive.len() {
        let (name, mut member) = (archive.name_for_index(index)?.ok()?.into_owned(), Vec::new());
        archive.by_index(index).ok()?.read_to_end(&mut member).ok()?;
        if index == target {
            mutate(&mut member, seeds, rng);
        }
        members.push((name, member));
    }
    Some(packing::zip(
        &members.iter().map(|(name, bytes)| (&name[..], &bytes[..])).collect::<Vec<_>>(),
    ))
}

fn assert_one_line(text: impl ToString) {
    let text = text.to_string();
    assert!(!text.contains(char::is_control), "{text:?}");
}

/// Checks the messages, and that a reader takes their advice.
fn check_messages(outcome: Result<&[Warning], &Error>) {
    match outcome {
        Ok(warnings) => warnings.iter().for_each(assert_one_line),
        Err(error) => assert_one_line(error),
    }
    let _ = reader_with(&advice(outcome));
}

fn check_species(result: Result<Species, Error>) {
    check_messages(result.as_ref().map(|species| &species.warnings[..]));
    let Ok(species) = result else { return };
    assert!(!species.spectrum.is_empty() && species.spectrum.is_sorted_by(|a, b| a.0 < b.0));
    assert!(species.labels.is_empty() || species.labels.len() == species.counts.len());
    let presences: u64 = species.units.iter().map(|unit| unit.1).sum();
    assert!(species.units.is_empty() || presences == species.counts.iter().sum::<u64>());
    assert_one_line(format!("{species} {}", species.preview));
}

/// The same bytes as a frame, cut at every comma and blank.
fn frame_of(bytes: &[u8]) -> Frame {
    let text = String::from_utf8_lossy(bytes);
    let rows: Vec<Vec<_>> =
        text.lines().take(40).map(|line| line.split([',', '\t', ' ']).collect()).collect();
    let mut frame = Frame::new();
    for (at, name) in rows.iter().take(1).flatten().enumerate().take(40) {
        let cells = rows[1..].iter().map(|row| {
            match row.get(at).copied().filter(|cell| !cell.is_empty()) {
                Some(text) => text.parse().map_or(FrameCell::Text(text), FrameCell::Double),
                None => FrameCell::Missing,
            }
        });
        match name.is_empty() && at == 0 {
            true => frame.push_row_names(name, cells).unwrap(),
            false => frame.push_column(name, cells).unwrap(),
        }
    }
    frame
}

/// Says whether a network was read.
fn check(bytes: &[u8], reader: &Reader, spectrum: Option<bool>) -> bool {
    let frame = bytes.len().is_multiple_of(4).then(|| frame_of(bytes));
    if let Some(spectrum) = spectrum {
        let reader = SpeciesReader::from(reader.clone()).spectrum(spectrum);
        check_species(reader.read(bytes));
        frame.iter().for_each(|frame| check_species(reader.read_frame(frame)));
    }
    frame.iter().for_each(|frame| _ = check_network(reader.read_frame(frame)));
    check_network(reader.read(bytes))
}

fn check_network(result: Result<Network, Error>) -> bool {
    check_messages(result.as_ref().map(|network| &network.report.warnings[..]));
    let Ok(network) = result else { return false };
    let report = &network.report;
    assert_eq!(
        report.rows,
        report.edges + report.loops + report.directions_merged + report.repeats_merged
    );
    let distinct: std::collections::HashSet<_> = (0..)
        .zip(network.labels.iter())
        .map(|(i, label)| (network.labels.side(graphex::Node::new(i)), label.to_string()))
        .collect();
    assert_eq!(distinct.len(), network.graph.node_count());
    assert_one_line(format!("{report} {}", network.preview));
    true
}

#[test]
fn mutated_files_give_a_sound_result_or_a_one_line_error() {
    let entries = [inputs(), inputs().join("tables")].map(|folder| fs::read_dir(folder).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.is_file()).collect();
    paths.sort();
    let mut seeds: Vec<_> = paths.iter().map(|path| fs::read(path).unwrap()).collect();
    seeds.extend(FILES.iter().chain(MORE_FILES).map(|file| file.as_bytes().to_vec()));
    seeds.push(packing::tar(&[(&"long/".repeat(30), b""), ("a.edges", b"1 2\n")]));
    let seconds = std::env::var("GRAPHEX_FUZZ_SECONDS").ok().map(|text| text.parse().unwrap());
    let (start, mut slowest) = (Instant::now(), Duration::ZERO);
    let (mut cases, mut read, mut failed) = (0, 0, Vec::new());
    while seconds.map_or(cases < QUICK_CASES, |seconds| start.elapsed().as_secs() < seconds) {
        let rng = &mut StdRng::seed_from_u64(cases);
        let mut bytes = seeds.choose(rng).unwrap().clone();
        match rng.random::<bool>().then(|| mutate_inside(&bytes, &seeds, rng)).flatten() {
            Some(repacked) => bytes = repacked,
            None => mutate(&mut bytes, &seeds, rng),
        }
        let flags = if rng.random_ratio(1, 2) { FLAGS.choose(rng).unwrap() } else { "" };
        let reader = reader_of(flags).limits(Limits::new().max_nodes(100_000));
        let (spectrum, before) =
            (rng.random_ratio(2, 3).then(|| rng.random_ratio(1, 4)), Instant::now());
        match panic::catch_unwind(|| check(&bytes, &reader, spectrum)) {
            Ok(is_read) => read += u64::from(is_read),
            Err(_) => failed.push((
                cases,
                flags,
                bytes[..bytes.len().min(300)].escape_ascii().to_string(),
            )),
        }
        slowest = slowest.max(before.elapsed());
        cases += 1;
    }
    println!("{cases} cases, of which {read} were read; the slowest took {slowest:?}");
    assert!(
        failed.is_empty(),
        "{} failed, such as {:?}",
        failed.len(),
        &failed[..failed.len().min(5)]
    );
    assert!(read > cases / 10, "the mutations leave too little to read");
}
