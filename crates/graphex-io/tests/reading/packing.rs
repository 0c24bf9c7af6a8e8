//! Compression and archives.

use std::io::{self, Cursor, Read, Write};

use graphex_io::{Error, Reader, WarningKind::*};

use crate::expect::{reads, reads_with, refuses};

const EDGES: &[u8] = b"1 2\n2 3\n";

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    bzip2::read::BzEncoder::new(bytes, Default::default()).read_to_end(&mut packed).unwrap();
    packed
}

pub(crate) fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, bytes) in members {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn layers_are_peeled() {
    reads([gzip(b"1 2\n"), gzip(b"2 3\n")].concat(), "1~2 2~3", &[]);
    reads([bzip2(b"1 2\n"), bzip2(b"2 3\n")].concat(), "1~2 2~3", &[]);
    reads(zip(&[("a.txt.gz", &gzip(EDGES))]), "1~2 2~3", &[]);
    let konect = bzip2(&tar(&[
        ("x/meta.x", b"a b"),
        ("x/ent.x.name", b"c d"),
        ("x/out.x", EDGES),
        ("x/README.x", b"e f"),
    ]));
    let report = reads(konect, "1~2 2~3", &[]).report;
    assert_eq!(
        (report.packing.join("."), report.member.as_deref()),
        ("bzip2.tar".into(), Some("x/out.x"))
    );
}

#[test]
fn the_network_is_found_among_other_members() {
    for pack in [tar, zip] {
        reads(
            pack(&[("readme.html", b"<html>"), ("__MACOSX/._a.edges", b"\0"), ("a.edges", EDGES)]),
            "1~2 2~3",
            &[],
        );
        reads(pack(&[("a/a_b.mtx", b"\0"), ("a/a.mtx", EDGES)]), "1~2 2~3", &[OtherMembers]);
        let two = pack(&[("d/a.csv", b"7,8"), ("d/b.csv", EDGES)]);
        refuses(&two, None, "--member from: `d/a.csv`, `d/b.csv`");
        reads_with(&Reader::new().member("b.csv"), &two, "1~2 2~3", &[]);
        assert!(matches!(Reader::new().member("c").read(&two[..]), Err(Error::Member { .. })));
    }
    refuses(zip(&[("[Content_Types].xml", b"")]), None, "save the sheet as CSV");
}

#[test]
fn a_cut_or_a_flipped_bit_is_noticed() {
    let text: String = (0..300).map(|i| format!("{} {}\n", i * 7 % 101, i * 13 % 97)).collect();
    let member = [("a.edges", text.as_bytes())];
    for packed in [gzip(text.as_bytes()), bzip2(text.as_bytes()), gzip(&tar(&member)), zip(&member)]
    {
        for end in (12..packed.len()).step_by(5) {
            let result = Reader::new().read(&packed[..end]);
            assert!(matches!(result, Err(Error::Damaged { .. })), "{end}: {result:?}");
        }
        let mut flipped = packed.clone();
        flipped[packed.len() / 2] ^= 4;
        assert!(Reader::new().read(&flipped[..]).is_err());
    }
    refuses(&tar(&member)[..1000], None, "tar data is damaged");
}

#[test]
fn a_declared_size_must_hold() {
    let with = |mut bytes: Vec<u8>, at: usize, size: u8| {
        bytes[at] = size;
        bytes
    };
    for size in [0, 7, 9] {
        let packed = gzip(EDGES);
        refuses(with(packed.clone(), packed.len() - 4, size), None, "gzip data is damaged");
        // The size is in the member's own header and in the index.
        let packed = zip(&[("a", EDGES)]);
        let index = packed.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        refuses(with(with(packed, 22, size), index + 24, size), None, "zip data is damaged");
    }
    #[cfg(feature = "zstd")]
    {
        // A frame with a size of four bytes, no checksum, and one raw block.
        let frame = [b"\x28\xb5\x2f\xfd\x80\0\x08\0\0\0\x41\0\0", EDGES].concat();
        reads(&frame, "1~2 2~3", &[]);
        for size in [0, 7, 9] {
            refuses(with(frame.clone(), 6, size), None, &format!("declares {size} bytes"));
        }
    }
    #[cfg(feature = "xz")]
    {
        // A stream with no checksum and one raw chunk, whose index gives this size.
        let stream = |size: u8| {
            let summed = |bytes: &[u8]| {
                let mut crc = flate2::Crc::new();
                crc.update(bytes);
                [bytes, &crc.sum().to_le_bytes()].concat()
            };
            let mut footer = summed(b"\x01\0\0\0\0\0");
            footer.rotate_right(4);
            let block = [&summed(b"\x02\0\x21\x01\0\0\0\0"), &b"\x01\0\x07"[..], EDGES, b"\0"];
            let (flags, index) = (summed(b"\0\0"), summed(&[0, 1, 24, size]));
            [&b"\xfd7zXZ\0"[..], &flags, &block.concat(), &index, &footer, b"YZ"].concat()
        };
        reads(stream(8), "1~2 2~3", &[]);
        refuses(stream(9), None, "size mismatch");
    }
}

#[test]
fn no_control_character_in_a_name_reaches_a_message() {
    let (name, escaped) = ("a\x1b[2J\u{202e}.csv", r"a\u{1b}[2J\u{202e}.csv");
    for pack in [tar, zip] {
        refuses(pack(&[(name, EDGES), ("b.csv", EDGES)]), None, escaped);
        assert!(reads(pack(&[(name, EDGES)]), "1~2 2~3", &[]).report.to_string().contains(escaped));
    }
    assert!(Reader::new().read_path(name).unwrap_err().to_string().contains(escaped));
    assert!(graphex_io::Argument::text("member", name).to_string().contains(escaped));
}

#[test]
fn paths_are_read_by_content() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("misnamed.gml");
    assert!(matches!(Reader::new().read_path(&path), Err(Error::Open { .. })));
    assert!(matches!(Reader::new().read_path(folder.path()), Err(Error::Open { .. })));
    std::fs::write(&path, zip(&[("a", EDGES)])).unwrap();
    assert_eq!(Reader::new().read_path(&path).unwrap().graph.degrees(), [1, 2, 1]);
}

