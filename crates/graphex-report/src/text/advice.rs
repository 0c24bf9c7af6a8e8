//! Advice that ends with a whole command.

use crate::{
    summary::{Finding, Origin, Source, Tone},
    terminal::shell_word,
};
use graphex_io::Argument;

/// Another run of graphex on the same data.
pub(crate) struct NextCommand<'a> {
    pub subcommand: &'a str,
    pub source: &'a Source,
    /// The input and its reading flags as they were typed. The source has no folder and no flags.
    pub typed_input: Option<&'a str>,
    pub options: Vec<Argument>,
    /// The output folder is named for the file and for this.
    pub purpose: &'a str,
}

impl NextCommand<'_> {
    /// Data that a program gave get no command.
    pub(crate) fn advise(&self, headline: &str, detail: &str) -> Finding {
        let command = (self.source.origin != Origin::Memory).then(|| self.text());
        Finding { command, ..Finding::new(Tone::Neutral, headline, detail) }
    }

    fn text(&self) -> String {
        let Self { subcommand, source, typed_input, options, purpose } = self;
        let file = (source.origin == Origin::File).then_some(&*source.name);
        let input = match (typed_input, file) {
            (Some(typed), _) => (*typed).into(),
            (None, Some(name)) if name.starts_with('-') => {
                shell_word(&format!("./{name}")).into_owned()
            }
            (None, name) => shell_word(name.unwrap_or("FILE")).into_owned(),
        };
        let stem = file.and_then(|name| name.trim_start_matches(['-', '.']).split('.').next());
        let folder = stem
            .filter(|stem| !stem.is_empty())
            .map_or((*purpose).into(), |stem| format!("{stem}-{purpose}"));
        let flags: Vec<_> = options.iter().map(Argument::to_flag).collect();
        format!("graphex {subcommand} {input} {} -o {}", flags.join(" "), shell_word(&folder))
    }
}
