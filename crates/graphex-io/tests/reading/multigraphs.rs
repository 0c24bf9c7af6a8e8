//! How often each pair occurs.

use graphex_io::{Reader, WarningKind::*};

use crate::expect::{reads_with, refuses_with};

fn repeats() -> Reader {
    Reader::new().multigraph(true)
}

fn column(name: &str) -> Reader {
    Reader::new().count_column(name.parse().unwrap())
}

#[test]
fn repeated_rows_are_counted_in_either_direction() {
    let network = reads_with(&repeats(), "a b\nb a\na b\nc c\nb c\nc c\n", "a~b b~c c~c", &[]);
    assert_eq!(network.counts, [3, 1, 2]);
    assert_eq!(network.to_multigraph().unwrap().degrees(), [3, 4, 5]);
    assert!(Reader::new().read(&b"1 2\n1 2\n"[..]).unwrap().counts.is_empty());
}

#[test]
fn repeats_that_are_merged_on_the_way_keep_their_counts() {
    let text = format!("9 3000000\n{}", "1 2\n2 1\n2 3\n".repeat(1_000_000));
    assert_eq!(repeats().read(text.as_bytes()).unwrap().counts, [2_000_000, 1_000_000]);
}

#[test]
fn counts_in_a_column_are_summed() {
    let text = "calls,from,to\n2,a,b\n3.0,b,a\n0,a,c\n4,b,c\n";
    for name in ["calls", "1"] {
        let network = reads_with(&column(name), text, "a~b b~c", &[ZeroCounts]);
        assert_eq!((network.counts, network.report.rows), (vec![5, 4], 3));
    }
    assert_eq!(reads_with(&column("1"), "7 1 2\n2 2 3\n", "1~2 2~3", &[]).counts, [7, 2]);
    for (cell, fault) in
        [("-1", "negative"), ("1.5", "fractional"), ("NA", "absent"), ("x", "whole")]
    {
        refuses_with(&column("3"), format!("from,to,n\na,b,1\nb,c,{cell}\n"), 3, fault);
    }
    refuses_with(&column("n"), "from,to,w\na,b,1\n", 1, "no column `n`");
    refuses_with(&column("to"), "from,to,w\n1,2,1\n", 1, "an end");
    refuses_with(&column("3"), format!("1 2 {0}\n1 2 {0}\n", u64::MAX), None, "add up");
    assert!(column("3").read(&b"1 2 9999999999\n"[..]).unwrap().to_multigraph().is_err());
}

#[test]
fn what_may_hide_the_counts_is_warned_of_or_refused() {
    reads_with(&repeats(), "1 2\n2 1\n2 3\n3 2\n", "1~2 2~3", &[Weights]);
    reads_with(&repeats(), "1 2\n2 3\n", "1~2 2~3", &[Weights]);
    let ones = format!("% asym positive\n{}", "1 2 1 1082008561\n".repeat(5000));
    assert_eq!(reads_with(&repeats(), &ones, "1~2", &[]).counts, [5000]);
    let late = reads_with(&repeats(), ones + "1 2 4 1082008561\n", "1~2", &[Weights]);
    assert_eq!(late.report.warnings[0].advice()[0].to_string(), "--count-column 3");
    reads_with(&repeats(), "from,to,messages\na,b,2\na,b,1\n", "a~b", &[Weights]);
    reads_with(&repeats(), "from,to,year\na,b,2001\na,b,2002\n", "a~b", &[]);
    let pajek = "*Vertices 2\n*Edges\n1 2 5\n1 2 1\n";
    assert_eq!(reads_with(&repeats(), pajek, "1~2", &[Weights]).counts, [2]);
    refuses_with(&column("3"), pajek, None, "for edge lists");
    refuses_with(&repeats(), ",a,b,c\na,0,2,1\nb,2,0,0\nc,1,0,0\n", None, "each pair twice");
}

#[test]
fn no_advice_leads_to_a_matrix() {
    let text = ",a,b,c,d,e\nAl,1,0,0,1,1\nBo,0,2,0,0,1\nCy,0,0,1,0,1\n";
    let error = repeats().read(text.as_bytes()).unwrap_err();
    assert!(error.to_string().contains("not read as counts"), "{error}");
    assert_eq!(error.advice(), []);
}