#[test]
fn a_failing_stream_is_not_blamed_on_the_data() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let text: String = (0..2000).map(|i| format!("{i} 1\n")).collect();
    let result = Reader::new().read(gzip(text.as_bytes())[..600].chain(Failing));
    assert!(matches!(result, Err(Error::Io(error)) if error.kind() == io::ErrorKind::TimedOut));
}

#[test]
fn zeros_may_pad_a_stream_but_nothing_else_may() {
    for pack in [gzip, bzip2] {
        reads([pack(EDGES), vec![0; 9000]].concat(), "1~2 2~3", &[]);
        refuses([pack(EDGES), vec![0; 9], b"3 4\n".to_vec()].concat(), None, "damaged");
    }
}

#[test]
fn names_of_members() {
    reads(
        zip(&[("CITATION.txt", b"a b"), ("citation.csv", EDGES), ("nodes.csv", b"1")]),
        "1~2 2~3",
        &[OtherMembers],
    );
    refuses(tar(&[("g.txt", EDGES), ("g.txt", b"7 8")]), None, "several members named `g.txt`");
    let benchmark = |counts: &[u8]| {
        zip(&[("x/raw/edge.csv.gz", &gzip(EDGES)), ("x/raw/num-edge-list.csv.gz", &gzip(counts))])
    };
    reads(benchmark(b"2\n"), "1~2 2~3", &[OtherMembers]);
    refuses(benchmark(b"1\n1\n"), None, "collection of graphs");
    reads(
        zip(&[("x/raw/relations/author___writes___paper/edge.csv.gz", &gzip(EDGES))]),
        "1~2 2~3",
        &[Layout],
    );
}

#[test]
fn binary_tables_are_refused_with_the_line_that_exports_them() {
    for (bytes, words) in [
        (&b"PAR1\x15\x04"[..], "pandas.read_parquet"),
        (b"ARROW1\0\0", "pandas.read_feather"),
        (b"\x80\x04\x95", "pickle"),
        (b"\x93NUMPY\x01\0", "numpy.savetxt"),
        (&gzip(b"RDX3\nX\n\0\0\0\x03"), "RData"),
        (&bzip2(b"X\n\0\0\0\x03"), "readRDS"),
    ] {
        refuses(bytes, None, words);
    }
    reads("PAR1 PAR2\nPAR2 PAR3\n", "PAR1~PAR2 PAR2~PAR3", &[]);
}
