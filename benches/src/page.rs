//! The generated parts of the pages of `docs/`.

use crate::Outcome;
use std::path::{Path, PathBuf};

/// The folder `docs/`.
pub fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

/// Prints a table, and puts it between a page's `<!-- name -->` and `<!-- end -->`.
///
/// # Errors
/// The page cannot be read or written, or has no such place.
pub fn table(page: &str, name: &str, header: &str, rows: &[String]) -> Outcome {
    let rule = vec!["---"; header.split('|').count()].join("|");
    let body: String = rows.iter().map(|row| format!("| {row} |\n")).collect();
    let table = format!("| {header} |\n|{rule}|\n{body}");
    println!("{table}");
    let (path, marker) = (docs().join(page), format!("<!-- {name} -->\n"));
    let page = std::fs::read_to_string(&path)?;
    let parts = page
        .split_once(&marker)
        .and_then(|(before, rest)| Some((before, rest.split_once("<!-- end -->")?.1)));
    let (before, after) =
        parts.ok_or_else(|| format!("the page has no place for the table `{name}`"))?;
    Ok(std::fs::write(&path, format!("{before}{marker}\n{table}\n<!-- end -->{after}"))?)
}
