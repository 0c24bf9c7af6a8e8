//! Counts of species, words or genes, one per row or as a frequency spectrum.

mod columns;
mod layout;
mod tally;

use std::{io::Read, path::Path};

use crate::{
    Column, Error, Reader, Report, WarningKind,
    flags::{BIPARTITE, COUNT_COLUMN, FORMAT},
    options::Options,
    source::{Unpacker, text::Text},
};
use layout::Layout;
pub use tally::Species;

/// Reads how often each species was seen.
///
/// A file has one count per row, with or without labels and a header. It is unpacked, decoded and
/// split as an edge list is. To set the delimiter, header, encoding, member or limits, make this
/// reader [from](From) a [`Reader`]; its columns are then the label and the count, or a spectrum's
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
    spectrum: bool,
}

impl From<Reader> for SpeciesReader {
    fn from(reader: Reader) -> Self {
        Self { options: reader.options, ..Self::default() }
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
        Self { spectrum, ..self }
    }

    /// Takes the counts from this column. Messages call this `--count-column`.
    pub fn count_column(self, column: Column) -> Self {
        Self { options: Options { count_column: Some(column), ..self.options }, ..self }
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

    fn parse(&self, text: &mut Text<'_>, report: &mut Report) -> Result<Species, Error> {
        let options = &self.options;
        let count_column = options.count_column.as_ref();
        for (flag, ignored) in [
            (FORMAT, options.format.is_some()),
            (BIPARTITE, options.bipartite),
            (COUNT_COLUMN, count_column.is_some() && (self.spectrum || options.columns.is_some())),
        ] {
            if ignored {
                let message = format!("{flag} was ignored: it does not apply here");
                report.warn(WarningKind::UnusedOption, None, message);
            }
        }
        let layout = Layout::decide(text, options, self.spectrum, count_column, report)?;
        if self.spectrum {
            tally::spectrum(text, &layout, report)
        } else {
            tally::counts(text, &layout, report)
        }
    }
}
