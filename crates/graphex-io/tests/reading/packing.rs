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
