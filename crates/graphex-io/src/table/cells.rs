//! A table in memory.

use std::{ops::Range, sync::OnceLock};

use super::{names, row::Row, summary::ColumnSummary};
use crate::{
    Argument, ArgumentValue, Column, Error, Label, Limits,
    cell::{self, is_missing},
    labels::{interner::Interner, keys::FIRST_TEXT},
    memory::MemoryWatch,
};

/// The key of a cell that holds nothing. Any other cell has the key of its text, as a label does.
pub(crate) const BLANK: u32 = u32::MAX;

/// Equal cells of one column, from the end of the run before to just above the row `end`.
#[derive(Clone, Copy)]
struct Run {
    key: u32,
    end: u32,
}

/// What a cell holds, as the entry of a matrix.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    /// Nothing, or a word for that such as `NA`.
    Missing,
    Number(f64),
    /// A truth value or a tick, as 0 or 1.
    Mark(f64),
    Word,
}

impl Entry {
    pub(crate) fn of(text: &str) -> Self {
        match (cell::value(text), text) {
            (Some(number), _) => Self::Number(number),
            (_, "x" | "X" | "+" | "✓" | "✔") => Self::Mark(1.0),
            _ if is_missing(text) => Self::Missing,
            _ => cell::entry(text).map_or(Self::Word, Self::Mark),
        }
    }

    pub(crate) fn value(self) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Mark(value) => Some(value),
            Self::Missing | Self::Word => None,
        }
    }
}

/// A table's header and cells. Each column is kept as runs of equal cells, so the zeros of a sparse
/// matrix take next to no memory.
#[derive(Default)]
pub(crate) struct CellTable {
    pub(crate) header: Option<Row>,
    /// The line of each row.
    pub(crate) lines: Vec<u64>,
    /// It was given in memory, so its labels are exact and its header's numbers are names.
    pub(crate) is_frame: bool,
    columns: Vec<Vec<Run>>,
    interner: Interner,
    runs: usize,
    summaries: OnceLock<Vec<ColumnSummary>>,
    watch: MemoryWatch,
}

impl CellTable {
    /// A table of this width, with no rows yet.
    pub(crate) fn new(header: Option<Row>, width: usize) -> Self {
        Self { header, columns: vec![Vec::new(); width], ..Self::default() }
    }

    /// A table of a few rows that are in memory already.
    pub(crate) fn of_rows(header: Option<&Row>, rows: &[Row]) -> Self {
        let widths = header.into_iter().chain(rows).map(Row::width);
        let mut table = Self::new(header.cloned(), widths.max().unwrap_or(0));
        rows.iter().for_each(|row| table.append(row));
        table
    }

    /// Adds a row, without any cells past the table's width.
    pub(crate) fn push_row(&mut self, row: &Row, limits: &Limits) -> Result<(), Error> {
        limits.check_nodes(self.height() as u64 + 1, row.line)?;
        self.append(row);
        // Reading the table takes about as much again for each row and each column.
        let texts = &self.interner.texts;
        let lines = 80 * self.height() + 128 * self.width();
        let bytes = 8 * self.runs + lines + 32 * texts.len() + texts.bytes().len();
        self.watch.check(bytes, self.lines.len(), "rows")
    }

    fn append(&mut self, row: &Row) {
        for (at, text) in row.cells.iter().take(self.width()).enumerate() {
            if !text.is_empty() {
                self.set(self.height(), at, text);
            }
        }
        self.lines.push(row.line);
    }

    /// Fills a cell below those that its column has. It adds the column if that is new.
    pub(crate) fn set(&mut self, row: usize, at: usize, text: &str) {
        self.widen(at + 1);
        let (key, row, runs) = (self.interner.key(text), row as u32, &mut self.columns[at]);
        let before = runs.len();
        if runs.last().map_or(0, |run| run.end) < row {
            runs.push(Run { key: BLANK, end: row });
        }
        match runs.last_mut() {
            Some(run) if run.key == key => run.end += 1,
            _ => runs.push(Run { key, end: row + 1 }),
        }
        self.runs += runs.len() - before;
    }

