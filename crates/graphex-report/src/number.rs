//! Numbers as text.

use std::f64::consts::LN_10;

pub(crate) const UNDEFINED: &str = "undefined";

/// The shortest text that reads back as the same number.
pub fn exact(x: f64) -> String {
    let text = format!("{x:?}");
    text.strip_suffix(".0").unwrap_or(&text).into()
}

/// Rounded to `digits` significant digits, or to a whole number if that keeps more.
pub(crate) fn significant(x: f64, digits: usize) -> String {
    let scientific = format!("{x:.*e}", digits - 1);
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok()) {
        None => UNDEFINED.into(),
        Some(_) if x == 0.0 => "0".into(),
        Some(exponent @ -3..=6) => {
            format!("{x:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
        }
        Some(_) => scientific,
    }
}

pub(crate) fn decimals(x: Option<f64>, places: usize) -> String {
    x.filter(|x| x.is_finite()).map_or(UNDEFINED.into(), |x| format!("{x:.places$}"))
}

/// With commas between the thousands.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// "1 chain", "4 chains".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// e^`ln` in scientific notation, with an exponent that may be far outside the range of an `f64`.
/// The mantissa has `places` decimals, or as many as it needs.
pub fn exp_text(ln: f64, places: Option<usize>) -> String {
    let scientific = |x: f64| places.map_or_else(|| format!("{x:e}"), |n| format!("{x:.n$e}"));
    if ln.abs() < 700.0 || !ln.is_finite() {
        return scientific(ln.exp());
    }
    let log = ln / LN_10;
    // The mantissa may round up to 10, which carries into the exponent.
    let mantissa = scientific(10_f64.powf(log - log.floor()));
    let (mantissa, carry) = mantissa.split_once('e').unwrap_or((&mantissa, "0"));
    format!("{mantissa}e{:.0}", log.floor() + f64::from(carry == "1"))
}

/// The finite logarithm of a positive number written by [`exp_text`].
pub(crate) fn ln_of_text(text: &str) -> Option<f64> {
    let value: f64 = text.parse().ok()?;
    let ln = if value.is_normal() {
        value.ln()
    } else {
        let (mantissa, exponent) = text.split_once('e')?;
        mantissa.parse::<f64>().ok()?.ln() + exponent.parse::<f64>().ok()? * LN_10
    };
    ln.is_finite().then_some(ln)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_of_any_size_survive_the_text() {
        for ln in
            [0.0_f64, 3.5, -1e-9, -699.9, -700.0, -709.0, -745.2, -5000.0, 800.0, -1e15, -1e300]
        {
            let back = ln_of_text(&exp_text(ln, None)).unwrap();
            assert!((back - ln).abs() <= 5e-16 * ln.abs().max(1.0), "{ln} came back as {back}");
        }
        assert_eq!(exp_text(-5000.0, Some(4)), "3.3697e-2172");
        assert_eq!(exp_text(-1000.0 * LN_10 - 1e-9, Some(2)), "1.00e-1000");
        assert_eq!(["0", "-1e0", "NaN", "inf", "1e"].map(ln_of_text), [None; 5]);
    }

    #[test]
    fn rounding_keeps_the_digits_asked_for() {
        let rounded = [0.029637, 116960.4, 9.99996, -3.4666e-19, 0.0, f64::NAN];
        let expected = ["0.02964", "116960", "10.00", "-3.467e-19", "0", UNDEFINED];
        assert_eq!(rounded.map(|x| significant(x, 4)), expected);
    }
}
