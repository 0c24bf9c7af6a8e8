//! Reads the counts, and sums them into a spectrum.

use std::{collections::BTreeMap, fmt};

use hashbrown::HashMap;

use super::layout::Layout;
use crate::{
    Error, Report, Warning, WarningKind,
    cell::is_total,
    error::show,
    flags::{COUNT_COLUMN, columns_at},
    memory::MemoryWatch,
    report::counted,
    source::text::Text,
    table::{row::Row, whole::WholeNumbers},
};

/// A sample of species as read from a file. It displays as one line, without the warnings.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Species {
    /// Each frequency with the number of species seen that often, by rising frequency. Both are
    /// positive, there is at least one pair, and the items number less than 2⁶⁴.
    pub spectrum: Vec<(u64, u64)>,
    /// Each species' count, in the order of the file and without zeros. Empty if the file was a
    /// spectrum.
    pub counts: Vec<u64>,
    /// A label for each of [`counts`](Self::counts), or none if the file has none.
    pub labels: Vec<String>,
    /// What the user should check. Show these.
    pub warnings: Vec<Warning>,
    /// How the table was found and cut.
    details: Vec<String>,
}

impl Species {
    pub(super) fn described((species, report): (Self, Report)) -> Self {
        let mut details = report.details();
        details.push(
            report.header_line.map_or("no header".into(), |line| format!("header on line {line}")),
        );
        details.extend(report.columns.iter().map(|name| format!("column {}", show(name))));
        Self { warnings: report.warnings, details, ..species }
    }
}

impl fmt::Display for Species {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.counts.is_empty() { "spectrum" } else { "counts" };
        let pairs = || self.spectrum.iter().map(|&(m, n)| (u128::from(m), u128::from(n)));
        let species: u128 = pairs().map(|(_, n)| n).sum();
        let items = pairs().fold(0, |sum: u128, (m, n)| sum.saturating_add(m * n));
        let plural = if items == 1 { "" } else { "s" };
        write!(f, "{kind} ({}): {species} species, {items} item{plural}", self.details.join(", "))
    }
}

/// Rows that were dropped for one reason.
#[derive(Default)]
struct Dropped {
    count: usize,
    first: Option<u64>,
}

impl Dropped {
    fn add(&mut self, line: u64) {
        self.count += 1;
        self.first.get_or_insert(line);
    }

    fn report(&self, kind: WarningKind, why: &str, report: &mut Report) {
        if self.count > 0 {
            report.warn(
                kind,
                self.first,
                format!("{} passed over: {why}", counted(self.count, "row")),
            );
        }
    }
}

pub(super) fn counts(
    text: &mut Text<'_>,
    layout: &Layout,
    report: &mut Report,
) -> Result<Species, Error> {
    let (mut species, mut row, mut numbers) =
        (Species::default(), Row::default(), WholeNumbers::default());
    let (mut zeros, mut gaps, mut lines) = (Dropped::default(), Dropped::default(), Vec::new());
    let (mut watch, mut bytes, mut previous) = (MemoryWatch::default(), 0, None);
    while layout.next(text, &mut row)? {
        if layout.width == 1
            && let Some(line) = previous.replace(row.line)
            && row.line > line + 1
        {
            gaps.add(line + 1);
        }
        let count = numbers.read(&row, layout.count, "count")?;
        if count == 0 {
            zeros.add(row.line);
            continue;
        }
        species.counts.push(count);
        bytes += 8;
        if let Some(label) = layout.key.map(|at| row.cell(at)) {
            species.labels.push(label.into());
            lines.push(row.line);
            bytes += 80 + label.len();
        }
        text.limits.check_nodes(species.counts.len() as u64, row.line)?;
        watch.check(bytes, species.counts.len(), "species")?;
    }
    if let Some((line, comment)) =
        row.rowlike_comment.take().filter(|(_, text)| text.ends_with(|c: char| c.is_ascii_digit()))
    {
        let message =
            format!("{} was read as a comment; to count it, quote its label", show(&comment));
        report.warn(WarningKind::SkippedLines, Some(line), message);
    }
    zeros.report(WarningKind::ZeroCounts, "a species with a count of zero was not seen", report);
    gaps.report(WarningKind::SkippedLines, "check that no count is missing there", report);
    drop_total(&mut species, &lines, report);
    check_labels(&species.labels, &lines, layout.is_chosen, report)?;
    let mut spectrum = BTreeMap::new();
    species.counts.iter().for_each(|&count| *spectrum.entry(count).or_insert(0) += 1);
    Ok(Species { spectrum: checked(spectrum, text.line())?, ..species })
}

