//! Data from a file or a stream.

use crate::{
    checksum::Summing,
    data::{Content, Data, in_network},
    dataset::Source,
    error::{Error, Result},
};
use graphex_io::{Labels, Network, Reader, SpeciesReader, Warning, WarningKind};
use graphex_mcmc::Spectrum;
use std::{fs::File, io::Read, path::Path};

/// What to read a file as, and with which reader.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Reading {
    /// A graph.
    Network(Reader),
    /// A two-mode network. The reader is made [bipartite](Reader::bipartite).
    TwoMode(Reader),
    /// One count for each species.
    Counts(SpeciesReader),
    /// Frequencies, each with its number of species.
    Spectrum(SpeciesReader),
}

impl Data {
    /// Reads a file. Results name it without its folder, which has no place in what is published.
    ///
    /// # Errors
    /// The file cannot be opened, or the reader refuses it.
    pub fn read_path(path: impl AsRef<Path>, reading: &Reading) -> Result<Self> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let mut file = File::open(path).map_err(Error::file("read", path))?;
        // An ordinary file is opened twice, so that a zip archive can be searched where it is.
        reading.read(&name, &mut file, path.is_file().then_some(path))
    }

    /// Reads a stream to its end, and keeps the checksum of its bytes.
    ///
    /// # Errors
    /// The stream fails, or the reader refuses it.
    pub fn read(name: &str, stream: &mut dyn Read, reading: &Reading) -> Result<Self> {
        reading.read(name, stream, None)
    }
}

impl Reading {
    fn read(&self, name: &str, stream: &mut dyn Read, path: Option<&Path>) -> Result<Data> {
        let mut stream = Summing::new(stream);
        let (content, labels, description, warnings): (_, _, _, Vec<Warning>) = match self {
            Self::Network(reader) | Self::TwoMode(reader) => {
                let two_mode = matches!(self, Self::TwoMode(_));
                let reader = if two_mode { reader.clone().bipartite(true) } else { reader.clone() };
                let read =
                    path.map_or_else(|| reader.read(&mut stream), |path| reader.read_path(path));
                let Network { graph, labels, mut report, .. } = read.map_err(in_network(name))?;
                let content = if two_mode {
                    report.warnings.retain(|warning| warning.kind != WarningKind::Bipartite);
                    Content::two_mode(name, graph, &labels)?
                } else {
                    Content::Network(graph)
                };
                (content, labels, report.to_string(), report.warnings)
            }
            Self::Counts(reader) | Self::Spectrum(reader) => {
                let read_as_spectrum = matches!(self, Self::Spectrum(_));
                let reader = reader.clone().spectrum(read_as_spectrum);
                let read =
                    path.map_or_else(|| reader.read(&mut stream), |path| reader.read_path(path));
                let species = read.map_err(in_network(name))?;
                let spectrum = Spectrum::new(species.spectrum.iter().copied())?;
                (
                    Content::Species { spectrum, read_as_spectrum },
                    Labels::default(),
                    species.to_string(),
                    species.warnings,
                )
            }
        };
        let sha256 =
            stream.finish().map_err(Error::file("read", path.unwrap_or(Path::new(name))))?;
        let warnings = warnings.iter().map(ToString::to_string).collect();
        Ok(Data {
            content,
            labels,
            source: Source { name: name.into(), sha256, description, warnings },
        })
    }
}
