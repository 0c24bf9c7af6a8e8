//! The tables of a summary.

use crate::{
    kind::Statistic,
    number::{UNDEFINED, counted, decimals, significant},
    summary::{Estimate, IntensityPoint, Scores, Summary},
    text_table::{TextRow, TextTable},
    words::of_side,
};
use graphex_io::escape_controls;
use indexmap::IndexMap;

/// Four digits, or as many as it takes to show the posterior's spread.
fn digits(estimate: &Estimate) -> usize {
    let ratio = estimate.median.abs() / (estimate.upper - estimate.lower);
    if ratio.is_finite() { (ratio.log10().ceil() + 2.0).clamp(4.0, 15.0) as usize } else { 4 }
}

const ESTIMATES: [&str; 5] = ["mean", "sd", "2.5%", "median", "97.5%"];
const DIAGNOSTICS: [&str; 6] =
    ["R-hat", "bulk ESS", "tail ESS", "Gelman–Rubin", "MCSE of mean", "MCSE of median"];

fn estimate_cells(estimate: &Estimate) -> [String; 5] {
    let Estimate { mean, sd, lower, median, upper, .. } = *estimate;
    let text = |x| significant(x, digits(estimate));
    [text(mean), significant(sd, 3), text(lower), text(median), text(upper)]
}

fn diagnostic_cells(estimate: &Estimate) -> [String; 6] {
    let size = |ess: Option<f64>| decimals(ess.map(f64::floor), 0);
    let error = |x: Option<f64>| x.map_or(UNDEFINED.into(), |x| significant(x, 2));
    [
        decimals(estimate.rhat, 3),
        size(estimate.ess_bulk),
        size(estimate.ess_tail),
        decimals(estimate.gelman_rubin, 3),
        error(estimate.mcse_mean),
        error(estimate.mcse_median),
    ]
}

fn per_parameter<C: IntoIterator<Item = String>>(
    parameters: &IndexMap<String, Estimate>,
    header: &[&str],
    cells: impl Fn(&Estimate) -> C,
) -> TextTable {
    let rows = parameters.iter().map(|(name, estimate)| TextRow::new(name, cells(estimate)));
    TextTable::new(&[&[""], header].concat(), rows)
}

pub(crate) fn estimates(summary: &Summary) -> TextTable {
    per_parameter(&summary.parameters, &ESTIMATES, estimate_cells)
}

pub(crate) fn diagnostics(summary: &Summary) -> TextTable {
    per_parameter(&summary.parameters, &DIAGNOSTICS, diagnostic_cells)
}

/// The estimates with the first three diagnostics, which are as many as fit a terminal's line.
pub(crate) fn estimates_with_diagnostics(parameters: &IndexMap<String, Estimate>) -> TextTable {
    per_parameter(parameters, &[&ESTIMATES, &DIAGNOSTICS[..3]].concat(), |estimate| {
        estimate_cells(estimate).into_iter().chain(diagnostic_cells(estimate).into_iter().take(3))
    })
}

pub(crate) fn scores(summary: &Summary) -> Option<TextTable> {
    let check = summary.predictive.as_ref()?.check.as_ref()?;
    Some(check_table(summary.input.shape.info().statistics, check))
}

pub(crate) fn check_table(statistics: &[Statistic], check: &Scores) -> TextTable {
    let rows = statistics.iter().filter_map(|statistic| {
        band_row(check, &statistic.key(), &statistic.title(), statistic.measure.is_count())
    });
    TextTable::new(&["", "observed", "2.5%", "median", "97.5%", "check"], rows)
}

/// The row of one statistic, if the check has it.
pub(crate) fn band_row(check: &Scores, key: &str, title: &str, is_count: bool) -> Option<TextRow> {
    let (band, fails) = (check.statistics.get(key)?, check.misfits.iter().any(|name| name == key));
    let text = |x: f64, more: usize| {
        if is_count { format!("{x:.more$}") } else { significant(x, 3 + more) }
    };
    // An end that rounded to the observed value would seem to cover it.
    let is_hidden = |end: f64| end != band.observed && text(end, 0) == text(band.observed, 0);
    let more = if is_hidden(band.lower) || is_hidden(band.upper) { 3 } else { 0 };
    let numbers = [band.observed, band.lower, band.median, band.upper].map(|x| text(x, more));
    let cells = numbers.into_iter().chain([if fails { "fails" } else { "passes" }.into()]);
    Some(TextRow { fails, ..TextRow::new(title, cells) })
}

/// For a model whose parameters say little, its intensity at expected degrees 1, 4, 16 and so on.
pub(crate) fn intensity(summary: &Summary) -> Option<TextTable> {
    let shown = summary.intensity.iter().filter(|point| point.degree.log2() % 2.0 == 0.0);
    let count = summary.input.shape.info().words.count;
    let row = |point: &IntensityPoint| {
        let cells = [point.lower, point.median, point.upper].map(|x| significant(x, 3));
        TextRow::new(of_side(&format!("at {count} {}", point.degree), point.side), cells)
    };
    let table = TextTable::new(&["intensity w ρ(w)", "2.5%", "median", "97.5%"], shown.map(row));
    table.unless_empty().filter(|_| summary.coefficients() > 0)
}

/// The results that only this kind of data has.
pub(crate) fn of_kind(summary: &Summary) -> Option<TextTable> {
    summary.input.shape.as_kind().section(summary).map(|section| section.table)
}

/// Why a model's own parameters are not in its table.
pub(crate) fn coefficients_note(summary: &Summary) -> Option<String> {
    let count = summary.coefficients();
    (count > 0).then(|| {
        format!(
            "The data do not identify the {} one by one; the chain files have them.",
            counted(count, "coefficient")
        )
    })
}

/// "4 chains, 2,000 draws".
pub(crate) fn extent(summary: &Summary) -> String {
    let draws = summary.chains.iter().map(|chain| chain.draws).sum();
    format!("{}, {}", counted(summary.chains.len(), "chain"), counted(draws, "draw"))
}

/// "mGG fit of g.txt".
pub(crate) fn heading(summary: &Summary) -> String {
    format!("{} fit of {}", summary.title, escape_controls(&summary.input.source.name))
}

/// The sizes of the data and of the fit.
pub(crate) fn lead(summary: &Summary) -> String {
    format!("{}; {}.", summary.input.shape.as_kind().sizes().join(" and "), extent(summary))
}
