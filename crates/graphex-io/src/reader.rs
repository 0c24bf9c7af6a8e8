use std::{io::Read, path::Path};

use crate::{
    Argument, Column, Columns, Delimiter, Encoding, Error, Format, Frame, Header, Limits, Network,
    formats, options::Options, source::Unpacker,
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

    /// With `true`, the rows of a [bipartite](Self::bipartite) edge list may give their ends in
    /// either order. Equal labels are then one node, and the sides are the graph's two colours.
    pub fn either_order(self, either_order: bool) -> Self {
        Self { options: Options { either_order, ..self.options } }
    }

    /// Passes over the rows of an edge list that have zero or `FALSE` in this column.
    pub fn nonzero(self, column: Column) -> Self {
        Self { options: Options { nonzero: Some(column), ..self.options } }
    }

    /// Leaves out the rows with these labels: those of a matrix or of counts, or the edges that
    /// have such an end. Rows without labels go by their numbers from 1.
    pub fn drop_rows(self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            options: Options {
                drop_rows: labels.into_iter().map(Into::into).collect(),
                ..self.options
            },
        }
    }

    /// Leaves out these columns.
    pub fn drop_columns(self, columns: impl IntoIterator<Item = Column>) -> Self {
        Self { options: Options { drop_columns: columns.into_iter().collect(), ..self.options } }
    }

    /// Takes the labels of a matrix's rows, or of counts, from this column.
    pub fn label_column(self, column: Column) -> Self {
        Self { options: Options { label_column: Some(column), ..self.options } }
    }

    /// With `true`, an empty cell or `NA` is zero, as are the cells that a short row lacks.
    pub fn blank_as_zero(self, blank_as_zero: bool) -> Self {
        Self { options: Options { blank_as_zero, ..self.options } }
    }

    /// With `true`, rows and columns that are sums of others are read like any other.
    pub fn keep_totals(self, keep_totals: bool) -> Self {
        Self { options: Options { keep_totals, ..self.options } }
    }

    /// Sets an option by its name, such as one from [`Error::advice`] or
    /// [`Warning::advice`](crate::Warning::advice). Limits cannot be set this way.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if no reader has that option, or it cannot have that value.
    pub fn with(mut self, argument: &Argument) -> Result<Self, Error> {
        self.options.set(argument).map(|()| self)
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

    /// Reads a table in memory as an edge list or a matrix. Its nodes are numbered as an edge
    /// list's are, and those without an edge are left out.
    ///
    /// # Errors
    /// The table is ambiguous or over a limit, or an end is missing.
    pub fn read_frame(&self, frame: &Frame) -> Result<Network, Error> {
        let options = &self.options;
        let (parsed, report) = frame
            .read(options, |table, report| formats::read_frame(frame, table, options, report))?;
        Network::assemble(parsed, options, report)
    }
}
