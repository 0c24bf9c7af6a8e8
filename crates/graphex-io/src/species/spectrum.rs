//! Frequency spectra: reading one, telling one from a list of counts, and signs of filtering.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::{columns::ColumnRoles, tally::CountCells};
use crate::{
    Argument, Error, Report, WarningKind,
    error::show,
    flags::{COLUMNS, SPECTRUM, columns_at},
    options::Options,
    table::{
        cells::CellTable,
        matrix::Matrix,
        names::{self, simplify},
    },
};

/// How many of 1, 2, 3, … a column of distinct numbers holds before the first gap. A spectrum has
/// nearly all the small frequencies, but only by chance the small numbers of species.
fn small_frequencies(table: &CellTable, at: usize) -> usize {
    let values = table.runs(at).filter_map(|run| table.entry(run.1).value());
    let values: HashSet<_> = values.filter(|x| x.fract() == 0.0).map(|x| x as i64).collect();
    let held = (1..).take_while(|frequency| values.contains(frequency)).count();
    if table.summary(at).is_distinct { held } else { 0 }
}

/// The columns of whole numbers that a spectrum could be in.
fn candidates(roles: &ColumnRoles<'_>) -> Vec<usize> {
    let filled = || roles.kept.iter().copied().filter(|&at| roles.table.summary(at).distinct > 0);
    let is_whole = |&at: &usize| {
        let summary = roles.table.summary(at);
        10 * summary.counts >= 9 * summary.filled
    };
    match (filled().count(), roles.numeric.len()) {
        (2, _) => filled().collect(),
        (_, 2) => roles.numeric.clone(),
        _ => roles.numeric.iter().copied().filter(is_whole).collect(),
    }
}

/// Whether a table that was not said to be a spectrum looks like one.
pub(super) fn is_likely(roles: &ColumnRoles<'_>) -> bool {
    let table = roles.table;
    let has_words = roles.kept.iter().any(|&at| table.summary(at).is_text());
    let columns = candidates(roles);
    let is_frequency = |&(at, species): &(usize, usize)| {
        let (summary, most) = (table.summary(at), table.summary(species).range.1);
        let seen_once = table.keys(at).position(|key| table.entry(key).value() == Some(1.0));
        let peaks_at_one =
            seen_once.is_some_and(|row| table.entry(table.key(row, species)).value() == Some(most));
        // Row numbers are sorted too, so they must have gaps or stand beside a spectrum's shape.
        let is_plain_index =
            table.is_row_names(at) || (summary.counts_up && summary.range.0 == 0.0);
        let stands_first = at < species && columns.len() == 2;
        summary.is_distinct
            && !names::is_id(table.name(at))
            && !(summary.counts_up && names::is_heading(table.name(at)))
            && match (is_plain_index, stands_first) {
                (true, _) => peaks_at_one && (summary.range.0 == 0.0 || !summary.counts_up),
                (false, true) if summary.is_sorted => true,
                _ => peaks_at_one && small_frequencies(table, at) > 2,
            }
    };
    let pairs = match columns[..] {
        [a, b] => vec![(a, b), (b, a)],
        [a, b, _]
            if table.header.is_none()
                || names::is_count(table.name(a))
                || table.name(a).len() < 3 =>
        {
            vec![(a, b)]
        }
        _ => Vec::new(),
    };
    !has_words && table.height() > 1 && pairs.iter().any(is_frequency)
}

