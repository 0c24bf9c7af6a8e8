//! A forecast's report.

use super::summary::{ForecastSummary, ModelForecast};
use crate::{
    html::{page::Page, provenance},
    plot::{Style, accumulation, forecast},
};

fn opening(summary: &ForecastSummary) -> Page {
    let sizes = summary.input.shape.as_kind().sizes().join(" in ");
    let mut page = Page::new(&summary.heading(), &format!("A sample of {sizes}."));
    page.verdict(&summary.verdict(), &summary.warnings);
    page
}

pub(super) fn new(summary: &ForecastSummary) -> Page {
    let (mut page, things) = (opening(summary), format!("{}s", summary.thing()));
    let style = Style::new("forecast", "forecast", 0);
    page.heading("New species");
    let caption = format!(
        "The accumulation curve. Up to the point, which is the sample, it is the mean over random orders \
         of the {things}, and needs no model. Past it are the forecast's median and pointwise 95% band."
    );
    let curve = accumulation::curve(&summary.accumulation, summary.size, &things, &style);
    page.figure(1, &[curve], &caption);
    page.table(&summary.new_species_table());
    page.note(
        "Chao's extrapolation is the one that iNEXT makes. It levels off at a lower bound on the number \
         of species, so it tends to be low past twice the sample.",
    );
    backtest(&mut page, summary, &style);
    models(&mut page, summary, &things);
    coverage(&mut page, summary);
    let run = [
        ("Seed", summary.seed.to_string()),
        ("Program", format!("graphex {}", summary.program_version)),
    ];
    let run = run.map(|(term, text)| (term.to_owned(), text));
    provenance::of_source(&mut page, &summary.input.source, &run);
    page
}

fn backtest(page: &mut Page, summary: &ForecastSummary, style: &Style) {
    let Some(table) = summary.backtest_table() else { return };
    let groups: Vec<_> = summary.backtest.iter().map(|part| &part.trials[..]).collect();
    page.heading("Backtest");
    page.figure(
        1,
        &[forecast::backtest(&groups, summary.seen, style)],
        "Each bar is a forecast of the number of species in the whole sample, made from a random part of \
         it, with its 95% interval. The parts overlap, so they tend to miss together.",
    );
    page.table(&table);
    page.note(
        "The error is the mean distance of the median from the true number of new species, as a share of \
         that number. After it comes the number of intervals that held the truth.",
    );
}

fn models(page: &mut Page, summary: &ForecastSummary, things: &str) {
    // Each has a panel to itself, so one colour serves.
    let style = |own: &ModelForecast| Style::new(own.fit.model.name(), own.fit.model.title(), 0);
    let styles: Vec<_> = summary.models.iter().map(style).collect();
    page.heading("The models");
    page.figure(
        3,
        &forecast::models(&summary.curve, &styles, things),
        "Each model's own median and pointwise 95% band. Where they part, the sample does not settle the answer.",
    );
    page.table(&summary.models_table());
    page.note(
        "The forecast is a mixture of the models, with these weights. A model's weight falls with its \
         deviance, which measures how badly it fits the numbers of rare species. The learnt model \
         always keeps 0.12, in case the others are too rigid. ESS is the effective number of draws.",
    );
}

fn coverage(page: &mut Page, summary: &ForecastSummary) {
    page.heading("Coverage");
    page.table(&summary.chance_table());
    page.note(&format!(
        "The chance that {} is of a species with each frequency in the sample. It is the mean of those \
         species' share of the population, and the interval is for that share.",
        summary.next()
    ));
    page.table(&summary.coverage_table());
    page.note(
        "The coverage is the share of the population that belongs to the species seen. A 0 means that the \
         sample has reached it already.",
    );
}

impl ForecastSummary {
    /// The verdict and the main tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = opening(self);
        [self.new_species_table(), self.chance_table(), self.coverage_table()]
            .iter()
            .for_each(|table| page.table(table));
        page.fragment()
    }
}
