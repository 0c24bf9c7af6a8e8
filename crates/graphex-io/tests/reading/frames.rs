//! Tables in memory.

use graphex_io::{Error, Frame, FrameCell, Network, Reader, SpeciesReader, WarningKind::*};
use rand::{SeedableRng, rngs::StdRng};

use crate::{
    expect::{advice, arguments, messages, network_advice, pairs, reader_of, reader_with},
    matrices::{EXTRAS, binomial, counts, with_extra},
};

/// The frame that a program makes of this CSV. An unnamed first column is its row names.
fn frame_of(text: &str) -> Frame {
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
    let mut frame = Frame::new();
    for (at, name) in rows[0].iter().enumerate() {
        let cells = rows[1..].iter().map(|row| match row[at] {
            "" => FrameCell::Missing,
            text => text.parse().map_or(FrameCell::Text(text), FrameCell::Double),
        });
        match (at, *name) {
            (0, "") => frame.push_row_names("", cells).unwrap(),
            _ => frame.push_column(name, cells).unwrap(),
        }
    }
    frame
}

fn edges(result: Result<Network, Error>) -> String {
    Vec::from_iter(pairs(&result.unwrap()).iter().map(|pair| pair.join("~"))).join(" ")
}

#[test]
fn a_frame_reads_as_its_file_does_and_gets_the_same_advice() {
    let rng = &mut StdRng::seed_from_u64(3);
    for extra in EXTRAS.into_iter().filter(|&extra| extra != "no corner" && extra != "groups") {
        let text = with_extra(extra, &counts(9, 12, rng), |i| binomial("Mus", i));
        let (frame, reader) = (frame_of(&text), reader_of("--bipartite"));
        let [file, memory] = [reader.read(text.as_bytes()), reader.read_frame(&frame)];
        assert_eq!(network_advice(&file), network_advice(&memory), "{text}");
        assert_eq!(edges(file), edges(memory), "{text}");

        let reader = SpeciesReader::from(reader_of("--species-in columns"));
        let [file, memory] =
            [reader.read(text.as_bytes()), reader.read_frame(&frame)].map(|result| {
                (
                    advice(result.as_ref().map(|read| &read.warnings[..])),
                    result.ok().map(|read| read.counts),
                )
            });
        assert_eq!(file, memory, "{text}");
    }
}

#[test]
fn the_ends_of_a_frame_and_their_labels() {
    let read = |text| Reader::new().read_frame(&frame_of(text));
    for text in ["a,b\n5,3\n5,8\n", ",weight,a,b\n7,2,5,3\n9,1,5,8\n", "id,to,from\n1,3,5\n2,8,5\n"]
    {
        assert_eq!((messages(&read(text)), edges(read(text))), (String::new(), "3~5 5~8".into()));
    }
    assert!(
        messages(&read("a,b\n5,3\n5,\n"))
            .contains("line 3: the label in column `b` of `5,` is missing")
    );
    assert!(messages(&read("a,b\n5,3\n5,1e17\n")).contains("rounded"));

    // Text is exact: nothing is respelled, trimmed or taken for a comment.
    let mut frame = Frame::new();
    frame.push_column("from", ["1.0", "# a", " b"]).unwrap();
    frame.push_column("to", ["1", "\"", "NA"]).unwrap();
    assert_eq!(edges(Reader::new().read_frame(&frame)), " b~NA \"~# a 1~1.0");

    let mut frame = Frame::new();
    frame.push_column("from", [3e7_f32, 1.0]).unwrap();
    frame.push_column("to", [1, 2]).unwrap();
    assert!(messages(&Reader::new().read_frame(&frame)).contains("single precision"));
    assert!(matches!(frame.push_column("short", [1]), Err(Error::Mismatch(_))));
    assert!(matches!(Reader::new().read_frame(&Frame::new()), Err(Error::Empty)));
}

#[test]
fn a_first_row_that_became_the_header_can_be_had_back() {
    let frame = frame_of("10,11\n11,12\n");
    let advice = network_advice(&Reader::new().read_frame(&frame));
    assert_eq!(edges(reader_with(&advice).read_frame(&frame)), "10~11 11~12");

    let (frame, given) = (frame_of(",1,40\n0,2,12\n1,3,5\n"), arguments("--spectrum"));
    let read =
        |arguments: &[_]| SpeciesReader::from(reader_with(arguments)).read_frame(&frame).unwrap();
    let advice = read(&given).warnings[0].advice();
    assert_eq!(read(&[given, advice].concat()).spectrum, [(1, 40), (2, 12), (3, 5)]);
}

#[test]
fn a_mapping_that_looks_like_a_spectrum_is_doubted() {
    let kinds = |text| {
        let species = SpeciesReader::new().read_frame(&frame_of(text)).unwrap();
        Vec::from_iter(species.warnings.iter().map(|warning| warning.kind))
    };
    assert_eq!(kinds("key,value\n1,346\n2,57\n3,19\n7,1\n"), [Spectrum]);
    assert_eq!(kinds("key,value\n3,19\n1,346\n7,1\n2,57\n"), [Spectrum]);
    assert_eq!(kinds("key,value\n0,46\n1,5\n2,19\n3,1\n"), []);
}

#[test]
fn advice_names_a_frames_columns_unless_they_have_no_name() {
    for (name, given) in [("0", "0"), ("", "3")] {
        let rows = (0..36).map(|k| format!("a{},b{},{}\n", k / 6, k % 6, u8::from(k % 7 == 0)));
        let frame = frame_of(&format!("from,to,{name}\n{}", String::from_iter(rows)));
        let advice = network_advice(&Reader::new().read_frame(&frame));
        assert_eq!(advice[0].flag_value().unwrap(), given);
        assert_eq!(reader_with(&advice).read_frame(&frame).unwrap().report.edges, 6);
    }
}

#[test]
fn an_unnamed_index_is_not_an_unused_column() {
    let network = Reader::new().read_frame(&frame_of(",from,to,note\n7,a,b,x\n9,b,c,y\n")).unwrap();
    assert_eq!(network.report.unused_columns, ["note"]);
}

#[test]
fn rows_with_no_name_are_not_added_up_into_a_species() {
    let mut frame = Frame::new();
    frame.push_column("genus", ["Apis", "", "Bombus", "Apis", ""]).unwrap();
    frame.push_column("north", [1, 6, 2, 4, 0]).unwrap();
    frame.push_column("south", [2, 0, 9, 1, 3]).unwrap();
    for (flags, counts) in [
        ("--tally genus", [2, 1]),
        ("--sum-by genus --count-column north", [5, 2]),
        ("--sum-by genus --species-in rows --keep-totals", [8, 11]),
    ] {
        let species = SpeciesReader::from(reader_of(flags)).read_frame(&frame).unwrap();
        assert_eq!(species.labels, ["Apis", "Bombus"], "{flags}");
        assert_eq!(species.counts, counts, "{flags}");
        let says_so =
            |warning: &graphex_io::Warning| warning.message.contains("name of the species");
        assert!(species.warnings.iter().any(says_so), "{flags}");
    }
}
