//! A comparison's report.

use super::summary::{ComparisonSummary, Size};
use crate::{
    analysis::Analysis,
    html::{degrees, page::Page, posterior, provenance, tables, weights},
    number::counted,
    text::verdict::findings,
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
        "Each node was kept with probability {}. The models were fitted to the graph among those \
         nodes ({}), and predict the graph among the others ({}).",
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

/// The page's opening: the result, a line for each model, and then any advice and warnings.
fn opening(summary: &ComparisonSummary) -> Page {
    let mut page = Page::new(&heading(summary), &lead(summary));
    page.findings(summary.headline().as_slice(), &[]);
    page.table(&summary.ranking_table());
    page.note(
        "The score is how far a model's prediction is from the held-out degree distribution, so lower \
         is better. It is a proper score: a model gains nothing by a wide band. A model is clearly \
         behind if it trails the best by over two standard errors.",
    );
    page.findings(summary.advice().as_slice(), &summary.warnings);
    page
}

pub(super) fn new(summary: &ComparisonSummary, test: &[Degrees], analyses: &[&Analysis]) -> Page {
    let summaries: Vec<_> = summary.first.models.values().collect();
    let mut page = opening(summary);
    page.heading("Held-out degree distribution");
    degrees::distribution(&mut page, summaries[0].input.shape.info(), test, analyses);
    degrees::intensity(&mut page, analyses);
    page.heading("Checks");
    tables::scores(&mut page, &summaries);
    for analysis in analyses {
        page.heading(&format!("The fit of the {}", analysis.summary.title));
        page.findings(&findings(&analysis.summary), &[]);
        posterior::estimates(&mut page, analysis);
    }
    weights::section(&mut page, analyses);
    provenance::section(&mut page, &summaries);
    page
}

impl ComparisonSummary {
    /// The verdict and the tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = opening(self);
        tables::scores(&mut page, &self.first.models.values().collect::<Vec<_>>());
        page.fragment()
    }
}
