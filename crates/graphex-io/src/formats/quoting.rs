//! Character references in GML's and Pajek's strings.

/// Resolves `&#233;` and HTML's `&eacute;`. Any other `&` is text, as in `AT&T`.
pub(super) fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let (name, rest) = part.split_at(part.find(';').map_or(0, |end| end + 1));
        let reference = format!("&{name}");
        match quick_xml::escape::unescape(&reference) {
            Ok(resolved) => plain.push_str(&resolved),
            Err(_) if name.starts_with('#') => plain.push_str(&reference),
            Err(_) => plain.push_str(&html_escape::decode_html_entities(&reference)),
        }
        plain.push_str(rest);
    }
    plain
}
