//! Tables that are given in memory.

use std::fmt;

use super::{cells::CellTable, names, row::Row};
use crate::{
    Error, Header, Report, WarningKind,
    cell::{EXACT, value},
    error::show,
    flags::HEADER_NO,
    options::Options,
};

/// One cell of a [`Frame`]. Text, integers, floats and their `Option`s convert into it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum FrameCell<'a> {
    /// No value. NaN means the same.
    Missing,
    /// Text. It is read as it would be in a file, except that nothing is taken off or respelled.
    Text(&'a str),
    /// A whole number.
    Integer(i64),
    /// A number. A whole one is the same label as that integer.
    Double(f64),
    /// The same, in single precision, which keeps whole numbers exact only up to 2²⁴.
    Single(f32),
}

macro_rules! cell_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl<'a> From<$source> for FrameCell<'a> {
            fn from(value: $source) -> Self {
                Self::$variant(value)
            }
        }

        impl<'a> From<Option<$source>> for FrameCell<'a> {
            fn from(value: Option<$source>) -> Self {
                value.map_or(Self::Missing, Self::$variant)
            }
        }
    )*};
}

cell_from!(&'a str => Text, i64 => Integer, f64 => Double, f32 => Single);

/// A table in memory: a data frame or a matrix of Python or R, or columns of your own.
///
/// [`Reader::read_frame`](crate::Reader::read_frame) and
/// [`SpeciesReader::read_frame`](crate::SpeciesReader::read_frame) read it by the rules for a file
/// with this header and these rows. In their messages the header is line 1. An option that gives a
/// column by a number means the column of that name, if there is one.
///
/// ```
/// use graphex_io::{Axis, Frame, SpeciesReader};
///
/// let mut frame = Frame::new();
/// frame.push_row_names("site", ["north", "south"])?;
/// frame.push_column("oak", [4, 1])?;
/// frame.push_column("elm", [0, 1])?;
/// let species = SpeciesReader::new().species_in(Axis::Columns).read_frame(&frame)?;
/// assert_eq!(species.counts, [5, 1]);
/// # Ok::<(), graphex_io::Error>(())
/// ```
#[derive(Default)]
pub struct Frame {
    table: CellTable,
    /// The number of columns at the front that are row names.
    pub(crate) row_names: usize,
    /// The columns with a number too large for its type to be exact, each with the first such.
    pub(crate) rounded: Vec<(usize, String)>,
}

impl Frame {
    /// A frame with no columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the names of the rows, or one level of pandas' index. `name` may be empty.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if a column was added before; otherwise as
    /// [`push_column`](Self::push_column).
    pub fn push_row_names<'a>(
        &mut self,
        name: &str,
        cells: impl IntoIterator<Item: Into<FrameCell<'a>>, IntoIter: ExactSizeIterator>,
    ) -> Result<(), Error> {
        if self.row_names < self.table.width() {
            return Err(Error::Mismatch("row names must come before the other columns".into()));
        }
        self.push_column(name, cells).map(|()| self.row_names += 1)
    }

    /// Adds a column on the right.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if it is not as long as the others, or has 2³¹ rows or more.
    /// [`Error::Memory`] if there is no room for it.
    pub fn push_column<'a>(
        &mut self,
        name: &str,
        cells: impl IntoIterator<Item: Into<FrameCell<'a>>, IntoIter: ExactSizeIterator>,
    ) -> Result<(), Error> {
        let (table, cells) = (&mut self.table, cells.into_iter());
        let (at, rows) = (table.width(), cells.len());
        if (at > 0 && rows != table.height()) || rows > i32::MAX as usize {
            return Err(Error::Mismatch(format!(
                "the column {} has {rows} rows; a frame's columns must be equally long, and \
                 shorter than 2³¹",
                show(name)
            )));
        }
        crate::memory::ensure(rows.saturating_mul(64), || format!("a frame of {rows} rows"))?;
        if at == 0 {
            (table.lines, table.is_frame) = ((2..).take(rows).collect(), true);
        }
        table.header.get_or_insert_with(|| Row::of_cells([""; 0], 1)).push_cell(name);
        table.widen(at + 1);
        let (mut digits, mut rounded) = (itoa::Buffer::new(), None);
        for (row, cell) in cells.take(rows).enumerate() {
            match cell.into() {
                FrameCell::Text(text) => table.set(row, at, text),
                FrameCell::Integer(number) => table.set(row, at, digits.format(number)),
                FrameCell::Double(x) if x.fract() == 0.0 && x.abs() <= EXACT => {
                    table.set(row, at, digits.format(x as i64));
                }
                // In this spelling, a long id gets the warning about rounding.
                FrameCell::Double(x) if x.fract() == 0.0 => table.set(row, at, &format!("{x:.1}")),
                FrameCell::Double(x) if !x.is_nan() => table.set(row, at, &format!("{x:?}")),
                FrameCell::Single(x) if !x.is_nan() => {
                    let text = f64::from(x).to_string();
                    table.set(row, at, &text);
                    rounded = rounded.or((x.abs() > 16_777_216.0).then_some(text));
                }
                _ => {}
            }
        }
        self.rounded.extend(rounded.map(|text| (at, text)));
        Ok(())
    }

    /// Calls `read` with the cells. If the options say that there is no header, the names of the
    /// columns become the first row, as when a program took a file's first row for them.
    pub(crate) fn read<T>(
        &self,
        options: &Options,
        read: impl FnOnce(&CellTable, &mut Report) -> Result<T, Error>,
    ) -> Result<(T, Report), Error> {
        let (table, mut report) = (&self.table, Report::default());
        let header = table.header.as_ref().ok_or(Error::Empty)?;
        if options.header != Some(Header::No) {
            self.doubt_header(header, options, &mut report);
            let mut result = read(table, &mut report);
            let doubts =
                report.warnings.iter_mut().map(|doubt| (&mut doubt.message, &mut doubt.advice));
            for (message, advice) in
                doubts.chain(result.as_mut().err().and_then(Error::message_and_advice))
            {
                for argument in advice {
                    let named = table.naming(argument.clone());
                    *message = message.replace(&argument.to_string(), &named.to_string());
                    *argument = named;
                }
            }
            return Ok((result?, report));
        }
        let name = |at| if at < self.row_names { header.cell(at) } else { "" };
        let names = (self.row_names > 0).then(|| Row::of_cells((0..table.width()).map(name), 1));
        let mut lowered = CellTable::new(names, table.width());
        (lowered.lines, lowered.is_frame) = ((1..).take(table.height() + 1).collect(), true);
        for at in 0..table.width() {
            lowered.set(0, at, header.cell(at));
            for (row, key) in (1..).zip(table.keys(at)).filter(|cell| cell.1 != super::cells::BLANK)
            {
                lowered.set(row, at, &table.text(key));
            }
        }
        Ok((read(&lowered, &mut report)?, report))
    }

    /// A narrow frame seldom has a number for a name, unless that only counts its columns.
    fn doubt_header(&self, header: &Row, options: &Options, report: &mut Report) {
        let names: Vec<_> = header.cells.iter().skip(self.row_names).collect();
        let is_data = |name: &&str| value(name).is_some_and(|x| x >= names.len() as f64);
        if options.header.is_none()
            && names.len() <= 3
            && names.iter().any(is_data)
            && header.cells.iter().all(|name| names::species_sign(name) == 0)
        {
            let message = format!(
                "the columns are named {}; if that is a first row which was taken for a header, \
                 pass {HEADER_NO}",
                show(&names.join(","))
            );
            report.advise(WarningKind::Layout, None, message, [HEADER_NO]);
        }
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Frame of {} rows and {} columns", self.table.height(), self.table.width())
    }
}
