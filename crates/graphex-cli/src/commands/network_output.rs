//! The networks that `simulate` and `split` write.

use crate::{
    console,
    error::{Error, Result},
};
use graphex_io::Writer;
use std::{io, path::Path};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum OutputFormat {
    /// Tab-separated edge list
    Edgelist,
    /// Matrix Market
    Mtx,
    /// GraphML
    Graphml,
}

impl OutputFormat {
    pub(super) fn write(self, writer: &Writer<'_>, path: &Path) -> Result {
        console::write_to(path, |output| {
            let written = match self {
                Self::Edgelist => writer.write_edge_list(output),
                Self::Mtx => writer.write_matrix_market(output),
                Self::Graphml => writer.write_graphml(output),
            };
            written.map_err(|error| match error {
                graphex_io::Error::Io(cause) => cause,
                other => io::Error::other(other),
            })
        })
    }
}

/// Refuses two flags that name one file, of which the second would replace the first.
pub(super) fn check_distinct(first: (&str, &Path), second: (&str, &Path)) -> Result {
    let resolve = |path: &Path| {
        let absolute = std::path::absolute(path).ok()?;
        let in_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(path.file_name()?));
        absolute.canonicalize().ok().or_else(in_folder)
    };
    let is_device = |path: &Path| path.exists() && !path.is_file();
    match (resolve(first.1), resolve(second.1)) {
        (Some(a), Some(b)) if a == b && !is_device(&a) => Err(Error::Usage(format!(
            "{} and {} are both {}; give each its own file",
            first.0,
            second.0,
            second.1.display()
        ))),
        _ => Ok(()),
    }
}
