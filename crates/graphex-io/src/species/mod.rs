//! Counts of species, words or genes.
//!
//! `lines` cuts a file into cells, and from there on a file and a frame are the same. `reading`
//! takes the table as the options say: as a `spectrum`, as a `list` with one column of counts or of
//! observations, or as a matrix of species and samples. `tally` adds up the cells. Where the
//! options say nothing, `columns` works out from the table's description what it is likely to be.
//! Only a plain list is read on that evidence; anything else gets advice.

mod columns;
mod lines;
mod list;
mod reading;
mod spectrum;
mod tally;

use std::{io::Read, path::Path};

use crate::{
    Argument, Axis, Column, Error, Frame, Reader, Report, WarningKind,
    flags::{
        BIPARTITE, COLUMNS, COUNT_COLUMN, EITHER_ORDER, FORMAT, NONZERO, SAMPLES, SPECIES_IN,
        SUM_BY, TALLY,
    },
    options::Options,
    source::{Unpacker, text::Text},
    table::cells::CellTable,
};
pub use reading::Species;

/// Reads how often each species was seen.
///
/// Unless the reader is told otherwise, a file has one count per row, with or without labels and a
/// header. It is unpacked, decoded and split as an edge list is. To set the delimiter, header,
/// encoding, member or limits, to drop rows or columns, or to read blanks as zeros, make this reader
/// [from](From) a [`Reader`]. Its columns are then the label and the count, or a spectrum's
/// frequency and number of species, and its limit on nodes bounds the rows.
///
/// ```
/// use graphex_io::SpeciesReader;
///
/// let species = SpeciesReader::new().read("word,count\nthe,3\nwhale,1\nsea,1\n".as_bytes())?;
/// assert_eq!(species.spectrum, [(1, 2), (3, 1)]);
/// assert_eq!(species.labels, ["the", "whale", "sea"]);
///
/// let same = SpeciesReader::new().spectrum(true).read("1 2\n3 1\n".as_bytes())?;
/// assert_eq!(same.spectrum, species.spectrum);
/// # Ok::<(), graphex_io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct SpeciesReader {
    options: Options,
}

impl From<Reader> for SpeciesReader {
    fn from(reader: Reader) -> Self {
        Self { options: reader.options }
    }
}

impl SpeciesReader {
    /// A reader of one count per species that recognises everything else.
    pub fn new() -> Self {
        Self::default()
    }

    /// With `true`, each row is a frequency and the number of species seen that often. Messages
    /// call this `--spectrum`.
    pub fn spectrum(self, spectrum: bool) -> Self {
        Self { options: Options { spectrum, ..self.options } }
    }

    /// Takes the counts from this column. Messages call this `--count-column`.
    pub fn count_column(self, column: Column) -> Self {
        Self { options: Options { count_column: Some(column), ..self.options } }
    }

    /// Reads a matrix whose species are its rows or its columns, and sums its samples.
    pub fn species_in(self, axis: Axis) -> Self {
        Self { options: Options { species_in: Some(axis), ..self.options } }
    }

    /// Reads only these samples of a matrix, or of a long table with a
    /// [`sample_column`](Self::sample_column).
    pub fn samples(self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            options: Options {
                samples: labels.into_iter().map(Into::into).collect(),
                ..self.options
            },
        }
    }

    /// Takes the sample of each row of a long table from this column.
    pub fn sample_column(self, column: Column) -> Self {
        Self { options: Options { sample_column: Some(column), ..self.options } }
    }

    /// Takes the species from this column, and adds up the counts of the rows that name the same one.
    pub fn sum_by(self, column: Column) -> Self {
        Self { options: Options { sum_by: Some(column), ..self.options } }
    }

    /// Takes each row for one observation of the species that this column names.
    pub fn tally(self, column: Column) -> Self {
        Self { options: Options { tally: Some(column), ..self.options } }
    }

    /// With `true`, a species' count is the number of samples in which it is present, and
    /// [`Species::units`] lists the samples. It needs a matrix, or a long table with a
    /// [`sample_column`](Self::sample_column). A spectrum is read as it stands.
    pub fn incidence(self, incidence: bool) -> Self {
        Self { options: Options { incidence, ..self.options } }
    }

    /// The frequency that no species can pass, such as a number of units. A spectrum may then end with
    /// a full bin there, which is not taken for a catch-all.
    #[doc(hidden)]
    pub fn highest_frequency(self, highest_frequency: Option<u64>) -> Self {
        Self { options: Options { highest_frequency, ..self.options } }
    }

    /// Sets an option by its name, such as one from [`Error::advice`] or
    /// [`Warning::advice`](crate::Warning::advice). Limits cannot be set this way.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if no reader has that option, or it cannot have that value.
    pub fn with(mut self, argument: &Argument) -> Result<Self, Error> {
        self.options.set(argument).map(|()| self)
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// [`Error::Open`] if it cannot be opened or is a folder; otherwise as [`SpeciesReader::read`].
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Species, Error> {
        Unpacker::new(&self.options, &|text, _, report| self.parse(text, report))
            .path(path.as_ref())
            .map(Species::described)
    }

    /// Reads a stream to its end.
    ///
    /// # Errors
    /// [`Error::Malformed`] for a count that is negative, fractional or absent, if no species was
    /// seen, or if the items number 2⁶⁴ or more. [`Error::Ambiguous`] if several columns may be the
    /// counts, or a label or frequency has two rows. Otherwise as [`Reader::read`].
    pub fn read(&self, mut input: impl Read) -> Result<Species, Error> {
        Unpacker::new(&self.options, &|text, _, report| self.parse(text, report))
            .stream(&mut input)
            .map(Species::described)
    }

    /// Reads a table in memory.
    ///
    /// # Errors
    /// As [`SpeciesReader::read`].
    pub fn read_frame(&self, frame: &Frame) -> Result<Species, Error> {
        frame.read(&self.options, |table, report| self.count(table, report)).map(Species::described)
    }

    fn parse(&self, text: &mut Text<'_>, report: &mut Report) -> Result<Species, Error> {
        self.count(&lines::read(text, &self.options, report)?, report)
    }

    fn count(&self, table: &CellTable, report: &mut Report) -> Result<Species, Error> {
        let options = &self.options;
        options.limits.check_nodes(table.height() as u64, table.top_line())?;
        let (is_spectrum, is_tally) = (options.spectrum, options.tally.is_some());
        let has_no_column = is_spectrum || is_tally || options.species_in == Some(Axis::Columns);
        for (flag, ignored) in [
            (FORMAT, options.format.is_some()),
            (BIPARTITE, options.bipartite),
            (EITHER_ORDER, options.either_order),
            (NONZERO, options.nonzero.is_some()),
            (COLUMNS, options.columns.is_some() && has_no_column && !is_spectrum),
            (
                COUNT_COLUMN,
                options.count_column.is_some() && (has_no_column || options.columns.is_some()),
            ),
            (SPECIES_IN, options.species_in.is_some() && (is_spectrum || is_tally)),
            (SUM_BY, options.sum_by.is_some() && has_no_column),
            (TALLY, is_tally && is_spectrum),
            (SAMPLES, !options.samples.is_empty() && is_spectrum),
        ] {
            if ignored {
                let message = format!("{flag} was ignored: it does not apply here");
                report.warn(WarningKind::UnusedOption, None, message);
            }
        }
        reading::read(table, options, report)
    }
}
