//! Words by which a file says what it is, and that the writers leave for the readers.

/// Opens the edge lists that this crate writes. Their labels are taken as they stand.
pub(crate) const SIGNATURE: &str = "# graphex edge list:";
/// On the signature's line: one [`ESCAPE`] is to be taken off the front of any label that has one.
pub(crate) const ESCAPED: &str = ", escaped";
/// Makes a spreadsheet take a cell for text.
pub(crate) const ESCAPE: char = '\'';

/// Starts the Matrix Market comment that holds the next node's label. Users' comments start with `% `.
pub(crate) const LABEL: &str = "%graphex-label=";
pub(crate) const FIRST_SIDE: &str = " side=1";
pub(crate) const SECOND_SIDE: &str = " side=2";

/// The GraphML node attribute that holds labels which cannot be ids.
pub(crate) const ENCODED_LABEL: &str = "percent_encoded_label";

/// Whether a lower-case line is Matrix Market's banner, however many `%` and blanks it has lost or gained.
pub(crate) fn is_banner(line: &str) -> bool {
    let letters: String =
        line.chars().take(80).filter(|c| !matches!(c, '%' | '#' | ' ' | '\t')).collect();
    let named = letters.strip_prefix("matrixmarket");
    let kind = named.unwrap_or(&letters);
    line.starts_with("%%matrixmarket")
        || named.is_some_and(|rest| rest.is_empty() || rest.starts_with("coordinate"))
        || kind.starts_with("matrixcoordinate")
        || ["real", "integer", "complex"]
            .iter()
            .any(|field| kind.starts_with(&format!("matrixarray{field}")))
}