/// Each frequency with its number of species.
pub(super) fn read(
    roles: &ColumnRoles<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Vec<(u64, u64)>, Error> {
    let table = roles.table;
    let choosing = |pair| table.naming(columns_at(pair));
    let name = |at| simplify(table.name(at));
    let is_swapped = |a, b| {
        name(a).contains("species")
            && !name(a).contains("per")
            && matches!(name(b).as_str(), "frequency" | "abundance")
    };
    let [frequencies, species] = match (&options.columns, &candidates(roles)[..]) {
        (Some(columns), _) => [table.find(&columns.0[0])?, table.find(&columns.0[1])?],
        (_, &[a, b]) if is_swapped(a, b) => [b, a],
        (_, &[a, b]) => [a, b],
        (_, others) => {
            let top = table.header.clone().unwrap_or_else(|| table.row(0));
            let message = format!(
                "{} is not the two columns of a spectrum, a frequency and a number of species; \
                 choose them with {COLUMNS}, or leave out {SPECTRUM}",
                show(&top.raw)
            );
            let advice = match others {
                [a, b, ..] => choosing([*a, *b]),
                _ => Argument::omitted("spectrum"),
            };
            return Err(Error::ambiguous(top.line, message).advising([advice]));
        }
    };
    if frequencies == species {
        let message = format!("{COLUMNS} names one column twice; name two");
        return Err(Error::malformed(table.top_line(), message));
    }
    report.columns = vec![table.title(species)];
    let swapped = choosing([species, frequencies]);
    let fix = format!("if the frequencies are in the other column, pass {swapped}");
    let mut cells = [(); 2].map(|()| CountCells::new(table, options));
    let mut bins = BTreeMap::new();
    let mut matrix = Matrix::new(table, Some(frequencies), vec![species], options)?;
    matrix.remove_margins(report);
    for row in matrix.rows {
        let frequency =
            cells[0].read(table.key(row, frequencies), row, frequencies, "frequency")?;
        let count = cells[1].read(table.key(row, species), row, species, "number of species")?;
        if let Some((_, earlier)) = bins.insert(frequency, (count, table.lines[row])) {
            let message = format!(
                "the frequency {frequency} is also on line {earlier}, and a spectrum has each \
                 once; {fix}"
            );
            return Err(Error::ambiguous(table.lines[row], message).advising([swapped]));
        }
    }
    let [ours, theirs] = [frequencies, species].map(|at| small_frequencies(table, at));
    if options.columns.is_none() && theirs > ours.max(2) {
        let message = format!(
            "column {} was read as the frequencies, but column {} is the one that runs 1, 2, …; {fix}",
            show(&table.title(frequencies)),
            show(&table.title(species))
        );
        report.advise(WarningKind::Layout, Some(table.top_line()), message, [swapped]);
    }
    if let Some((species @ 1.., line)) = bins.remove(&0) {
        let message =
            format!("{species} species of frequency zero were not seen, and were dropped");
        report.warn(WarningKind::ZeroCounts, Some(line), message);
    }
    let bins = bins.into_iter().map(|(frequency, (species, _))| (frequency, species));
    Ok(bins.filter(|bin| bin.1 > 0).collect())
}

/// Warns if the rarest species seem to have been removed, as denoising and quality filters do.
pub(super) fn doubt_rarest(spectrum: &[(u64, u64)], report: &mut Report) {
    let species_in = |from: u64, to: u64| -> f64 {
        spectrum.iter().filter(|bin| (from..to).contains(&bin.0)).map(|bin| bin.1 as f64).sum()
    };
    let (Some(&(least, _)), Some(&(most, _))) = (spectrum.first(), spectrum.last()) else { return };
    let [once, twice, thrice] = [1, 2, 3].map(|m| species_in(m, m + 1));
    // Whatever the abundances, random sampling gives 3 f₁ f₃ ≥ 2 f₂² on average (Cauchy–Schwarz).
    let least_expected = 2.0 * twice * twice / (3.0 * (thrice + 1.0));
    // Very uneven abundances thin out gradually at the rare end, and do not stop at a full class.
    let rarest = species_in(least, least.saturating_mul(8));
    let stops_short = least > 1
        && most / least >= 30
        && rarest >= 10.0
        && rarest >= 0.15 * species_in(0, u64::MAX);
    if stops_short || (least_expected >= 5.0 + 10.0 * once) {
        let message = format!(
            "{} seen once, although many are rare; if the rarest were filtered out, as denoising \
             does, then the coverage and the predictions of new species mean nothing, so use the \
             counts from before the filter",
            if once == 0.0 { "no species was".into() } else { format!("only {once} species were") }
        );
        report.warn(WarningKind::Filtered, None, message);
    }
}

/// Warns if a histogram's last bin is far fuller than those before it.
pub(super) fn doubt_last_bin(spectrum: &[(u64, u64)], report: &mut Report) {
    if let [_, _, .., a, b, c, (frequency, species)] = *spectrum
        && species >= 10
        && species / 4 > a.1.max(b.1).max(c.1)
    {
        let message = format!(
            "the last bin has {species} species, far more than those before it; if it stands for \
             a frequency of {frequency} or more, as in a k-mer histogram, the items are \
             undercounted, so make the histogram again with a higher limit"
        );
        report.warn(WarningKind::Filtered, None, message);
    }
}
