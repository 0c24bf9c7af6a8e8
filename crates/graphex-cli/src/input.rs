//! The network that a command reads.

use crate::{
    console,
    error::{Error, Result},
};
use clap::{ArgMatches, Args, parser::ValueSource};
use graphex_io::{
    Columns, Delimiter, Encoding, Format, Header, Limits, Network, Reader, escape_controls,
};
use graphex_report::{Data, Reading, internal::shell_word};
use std::{io, path::PathBuf};

const HEADING: &str = "Reading (recognised from the content unless given)";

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
        console::note(format_args!("{}: {}", self.name(), data.source().description));
        console::warn(&data.source().warnings);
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
        console::note(format_args!("{}: {}", self.name(), network.report));
        console::warn(&network.report.warnings);
        Ok(network)
    }

    fn reader(&self) -> Reader {
        let limits = Limits::new()
            .max_line_bytes(self.max_line_bytes)
            .max_nodes(self.max_nodes)
            .max_unpacked_bytes(self.max_unpacked_bytes);
        let reader = Reader::new().bipartite(self.bipartite).limits(limits);
        let reader = self.format.into_iter().fold(reader, Reader::format);
        let reader = self.delimiter.into_iter().fold(reader, Reader::delimiter);
        let reader = self.columns.iter().cloned().fold(reader, Reader::columns);
        let reader = self.header.into_iter().fold(reader, Reader::header);
        let reader = self.encoding.into_iter().fold(reader, Reader::encoding);
        self.member.iter().fold(reader, Reader::member)
    }
}

/// The input's path and reading flags as they were typed, for advice to repeat.
pub(crate) fn typed_arguments(matches: &ArgMatches) -> String {
    let mut words = Vec::new();
    for argument in Input::augment_args(clap::Command::new("")).get_arguments() {
        let id = argument.get_id().as_str();
        let typed = matches
            .get_raw(id)
            .filter(|_| matches.value_source(id) == Some(ValueSource::CommandLine));
        for value in typed.into_iter().flatten().map(|value| value.to_string_lossy()) {
            words.push(match argument.get_long() {
                Some(flag) if !argument.get_action().takes_values() => format!("--{flag}"),
                Some(flag) => format!("--{flag}={}", shell_word(&value)),
                None if value == "-" => "FILE".into(),
                None if value.starts_with('-') => shell_word(&format!("./{value}")).into(),
                None => shell_word(&value).into(),
            });
        }
    }
    words.join(" ")
}