/// A last row that is called a total, and is one, is no species.
fn drop_total(species: &mut Species, lines: &[u64], report: &mut Report) {
    if let (Some(label), [rest @ .., last]) = (species.labels.last(), &species.counts[..])
        && (is_total(label) || ["", "sum", "all"].contains(&label.to_lowercase().as_str()))
        && rest.len() > 1
        && rest.iter().map(|&count| u128::from(count)).sum::<u128>() == u128::from(*last)
    {
        let message = format!("{} is the sum of the rows above, and was passed over", show(label));
        report.warn(WarningKind::SkippedLines, lines.last().copied(), message);
        species.labels.pop();
        species.counts.pop();
    }
}

fn check_labels(
    labels: &[String],
    lines: &[u64],
    is_chosen: bool,
    report: &mut Report,
) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for (label, &line) in labels.iter().zip(lines) {
        let Some(earlier) = seen.insert(label, line) else { continue };
        let cause = format!("{} is also on line {earlier}", show(label));
        if !is_chosen {
            let fix = format!(
                "sum each species' rows, or if every row is a species of its own, name the \
                       counts with {COUNT_COLUMN}"
            );
            return Err(Error::ambiguous(line, format!("{cause}; {fix}")));
        }
        report.warn(WarningKind::Labels, Some(line), cause + "; each row was read as a species");
        break;
    }
    Ok(())
}

pub(super) fn spectrum(
    text: &mut Text<'_>,
    layout: &Layout,
    report: &mut Report,
) -> Result<Species, Error> {
    let (mut row, mut numbers) =
        (Row::default(), [WholeNumbers::default(), WholeNumbers::default()]);
    let (mut rows, mut watch) = (BTreeMap::new(), MemoryWatch::default());
    let column = layout.key.unwrap_or(0);
    while layout.next(text, &mut row)? {
        let frequency = numbers[0].read(&row, column, "frequency")?;
        let species = numbers[1].read(&row, layout.count, "number of species")?;
        if let Some((_, earlier)) = rows.insert(frequency, (species, row.line)) {
            let swapped = columns_at([layout.count, column]);
            let message = format!(
                "the frequency {frequency} is also on line {earlier}, and a spectrum has each \
                 once; if the frequencies are in the other column, pass {swapped}"
            );
            return Err(Error::ambiguous(row.line, message).advising([swapped]));
        }
        text.limits.check_nodes(rows.len() as u64, row.line)?;
        watch.check(48 * rows.len(), rows.len(), "frequencies")?;
    }
    if let Some((species @ 1.., line)) = rows.remove(&0) {
        let message =
            format!("{species} species of frequency zero were not seen, and were dropped");
        report.warn(WarningKind::ZeroCounts, Some(line), message);
    }
    let spectrum = rows.into_iter().map(|(frequency, (species, _))| (frequency, species));
    Ok(Species { spectrum: checked(spectrum, text.line())?, ..Species::default() })
}

fn checked(
    spectrum: impl IntoIterator<Item = (u64, u64)>,
    line: u64,
) -> Result<Vec<(u64, u64)>, Error> {
    let spectrum: Vec<_> = spectrum.into_iter().filter(|&(_, species)| species > 0).collect();
    match spectrum.iter().try_fold(0_u64, |sum, &(m, n)| sum.checked_add(m.checked_mul(n)?)) {
        Some(0) => Err(Error::malformed(line, "no count is above zero, so no species was seen")),
        Some(_) => Ok(spectrum),
        None => Err(Error::malformed(line, "the counts add up to 2⁶⁴ or more; check the column")),
    }
}
