//! The report's tables, with their notes.

use super::page::Page;
use crate::{
    number::{counted, decimals, grouped},
    summary::Summary,
    text::tables,
};

pub(crate) fn parameters(page: &mut Page, summary: &Summary) {
    page.table(&tables::estimates(summary));
    let shape = &summary.input.shape;
    let mut notes = vec![shape.info().words.legend.to_owned()];
    notes.extend(summary.family.reports_counts().then(|| shape.info().words.counts_legend.into()));
    notes.extend(tables::coefficients_note(summary));
    page.note(&notes.join(" "));
    page.table(&tables::diagnostics(summary));
    let mut note = "R-hat is rank-normalised and split, and should be at most 1.01. ESS is the effective \
                    sample size, and should be at least 400. MCSE is the Monte Carlo standard error."
        .to_owned();
    if shape.network().is_some() {
        note += &format!(
            " The multivariate Gelman–Rubin value, over the parameters and all nodes, is {}; it can be \
             near 1 while a parameter has not converged.",
            decimals(summary.multivariate_gelman_rubin, 3)
        );
    }
    page.note(&note);
}

pub(crate) fn scores(page: &mut Page, summaries: &[&Summary]) {
    let mut shown = None;
    for summary in summaries {
        let (Some(predictive), Some(scores)) = (&summary.predictive, tables::scores(summary))
        else {
            continue;
        };
        let mut title = format!(
            "{}: {}",
            summary.title,
            counted(predictive.drawn(), summary.input.shape.info().words.replicate)
        );
        if predictive.over_limit > 0 {
            title += &format!(
                ", and {} over the limit of {} edges",
                predictive.over_limit,
                grouped(predictive.max_edges.unwrap_or_default())
            );
        }
        page.subheading(&title);
        page.table(&scores);
        shown = Some(&summary.input.shape.info().words);
    }
    if let Some(words) = shown {
        page.note(&format!(
            "A check fails if the observed value is outside the central 95% of the {}s; the KS distance, \
             from their mean {}, fails only above it. Among several checks, a true model will now and \
             then fail one narrowly.",
            words.replicate,
            words.heading.to_lowercase()
        ));
    }
}

impl Summary {
    /// The verdict and the tables as an HTML fragment with no styles, for a notebook.
    pub fn to_html(&self) -> String {
        let mut page = Page::new(&tables::heading(self), &tables::lead(self));
        page.verdict(&self.verdict(), &self.warnings);
        if !self.parameters.is_empty() {
            parameters(&mut page, self);
        }
        [tables::of_kind(self), tables::intensity(self)]
            .iter()
            .flatten()
            .for_each(|table| page.table(table));
        scores(&mut page, &[self]);
        page.fragment()
    }
}
