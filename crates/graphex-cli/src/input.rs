//! The file that a command reads, the flags that say how, and the account of what was read.

use crate::{
    advice::{self, Adviser},
    console,
    error::{Error, Result},
};
use clap::{ArgMatches, Args, parser::ValueSource};
use graphex_io::{
    Argument, Axis, Column, Columns, Delimiter, Encoding, Format, Header, Limits, Network, Preview,
    Reader, SpeciesReader, escape_controls,
};
use graphex_report::{Data, Reading};
use std::{fmt::Display, io, path::PathBuf};

const HEADING: &str = "Reading (recognised from the content unless given)";
const SPECIES: &str = "Tables of species";

#[derive(Debug, clap::Args)]
pub(crate) struct Input {
    /// The network: an edge list, a matrix, xlsx, Pajek, GML, GraphML, GEXF, SIF or JSON, plain or compressed
    pub file: PathBuf,
    /// edgelist, snap, konect, adjlist, matrix, sif, mtx, pajek, gml, graphml, gexf or json
    #[arg(long, help_heading = HEADING)]
    format: Option<Format>,
    /// space, tab, comma, semicolon, pipe, ::, or one punctuation mark
    #[arg(long, help_heading = HEADING)]
    delimiter: Option<Delimiter>,
    /// The columns of an edge's ends, by position (2,3) or name (from,to)
    #[arg(long, value_name = "A,B", help_heading = HEADING)]
    columns: Option<Columns>,
    /// Whether the table's first row is a header
    #[arg(long, value_name = "yes|no", help_heading = HEADING)]
    header: Option<Header>,
    /// The text's encoding, such as utf-16le, cp1252 or gbk
    #[arg(long, help_heading = HEADING)]
    encoding: Option<Encoding>,
    /// The file to read in an archive, or the sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    member: Option<String>,
    /// The two columns name different nodes, even where their labels are equal
    #[arg(long, help_heading = HEADING)]
    bipartite: bool,
    /// The rows of a two-mode edge list give their two ends in either order
    #[arg(long, help_heading = HEADING)]
    either_order: bool,
    /// Pass over the rows of an edge list that have 0 or FALSE in this column
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    nonzero: Option<Column>,
    /// Leave out the rows with these labels, or the edges with such an end
    #[arg(long, value_name = "LABEL,...", value_parser = labels, allow_hyphen_values = true, help_heading = HEADING)]
    drop_rows: Vec<List<String>>,
    /// Leave out these columns, by position or name
    #[arg(long, value_name = "COLUMN,...", value_parser = columns, help_heading = HEADING)]
    drop_columns: Vec<List<Column>>,
    /// The column that names the rows of a matrix or of counts
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    label_column: Option<Column>,
    /// Read empty cells and NA as zero
    #[arg(long, help_heading = HEADING)]
    blank_as_zero: bool,
    /// Read rows and columns that are sums of others like any other
    #[arg(long, help_heading = HEADING)]
    keep_totals: bool,
    /// The longest line or value
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_MAX_LINE_BYTES, help_heading = HEADING)]
    max_line_bytes: usize,
    /// The most nodes
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_MAX_NODES, help_heading = HEADING)]
    max_nodes: usize,
    /// The most bytes that decompression may produce
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_MAX_UNPACKED_BYTES, help_heading = HEADING)]
    max_unpacked_bytes: u64,
}

/// The flags that say how a table holds its species. A command that has them also has an [`Input`],
/// and passes its flags through [`adapt_to_species`].
#[derive(Debug, clap::Args)]
pub(crate) struct SpeciesFlags {
    /// Each row is a frequency and the number of species seen that often
    #[arg(long, help_heading = SPECIES)]
    spectrum: bool,
    /// The column of the counts, by position or name
    #[arg(long, value_name = "COLUMN", help_heading = SPECIES)]
    count_column: Option<Column>,
    /// The table is a matrix whose species are its rows or its columns; its samples are summed
    #[arg(long, value_name = "rows|columns", help_heading = SPECIES)]
    species_in: Option<Axis>,
    /// Read only these samples
    #[arg(long, value_name = "LABEL,...", value_parser = labels, allow_hyphen_values = true, help_heading = SPECIES)]
    samples: Vec<List<String>>,
    /// The column of a long table that names the sample of each row
    #[arg(long, value_name = "COLUMN", help_heading = SPECIES)]
    sample_column: Option<Column>,
    /// Add up the counts of the rows that name the same species in this column
    #[arg(long, value_name = "COLUMN", help_heading = SPECIES)]
    sum_by: Option<Column>,
    /// Each row is one observation of the species that this column names
    #[arg(long, value_name = "COLUMN", help_heading = SPECIES)]
    tally: Option<Column>,
    /// Presence and absence: count the samples of a matrix or a long table that have each species
    #[arg(long, conflicts_with = "spectrum", help_heading = SPECIES)]
    incidence: bool,
    /// Presence and absence: the counts are of units, such as plots or genomes, of which there are N
    #[arg(long, value_name = "N", help_heading = SPECIES)]
    units: Option<u64>,
}

/// One value of a flag that takes a list. The name keeps clap from taking it for several values.
type List<T> = Vec<T>;

fn labels(text: &str) -> Result<List<String>, graphex_io::Error> {
    Argument::split_list(text)
}

fn columns(text: &str) -> Result<List<Column>, graphex_io::Error> {
    labels(text)?.iter().map(|column| column.parse()).collect()
}

