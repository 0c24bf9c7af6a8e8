//! Excel's `.xlsx`. A sheet becomes comma-separated text, a line for each of its rows.

use std::io::{self, Read, Write};

use calamine::{Cell, DataRef, Reader, Xlsx, XlsxError};

use super::{
    archive::Seekable,
    member::{Choice, Outcome},
};
use crate::{Error, Limit, Limits, memory, options::Options};

/// Excel's own bounds.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// Holds a part of the workbook to the limits, since `calamine` has none.
pub(super) fn check_part(name: &str, part: &mut dyn Read, limits: Limits) -> Result<(), Error> {
    let is_xml = name.ends_with(".xml") || name.ends_with(".rels");
    let (mut buffer, mut run, mut size) = (vec![0; 64 << 10], 0, 0_usize);
    let mut watch = memory::MemoryWatch::default();
    loop {
        let count = part.read(&mut buffer)?;
        if count == 0 {
            return Ok(());
        }
        if is_xml {
            for (index, piece) in buffer[..count].split(|&byte| byte == b'<').enumerate() {
                run = piece.len() as u64 + if index == 0 { run } else { 0 };
                Limit::LineBytes.check(run, limits.line_bytes as u64, None)?;
            }
        }
        // Sheets are streamed. Strings and styles are held, in about four times their bytes.
        if is_xml && !name.contains("worksheets/") {
            size = size.saturating_add(count);
            watch.check(size.saturating_mul(3), size, "bytes of the workbook's text")?;
        }
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("xlsx", cause)
}

/// Calls `read` for the sheet that holds the data, which is chosen as an archive's member is.
pub(super) fn read<T>(
    file: &mut dyn Seekable,
    options: &Options,
    read: impl FnOnce(&mut dyn Read) -> Outcome<T>,
) -> Outcome<T> {
    file.rewind()?;
    let mut book = Xlsx::new(file).map_err(damaged)?;
    let (mut choice, mut best) = (Choice::new(options), String::new());
    for name in book.sheet_names() {
        let is_filled = match book.worksheet_cells_reader(&name) {
            Ok(mut cells) => next_filled(&mut || cells.next_cell())?.is_some(),
            Err(XlsxError::NotAWorksheet(_)) => false,
            Err(cause) => return Err(damaged(cause)),
        };
        if is_filled && choice.offer(&name) {
            best = name;
        }
    }
    let (value, mut report) = choice.settle(|| {
        let mut cells = book.worksheet_cells_reader(&best).map_err(damaged)?;
        let last_column = cells.dimensions().end.1.min(255);
        let cells = &mut || cells.next_cell();
        read(&mut SheetText { cells, last_column, at: Some((0, 0)), text: io::Cursor::default() })
    })?;
    report.packing.insert(0, "xlsx".into());
    report.delimiter = None;
    Ok((value, report))
}

type Cells<'c, 'a> = &'c mut dyn FnMut() -> Result<Option<Cell<DataRef<'a>>>, XlsxError>;

fn next_filled<'a>(cells: Cells<'_, 'a>) -> Result<Option<Cell<DataRef<'a>>>, Error> {
    loop {
        match cells().map_err(damaged)? {
            Some(cell) if *cell.get_value() == DataRef::Empty => {}
            other => return Ok(other),
        }
    }
}

struct SheetText<'c, 'a> {
    cells: Cells<'c, 'a>,
    /// Rows are filled out to here, as when Excel saves CSV.
    last_column: u32,
    /// The row and column that the text has reached, until it ends.
    at: Option<(u32, u32)>,
    text: io::Cursor<Vec<u8>>,
}

impl SheetText<'_, '_> {
    /// Replaces the text with the next cell, and the commas and line ends that lead to it.
    fn advance(&mut self, (row, mut column): (u32, u32)) -> Result<(), Error> {
        let cell = next_filled(self.cells)?;
        self.at = cell.as_ref().map(Cell::get_position);
        let next = self.at.unwrap_or((row + 1, 0));
        let is_repeat = next == (row, column) && !self.text.get_ref().is_empty();
        if cell.is_some()
            && (next < (row, column) || is_repeat || next.0 >= MAX_ROWS || next.1 >= MAX_COLUMNS)
        {
            return Err(damaged("a cell is out of place"));
        }
        self.text.set_position(0);
        let text = self.text.get_mut();
        text.clear();
        let mut repeat = |byte, count: u32| text.extend(std::iter::repeat_n(byte, count as usize));
        if next.0 > row {
            repeat(b',', self.last_column.saturating_sub(column));
            repeat(b'\n', next.0 - row);
            column = 0;
        }
        repeat(b',', next.1 - column);
        Ok(cell.map_or(Ok(()), |cell| write_cell(text, cell.get_value()))?)
    }
}

impl Read for SheetText<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match (self.text.read(buffer)?, self.at) {
                (0, Some(at)) if !buffer.is_empty() => {
                    self.advance(at).map_err(io::Error::other)?
                }
                (count, _) => return Ok(count),
            }
        }
    }
}

fn write_cell(output: &mut Vec<u8>, value: &DataRef<'_>) -> io::Result<()> {
    let text = match value {
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.as_str()
        }
        DataRef::SharedString(text) => text,
        DataRef::Empty => "",
        DataRef::Bool(true) => "TRUE",
        DataRef::Bool(false) => "FALSE",
        DataRef::Int(number) => return write!(output, "{number}"),
        // Excel keeps 15 digits. In this spelling, a longer id gets the warning about rounding.
        DataRef::Float(number) if number.abs() >= 1e15 => return write!(output, "{number:.1}"),
        DataRef::Float(number) => return write!(output, "{number}"),
        DataRef::Error(error) => return write!(output, "{error}"),
        DataRef::DateTime(time) if !(0.0..3e6).contains(&time.as_f64()) => {
            return write!(output, "{}", time.as_f64());
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            write!(output, "{year}-{month:02}-{day:02}")?;
            return match (hour, minute, second) {
                (0, 0, 0) => Ok(()),
                _ => write!(output, "T{hour:02}:{minute:02}:{second:02}"),
            };
        }
    };
    if text.contains([',', '"', '\n', '\r']) {
        write!(output, "\"{}\"", text.replace('"', "\"\""))
    } else {
        output.write_all(text.as_bytes())
    }
}
