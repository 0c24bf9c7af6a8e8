//! Text that is safe to print or to paste into a shell, whatever a file or a graph is called.

use graphex_io::escape_controls;
use std::{borrow::Cow, fmt::Display, path::Path};

/// The text with every control character but its line ends spelled out.
pub fn printable(text: impl Display) -> String {
    text.to_string().split('\n').map(escape_controls).collect::<Vec<_>>().join("\n")
}

/// A path for a message, with its control characters spelled out.
pub fn printable_path(path: &Path) -> String {
    escape_controls(&path.to_string_lossy())
}

/// The text as one word of a POSIX shell.
pub fn shell_word(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+=.,:/@".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.into();
    }
    if escape_controls(text) == text {
        return format!("'{}'", text.replace('\'', r"'\''")).into();
    }
    let spell = |byte: u8| match byte {
        _ if byte.is_ascii() && is_plain(byte.into()) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("$'{}'", text.bytes().map(spell).collect::<String>()).into()
}