impl SpeciesFlags {
    pub(crate) fn reading(&self, reader: Reader) -> Reading {
        let reader = SpeciesReader::from(reader).samples(self.samples.concat());
        let reader = self.species_in.into_iter().fold(reader, SpeciesReader::species_in);
        let reader = self.count_column.iter().cloned().fold(reader, SpeciesReader::count_column);
        let reader = self.sample_column.iter().cloned().fold(reader, SpeciesReader::sample_column);
        let reader = self.sum_by.iter().cloned().fold(reader, SpeciesReader::sum_by);
        let reader = self.tally.iter().cloned().fold(reader, SpeciesReader::tally);
        Reading::species(reader, self.spectrum, self.incidence, self.units)
    }
}

/// Words the flags of an [`Input`] for species, and hides those that are only for networks.
pub(crate) fn adapt_to_species(flag: clap::Arg) -> clap::Arg {
    match flag.get_id().as_str() {
        "file" => flag.help("Counts of species: a list, a spectrum, a matrix or a long table"),
        "columns" => flag
            .help("The columns of the label and the count, or of a spectrum, by position or name"),
        "drop_rows" => flag.help("Leave out the rows with these labels"),
        "max_nodes" => flag.help("The most rows"),
        "format" | "bipartite" | "either_order" | "nonzero" => flag.hide(true),
        _ => flag,
    }
}

impl Input {
    /// Reads the network, and says on standard error what was read.
    pub(crate) fn read(&self) -> Result<Network> {
        self.announce(if console::is_dash(&self.file) {
            self.reader().read(io::stdin().lock())
        } else {
            self.reader().read_path(&self.file)
        })
    }

    /// As [`read`](Self::read), with the account of the input that a fit keeps.
    pub(crate) fn read_data(&self, reading: impl FnOnce(Reader) -> Reading) -> Result<Data> {
        let reading = reading(self.reader());
        let data = if console::is_dash(&self.file) {
            Data::read(&self.name(), &mut io::stdin().lock(), &reading)
        } else {
            Data::read_path(&self.file, &reading)
        }?;
        let doubts = data.doubts().iter().map(|doubt| (&doubt.message, doubt.advice.clone()));
        self.show(&data.source().description, &data.source().preview, doubts);
        Ok(data)
    }

    /// The file's name without its folder, which has no place in a published result.
    pub(crate) fn name(&self) -> String {
        match self.file.file_name() {
            _ if console::is_dash(&self.file) => "standard input".into(),
            name => escape_controls(&name.unwrap_or(self.file.as_os_str()).to_string_lossy()),
        }
    }

    fn announce(&self, read: Result<Network, graphex_io::Error>) -> Result<Network> {
        let network = read.map_err(|error| match error {
            graphex_io::Error::Open { cause, .. } => Error::file("read", &self.file)(cause),
            cause => Error::Network { name: self.name(), cause },
        })?;
        let doubts = network.report.warnings.iter().map(|warning| (warning, warning.advice()));
        self.show(&network.report, &network.preview, doubts);
        Ok(network)
    }

    fn show(
        &self,
        description: impl Display,
        preview: &Preview,
        doubts: impl Iterator<Item = (impl Display, Vec<Argument>)>,
    ) {
        console::note(format_args!("{}: {description}", self.name()));
        if !preview.largest.is_empty() {
            console::note(format_args!("largest: {preview}"));
        }
        let mut adviser = Adviser::after_results();
        for (message, advice) in doubts {
            console::warn([message]);
            adviser.advise(&advice);
        }
    }

    fn reader(&self) -> Reader {
        let limits = Limits::new()
            .max_line_bytes(self.max_line_bytes)
            .max_nodes(self.max_nodes)
            .max_unpacked_bytes(self.max_unpacked_bytes);
        let reader = Reader::new()
            .bipartite(self.bipartite)
            .either_order(self.either_order)
            .drop_rows(self.drop_rows.concat())
            .drop_columns(self.drop_columns.concat())
            .blank_as_zero(self.blank_as_zero)
            .keep_totals(self.keep_totals)
            .limits(limits);
        let reader = self.nonzero.iter().cloned().fold(reader, Reader::nonzero);
        let reader = self.label_column.iter().cloned().fold(reader, Reader::label_column);
        let reader = self.format.into_iter().fold(reader, Reader::format);
        let reader = self.delimiter.into_iter().fold(reader, Reader::delimiter);
        let reader = self.columns.iter().cloned().fold(reader, Reader::columns);
        let reader = self.header.into_iter().fold(reader, Reader::header);
        let reader = self.encoding.into_iter().fold(reader, Reader::encoding);
        self.member.iter().fold(reader, Reader::member)
    }
}

/// The input's path and reading flags as they were typed, for the verdict's advice to repeat. It adds
/// those that choose the kind of data itself.
pub(crate) fn typed_arguments(matches: &ArgMatches) -> String {
    let flags = SpeciesFlags::augment_args(Input::augment_args(clap::Command::new("")));
    let is_typed = |flag: &&clap::Arg| {
        let id = flag.get_id();
        !["spectrum", "incidence", "units"].contains(&id.as_str())
            && matches.ids().any(|known| known == id)
            && matches.value_source(id.as_str()) == Some(ValueSource::CommandLine)
    };
    let words =
        flags.get_arguments().filter(is_typed).flat_map(|flag| advice::words(flag, matches));
    words.collect::<Vec<_>>().join(" ")
}
