//! The kinds of data. All that one kind does differently from another is in its own file here.
//!
//! A kind's file has three parts. Its `KindInfo` states its words, its model's structure, the options
//! that it takes, the statistics that it is checked by, and its files. Its data implement
//! [`Observations`](crate::data::Observations), which runs the chains. Its shape implements
//! [`DataKind`], which is all that the rest of the crate asks of a fit. `interface` declares what a
//! kind provides, `statistic` has the parts of a predictive check, `graphs` has what networks share,
//! and `accumulation` what samples of species do.
//!
//! This file leads from the public enums to those modules, and is the only one that lists them.

mod accumulation;
mod graphs;
mod incidence;
mod interface;
mod multigraph;
mod network;
mod species;
mod statistic;
mod two_mode;

pub(crate) use accumulation::Plan;
pub(crate) use interface::{DataKind, Fitted, KindInfo, KindOption, Section, Simulating};
pub(crate) use statistic::{Measure, Statistic};

use crate::{
    data::Data,
    error::{Error, Result},
    options::{LoopsName, Options, PredictiveOptions, SamplerName, check_further},
    reading::Input,
    summary::{IncidenceLayout, Kind, Origin, Shape},
};
use graphex_io::{Argument, Frame, Reader, SpeciesReader};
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
    /// A multigraph. The reader is made to [count repeats](Reader::multigraph).
    Multigraph(Reader),
    /// Presence and absence, with the number of units. A [table](IncidenceLayout::Table) needs that
    /// number only if it leaves out empty units.
    Incidence(SpeciesReader, IncidenceLayout, Option<u64>),
}

impl Reading {
    /// The reading of species that the command's `--spectrum`, `--incidence` and `--units` ask for.
    /// A spectrum lists no units, so `incidence` overrides `spectrum`.
    #[doc(hidden)]
    pub fn species(
        reader: SpeciesReader,
        spectrum: bool,
        incidence: bool,
        units: Option<u64>,
    ) -> Self {
        match (spectrum, incidence, units) {
            (_, true, _) => Self::Incidence(reader, IncidenceLayout::Table, units),
            (true, false, Some(_)) => Self::Incidence(reader, IncidenceLayout::Spectrum, units),
            (false, false, Some(_)) => Self::Incidence(reader, IncidenceLayout::Counts, units),
            (true, false, None) => Self::Spectrum(reader),
            (false, false, None) => Self::Counts(reader),
        }
    }

    /// The kind of data that it gives.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Network(_) => Kind::Network,
            Self::TwoMode(_) => Kind::TwoMode,
            Self::Counts(_) | Self::Spectrum(_) => Kind::Species,
            Self::Multigraph(_) => Kind::Multigraph,
            Self::Incidence(..) => Kind::Incidence,
        }
    }

    fn read(&self, mut input: Input<'_>) -> Result<Data> {
        let contents = match self {
            Self::Network(reader) => network::read(&mut input, reader),
            Self::TwoMode(reader) => two_mode::read(&mut input, reader),
            Self::Counts(reader) => species::read(&mut input, reader, false),
            Self::Spectrum(reader) => species::read(&mut input, reader, true),
            Self::Multigraph(reader) => multigraph::read(&mut input, reader),
            Self::Incidence(reader, layout, units) => {
                incidence::read(&mut input, reader, *layout, *units)
            }
        }?;
        input.finish(contents)
    }
}

impl Shape {
    pub(crate) fn as_kind(&self) -> &dyn DataKind {
        match self {
            Self::Network(shape) => shape,
            Self::TwoMode(shape) => shape,
            Self::Species(shape) => shape,
            Self::Multigraph(shape) => shape,
            Self::Incidence(shape) => shape,
        }
    }

    pub(crate) fn info(&self) -> &'static KindInfo {
        self.kind().info()
    }
}

impl Kind {
    pub(crate) const ALL: &[Self] =
        &[Self::Network, Self::TwoMode, Self::Species, Self::Incidence, Self::Multigraph];

    pub(crate) fn info(self) -> &'static KindInfo {
        match self {
            Self::Network => &network::INFO,
            Self::TwoMode => &two_mode::INFO,
            Self::Species => &species::INFO,
            Self::Multigraph => &multigraph::INFO,
            Self::Incidence => &incidence::INFO,
        }
    }

    /// Refuses the options that this kind of data does not have.
    pub(crate) fn check_options(self, options: &Options) -> Result {
        let one_mode = "one-mode networks";
        let (is_hmc, has_loops) =
            (options.sampler == SamplerName::Hmc, options.loops == LoopsName::Model);
        self.refuse(
            is_hmc,
            KindOption::Hmc,
            Argument::text("sampler", "hmc"),
            "one-mode networks whose repeats are merged",
        )?;
        self.refuse(
            has_loops,
            KindOption::ModelledLoops,
            Argument::text("loops", "model"),
            one_mode,
        )?;
        self.refuse(
            !options.trace.is_empty(),
            KindOption::Trace,
            Argument::named("trace"),
            "networks",
        )?;
        self.check_predictions(options.predictive, &options.further)
    }

    /// The same, for the options that a stored fit can be given.
    pub(crate) fn check_predictions(
        self,
        predictive: PredictiveOptions,
        further: &[u64],
    ) -> Result {
        let (has_limit, limit) =
            (predictive.max_edges.is_some(), Argument::named("predictive-max-edges"));
        self.refuse(has_limit, KindOption::PredictiveMaxEdges, limit, "networks")?;
        match self.info().forecast {
            Some(forecast) => check_further(further, forecast.max_further),
            None if further.is_empty() => Ok(()),
            None => {
                let further = Argument::named("further");
                Err(Error::Usage(format!(
                    "{further} is only for species counts, presence and absence, and multigraphs"
                )))
            }
        }
    }

    fn refuse(
        self,
        is_given: bool,
        option: KindOption,
        argument: Argument,
        only_for: &str,
    ) -> Result {
        if is_given && !self.info().takes(option) {
            return Err(Error::Usage(format!("{argument} is only for {only_for}")));
        }
        Ok(())
    }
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
        reading.read(Input::new(&name, Origin::File, &mut file, path.is_file().then_some(path)))
    }

    /// Reads a stream to its end, and keeps the checksum of its bytes. Advice takes `name` for that of
    /// a file with the same bytes, unless it is `"standard input"`.
    ///
    /// # Errors
    /// The stream fails, or the reader refuses it.
    pub fn read(name: &str, stream: &mut dyn Read, reading: &Reading) -> Result<Self> {
        let origin = if name == "standard input" { Origin::Unnamed } else { Origin::File };
        reading.read(Input::new(name, origin, stream, None))
    }

    /// Reads a table in memory, by the rules for a file.
    ///
    /// # Errors
    /// The reader refuses it.
    pub fn read_frame(name: &str, frame: &Frame, reading: &Reading) -> Result<Self> {
        reading.read(Input::frame(name, frame))
    }
}
