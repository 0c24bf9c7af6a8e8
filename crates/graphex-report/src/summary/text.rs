//! A summary in a terminal.

use super::{
    fit::Summary,
    table::{
        Table, coefficients_note, diagnostics, estimates, extent, heading, intensity, new_species,
        scores,
    },
    verdict::Finding,
};
use crate::number::decimals;
use std::fmt;

pub(crate) fn write_table(f: &mut fmt::Formatter<'_>, table: &Table) -> fmt::Result {
    let width = |k: usize| table.iter().map(|row| row[k].chars().count()).max().unwrap_or(0);
    for row in table {
        let cells: String = (1..row.len()).map(|k| format!("  {:>1$}", row[k], width(k))).collect();
        writeln!(f, "{:<2$}{}", row[0], cells.trim_end(), width(0))?;
    }
    writeln!(f)
}

pub(crate) fn write_tables(f: &mut fmt::Formatter<'_>, summary: &Summary) -> fmt::Result {
    writeln!(f, "{}: {}", heading(summary), summary.input.shape.sizes().join(", "))?;
    writeln!(f, "{}, seed {}\n", extent(summary), summary.seed)?;
    if !summary.parameters.is_empty() {
        // The first three diagnostics are as many as fit a terminal's line.
        let rows = estimates(summary).into_iter().zip(diagnostics(summary));
        write_table(f, &rows.map(|(left, right)| [&left, &right[1..4]].concat()).collect())?;
        let shape = &summary.input.shape;
        let counts = summary.outline.reports_counts().then(|| shape.words().counts_legend.into());
        let overall = decimals(summary.multivariate_gelman_rubin, 3);
        let overall = shape.network().map(|_| format!("multivariate Gelman–Rubin: {overall}"));
        let notes: Vec<_> =
            counts.into_iter().chain(coefficients_note(summary)).chain(overall).collect();
        if !notes.is_empty() {
            writeln!(f, "{}\n", notes.join("\n"))?;
        }
    }
    [new_species(summary), intensity(summary), scores(summary)]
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
