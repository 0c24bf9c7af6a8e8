use std::{fmt, str::FromStr};

use crate::{Argument, ArgumentValue, Error, Limits};

/// What the user has said about a file.
#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) columns: Option<Columns>,
    pub(crate) header: Option<Header>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) member: Option<String>,
    pub(crate) bipartite: bool,
    pub(crate) multigraph: bool,
    pub(crate) count_column: Option<Column>,
    pub(crate) either_order: bool,
    pub(crate) nonzero: Option<Column>,
    pub(crate) drop_rows: Vec<String>,
    pub(crate) drop_columns: Vec<Column>,
    pub(crate) label_column: Option<Column>,
    pub(crate) blank_as_zero: bool,
    pub(crate) keep_totals: bool,
    pub(crate) spectrum: bool,
    pub(crate) species_in: Option<Axis>,
    pub(crate) samples: Vec<String>,
    pub(crate) sample_column: Option<Column>,
    pub(crate) sum_by: Option<Column>,
    pub(crate) tally: Option<Column>,
    pub(crate) incidence: bool,
    pub(crate) highest_frequency: Option<u64>,
    pub(crate) limits: Limits,
}

impl Options {
    pub(crate) fn keeps_counts(&self) -> bool {
        self.multigraph || self.count_column.is_some()
    }

    /// Sets the option that an argument names, from the text of its value.
    pub(crate) fn set(&mut self, argument: &Argument) -> Result<(), Error> {
        fn parsed<T: FromStr<Err = Error>>(text: Option<&str>) -> Result<Option<T>, Error> {
            text.map(str::parse).transpose()
        }
        let text = argument.flag_value();
        let text = text.as_deref();
        let is_on = matches!(argument.value(), ArgumentValue::On | ArgumentValue::YesNo(true));
        let items = || match (argument.value(), text) {
            (ArgumentValue::List(items), _) => Ok(items.clone()),
            (_, Some(text)) => Argument::split_list(text),
            (_, None) => Ok(Vec::new()),
        };
        // pandas calls an unnamed column 0, which is no position.
        let column = |text: &str| match text {
            "0" => Ok(Column::Name(text.into())),
            _ => text.parse(),
        };
        match argument.name() {
            "format" => self.format = parsed(text)?,
            "delimiter" => self.delimiter = parsed(text)?,
            "columns" => {
                self.columns = match argument.value() {
                    ArgumentValue::List(names) => match &names[..] {
                        [a, b] if a != b => Some(Columns::names(a, b)),
                        _ => return Err(invalid(&names.join(","), "the names of two columns")),
                    },
                    _ => parsed(text)?,
                }
            }
            "header" => self.header = parsed(text)?,
            "encoding" => self.encoding = parsed(text)?,
            "member" => self.member = text.map(String::from),
            "bipartite" => self.bipartite = is_on,
            "multigraph" => self.multigraph = is_on,
            "count-column" => self.count_column = text.map(column).transpose()?,
            "either-order" => self.either_order = is_on,
            "nonzero" => self.nonzero = text.map(column).transpose()?,
            "drop-rows" => self.drop_rows = items()?,
            "drop-columns" => {
                self.drop_columns =
                    items()?.iter().map(|item| column(item)).collect::<Result<_, _>>()?;
            }
            "label-column" => self.label_column = text.map(column).transpose()?,
            "blank-as-zero" => self.blank_as_zero = is_on,
            "keep-totals" => self.keep_totals = is_on,
            "spectrum" => self.spectrum = is_on,
            "species-in" => self.species_in = parsed(text)?,
            "samples" => self.samples = items()?,
            "sample-column" => self.sample_column = text.map(column).transpose()?,
            "sum-by" => self.sum_by = text.map(column).transpose()?,
            "tally" => self.tally = text.map(column).transpose()?,
            "incidence" => self.incidence = is_on,
            name => return Err(invalid(name, "an option of the readers")),
        }
        Ok(())
    }
}

