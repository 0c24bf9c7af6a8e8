//! `report.html`: one file, with no scripts and nothing to fetch.

mod figures;
mod page;
mod tables;

use crate::{
    number::counted,
    summary::{Analysis, Comparison, table, verdict},
};
use page::Page;

fn size(nodes: usize, edges: usize) -> String {
    format!("{} and {}", counted(nodes, "node"), counted(edges, "edge"))
}

pub(crate) fn fit(analysis: &Analysis) -> String {
    let summary = &analysis.summary;
    let input = &summary.input;
    let title = format!("{} fit of {}", summary.settings.model.title(), input.source.name);
    let lead = format!("{}; {}.", size(input.nodes, input.edges), table::extent(summary));
    let mut page = Page::new(&title, &lead);
    page.verdict(&verdict::of_fit(summary), &summary.warnings);
    posterior(&mut page, analysis, "Parameters");
    figures::weights(&mut page, &[analysis]);
    page.heading("Degree distribution");
    figures::degrees(&mut page, &analysis.nodes.degrees(), &[analysis]);
    tables::scores(&mut page, &[analysis]);
    tables::provenance(&mut page, &[analysis]);
    page.finish()
}

pub(crate) fn comparison(comparison: &Comparison) -> String {
    let Comparison { input, train, test, p, .. } = comparison;
    let lead = format!(
        "Each model was fitted to a p-sample with p = {p} ({}), and predicts the graph among the \
         other nodes ({}) with η multiplied by (1 − p)/p.",
        size(train.nodes, train.edges),
        size(test.nodes, test.edges)
    );
    let analyses: Vec<_> = comparison.models.values().collect();
    let mut page = Page::new(&format!("Held-out comparison on {}", input.name), &lead);
    page.verdict(&verdict::of_comparison(comparison), &comparison.warnings);
    page.heading("Held-out degree distribution");
    figures::degrees(&mut page, &comparison.test_degrees, &analyses);
    tables::scores(&mut page, &analyses);
    for (model, analysis) in &comparison.models {
        posterior(&mut page, analysis, &format!("Parameters of the {}", model.title()));
    }
    figures::weights(&mut page, &analyses);
    tables::provenance(&mut page, &analyses);
    page.finish()
}

fn posterior(page: &mut Page, analysis: &Analysis, heading: &str) {
    page.heading(heading);
    if analysis.summary.parameters.is_empty() {
        page.note("There are no draws.");
    } else {
        tables::parameters(page, &analysis.summary);
        figures::draws(page, analysis);
    }
}
