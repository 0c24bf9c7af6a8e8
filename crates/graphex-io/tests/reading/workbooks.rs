//! Excel's workbooks.

use graphex_io::{Reader, SpeciesReader, WarningKind::*};

use crate::{
    expect::{reads, reads_with, refuses},
    packing::zip,
};

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// The workbook's shared strings, in which Excel keeps all text. The last has two runs of style.
const STRINGS: [&str; 5] = [
    "<t>source</t>",
    "<t>target</t>",
    "<t>Al</t>",
    "<t>Bo</t>",
    r#"<r><t xml:space="preserve">Cy, </t></r><r><t>Jr.</t></r>"#,
];

/// A workbook of these sheets. One whose name starts with `old` is hidden.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut names, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (i, (name, rows)) in sheets.iter().enumerate() {
        let state = if name.starts_with("old") { "hidden" } else { "visible" };
        names += &format!(r#"<sheet name="{name}" state="{state}" r:id="r{i}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{i}" Type="{RELATIONS}/worksheet" Target="worksheets/{i}.xml"/>"#
        );
        let last = rows.matches("<row").count().max(5);
        let sheet = format!(r#"<dimension ref="A1:C{last}"/><sheetData>{rows}</sheetData>"#);
        parts.push((format!("xl/worksheets/{i}.xml"), format!("<worksheet>{sheet}</worksheet>")));
    }
    links += &format!(
        r#"<Relationship Id="s" Type="{RELATIONS}/sharedStrings" Target="sharedStrings.xml"/>"#
    );
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let strings: String = STRINGS.iter().map(|text| format!("<si>{text}</si>")).collect();
    let others = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!("<workbook><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
    ];
    parts.extend(others.map(|(name, text)| (name.to_owned(), text)));
    zip(&parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

/// Rows of cells: `s2` is the third shared string, `=` a formula with no value, and all else a number.
fn sheet(rows: &[&str]) -> String {
    let cell = |cell: &str| match cell.strip_prefix('s') {
        Some(index) => format!(r#"<c t="s"><v>{index}</v></c>"#),
        None if cell == "=" => "<c><f>A1</f><v/></c>".into(),
        None => format!("<c><v>{cell}</v></c>"),
    };
    let row = |row: &&str| format!("<row>{}</row>", row.split(' ').map(cell).collect::<String>());
    rows.iter().map(row).collect()
}

#[test]
fn shared_strings_are_labels() {
    reads(workbook(&[("a", &sheet(&["s0 s1", "s2 s3", "s3 s4"]))]), "Al~Bo Bo~Cy, Jr.", &[]);
    let counts = workbook(&[("a", &sheet(&["s2 5", "s4 1"]))]);
    assert_eq!(SpeciesReader::new().read(&counts[..]).unwrap().labels, ["Al", "Cy, Jr."]);
}

#[test]
fn no_sheet_is_passed_over_in_silence_and_hidden_ones_come_last() {
    let (named, bare) = (sheet(&["s0 s1", "s2 s3"]), sheet(&["5 3", "5 8"]));
    reads(workbook(&[("Citation", &bare)]), "3~5 5~8", &[]);
    reads(workbook(&[("Citation", &named), ("Authors", &bare)]), "Al~Bo", &[OtherMembers]);
    reads(workbook(&[("old edges", &named), ("Network", &bare)]), "3~5 5~8", &[OtherMembers]);
    let longer = workbook(&[("Citation", &sheet(&["1 2"; 9])), ("Authors", &bare)]);
    let advice = reads(longer, "3~5 5~8", &[OtherMembers]).report.warnings[0].advice();
    assert_eq!(advice[0].to_string(), r#"--member "Citation""#);
}

#[test]
fn a_formula_with_no_value_is_named() {
    let with = |last| workbook(&[("a", &sheet(&["s0 s1", "s2 s3", last]))]);
    assert!(
        reads(with("= ="), "Al~Bo", &[SkippedLines]).report.warnings[0].message.contains("formula")
    );
    refuses(with("s2 ="), 3, "formula in column 2");
    reads(workbook(&[("a", &sheet(&["= ="]))]), "", &[SkippedLines, NoEdges]);
}

#[test]
fn the_sheet_of_a_workbook_is_chosen_as_a_member_is() {
    let rows = r#"<row r="3"><c r="B3"><v>5</v></c><c r="C3"><v>3</v></c></row><row r="5"><c r="B5"><v>5</v></c><c r="C5"><v>8</v></c></row>"#;
    reads(
        workbook(&[("Sheet1", ""), ("Read me", rows), ("Sheet2", rows)]),
        "3~5 5~8",
        &[OtherMembers],
    );
    reads(
        workbook(&[("Nodes", &rows.replace('8', "9")), ("Edges", rows)]),
        "3~5 5~8",
        &[OtherMembers],
    );
    // Only the sheet's dimension says that the header has a last, empty cell.
    let name = |at, text| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let unnamed = format!(
        r#"<row r="1">{}{}</row><row r="2">{}{}<c r="C2"><v>7</v></c></row><row r="3">{}{}<c r="C3"><v>9</v></c></row>"#,
        name("A1", "from"),
        name("B1", "to"),
        name("A2", "a"),
        name("B2", "b"),
        name("A3", "c"),
        name("B3", "b"),
    );
    reads(workbook(&[("Sheet1", &unnamed)]), "a~b b~c", &[]);
    let uneven = workbook(&[("Info", &sheet(&["1"])), ("Data", &sheet(&["1 2"; 9]))]);
    assert_eq!(refuses(uneven, None, "`Info`").advice()[0].flag_value().unwrap(), "Data");
    let two = workbook(&[("May", &rows.replace('8', "9")), ("June", rows)]);
    refuses(&two, None, "`May`, `June`");
    reads_with(&Reader::new().member("June"), &two, "3~5 5~8", &[]);
    refuses(
        workbook(&[("a", &rows.replace(r#"<c r="C5"><v>8</v></c>"#, ""))]),
        5,
        "nothing in column 3",
    );
}
