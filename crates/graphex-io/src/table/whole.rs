//! Counts, read exactly.

use crate::{
    Error,
    cell::{is_integer, is_missing, value, whole_float},
    error::show,
};

/// Reads whole numbers, and remembers how they were spelled.
#[derive(Default)]
pub(crate) struct WholeNumbers {
    has_plain: bool,
    /// The first such as `2.000`, which among plain numbers may be two thousand.
    grouped: Option<(u64, String)>,
}

impl WholeNumbers {
    /// `place` describes the cell for a message, as in "the count in column 2 of `a,-1`".
    pub(crate) fn read(
        &mut self,
        cell: &str,
        line: u64,
        place: impl FnOnce() -> String,
    ) -> Result<u64, Error> {
        let plain = cell.parse::<u64>().ok();
        self.has_plain |= plain.is_some_and(|number| number > 0);
        if cell.ends_with(".000") && !cell.starts_with('0') {
            self.grouped.get_or_insert_with(|| (line, cell.into()));
        }
        if let Some((line, cell)) = self.grouped.as_ref().filter(|_| self.has_plain) {
            let message =
                format!("the point in {} may mark thousands; write digits alone", show(cell));
            return Err(Error::ambiguous(*line, message));
        }
        plain.or_else(|| whole_float(cell)?.try_into().ok()).ok_or_else(|| {
            let fault = match value(cell) {
                _ if is_missing(cell) => "is absent",
                Some(number) if number < 0.0 => "is negative",
                Some(number) if is_integer(cell) || number >= 9e15 => "is too large",
                Some(number) if number.fract() > 0.0 && !cell.contains(',') => "is fractional",
                _ => "is not a whole number in plain digits",
            };
            Error::malformed(line, format!("{} {fault}; correct or remove the row", place()))
        })
    }
}
