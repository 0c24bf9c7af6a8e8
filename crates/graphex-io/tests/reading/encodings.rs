use graphex_io::{Reader, WarningKind::Encoding};

use crate::expect::{reads, reads_with, refuses, refuses_with};

const TEXT: &str = "from\tto\r\nZoë\tJosé\r\n";

#[test]
fn unicode_with_and_without_a_mark() {
    reads(format!("\u{feff}{TEXT}"), "José~Zoë", &[]);
    for mark in ["\u{feff}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = format!("{mark}{TEXT}").encode_utf16().flat_map(order).collect();
            reads(&bytes, "José~Zoë", &[]);
            refuses(&bytes[..bytes.len() - 3], 2, "UTF-16");
        }
    }
}

#[test]
fn a_code_page_is_assumed_aloud_or_named() {
    reads(b"Zo\xeb Jos\xe9", "José~Zoë", &[Encoding]);
    let named = |label: &str| Reader::new().encoding(label.parse().unwrap());
    reads_with(&named("cp1251"), b"\xff \xfe\n", "ю~я", &[]);
    refuses_with(&named("utf-8"), b"a b\nb \xe9\n", 2, "[E9]");
}

#[test]
fn mixed_encodings_are_refused_however_far_apart() {
    let filler = "a b\r\n".repeat(40_000);
    refuses([b"a \xc3\xa9\n", filler.as_bytes(), b"a \xe9\n"].concat(), 40_002, "not valid UTF-8");
    refuses(
        [b"a \xe9\n", filler.as_bytes(), b"a \xc3\xa9\n"].concat(),
        40_002,
        "earlier ones are not",
    );
}

#[test]
fn characters_and_line_ends_may_straddle_a_buffer() {
    for shift in 0..12 {
        let text = format!("#{}\r\n{}a 🦀\r\nb\r\n", "-".repeat(shift), "a b\r\n".repeat(13_105));
        refuses(&text, 13_108, "`b`");
        reads(text.trim_end_matches("b\r\n"), "a~b a~🦀", &[]);
    }
}
