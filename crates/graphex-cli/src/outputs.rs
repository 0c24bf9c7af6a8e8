//! The files that `simulate` and `split` write.

use crate::{
    console,
    error::{Error, Result},
};
use graphex_io::Writer;
use same_file::Handle;
use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum OutputFormat {
    /// Tab-separated edge list
    Edgelist,
    /// Matrix Market
    Mtx,
    /// GraphML
    Graphml,
}

impl OutputFormat {
    pub(crate) fn write(self, writer: &Writer<'_>, output: &mut dyn Write) -> io::Result<()> {
        let written = match self {
            Self::Edgelist => writer.write_edge_list(output),
            Self::Mtx => writer.write_matrix_market(output),
            Self::Graphml => writer.write_graphml(output),
        };
        written.map_err(|error| match error {
            graphex_io::Error::Io(cause) => cause,
            other => io::Error::other(other),
        })
    }
}

/// What goes into one file.
pub(crate) type Body<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Writes the files in turn. None is replaced unless each can be opened.
pub(crate) fn write_all(outputs: &[(&Path, Body<'_>)]) -> Result {
    if outputs.iter().any(|(path, _)| !console::is_dash(path) && path.is_file()) {
        for (path, _) in outputs {
            try_opening(path).map_err(Error::file("write", path))?;
        }
    }
    outputs.iter().try_for_each(|(path, body)| console::write_to(path, body))
}

/// Changes nothing. A pipe or a device is not tried, since its reader would see that.
fn try_opening(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        _ if console::is_dash(path) => Ok(()),
        Err(_) => File::create_new(path).map(drop).and_then(|()| fs::remove_file(path)),
        Ok(_) if path.is_file() || path.is_dir() => {
            File::options().write(true).open(path).map(drop)
        }
        Ok(_) => Ok(()),
    }
}

/// Refuses two flags that name one file, under any names, since writing the second would replace
/// the first.
pub(crate) fn check_distinct(first: (&str, &Path), second: (&str, &Path)) -> Result {
    let resolve = |path: &Path| {
        let absolute = std::path::absolute(path).ok()?;
        let in_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(path.file_name()?));
        absolute.canonicalize().ok().or_else(in_folder)
    };
    let is_same = match (resolve(first.1), resolve(second.1)) {
        (Some(a), Some(b)) if a == b => !a.exists() || a.is_file(),
        _ => handle(first.1, Handle::stdout)
            .is_some_and(|a| Some(a) == handle(second.1, Handle::stdout)),
    };
    if is_same { Err(clash(first.0, second)) } else { Ok(()) }
}

/// Refuses an output that is the input, even one that comes through standard input.
pub(crate) fn check_spares(input: &Path, output: (&str, &Path)) -> Result {
    match handle(input, Handle::stdin) {
        Some(input) if Some(&input) == handle(output.1, Handle::stdout).as_ref() => {
            Err(clash("the input", output))
        }
        _ => Ok(()),
    }
}

/// The identity of an ordinary file, which all of its links share.
fn handle(path: &Path, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    let handle = if console::is_dash(path) {
        Some(standard())
    } else {
        path.is_file().then(|| Handle::from_path(path))
    };
    handle?.ok().filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
}

fn clash(first: &str, (second, path): (&str, &Path)) -> Error {
    Error::Usage(format!(
        "{first} and {second} are both {}; give each its own file",
        path.display()
    ))
}
