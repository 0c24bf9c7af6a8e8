use std::{io::Read, path::Path};

use crate::{
    Column, Columns, Delimiter, Encoding, Error, Format, Header, Limits, Network, formats,
    options::Options, source::Unpacker,
};

/// Reads a network. Whatever is not set is recognised from the content, never from the file's name.
///
/// ```
/// use graphex_io::Reader;
///
/// let csv = "year;exporter;importer\n2001;Peru;Chile\n2002;Chile;Fiji\n";
/// let network = Reader::new().columns("exporter,importer".parse()?).read(csv.as_bytes())?;
/// assert_eq!(network.graph.edge_count(), 2);
/// # Ok::<(), graphex_io::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    pub(crate) options: Options,
}

impl Reader {
    /// A reader that recognises everything, with the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the text in this format.
    pub fn format(self, format: Format) -> Self {
        Self { options: Options { format: Some(format), ..self.options } }
    }

    /// Splits a table's rows at this delimiter.
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { options: Options { delimiter: Some(delimiter), ..self.options } }
    }

    /// Takes an edge's ends from these columns, whatever the others hold and however many they are.
    pub fn columns(self, columns: Columns) -> Self {
        Self { options: Options { columns: Some(columns), ..self.options } }
    }

    /// Says whether an edge list has a header row. Takes a [`Header`] or a `bool`.
    pub fn header(self, header: impl Into<Header>) -> Self {
        Self { options: Options { header: Some(header.into()), ..self.options } }
    }

    /// Decodes the text from this encoding, unless it has a byte-order mark.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { options: Options { encoding: Some(encoding), ..self.options } }
    }

    /// Reads this member of an archive (its whole path there, or the end of it), or this sheet of a
    /// workbook.
    pub fn member(self, name: impl Into<String>) -> Self {
        Self { options: Options { member: Some(name.into()), ..self.options } }
    }

    /// With `true`, an edge list's two columns, or a matrix's rows and columns, name different
    /// nodes even where their labels are equal. A file that declares two sides has them regardless.
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self { options: Options { bipartite, ..self.options } }
    }

    /// With `true`, keeps how often each pair of nodes occurs, in [`Network::counts`]. A row in
    /// either direction counts for the same pair. Matrices are then refused.
    pub fn multigraph(self, multigraph: bool) -> Self {
        Self { options: Options { multigraph, ..self.options } }
    }

    /// As [`multigraph`](Self::multigraph), but each row of an edge list counts as often as this
    /// column says. It must hold whole numbers, and a row with zero is no edge.
    pub fn count_column(self, column: Column) -> Self {
        Self { options: Options { count_column: Some(column), ..self.options } }
    }

    /// Replaces the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { options: Options { limits, ..self.options } }
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// [`Error::Open`] if it cannot be opened or is a folder; otherwise as [`Reader::read`].
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Network, Error> {
        let (parsed, report) = Unpacker::new(&self.options, &formats::read).path(path.as_ref())?;
        Network::assemble(parsed, &self.options, report)
    }

    /// Reads a stream to its end. It needs no buffering. A zip archive, whose index comes last, is
    /// first copied: to memory, or past 64 MiB to a temporary file.
    ///
    /// # Errors
    /// The input is empty, damaged, cut short, ambiguous, in an unknown format or over a limit, or
    /// the stream fails. See [`Error`].
    pub fn read(&self, mut input: impl Read) -> Result<Network, Error> {
        let (parsed, report) = Unpacker::new(&self.options, &formats::read).stream(&mut input)?;
        Network::assemble(parsed, &self.options, report)
    }
}
