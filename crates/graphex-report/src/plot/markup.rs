//! Text inside SVG and HTML.

/// Any text as character data or an attribute's value. What XML forbids, and what would reorder
/// the text around it, is spelled as an escape such as `\u{1}`.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(c)),
            '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                escaped.extend(c.escape_unicode());
            }
            _ if c.is_control() => escaped.extend(c.escape_default()),
            _ => escaped.push(c),
        }
    }
    escaped
}

pub(super) fn with_minus(number: impl ToString) -> String {
    number.to_string().replace('-', "−")
}

/// 10 to a power, which must end its text element. Not all renderers know `baseline-shift`.
pub(super) fn power_of_ten(exponent: i32) -> String {
    format!(r#"10<tspan dy="-5" font-size="10">{}</tspan>"#, with_minus(exponent))
}

pub(super) fn italic(text: &str) -> String {
    format!(r#"<tspan font-style="italic">{text}</tspan>"#)
}

/// A quantity's symbol, as plain text. A side's number, as in `sigma_1`, becomes a subscript.
pub(crate) fn symbol(name: &str) -> String {
    let known = |name: &str| match name {
        "alpha" => Some("α".into()),
        "beta" => Some("β".into()),
        "eta" => Some("η".into()),
        "sigma" => Some("σ".into()),
        "tau" => Some("τ".into()),
        "c" => Some("c".into()),
        "w_star" => Some("w*".into()),
        "chance_new" => Some("chance of a new species".into()),
        _ => match name.split_once('_').filter(|(_, count)| count.parse::<u32>().is_ok())? {
            ("degree", count) => Some(format!("nodes of degree {count}")),
            ("frequency", count) => Some(format!("species of frequency {count}")),
            _ => None,
        },
    };
    let of_side = |(side, mark)| {
        let base: String = known(name.strip_suffix(side)?.strip_suffix('_')?)?;
        Some(if base.contains(' ') { format!("{base} (side {side})") } else { base + mark })
    };
    known(name)
        .or_else(|| [('1', "₁"), ('2', "₂")].into_iter().find_map(of_side))
        .unwrap_or(name.into())
}

/// The same for an axis, where the star of w is a subscript.
pub(super) fn axis_symbol(name: &str) -> String {
    match symbol(name) {
        _ if name == "w_star" => {
            italic("w") + r#"<tspan dy="6">*</tspan><tspan dy="-6">&#8202;</tspan>"#
        }
        words if words.contains(' ') || name == "coverage" => escape(&words),
        symbol => italic(&escape(&symbol)),
    }
}
