//! The section on further items, which only species counts have.

use super::page::Page;
use crate::{analysis::Analysis, dataset::Shape, plot::accumulation, summary::table};

pub(crate) fn section(page: &mut Page, Analysis { summary, style, .. }: &Analysis) {
    let (Shape::Species(sample), Some(table)) = (&summary.input.shape, table::new_species(summary))
    else {
        return;
    };
    page.heading("New species");
    page.table(&table);
    page.figure(
        1,
        &[accumulation::curve(&summary.accumulation, sample.items, style)],
        "The accumulation curve. Up to the point, which is the sample, it is the mean over random \
         orders of the items, and needs no model. Past it are the model's median and pointwise 95% \
         band, which take the model as true: the further they reach, the more they rest on it.",
    );
}
