//! Excel's `.xlsx`. A sheet becomes comma-separated text, a line for each of its rows.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    io::{self, Read, Write},
};

use calamine::{DataRef, Reader, SheetVisible, Xlsx, XlsxCellFormula, XlsxError};

use super::{
    archive::Seekable,
    member::{Choice, Outcome, SheetTraits},
};
use crate::{
    Argument, Error, Limit, Limits, WarningKind, memory,
    options::Options,
    table::{names, row::Row},
};

/// Excel's own bounds.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;
/// A sheet's stated width is trusted only this far, since formatting alone can make it the greatest.
const MAX_PADDING: u32 = 255;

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

/// Calls `read` for the sheet that holds the data.
pub(super) fn read<T>(
    file: &mut dyn Seekable,
    options: &Options,
    read: impl FnOnce(&mut dyn Read) -> Outcome<T>,
) -> Outcome<T> {
    file.rewind()?;
    let mut book = Xlsx::new(file).map_err(damaged)?;
    let (mut choice, mut best, mut sizes) = (Choice::new(options), String::new(), Vec::new());
    for sheet in book.sheets_metadata().to_vec() {
        let mut cells = match book.worksheet_cells_reader(&sheet.name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            cells => cells.map_err(damaged)?,
        };
        let (rows, columns) = cells.dimensions().end;
        let Some(names_ends) = glance(&mut || cells.next_cell_with_formula())? else { continue };
        let is_hidden = sheet.visible != SheetVisible::Visible;
        if choice.offer_sheet(&sheet.name, SheetTraits { is_hidden, names_ends }) {
            best.clone_from(&sheet.name);
        }
        sizes.extend((!is_hidden && columns > 0).then_some((rows, sheet.name)));
    }
    let mut uncomputed = None;
    let outcome = choice.settle(|| {
        let mut cells = book.worksheet_cells_reader(&best).map_err(damaged)?;
        let last_column = cells.dimensions().end.1.min(MAX_PADDING);
        let (cells, uncomputed) = (&mut || cells.next_cell_with_formula(), &mut uncomputed);
        read(&mut SheetText {
            cells,
            uncomputed,
            last_column,
            at: Some((0, 0)),
            text: io::Cursor::default(),
        })
    });
    let lost = uncomputed.map(|(row, column)| {
        let message = format!(
            "the formula in column {} has no stored value, so it and any like it were read as \
             empty; open the workbook in a spreadsheet program, and save it again",
            column + 1
        );
        (u64::from(row) + 1, message)
    });
    let (value, mut report) = match (outcome, &lost) {
        (
            Err(Error::Empty | Error::Malformed { .. } | Error::Ambiguous { .. }),
            Some((line, message)),
        ) => {
            return Err(Error::malformed(*line, message));
        }
        (Err(Error::Member { problem, mut members }), _) => {
            // The first is the one that is advised.
            members.sort_by_key(|name| {
                Reverse(sizes.iter().find(|size| size.1 == *name).map(|size| size.0))
            });
            return Err(Error::Member { problem, members });
        }
        (outcome, _) => outcome?,
    };
    if let Some((line, message)) = lost {
        report.warn(WarningKind::SkippedLines, Some(line), message);
    }
    // If a longer table was passed over, the choice of the sheet is the first thing to doubt.
    let longest =
        sizes.iter().max_by_key(|size| (size.0, size.1 == best)).filter(|size| size.1 != best);
    let doubt =
        report.warnings.iter().position(|warning| warning.kind == WarningKind::OtherMembers);
    if let (Some((_, longest)), Some(at)) = (longest, doubt) {
        report.warnings[at].advice = vec![Argument::label("member", longest)];
        report.warnings[..=at].rotate_right(1);
    }
    report.packing.insert(0, "xlsx".into());
    report.delimiter = None;
    Ok((value, report))
}

type Cells<'c, 'a> = &'c mut dyn FnMut() -> Result<Option<XlsxCellFormula<'a>>, XlsxError>;

/// The next cell with a value. The place of the first formula without one goes to `uncomputed`.
fn next_filled<'a>(
    cells: Cells<'_, 'a>,
    uncomputed: &mut Option<(u32, u32)>,
) -> Result<Option<XlsxCellFormula<'a>>, Error> {
    loop {
        match cells().map_err(damaged)? {
            Some(cell) if cell.value == DataRef::Empty => {
                *uncomputed = uncomputed.or(cell.formula.map(|_| cell.pos));
            }
            other => return Ok(other),
        }
    }
}

/// Whether one of a sheet's first rows names the ends of edges; `None` if the sheet is empty.
fn glance(cells: Cells<'_, '_>) -> Result<Option<bool>, Error> {
    let (mut rows, mut uncomputed) = (BTreeMap::<_, Row>::new(), None);
    for _ in 0..64 {
        let Some(cell) = next_filled(cells, &mut uncomputed)? else { break };
        let mut text = Vec::new();
        write_cell(&mut text, &cell.value)?;
        rows.entry(cell.pos.0).or_default().push_cell(&String::from_utf8_lossy(&text));
    }
    let is_filled = !rows.is_empty() || uncomputed.is_some();
    Ok(is_filled.then(|| rows.values().take(4).any(|row| names::ends(row).is_some())))
}

struct SheetText<'c, 'a> {
    cells: Cells<'c, 'a>,
    uncomputed: &'c mut Option<(u32, u32)>,
    /// Rows are filled out to here, as when Excel saves CSV. It grows with the widest row.
    last_column: u32,
    /// The row and column that the text has reached, until it ends.
    at: Option<(u32, u32)>,
    text: io::Cursor<Vec<u8>>,
}

impl SheetText<'_, '_> {
    /// Replaces the text with the next cell, and the commas and line ends that lead to it.
    fn advance(&mut self, (row, mut column): (u32, u32)) -> Result<(), Error> {
        let cell = next_filled(self.cells, self.uncomputed)?;
        self.at = cell.as_ref().map(|cell| cell.pos);
        let next = self.at.unwrap_or((row + 1, 0));
        let is_repeat = next == (row, column) && !self.text.get_ref().is_empty();
        if cell.is_some()
            && (next < (row, column) || is_repeat || next.0 >= MAX_ROWS || next.1 >= MAX_COLUMNS)
        {
            return Err(damaged("a cell is out of place"));
        }
        self.last_column = self.last_column.max(column);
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
        Ok(cell.map_or(Ok(()), |cell| write_cell(text, &cell.value))?)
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
