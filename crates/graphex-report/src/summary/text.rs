//! A summary in a terminal.

use super::{
    fit::Summary,
    table::{Table, diagnostics, estimates, extent, heading, scores},
    verdict::Finding,
};
use crate::number::decimals;
use std::fmt;

pub(crate) fn write_table(f: &mut fmt::Formatter<'_>, table: &Table) -> fmt::Result {
    let width = |k: usize| table.iter().map(|row| row[k].chars().count()).max().unwrap_or(0);
    for row in table {
        write!(f, "{:<1$}", row[0], width(0))?;
        (1..row.len()).try_for_each(|k| write!(f, "  {:>1$}", row[k], width(k)))?;
        writeln!(f)?;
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
        writeln!(
            f,
            "multivariate Gelman–Rubin: {}\n",
            decimals(summary.multivariate_gelman_rubin, 3)
        )?;
    }
    scores(summary).iter().try_for_each(|table| write_table(f, table))
}

pub(crate) fn write_verdict(f: &mut fmt::Formatter<'_>, findings: &[Finding]) -> fmt::Result {
    findings.iter().try_for_each(|found| writeln!(f, "{} {}", found.headline, found.detail))
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tables(f, self)?;
        write_verdict(f, &self.verdict())
    }
}
