//! Limits hold, and endless input is refused without being read to its end.

use std::io::{self, Read};

use graphex_io::{Error, Frame, Limit, Limits, Reader, SpeciesReader};

use crate::{
    expect::reader_of,
    packing::{gzip, zip},
};

#[track_caller]
fn exceeded(limits: Limits, input: impl Read) -> Limit {
    match Reader::new().limits(limits).read(input) {
        Err(Error::Limit { limit, .. }) => limit,
        other => panic!("{other:?}"),
    }
}

#[test]
fn endless_lines() {
    for start in
        ["", "1 2\n", "graph [ a \"", "<graphml><graph id=\"", "<graphml>", "*Vertices 1\n"]
    {
        assert_eq!(
            exceeded(Limits::new(), start.as_bytes().chain(io::repeat(b'x'))),
            Limit::LineBytes
        );
    }
    #[cfg(feature = "json")]
    assert_eq!(
        exceeded(Limits::new(), b"{\"links\": [\"".chain(io::repeat(b'x'))),
        Limit::LineBytes
    );
    let limits = Limits::new().max_line_bytes(1000);
    assert_eq!(exceeded(limits, b"a,b\n\"".chain(io::repeat(b'\n'))), Limit::LineBytes);
}

#[test]
fn endless_nodes() {
    struct Star(u64);
    impl Read for Star {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0 += 1;
            let row = format!("0 {}\n", self.0);
            let padding = vec![b'\n'; buffer.len()];
            (if row.len() <= buffer.len() { row.as_bytes() } else { &padding }).read(buffer)
        }
    }
    assert_eq!(exceeded(Limits::new().max_nodes(1000), Star(0)), Limit::Nodes);
}

#[test]
fn declared_nodes() {
    for text in [
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 0\n",
        "%%MatrixMarket matrix coordinate pattern general\n18446744073709551615 2 0\n",
        "*Vertices 99999999999\n*Edges\n",
    ] {
        assert_eq!(exceeded(Limits::new(), text.as_bytes()), Limit::Nodes);
    }
    let exact = Reader::new().limits(Limits::new().max_nodes(3).max_line_bytes(3));
    assert_eq!(exact.read(&b"1 2\n2 3\n3 1\n"[..]).unwrap().labels.len(), 3);
}

#[test]
fn nesting() {
    for (start, open) in [("graph [", " a ["), ("<graphml>", "<a>")] {
        assert_eq!(
            exceeded(Limits::new(), format!("{start}{}", open.repeat(64)).as_bytes()),
            Limit::Depth
        );
    }
    let packed = (0..5).fold(b"1 2\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(exceeded(Limits::new(), &packed[..]), Limit::Layers);
}

#[test]
fn unpacked_size() {
    let text = b"1 2\n".repeat(1000);
    for packed in [gzip(&text), zip(&[("a", &text)])] {
        assert_eq!(
            exceeded(Limits::new().max_unpacked_bytes(3999), &packed[..]),
            Limit::UnpackedBytes
        );
        let reader = Reader::new().limits(Limits::new().max_unpacked_bytes(4000));
        assert_eq!(reader.read(&packed[..]).unwrap().report.rows, 1000);
    }
}

#[test]
fn input_that_swells_meets_the_limit_before_it_is_parsed() {
    let limits = Limits::new().max_unpacked_bytes(1 << 20);
    let text = [&b"1 2\n\"3 4\"5\n"[..], &b"1 2\n".repeat(1 << 19)].concat();
    for packed in [gzip(&text), zip(&[("a", &text)])] {
        assert_eq!(exceeded(limits, &packed[..]), Limit::UnpackedBytes);
        assert_eq!(Reader::new().read(&packed[..]).unwrap_err().line(), Some(2));
    }
}

#[test]
fn a_long_stream_loses_nothing_to_the_look_ahead() {
    let text: String =
        (1..60_000_u32).map(|i| format!("0 {}\n", i.wrapping_mul(2_654_435_761))).collect();
    let packed = gzip(text.as_bytes());
    assert!(packed.len() > 200_000);
    assert_eq!(Reader::new().read(&packed[..]).unwrap().report.edges, 59_999);
}

#[test]
fn nodes_that_are_only_declared() {
    for text in [
        "%%MatrixMarket matrix coordinate pattern general\n100000000 100000000 1\n1 2\n",
        "*Vertices 100000000\n*Edges\n1 2\n",
    ] {
        assert_eq!(exceeded(Limits::new(), text.as_bytes()), Limit::IsolatedNodes);
    }
}

#[test]
fn an_endless_name_in_a_tar_archive() {
    for kind in [tar::EntryType::GNULongName, tar::EntryType::XHeader] {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_size(1 << 32);
        header.set_cksum();
        assert_eq!(
            exceeded(Limits::new(), header.as_bytes().chain(io::repeat(b'x'))),
            Limit::MemberHeader
        );
    }
}

#[test]
fn repeats_that_are_merged_on_the_way_are_counted() {
    let text = format!("9 3000000\n{}", "1 2\n2 1\n2 3\n".repeat(1_000_000));
    let report = Reader::new().read(text.as_bytes()).unwrap().report;
    assert_eq!((report.rows, report.edges, report.directions_merged), (3_000_000, 2, 1));
}

#[test]
fn tables_that_are_held_in_memory_stop_at_the_limit() {
    /// The same text again and again.
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(buffer.iter_mut().zip(&mut self.0).map(|(slot, byte)| *slot = byte).count())
        }
    }
    let limited = |flags| reader_of(flags).limits(Limits::new().max_nodes(20_000));
    let is_stopped = |error| matches!(error, Error::Limit { limit: Limit::Nodes, .. });
    for (flags, row) in
        [("--species-in rows", "a,0,1,2\n"), ("--tally 1", "a\n"), ("--sum-by 1", "a,1\n")]
    {
        let result = SpeciesReader::from(limited(flags)).read(Endless(row.bytes().cycle()));
        assert!(is_stopped(result.unwrap_err()), "{flags}");
    }
    let matrix = limited("--format matrix --bipartite").read(Endless("0,1,0\n".bytes().cycle()));
    assert!(is_stopped(matrix.unwrap_err()));
    let wide = "1,".repeat(30_000);
    let species = SpeciesReader::from(limited("--species-in columns")).read(wide.as_bytes());
    assert!(is_stopped(species.unwrap_err()));

    let mut frame = Frame::new();
    frame.push_column("from", (0..30_000).map(i64::from)).unwrap();
    frame.push_column("to", (0..30_000).map(|_| 1)).unwrap();
    assert!(is_stopped(limited("").read_frame(&frame).unwrap_err()));
    assert!(is_stopped(SpeciesReader::from(limited("")).read_frame(&frame).unwrap_err()));
}
