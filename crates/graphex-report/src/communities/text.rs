//! The tables of a summary, for the terminal and the report.

use crate::{
    number::{counted, decimals, grouped},
    summary::{CommunityRow, CommunitySummary, Kind, LinkAccuracy},
    text::{
        display::{write_table, write_verdict},
        tables::{band_row, check_table, estimates_with_diagnostics},
    },
    text_table::{TextRow, TextTable},
};
use graphex_io::escape_controls;
use std::fmt;

pub(super) const TRANSITIVITY: &str = "transitivity";
/// The terminal lists this many communities.
const IN_TERMINAL: usize = 15;

/// "1 community", "4 communities".
pub(super) fn communities(count: usize) -> String {
    format!("{} communit{}", grouped(count as u64), if count == 1 { "y" } else { "ies" })
}

pub(super) fn heading(summary: &CommunitySummary) -> String {
    format!("Communities of {}", escape_controls(&summary.input.name))
}

pub(super) fn lead(summary: &CommunitySummary) -> String {
    let [nodes, edges] = [counted(summary.nodes, "node"), counted(summary.edges, "edge")];
    let (title, chains) = (&summary.title, counted(summary.chains, "chain"));
    format!("{nodes} and {edges}; {title} degrees, {chains}, seed {}.", summary.seed)
}

/// Text with its control characters spelled out, cut to at most `width` characters.
pub(super) fn shortened(text: &str, width: usize) -> String {
    let text = escape_controls(text);
    if text.chars().count() <= width {
        text
    } else {
        text.chars().take(width - 1).chain(['…']).collect()
    }
}

/// The first `most` communities, and a note if there are more.
pub(super) fn community_table(
    summary: &CommunitySummary,
    most: usize,
) -> (TextTable, Option<String>) {
    let row = |row: &CommunityRow| {
        let stable = row.stable.map_or("unknown", |is_stable| if is_stable { "yes" } else { "no" });
        let leaders = row.leading_nodes.iter().take(3).map(|label| shortened(label, 16));
        let cells = [
            grouped(row.size as u64),
            format!("{:.1}%", 100.0 * row.edge_share),
            decimals(row.agreement, 2),
            stable.into(),
            Vec::from_iter(leaders).join(", "),
        ];
        TextRow::new(row.community.to_string(), cells)
    };
    let header = ["community", "members", "edges", "agreement", "stable", "leading nodes"];
    let more = summary.communities.len().saturating_sub(most);
    let note = (more > 0).then(|| format!("communities.csv has these and {more} more."));
    (TextTable::new(&header, summary.communities.iter().take(most).map(row)), note)
}

pub(super) fn holdout_table(summary: &CommunitySummary) -> Option<TextTable> {
    let holdout = summary.holdout?;
    let row = |(name, accuracy): (&str, LinkAccuracy)| {
        TextRow::new(name, [accuracy.auc, accuracy.average_precision].map(|x| format!("{x:.3}")))
    };
    let rows = [
        ("this model", holdout.model),
        ("degree product", holdout.degree_product),
        ("resource allocation", holdout.resource_allocation),
    ];
    Some(TextTable::new(&["removed edges", "AUC", "average precision"], rows.map(row)))
}

pub(super) fn predictive_table(summary: &CommunitySummary) -> Option<TextTable> {
    let check = summary.predictive.as_ref()?.check.as_ref()?;
    let mut table = check_table(Kind::Network.info().statistics, check);
    table.rows.extend(band_row(check, TRANSITIVITY, TRANSITIVITY, false));
    Some(table)
}

impl fmt::Display for CommunitySummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", heading(self), lead(self))?;
        let (table, note) = community_table(self, IN_TERMINAL);
        write_table(f, &table)?;
        note.iter().try_for_each(|note| writeln!(f, "{note}\n"))?;
        let parameters = Some(estimates_with_diagnostics(&self.parameters));
        let tables = [parameters, holdout_table(self), predictive_table(self)];
        tables.iter().flatten().try_for_each(|table| write_table(f, table))?;
        write_verdict(f, &self.verdict())
    }
}
