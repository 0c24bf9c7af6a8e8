//! The section on one model's parameters.

use super::{page::Page, tables};
use crate::{
    analysis::Analysis,
    number::grouped,
    plot::draws::{self, MAX_POINTS, Series},
};

/// The most parameters that are plotted in pairs.
const MAX_PAIRED: usize = 6;

pub(crate) fn estimates(page: &mut Page, analysis: &Analysis) {
    if analysis.summary.parameters.is_empty() {
        page.note("There are no draws.");
    } else {
        tables::parameters(page, &analysis.summary);
        figures(page, analysis);
    }
}

fn figures(page: &mut Page, Analysis { summary, stored, style, .. }: &Analysis) {
    let posterior = &stored.posterior;
    let mut all = Vec::new();
    for (name, estimate) in &summary.parameters {
        let ids = posterior.chains().iter().map(|chain| chain.id);
        let chains = ids.zip(posterior.values(name).unwrap_or_default()).collect();
        all.push(Series { model: style, name, estimate, chains });
    }
    let limit = grouped(MAX_POINTS as u64);
    let panels: Vec<_> =
        all.iter().flat_map(|series| [draws::trace(series), draws::marginal(series)]).collect();
    let mut caption = "Traces after warm-up, and marginal posteriors. Converged chains overlap and do not drift. \
                       An axis is logarithmic where the draws span more than a decade.".to_owned();
    if posterior.chains().iter().any(|chain| chain.draws.len() > MAX_POINTS) {
        caption += &format!(" The traces are thinned to at most {limit} draws each.");
    }
    page.figure(2, &panels, &caption);

    // w_star is paired only where the parameters are few.
    let is_few = stored.spec.estimated.len() < 3;
    all.retain(|series| {
        stored.spec.estimated.contains(&series.name) || (is_few && series.name == "w_star")
    });
    let paired = &all[..all.len().min(MAX_PAIRED)];
    let pairs = paired
        .iter()
        .enumerate()
        .flat_map(|(k, first)| paired[k + 1..].iter().map(|second| draws::pair(first, second)));
    let panels: Vec<_> = pairs.collect();
    if !panels.is_empty() {
        page.figure(
            3,
            &panels,
            &format!("Joint posteriors of pairs, from at most {limit} evenly spaced draws."),
        );
    }
}
