//! A comparison's report.

use super::summary::{ComparisonSummary, Size};
use crate::{
    analysis::Analysis,
    html::{degrees, page::Page, posterior, provenance, tables, weights},
    number::counted,
};
use graphex_mcmc::Degrees;

fn heading(summary: &ComparisonSummary) -> String {
    format!("Held-out comparison on {}", summary.input.name)
}

fn lead(summary: &ComparisonSummary) -> String {
    let size = |Size { nodes, edges }| {
        format!("{} and {}", counted(nodes, "node"), counted(edges, "edge"))
    };
    let mut lead = format!(
        "Each model was fitted to a p-sample with p = {} ({}), and predicts the graph among the \
         other nodes ({}) with its intensity multiplied by (1 − p)/p.",
        summary.p,
        size(summary.first.train),
        size(summary.first.test)
    );
    if !summary.later_splits.is_empty() {
        lead += &format!(
            " The ranking is over {} splits; all else is of the first.",
            summary.splits().count()
        );
    }
    lead
}

fn ranking(page: &mut Page, summary: &ComparisonSummary) {
    let Some(table) = summary.ranking_table() else { return };
    page.heading("Ranking");
    page.table(&table);
    page.note(
        "Lower is better. The score sums, over the ranges of degrees below, the continuous ranked \
         probability score of 100 times the root of the share of nodes. It is proper, so a model gains \
         nothing by a wide band. A model is clearly behind past two standard errors.",
    );
}

pub(super) fn new(summary: &ComparisonSummary, test: &[Degrees], analyses: &[&Analysis]) -> Page {
    let summaries: Vec<_> = summary.first.models.values().collect();
    let mut page = Page::new(&heading(summary), &lead(summary));
    page.verdict(&summary.verdict(), &summary.warnings);
    ranking(&mut page, summary);
    page.heading("Held-out degree distribution");
    degrees::distribution(&mut page, summaries[0].input.shape.info(), test, analyses);
    degrees::intensity(&mut page, analyses);
    page.heading("Checks");
    tables::scores(&mut page, &summaries);
    for analysis in analyses {
        posterior::section(
            &mut page,
            analysis,
            &format!("Parameters of the {}", analysis.summary.title),
        );
    }
    weights::section(&mut page, analyses);
    provenance::section(&mut page, &summaries);
    page
}

impl ComparisonSummary {
    /// The verdict and the tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = Page::new(&heading(self), &lead(self));
        page.verdict(&self.verdict(), &self.warnings);
        ranking(&mut page, self);
        tables::scores(&mut page, &self.first.models.values().collect::<Vec<_>>());
        page.fragment()
    }
}
