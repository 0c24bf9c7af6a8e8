//! What one cell of a table looks like.

pub(crate) fn is_integer(cell: &str) -> bool {
    let digits = cell.strip_prefix('-').unwrap_or(cell);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of a decimal number, with a point or a comma.
pub(crate) fn value(cell: &str) -> Option<f64> {
    cell.ends_with(|c: char| c.is_ascii_digit() || c == '.').then_some(())?;
    cell.parse().ok().or_else(|| cell.replacen(',', ".", 1).parse().ok())
}

pub(crate) fn is_number(cell: &str) -> bool {
    is_integer(cell) || value(cell).is_some()
}

/// A whole number spelled as programs print floats: `3.0`, `1e+05`. `1E5` is left to be a name.
pub(crate) fn whole_float(cell: &str) -> Option<i64> {
    let value =
        cell.parse::<f64>().ok().filter(|_| cell.contains(['.', '+']) && !cell.starts_with('+'))?;
    (value.fract() == 0.0 && value.abs() < EXACT).then_some(value as i64)
}

/// Below 2⁵³ every whole number is a float.
pub(crate) const EXACT: f64 = (1_u64 << 53) as f64;

/// A long id that went through a float, or through a spreadsheet's `1.23457E+11`.
pub(crate) fn is_rounded(cell: &str) -> bool {
    let least = || if cell.contains("E+") && cell.len() <= 12 { 1e11 } else { EXACT };
    cell.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.'))
        && cell.contains('.')
        && cell.parse::<f64>().is_ok_and(|value| value.abs() >= least())
}

pub(crate) fn is_id_number(cell: &str) -> bool {
    is_integer(cell) || whole_float(cell).is_some() || is_rounded(cell)
}

/// As in `2020-01-31`, `31/1/20`, `31.01.2020` or `10:45`, whatever follows.
pub(crate) fn is_date(cell: &str) -> bool {
    let shape: String =
        cell.chars().take(10).map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    let starts = ["0000-00-00", "0000/0", "00.00.0000", "0:00", "00:00 ", "00:00:00"];
    starts.iter().any(|start| shape.starts_with(start))
        || shape == "00:00"
        || (shape.matches('/').count() == 2 && shape.starts_with('0') && shape.contains("0/00"))
}

pub(crate) fn is_truth(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("true") || cell.eq_ignore_ascii_case("false")
}

/// A number, or a truth value as 0 or 1.
pub(crate) fn entry(cell: &str) -> Option<f64> {
    match cell {
        "0" | "FALSE" | "False" | "false" | "no" | "No" => Some(0.0),
        "1" | "TRUE" | "True" | "true" | "yes" | "Yes" => Some(1.0),
        _ => value(cell),
    }
}

pub(crate) fn is_missing(cell: &str) -> bool {
    matches!(
        cell,
        "" | "NA"
            | "N/A"
            | "n/a"
            | "NaN"
            | "nan"
            | "NULL"
            | "null"
            | "None"
            | "<NA>"
            | "\\N"
            | "#N/A"
            | "#REF!"
            | "#VALUE!"
            | "#NAME?"
            | "#DIV/0!"
            | "#NUM!"
            | "#NULL!"
            | "inf"
            | "Inf"
            | "-"
            | "?"
    )
}

pub(crate) fn is_total(cell: &str) -> bool {
    ["total", "totals", "grand total"]
        .iter()
        .any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
}

/// The numbers on a short line that holds nothing else.
pub(crate) fn integers(line: &str) -> Option<Vec<u64>> {
    line.split([' ', '\t', ','])
        .filter(|word| !word.is_empty())
        .take(8)
        .map(|word| word.parse().ok())
        .collect()
}
