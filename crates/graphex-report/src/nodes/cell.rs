//! Labels in CSV cells, where none may run as a spreadsheet formula.

use std::borrow::Cow;

/// Whether a spreadsheet could take the text, less any leading apostrophes, for a formula.
/// Looking past the apostrophes is what makes the escape reversible.
fn is_formula(label: &str) -> bool {
    let text = label.trim_start_matches('\'');
    let is_number = || text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let signs = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    text.starts_with(['\t', '\r', '\n']) || (text.trim_start().starts_with(signs) && !is_number())
}

/// Semicolons and tabs are quoted too, since spreadsheets in some locales split at them.
pub(crate) fn encode(label: &str) -> Cow<'_, str> {
    let text: Cow<_> = if is_formula(label) { format!("'{label}").into() } else { label.into() };
    let needs_quotes = text.contains([',', ';', '\t', '"', '\r', '\n', '#']) || text.trim() != text;
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text }
}

/// The label in a cell that a CSV reader has unquoted.
pub(crate) fn decode(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|_| is_formula(cell)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_formulas_are_escaped_and_all_come_back() {
        for label in ["-5", "+3", "-1.5e-3", "Ada", "'t Hooft", "a=b", "'-5", "007", ""] {
            assert_eq!((&*encode(label), decode(label)), (label, label));
        }
        for label in ["=1+1", "@ada", "-2+3", "+cmd|x", "-inf", "'=1", "''@x", " =1", "-"] {
            assert_eq!(encode(label), format!("'{label}"));
            assert_eq!(decode(&encode(label)), label);
        }
        assert_eq!(encode("a;=\"b\""), "\"a;=\"\"b\"\"\"");
    }
}
