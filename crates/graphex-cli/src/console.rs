//! Standard output and standard error, without the panics of `println!`.

use crate::error::{Error, Result};
use graphex_report::{
    Warning, WarningKind,
    internal::{printable, printable_path},
};
use serde::Serialize;
use std::{
    fmt::Display,
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

pub(crate) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// A line on standard error. If that fails there is nowhere left to say so.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

pub(crate) fn warn(messages: impl IntoIterator<Item = impl Display>) {
    messages.into_iter().for_each(|message| note(format_args!("warning: {message}")));
}

/// Writes to a file, or to standard output for `-`, whose reader may stop early.
pub(crate) fn write_to(path: &Path, body: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    let fill = |output: &mut dyn Write| {
        let mut output = BufWriter::new(output);
        body(&mut output).and_then(|()| output.flush())
    };
    if !is_dash(path) {
        let written = File::create(path).and_then(|mut file| fill(&mut file));
        return written.map_err(Error::file("write", path));
    }
    match fill(&mut io::stdout().lock()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(Error::file("write", Path::new("standard output"))),
    }
}

/// A command's result on standard output, as JSON or as text.
pub(crate) fn print(result: &(impl Serialize + Display), json: bool) -> Result {
    write_to(Path::new("-"), |output| {
        if !json {
            return write!(output, "{}", printable(result));
        }
        // JSON must escape only the first 32 control characters, and a terminal obeys others too.
        for c in serde_json::to_string_pretty(result)?.chars() {
            if c.is_control() && c != '\n' {
                write!(output, "\\u{:04x}", u32::from(c))?;
            } else {
                write!(output, "{c}")?;
            }
        }
        writeln!(output)
    })
}

/// Says where the results are, or why they are not there.
pub(crate) fn announce(folder: &Path, notices: &[Warning]) {
    match notices {
        [notice] if notice.kind == WarningKind::Shared => note(notice),
        _ => {
            note(format_args!("results are in {}", printable_path(folder)));
            warn(notices);
        }
    }
}
