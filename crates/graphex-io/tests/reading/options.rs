use graphex_io::{Argument, Columns, Delimiter, Encoding, Format, Header, Reader, WarningKind::*};

use crate::expect::{reads_with, refuses_with};

fn columns(text: &str) -> Reader {
    Reader::new().columns(text.parse().unwrap())
}

#[test]
fn columns_by_position_or_name() {
    reads_with(&columns("1,3"), "a pp b\nb pp c\n", "a~b b~c", &[]);
    reads_with(&columns("1,2"), "1 2 3 4\n2 3\n", "1~2 2~3", &[]);
    reads_with(&columns("2,3"), "0,5,3\n1,5,8\n", "3~5 5~8", &[]);
    reads_with(&columns("Who,whom"), "note,who,whom\nx,a,b\n", "a~b", &[]);
    reads_with(&columns("i,j"), "# t i j\n9 5 3\n", "3~5", &[]);
    refuses_with(&columns("who,what"), "from,to\na,b\n", 1, "from `from`, `to`");
    refuses_with(&columns("1,9"), "1 2\n", 1, "column 9");
    refuses_with(&Reader::new().columns(Columns::positions(0, 1)), "1 2\n", 1, "from 1");
}

#[test]
fn header_delimiter_and_sides() {
    reads_with(&Reader::new().header(true), "4 9\n1 2\n", "1~2", &[Layout]);
    reads_with(&Reader::new().header(Header::No), "source target\na b\n", "a~b source~target", &[]);
    reads_with(&Reader::new().header(false), "who,whom\na,b\nb,c\n", "a~b b~c who~whom", &[]);
    reads_with(&Reader::new().delimiter(":".parse().unwrap()), "a b:c\nc:d\n", "a b~c c~d", &[]);
    let sides = reads_with(&Reader::new().bipartite(true), "a b\nb a\n", "a~b a~b", &[Bipartite]);
    assert_eq!(sides.graph.node_count(), 4);
}

#[test]
fn an_option_that_does_not_apply_is_reported() {
    reads_with(&columns("2,3"), "*Vertices 2\n*Edges\n1 2\n", "1~2", &[UnusedOption]);
    reads_with(&Reader::new().member("a"), "1 2\n", "1~2", &[UnusedOption]);
}

#[test]
fn a_fix_is_carried_as_data() {
    let error = refuses_with(&Reader::new(), "1 2 3 4\n2 3\n3 4 5\n", 1, "pass --format adjlist");
    assert_eq!(error.advice(), [Argument::text("format", "adjlist")]);
    let network = reads_with(&Reader::new(), "0,1\n5,3\n", "0~1 3~5", &[Layout]);
    assert_eq!(network.report.warnings[0].advice(), [Argument::yes_no("header", true)]);
    assert_eq!(Argument::list("x", ["a,b", "c"]).flag_value().unwrap(), "\"a,b\",c");
}

#[test]
fn options_parse_from_text() {
    assert_eq!("Matrix-Market".parse::<Format>().unwrap(), Format::MatrixMarket);
    assert_eq!("\\t".parse::<Delimiter>().unwrap(), Delimiter::TAB);
    assert_eq!("2, to".parse::<Columns>().unwrap().to_string(), "2,to");
    assert_eq!("cp932".parse::<Encoding>().unwrap().to_string(), "Shift_JIS");
    assert_eq!("YES".parse::<Header>().unwrap(), Header::Yes);
    for bad in ["", "1", "0,1", "2,2", "1,2,3"] {
        assert!(bad.parse::<Columns>().is_err() && bad.parse::<Delimiter>().is_err(), "{bad}");
    }
}

#[test]
fn a_size_line_counts_the_rows_that_are_dropped() {
    let rows = (1..=6).flat_map(|b| (1..b).map(move |a| format!("{a} {b}\n")));
    let text = format!("6 15\n{}", String::from_iter(rows));
    let reader = Reader::new().drop_rows(["1", "2"]);
    reads_with(&reader, text, "3~4 3~5 3~6 4~5 4~6 5~6", &[SkippedLines]);
}