/// The rows or the columns of a matrix. Parses from `rows` or `columns`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Axis {
    /// Its rows.
    Rows,
    /// Its columns.
    Columns,
}

impl Axis {
    pub(crate) fn across(self) -> Self {
        if self == Self::Rows { Self::Columns } else { Self::Rows }
    }
}

impl FromStr for Axis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "rows" => Ok(Self::Rows),
            "columns" => Ok(Self::Columns),
            _ => Err(invalid(text, "rows or columns")),
        }
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Rows { "rows" } else { "columns" })
    }
}

fn invalid(value: &str, expected: &'static str) -> Error {
    Error::InvalidOption { value: value.into(), expected }
}

/// A file format. Parses from `edgelist`, `snap`, `konect`, `adjlist`, `matrix`, `sif`, `mtx`,
/// `pajek`, `gml`, `graphml`, `gexf` or `json`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Format {
    /// A table with a row per edge. When asked for by name, a row count declared in the file that
    /// does not hold is a warning and not an error.
    #[default]
    EdgeList,
    /// An edge list under SNAP's `# Nodes: … Edges: …` comment.
    Snap,
    /// An edge list under KONECT's `% sym`, `% asym` or `% bip` comment.
    Konect,
    /// Matrix Market, coordinate or array.
    MatrixMarket,
    /// Pajek's `.net`.
    Pajek,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// Node-link JSON, as NetworkX, D3 and Cytoscape write it. Needs the feature `json`.
    Json,
    /// Cytoscape's simple interaction format: a node, a type of interaction, and its targets.
    Sif,
    /// A row per node: the node, then its neighbours. It is read only when asked for.
    AdjacencyList,
    /// A table with a row and a column per node, in which any entry but zero is an edge.
    AdjacencyMatrix,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
            "edgelist" | "edges" | "csv" | "tsv" => Self::EdgeList,
            "snap" => Self::Snap,
            "konect" => Self::Konect,
            "mtx" | "matrixmarket" => Self::MatrixMarket,
            "pajek" | "net" => Self::Pajek,
            "gml" => Self::Gml,
            "graphml" => Self::GraphMl,
            "gexf" => Self::Gexf,
            "json" | "nodelink" => Self::Json,
            "sif" => Self::Sif,
            "adjlist" | "adjacencylist" => Self::AdjacencyList,
            "matrix" | "adjacencymatrix" => Self::AdjacencyMatrix,
            _ => {
                let names = "edgelist, snap, konect, adjlist, matrix, sif, mtx, pajek, gml, \
                             graphml, gexf or json";
                return Err(invalid(name, names));
            }
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::EdgeList => "edge list",
            Self::Snap => "SNAP",
            Self::Konect => "KONECT",
            Self::MatrixMarket => "Matrix Market",
            Self::Pajek => "Pajek",
            Self::Gml => "GML",
            Self::GraphMl => "GraphML",
            Self::Gexf => "GEXF",
            Self::Json => "node-link JSON",
            Self::Sif => "SIF",
            Self::AdjacencyList => "adjacency list",
            Self::AdjacencyMatrix => "adjacency matrix",
        })
    }
}

/// What separates the columns of an edge list. Parses from `space`, `tab`, `comma`, `semicolon`,
/// `pipe`, `::`, or from the character itself, which may be any ASCII punctuation but `"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "String", into = "String"))]
pub struct Delimiter(pub(crate) u8);

impl Delimiter {
    /// Any run of spaces and tabs.
    pub const SPACE: Self = Self(b' ');
    /// One tab.
    pub const TAB: Self = Self(b'\t');
    /// `,`
    pub const COMMA: Self = Self(b',');
    /// `;`
    pub const SEMICOLON: Self = Self(b';');
    /// `|`
    pub const PIPE: Self = Self(b'|');
    /// `::`, as in MovieLens.
    pub const DOUBLE_COLON: Self = Self(0xff);

    const NAMES: [(Self, &str); 6] = [
        (Self::DOUBLE_COLON, "::"),
        (Self::SPACE, "space"),
        (Self::TAB, "tab"),
        (Self::COMMA, "comma"),
        (Self::SEMICOLON, "semicolon"),
        (Self::PIPE, "pipe"),
    ];

