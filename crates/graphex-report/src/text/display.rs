//! A summary in a terminal.

use super::tables::{
    coefficients_note, estimates_with_diagnostics, extent, heading, intensity, of_kind, scores,
};
use crate::{
    number::decimals,
    summary::{Finding, Summary},
    text_table::TextTable,
};
use std::fmt;

pub(crate) fn write_table(f: &mut fmt::Formatter<'_>, table: &TextTable) -> fmt::Result {
    let rows = || [&table.header].into_iter().chain(table.rows.iter().map(|row| &row.cells));
    let width = |k: usize| rows().map(|row| row[k].chars().count()).max().unwrap_or(0);
    for row in rows() {
        let cells: String = (1..row.len()).map(|k| format!("  {:>1$}", row[k], width(k))).collect();
        writeln!(f, "{:<2$}{}", row[0], cells.trim_end(), width(0))?;
    }
    writeln!(f)
}

pub(crate) fn write_tables(f: &mut fmt::Formatter<'_>, summary: &Summary) -> fmt::Result {
    writeln!(f, "{}: {}", heading(summary), summary.input.shape.as_kind().sizes().join(", "))?;
    if let Some(largest) = summary.input.source.largest().filter(|_| !summary.is_held_out) {
        writeln!(f, "largest: {largest}")?;
    }
    writeln!(f, "{}, seed {}\n", extent(summary), summary.seed)?;
    if !summary.parameters.is_empty() {
        write_table(f, &estimates_with_diagnostics(&summary.parameters))?;
        let shape = &summary.input.shape;
        let counts =
            summary.family.reports_counts().then(|| shape.info().words.counts_legend.into());
        let overall = decimals(summary.multivariate_gelman_rubin, 3);
        let overall = shape.network().map(|_| format!("multivariate Gelman–Rubin: {overall}"));
        let notes: Vec<_> =
            counts.into_iter().chain(coefficients_note(summary)).chain(overall).collect();
        if !notes.is_empty() {
            writeln!(f, "{}\n", notes.join("\n"))?;
        }
    }
    [of_kind(summary), intensity(summary), scores(summary)]
        .iter()
        .flatten()
        .try_for_each(|table| write_table(f, table))
}

pub(crate) fn write_verdict(f: &mut fmt::Formatter<'_>, findings: &[Finding]) -> fmt::Result {
    findings.iter().try_for_each(|found| writeln!(f, "{found}"))
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tables(f, self)?;
        write_verdict(f, &self.verdict())
    }
}
