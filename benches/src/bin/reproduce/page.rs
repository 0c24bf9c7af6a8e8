//! The generated parts of the page.

use crate::Outcome;
use std::path::{Path, PathBuf};

pub(crate) fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

/// Prints a table, and puts it between the page's `<!-- name -->` and `<!-- end -->`.
pub(crate) fn table(name: &str, header: &str, rows: &[String]) -> Outcome {
    let rule = vec!["---"; header.split('|').count()].join("|");
    let body: String = rows.iter().map(|row| format!("| {row} |\n")).collect();
    let table = format!("| {header} |\n|{rule}|\n{body}");
    println!("{table}");
    let (path, marker) = (docs().join("reproduction.md"), format!("<!-- {name} -->\n"));
    let page = std::fs::read_to_string(&path)?;
    let parts = page
        .split_once(&marker)
        .and_then(|(before, rest)| Some((before, rest.split_once("<!-- end -->")?.1)));
    let (before, after) =
        parts.ok_or_else(|| format!("the page has no place for the table `{name}`"))?;
    Ok(std::fs::write(&path, format!("{before}{marker}\n{table}\n<!-- end -->{after}"))?)
}
