//! A file or a stream on its way to being [`Data`], whatever its kind.

use crate::{
    checksum::Summing,
    data::{Data, Observations},
    error::{Error, Result},
    summary::{Origin, Source},
};
use graphex_io::{Labels, Network, Reader, Species, SpeciesReader, Warning};
use std::{fmt::Display, io::Read, path::Path, sync::Arc};

/// The bytes to read. Their checksum is taken as they pass.
pub(crate) struct Input<'a> {
    pub name: &'a str,
    origin: Origin,
    stream: Summing<&'a mut dyn Read>,
    /// An ordinary file is opened a second time, so that a zip archive can be searched where it is.
    path: Option<&'a Path>,
}

/// What a kind of data made of an input.
pub(crate) struct Contents {
    observations: Arc<dyn Observations>,
    labels: Labels,
    description: String,
    warnings: Vec<String>,
}

impl Contents {
    pub(crate) fn new(
        observations: impl Observations + 'static,
        labels: Labels,
        description: impl Display,
        warnings: &[Warning],
    ) -> Self {
        let warnings = warnings.iter().map(ToString::to_string).collect();
        Self {
            observations: Arc::new(observations),
            labels,
            description: description.to_string(),
            warnings,
        }
    }
}

impl<'a> Input<'a> {
    pub(crate) fn new(
        name: &'a str,
        origin: Origin,
        stream: &'a mut dyn Read,
        path: Option<&'a Path>,
    ) -> Self {
        Self { name, origin, stream: Summing::new(stream), path }
    }

    pub(crate) fn network(&mut self, reader: &Reader) -> Result<Network> {
        let read =
            self.path.map_or_else(|| reader.read(&mut self.stream), |path| reader.read_path(path));
        read.map_err(Error::in_data(self.name))
    }

    pub(crate) fn species(&mut self, reader: &SpeciesReader) -> Result<Species> {
        let read =
            self.path.map_or_else(|| reader.read(&mut self.stream), |path| reader.read_path(path));
        read.map_err(Error::in_data(self.name))
    }

    /// Reads whatever is left, for the checksum.
    pub(crate) fn finish(self, contents: Contents) -> Result<Data> {
        let Self { name, origin, stream, path } = self;
        let Contents { observations, labels, description, warnings } = contents;
        let sha256 =
            stream.finish().map_err(Error::file("read", path.unwrap_or(Path::new(name))))?;
        let source = Source { name: name.into(), sha256, description, warnings, origin };
        Ok(Data { observations, labels, source })
    }
}
