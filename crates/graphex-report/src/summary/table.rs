//! The tables of a summary.

use super::fit::{Estimate, IntensityPoint, Summary};
use super::species::NewSpecies;
use crate::kind::{of_side, statistic};
use crate::number::{UNDEFINED, counted, decimals, significant};
use graphex_io::escape_controls;

/// The first row is the header, and the first column names the rows.
pub(crate) type Table = Vec<Vec<String>>;

/// Four digits, or as many as it takes to show the posterior's spread.
fn digits(estimate: &Estimate) -> usize {
    let ratio = estimate.median.abs() / (estimate.upper - estimate.lower);
    if ratio.is_finite() { (ratio.log10().ceil() + 2.0).clamp(4.0, 15.0) as usize } else { 4 }
}

fn per_parameter<const N: usize>(
    summary: &Summary,
    header: [&str; N],
    cells: impl Fn(&Estimate) -> [String; N],
) -> Table {
    let row = |name: &str, cells: [String; N]| [name.into()].into_iter().chain(cells).collect();
    let rows = summary.parameters.iter().map(|(name, estimate)| row(name, cells(estimate)));
    [row("", header.map(String::from))].into_iter().chain(rows).collect()
}

pub(crate) fn estimates(summary: &Summary) -> Table {
    per_parameter(summary, ["mean", "sd", "2.5%", "median", "97.5%"], |estimate| {
        let Estimate { mean, sd, lower, median, upper, .. } = *estimate;
        let text = |x| significant(x, digits(estimate));
        [text(mean), significant(sd, 3), text(lower), text(median), text(upper)]
    })
}

pub(crate) fn diagnostics(summary: &Summary) -> Table {
    let header =
        ["R-hat", "bulk ESS", "tail ESS", "Gelman–Rubin", "MCSE of mean", "MCSE of median"];
    per_parameter(summary, header, |e| {
        let size = |ess: Option<f64>| decimals(ess.map(f64::floor), 0);
        let error = |x: Option<f64>| x.map_or(UNDEFINED.into(), |x| significant(x, 2));
        let (rhat, classic) = (decimals(e.rhat, 3), decimals(e.gelman_rubin, 3));
        [
            rhat,
            size(e.ess_bulk),
            size(e.ess_tail),
            classic,
            error(e.mcse_mean),
            error(e.mcse_median),
        ]
    })
}

pub(crate) fn scores(summary: &Summary) -> Option<Table> {
    let check = summary.predictive.as_ref()?.check.as_ref()?;
    let mut table =
        vec![["", "observed", "2.5%", "median", "97.5%", "check"].map(String::from).to_vec()];
    for (name, band) in &check.statistics {
        let (title, is_count) = statistic(name);
        let text = |x: f64, more: usize| {
            if is_count { format!("{x:.more$}") } else { significant(x, 3 + more) }
        };
        // An end that rounded to the observed value would seem to cover it.
        let is_hidden = |end: f64| end != band.observed && text(end, 0) == text(band.observed, 0);
        let more = if is_hidden(band.lower) || is_hidden(band.upper) { 3 } else { 0 };
        let mut row = vec![title];
        row.extend([band.observed, band.lower, band.median, band.upper].map(|x| text(x, more)));
        row.push(if check.misfits.contains(name) { "fails" } else { "passes" }.into());
        table.push(row);
    }
    Some(table)
}

/// For a model whose parameters say little, its intensity at expected degrees 1, 4, 16 and so on.
pub(crate) fn intensity(summary: &Summary) -> Option<Table> {
    let shown = summary.intensity.iter().filter(|point| point.degree.log2() % 2.0 == 0.0);
    let count = summary.input.shape.words().count;
    let row = |point: &IntensityPoint| {
        let cells = [point.lower, point.median, point.upper].map(|x| significant(x, 3));
        [of_side(&format!("at {count} {}", point.degree), point.side)]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let header = ["intensity w ρ(w)", "2.5%", "median", "97.5%"].map(String::from).into();
    (summary.coefficients() > 0 && !summary.intensity.is_empty())
        .then(|| [header].into_iter().chain(shown.map(row)).collect())
}

pub(crate) fn new_species(summary: &Summary) -> Option<Table> {
    let row = |new: &NewSpecies| {
        let counts = [new.lower, new.median, new.upper].map(|x| format!("{x:.0}"));
        [format!("in {}", counted(new.further as usize, "further item")), significant(new.mean, 3)]
            .into_iter()
            .chain(counts)
            .collect()
    };
    let header = ["new species", "mean", "2.5%", "median", "97.5%"].map(String::from).into();
    (!summary.new_species.is_empty())
        .then(|| [header].into_iter().chain(summary.new_species.iter().map(row)).collect())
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
    format!("{}; {}.", summary.input.shape.sizes().join(" and "), extent(summary))
}