    pub(crate) fn widen(&mut self, width: usize) {
        self.summaries.take();
        self.columns.resize(self.width().max(width), Vec::new());
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn height(&self) -> usize {
        self.lines.len()
    }

    /// The line of the header, or else of the first row.
    pub(crate) fn top_line(&self) -> u64 {
        self.header.as_ref().map(|header| header.line).or(self.lines.first().copied()).unwrap_or(1)
    }

    /// A column's runs of equal cells, from top to bottom: their rows and their key.
    pub(crate) fn runs(&self, at: usize) -> impl Iterator<Item = (Range<usize>, u32)> + Clone {
        let runs = self.columns.get(at).map_or(&[][..], Vec::as_slice);
        let rest = Run { key: BLANK, end: self.height() as u32 };
        let spans = runs.iter().copied().chain([rest]).scan(0, |start, run| {
            Some((std::mem::replace(start, run.end as usize)..run.end as usize, run.key))
        });
        spans.filter(|(rows, _)| !rows.is_empty())
    }

    /// The key of each cell of a column.
    pub(crate) fn keys(&self, at: usize) -> impl Iterator<Item = u32> + Clone {
        self.runs(at).flat_map(|(rows, key)| rows.map(move |_| key))
    }

    pub(crate) fn key(&self, row: usize, at: usize) -> u32 {
        let runs = self.columns.get(at).map_or(&[][..], Vec::as_slice);
        runs.get(runs.partition_point(|run| run.end as usize <= row)).map_or(BLANK, |run| run.key)
    }

    pub(crate) fn text(&self, key: u32) -> Label<'_> {
        if key == BLANK { Label::text("") } else { self.interner.texts.label(key) }
    }

    pub(crate) fn entry(&self, key: u32) -> Entry {
        if key < FIRST_TEXT { Entry::Number(key.into()) } else { Entry::of(&self.text(key)) }
    }

    pub(crate) fn cell(&self, row: usize, at: usize) -> Label<'_> {
        self.text(self.key(row, at))
    }

    /// A row, with its cells joined by commas for messages to quote.
    pub(crate) fn row(&self, row: usize) -> Row {
        Row::of_cells((0..self.width()).map(|at| self.cell(row, at)), self.lines[row])
    }

    /// # Panics
    /// There is no such column.
    pub(crate) fn summary(&self, at: usize) -> &ColumnSummary {
        let describe = || (0..self.width()).map(|at| ColumnSummary::of(self, at)).collect();
        &self.summaries.get_or_init(describe)[at]
    }

    /// What the header calls a column, if anything.
    pub(crate) fn name(&self, at: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(at))
    }

    /// A column's name, or else its position from 1.
    pub(crate) fn title(&self, at: usize) -> String {
        names::title(self.header.as_ref(), at)
    }

    /// Whether this is a first column with no name, as pandas and R write row names.
    pub(crate) fn is_row_names(&self, at: usize) -> bool {
        at == 0 && self.width() > 1 && self.header.is_some() && names::is_index(self.name(0))
    }

    /// The column that an option asks for, from 0. A number is a position, unless it is past the
    /// table's width or the table is a frame, and some column has it as a name.
    pub(crate) fn find(&self, column: &Column) -> Result<usize, Error> {
        let header = self.header.as_ref();
        if let Column::Position(position) = *column
            && (self.is_frame || position > self.width())
            && let Some(at) = header.and_then(|row| names::position(row, &position.to_string()))
        {
            return Ok(at);
        }
        let found = names::find(column, header).and_then(|at| match at < self.width() {
            true => Ok(at),
            false => Err(format!("there is no column {column}: the table has {}", self.width())),
        });
        found.map_err(|cause| Error::malformed(self.top_line(), cause))
    }

    /// In a frame, an option that gives columns by position is made to give their names, since a
    /// frame's user does not count its columns, and their names are often numbers.
    pub(crate) fn naming(&self, argument: Argument) -> Argument {
        let Some(header) = self.header.as_ref().filter(|_| self.is_frame) else { return argument };
        let name = |position: &str| {
            let at = position.parse::<usize>().ok()?.checked_sub(1)?;
            (names::position(header, self.name(at)) == Some(at)).then(|| self.name(at).to_owned())
        };
        let value = match (argument.name(), argument.value()) {
            ("columns", ArgumentValue::Text(pair)) => {
                pair.split(',').map(name).collect::<Option<_>>().map(ArgumentValue::List)
            }
            (_, ArgumentValue::Number(position)) => {
                let can_be_typed = |name: &String| !name.is_empty() && name.trim() == name;
                name(position).filter(can_be_typed).map(ArgumentValue::Label)
            }
            _ => None,
        };
        value.map_or_else(|| argument.clone(), |value| argument.with_value(value))
    }

    /// What to give an option so that it finds this column.
    pub(crate) fn reference(&self, at: usize) -> String {
        let name = self.name(at);
        let column =
            name.parse().ok().or((self.is_frame && name == "0").then(|| Column::Name(name.into())));
        let is_found = column.is_some_and(|column| self.find(&column).ok() == Some(at));
        if is_found { name.into() } else { (at + 1).to_string() }
    }
}
