//! A file, a stream or a frame on its way to being [`Data`], whatever its kind.

use crate::{
    checksum::Summing,
    data::{Data, Doubt, Observations},
    error::{Error, Result, TWO_MODE, modelling_sides},
    options::LoopsName,
    summary::{Kind, Origin, Source},
};
use graphex_io::{
    Frame, Labels, Network, Preview, Reader, Species, SpeciesReader, Warning, WarningKind,
};
use std::{fmt::Display, io::Read, path::Path, sync::Arc};

/// What is to be read, with what the reader has shown of it.
pub(crate) struct Input<'a> {
    pub name: &'a str,
    origin: Origin,
    medium: Medium<'a>,
    preview: Preview,
    label_columns: Vec<usize>,
}

enum Medium<'a> {
    /// The checksum is taken as the bytes pass. An ordinary file is opened a second time by its path,
    /// so that a zip archive can be searched where it is.
    Bytes(Summing<&'a mut dyn Read>, Option<&'a Path>),
    Frame(&'a Frame),
}

/// What a kind of data made of an input.
pub(crate) struct Contents {
    observations: Arc<dyn Observations>,
    labels: Labels,
    description: String,
    warnings: Vec<Warning>,
}

impl Contents {
    pub(crate) fn new(
        observations: impl Observations + 'static,
        labels: Labels,
        description: impl Display,
        warnings: &[Warning],
    ) -> Self {
        let (description, warnings) = (description.to_string(), warnings.into());
        Self { observations: Arc::new(observations), labels, description, warnings }
    }
}

impl<'a> Input<'a> {
    pub(crate) fn new(
        name: &'a str,
        origin: Origin,
        stream: &'a mut dyn Read,
        path: Option<&'a Path>,
    ) -> Self {
        Self::of(name, origin, Medium::Bytes(Summing::new(stream), path))
    }

    pub(crate) fn frame(name: &'a str, frame: &'a Frame) -> Self {
        Self::of(name, Origin::Memory, Medium::Frame(frame))
    }

    fn of(name: &'a str, origin: Origin, medium: Medium<'a>) -> Self {
        Self { name, origin, medium, preview: Preview::default(), label_columns: Vec::new() }
    }

    pub(crate) fn network(&mut self, reader: &Reader) -> Result<Network> {
        let read = match &mut self.medium {
            Medium::Bytes(_, Some(path)) => reader.read_path(path),
            Medium::Bytes(stream, None) => reader.read(stream),
            Medium::Frame(frame) => reader.read_frame(frame),
        };
        let network = read.map_err(Error::in_data(self.name))?;
        self.preview = network.preview.clone();
        self.label_columns = network.report.label_columns.clone();
        Ok(network)
    }

    pub(crate) fn species(&mut self, reader: &SpeciesReader) -> Result<Species> {
        let read = match &mut self.medium {
            Medium::Bytes(_, Some(path)) => reader.read_path(path),
            Medium::Bytes(stream, None) => reader.read(stream),
            Medium::Frame(frame) => reader.read_frame(frame),
        };
        let species = read.map_err(Error::in_data(self.name))?;
        self.preview = species.preview.clone();
        Ok(species)
    }

    /// Reads whatever is left, for the checksum. A frame has no bytes, so its checksum is the data's.
    pub(crate) fn finish(self, contents: Contents) -> Result<Data> {
        let Self { name, origin, medium, preview, label_columns } = self;
        let Contents { observations, labels, description, warnings } = contents;
        let (sha256, description) = match medium {
            Medium::Bytes(stream, path) => {
                let cannot_read = Error::file("read", path.unwrap_or(Path::new(name)));
                (stream.finish().map_err(cannot_read)?, description)
            }
            Medium::Frame(_) => {
                let kept = observations.keep(&labels, LoopsName::Model);
                let shape = observations.shape(&kept, String::new());
                (shape.as_kind().checksum().into(), format!("data in memory: {description}"))
            }
        };
        let doubts = warnings.iter().map(|warning| doubt(warning, observations.kind())).collect();
        let warnings = warnings.iter().map(Warning::with_flags).collect();
        let source = Source { name: name.into(), sha256, description, warnings, preview, origin };
        Ok(Data { observations, labels, source, doubts, label_columns })
    }
}

fn doubt(warning: &Warning, kind: Kind) -> Doubt {
    let advice = match kind {
        Kind::Network if warning.kind == WarningKind::Bipartite => vec![TWO_MODE],
        Kind::Network => modelling_sides(warning.advice()),
        _ => warning.advice(),
    };
    Doubt { message: warning.to_string(), advice }
}
