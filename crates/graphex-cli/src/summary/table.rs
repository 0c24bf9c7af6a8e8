//! The tables of a summary, and their layout in a terminal.

use super::{Comparison, Estimate, FitSummary, verdict};
use crate::number::{UNDEFINED, counted, decimals, significant};
use std::fmt;

/// The first row is the header, and the first column names the rows.
pub(crate) type Table = Vec<Vec<String>>;

/// Four digits, or as many as it takes to show the posterior's spread.
fn digits(estimate: &Estimate) -> usize {
    let ratio = estimate.median.abs() / (estimate.upper - estimate.lower);
    if ratio.is_finite() { (ratio.log10().ceil() + 2.0).clamp(4.0, 15.0) as usize } else { 4 }
}

fn per_parameter<const N: usize>(
    summary: &FitSummary,
    header: [&str; N],
    cells: impl Fn(&Estimate) -> [String; N],
) -> Table {
    let row = |name: &str, cells: [String; N]| [name.into()].into_iter().chain(cells).collect();
    let rows = summary.parameters.iter().map(|(name, estimate)| row(name, cells(estimate)));
    [row("", header.map(String::from))].into_iter().chain(rows).collect()
}

pub(crate) fn estimates(summary: &FitSummary) -> Table {
    per_parameter(summary, ["mean", "sd", "2.5%", "median", "97.5%"], |estimate| {
        let Estimate { mean, sd, lower, median, upper, .. } = *estimate;
        let text = |x| significant(x, digits(estimate));
        [text(mean), significant(sd, 3), text(lower), text(median), text(upper)]
    })
}

pub(crate) fn diagnostics(summary: &FitSummary) -> Table {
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

pub(crate) fn statistic_title(name: &str) -> &str {
    match name {
        "degree_one" => "share of degree one",
        "max_degree" => "largest degree",
        "ks" => "reweighted KS distance",
        other => other,
    }
}

pub(crate) fn scores(summary: &FitSummary) -> Option<Table> {
    let check = summary.predictive.as_ref()?.check.as_ref()?;
    let mut table =
        vec![["", "observed", "2.5%", "median", "97.5%", "check"].map(String::from).to_vec()];
    for (&name, band) in &check.statistics {
        let is_count = !["degree_one", "ks"].contains(&name);
        let text = |x: f64, more: usize| {
            if is_count { format!("{x:.more$}") } else { significant(x, 3 + more) }
        };
        // An end that rounded to the observed value would seem to cover it.
        let is_hidden = |end: f64| end != band.observed && text(end, 0) == text(band.observed, 0);
        let more = if is_hidden(band.lower) || is_hidden(band.upper) { 3 } else { 0 };
        let mut row = vec![statistic_title(name).into()];
        row.extend([band.observed, band.lower, band.median, band.upper].map(|x| text(x, more)));
        row.push(if check.misfits.contains(&name) { "fails" } else { "passes" }.into());
        table.push(row);
    }
    Some(table)
}

/// "4 chains, 2,000 draws".
pub(crate) fn extent(summary: &FitSummary) -> String {
    let draws = summary.chains.iter().map(|chain| chain.draws).sum();
    format!("{}, {}", counted(summary.chains.len(), "chain"), counted(draws, "draw"))
}

fn write_table(f: &mut fmt::Formatter<'_>, table: &Table) -> fmt::Result {
    let width = |k: usize| table.iter().map(|row| row[k].chars().count()).max().unwrap_or(0);
    for row in table {
        write!(f, "{:<1$}", row[0], width(0))?;
        (1..row.len()).try_for_each(|k| write!(f, "  {:>1$}", row[k], width(k)))?;
        writeln!(f)?;
    }
    writeln!(f)
}

fn write_tables(f: &mut fmt::Formatter<'_>, summary: &FitSummary) -> fmt::Result {
    let (model, input) = (summary.settings.model.title(), &summary.input);
    let (nodes, edges) = (counted(input.nodes, "node"), counted(input.edges, "edge"));
    writeln!(f, "{model} fit of {}: {nodes}, {edges}", input.source.name)?;
    writeln!(f, "{}, seed {}\n", extent(summary), summary.seed)?;
    if !summary.parameters.is_empty() {
        // The first three diagnostics are as many as fit a terminal's line.
        let rows = estimates(summary).into_iter().zip(diagnostics(summary));
        write_table(f, &rows.map(|(left, right)| [&left, &right[1..4]].concat()).collect())?;
        writeln!(
            f,
            "multivariate Gelman–Rubin: {}\n",
            decimals(summary.multivariate_gelman_rubin, 3)
        )?;
    }
    scores(summary).iter().try_for_each(|table| write_table(f, table))
}

fn write_verdict(f: &mut fmt::Formatter<'_>, findings: &[verdict::Finding]) -> fmt::Result {
    findings.iter().try_for_each(|found| writeln!(f, "{} {}", found.headline, found.detail))
}

impl fmt::Display for FitSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tables(f, self)?;
        write_verdict(f, &verdict::of_fit(self))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.models.values().try_for_each(|analysis| write_tables(f, &analysis.summary))?;
        write_verdict(f, &verdict::of_comparison(self))
    }
}