    /// Its first byte and its length. The field of `::` is a byte that UTF-8 never has, so that
    /// whatever looks for one byte finds none.
    pub(crate) fn spelling(self) -> (u8, usize) {
        if self == Self::DOUBLE_COLON { (b':', 2) } else { (self.0, 1) }
    }
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let named = Self::NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        match (named, text.as_bytes()) {
            (Some(&(delimiter, _)), _) => Ok(delimiter),
            (_, b"\\t" | b"\t") => Ok(Self::TAB),
            (_, b" " | b"whitespace") => Ok(Self::SPACE),
            (_, &[byte]) if byte.is_ascii_punctuation() && byte != b'"' => Ok(Self(byte)),
            _ => {
                Err(invalid(text, "space, tab, comma, semicolon, pipe, :: or one punctuation mark"))
            }
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMES.iter().find(|(delimiter, _)| delimiter == self) {
            Some((_, name)) => f.pad(name),
            None => char::from(self.0).fmt(f),
        }
    }
}

impl TryFrom<String> for Delimiter {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Delimiter> for String {
    fn from(delimiter: Delimiter) -> Self {
        delimiter.to_string()
    }
}

/// The two columns that hold an edge's ends. Parses from positions counted from 1 (`2,3`) or from
/// names in the header (`from,to`).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns(pub(crate) [Column; 2]);

/// One column of a table. Parses from a position counted from 1, or from a name in the header.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Counted from 1.
    Position(usize),
    /// An exact match is preferred, then one that ignores letter case.
    Name(String),
}

impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text.trim(), text.trim().parse()) {
            ("", _) | (_, Ok(0)) => Err(invalid(text, "a column, by position from 1 or by name")),
            (_, Ok(position)) => Ok(Self::Position(position)),
            (name, Err(_)) => Ok(Self::Name(name.into())),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position(position) => position.fmt(f),
            Self::Name(name) => f.pad(name),
        }
    }
}

impl Columns {
    /// The columns at these positions, counted from 1.
    pub fn positions(source: usize, target: usize) -> Self {
        Self([source, target].map(Column::Position))
    }

    /// The columns with these names in the header. An exact match is preferred, then one that
    /// ignores letter case.
    pub fn names(source: impl Into<String>, target: impl Into<String>) -> Self {
        Self([source.into(), target.into()].map(Column::Name))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let column = |part: &str| part.parse::<Column>().ok().filter(|_| !part.contains(','));
        match text.split_once(',').map(|(a, b)| (column(a), column(b))) {
            Some((Some(a), Some(b))) if a != b => Ok(Self([a, b])),
            _ => Err(invalid(
                text,
                "two different columns, by position from 1 (2,3) or name (from,to)",
            )),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = &self.0;
        write!(f, "{a},{b}")
    }
}

/// Whether an edge list has a row above its edges. Parses from `yes` or `no`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Header {
    /// The table's first row is not an edge.
    Yes,
    /// Every row but comments is an edge.
    No,
}

impl From<bool> for Header {
    fn from(present: bool) -> Self {
        if present { Self::Yes } else { Self::No }
    }
}

impl FromStr for Header {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_ascii_lowercase().as_str() {
            "yes" | "true" => Ok(Self::Yes),
            "no" | "false" => Ok(Self::No),
            _ => Err(invalid(text, "yes or no")),
        }
    }
}

/// A text encoding. Parses from the labels that web browsers know, such as `utf-8`, `utf-16le`,
/// `latin1`, `windows-1251`, `shift_jis` or `gbk`, and from Windows numbers such as `cp932`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let lower = label.to_ascii_lowercase();
        let known = match lower.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf16" => "utf-16",
            "utf-8-sig" => "utf-8",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(known.as_bytes())
            .map(Self)
            .ok_or_else(|| invalid(label, "an encoding such as utf-8, utf-16le, cp1252 or gbk"))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}
