//! A comparison in a terminal.

use super::summary::ComparisonSummary;
use crate::text::display::{write_table, write_tables, write_verdict};
use std::fmt;

impl fmt::Display for ComparisonSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.first.models.values().try_for_each(|summary| write_tables(f, summary))?;
        writeln!(f, "Scores of the held-out degree distribution; lower is better\n")?;
        write_table(f, &self.ranking_table())?;
        write_verdict(f, &self.verdict())
    }
}
