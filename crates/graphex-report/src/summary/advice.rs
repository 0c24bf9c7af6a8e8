//! The command to try when a model fails its check.

use crate::{dataset::Source, terminal::shell_word};
use std::borrow::Cow;

/// A whole command, whose folder is named for the file and for `purpose`. `arguments` name the input
/// better than its source can, which has no folder and no flags.
pub(crate) fn command(
    verb: &str,
    source: &Source,
    arguments: Option<&str>,
    flags: &str,
    purpose: &str,
) -> String {
    let file = source
        .file_name()
        .map(|name| if name.starts_with('-') { format!("./{name}") } else { name.into() });
    let input = arguments.map_or_else(|| shell_word(file.as_deref().unwrap_or("FILE")), Cow::from);
    let stem =
        source.file_name().and_then(|name| name.trim_start_matches(['-', '.']).split('.').next());
    let folder = stem
        .filter(|stem| !stem.is_empty())
        .map_or(purpose.into(), |stem| format!("{stem}-{purpose}"));
    format!("graphex {verb} {input} {flags} -o {}", shell_word(&folder))
}
