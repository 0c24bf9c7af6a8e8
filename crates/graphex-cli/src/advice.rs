//! Advice on reading, as a whole command: the one that was typed, with some flags changed.

use crate::console;
use clap::{Arg, ArgMatches, Command, parser::ValueSource};
use graphex_io::{Argument, ArgumentValue};
use graphex_report::internal::shell_word;
use std::{path::Path, sync::OnceLock};

/// The command line of this process.
static TYPED: OnceLock<Typed> = OnceLock::new();

struct Typed {
    subcommand: String,
    /// The words of each flag under its long name, in the order typed. The input has no name.
    flags: Vec<(String, Vec<String>)>,
    output: Option<String>,
    /// The long names of the subcommand's flags that conflict with none that was typed.
    allowed: Vec<String>,
}

/// Keeps the command line, for advice to repeat.
pub(crate) fn remember(program: &Command, matches: &ArgMatches) {
    let Some((name, matches)) = matches.subcommand() else { return };
    let Some(command) = program.find_subcommand(name) else { return };
    let is_typed = |flag: &&Arg| {
        matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    let mut typed: Vec<_> = command.get_arguments().filter(is_typed).collect();
    typed.sort_by_key(|flag| matches.index_of(flag.get_id().as_str()));
    let excludes = |one: &Arg, other: &Arg| command.get_arg_conflicts_with(one).contains(&other);
    let is_allowed =
        |flag: &&Arg| !typed.iter().any(|old| excludes(old, flag) || excludes(flag, old));
    let allowed = command.get_arguments().filter(is_allowed).filter_map(Arg::get_long);
    let allowed = allowed.map(String::from).collect();
    let named = |flag: &Arg| (flag.get_long().unwrap_or("").into(), words(flag, matches));
    let output = matches.try_get_raw("output").ok().flatten().and_then(|mut values| values.next());
    TYPED.get_or_init(|| Typed {
        subcommand: name.into(),
        flags: typed.into_iter().map(named).collect(),
        output: output.map(|folder| folder.to_string_lossy().into()),
        allowed,
    });
}

/// A flag or the input as it was typed, quoted for a shell. Standard input cannot be read twice, so
/// it is `FILE`.
pub(crate) fn words(flag: &Arg, matches: &ArgMatches) -> Vec<String> {
    let values = matches.get_raw(flag.get_id().as_str()).into_iter().flatten();
    let word = |value: &str| match flag.get_long() {
        Some(name) if !flag.get_action().takes_values() => format!("--{name}"),
        Some(name) => format!("--{name}={}", shell_word(value)),
        None if value == "-" => "FILE".into(),
        None if value.starts_with('-') => shell_word(&format!("./{value}")).into(),
        None => shell_word(value).into(),
    };
    values.map(|value| word(&value.to_string_lossy())).collect()
}

/// Prints commands on standard error, each on a line of its own.
pub(crate) struct Adviser {
    /// The number of the last output folder that was offered, if the typed one will be taken.
    folder: Option<u32>,
}

impl Adviser {
    /// For a run that stops here, so that its output folder stays free.
    pub(crate) fn after_error() -> Self {
        Self { folder: None }
    }

    /// For a run that goes on. Each command gets a new folder, so that no result is replaced.
    pub(crate) fn after_results() -> Self {
        Self { folder: Some(1) }
    }

    /// Prints the command that follows this advice, if there is any and the subcommand can take it.
    pub(crate) fn advise(&mut self, advice: &[Argument]) {
        let Some(typed) = TYPED.get().filter(|_| !advice.is_empty()) else { return };
        let is_allowed = |new: &Argument| typed.allowed.iter().any(|name| name == new.name());
        if !advice.iter().filter(|new| flag(new).is_some()).all(is_allowed) {
            return;
        }
        let output = typed.output.as_deref().map(|folder| self.free_folder(folder));
        let is_kept = |name: &str| name != "output" && advice.iter().all(|new| new.name() != name);
        let kept =
            typed.flags.iter().filter(|flag| is_kept(&flag.0)).flat_map(|flag| flag.1.clone());
        let output = output.map(|folder| with_value("-o", &folder));
        let words: Vec<_> = kept.chain(advice.iter().filter_map(flag)).chain(output).collect();
        console::note(format_args!("graphex {} {}", typed.subcommand, words.join(" ")));
    }

    fn free_folder(&mut self, typed: &str) -> String {
        let Some(number) = &mut self.folder else { return typed.into() };
        let stem = match typed.trim_end_matches('/') {
            stem if Path::new(stem).file_name().is_some() && !stem.ends_with("/.") => stem.into(),
            _ => format!("{}/fit", typed.trim_end_matches('/')),
        };
        loop {
            *number += 1;
            let folder = format!("{stem}-{number}");
            if !Path::new(&folder).exists() {
                return folder;
            }
        }
    }
}

fn flag(argument: &Argument) -> Option<String> {
    let name = format!("--{}", argument.name());
    match argument.flag_value() {
        Some(value) => Some(with_value(&name, &value)),
        None => (*argument.value() != ArgumentValue::Omitted).then_some(name),
    }
}

fn with_value(flag: &str, value: &str) -> String {
    format!("{flag}{}{}", if value.starts_with('-') { '=' } else { ' ' }, shell_word(value))
}
