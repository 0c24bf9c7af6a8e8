//! The figures of degrees or frequencies, and of the intensity behind them: a panel for each side.

use super::page::Page;
use crate::{
    analysis::Analysis,
    kind::KindInfo,
    plot::{degrees, intensity},
};
use graphex_mcmc::Degrees;

/// `observed` has a distribution for each side.
pub(crate) fn distribution(
    page: &mut Page,
    info: &KindInfo,
    observed: &[Degrees],
    analyses: &[&Analysis],
) {
    let checks = analyses.iter().filter_map(|Analysis { summary, style, .. }| {
        Some((style, summary.predictive.as_ref()?.check.as_ref()?))
    });
    let (checks, words): (Vec<_>, _) = (checks.collect(), &info.words);
    let panel = |(&side, observed)| {
        let bands = checks.iter().map(|(style, check)| {
            (*style, check.degrees.iter().filter(|range| range.side == side).copied().collect())
        });
        degrees::distribution(observed, &bands.collect::<Vec<_>>(), words, side)
    };
    let panels: Vec<_> = info.structure.sides.iter().zip(observed).map(panel).collect();
    let name = words.heading.to_lowercase();
    let caption = if checks.is_empty() {
        format!("The observed {name}. There is no predictive band.")
    } else {
        format!(
            "The observed {name} over the median and pointwise 95% band of the {}s, pooled in ranges \
             that each grow by half. A band that meets the lower axis goes on below it, and an empty \
             range has no point.",
            words.replicate
        )
    };
    page.figure(panels.len(), &panels, &caption);
}

/// The analyses are all of one data set.
pub(crate) fn intensity(page: &mut Page, analyses: &[&Analysis]) {
    let shown: Vec<_> =
        analyses.iter().filter(|analysis| !analysis.summary.intensity.is_empty()).collect();
    let Some(stored) = shown.first().map(|analysis| &analysis.stored) else { return };
    let info = stored.info();
    let panel = |(&side, observed): (_, Degrees)| {
        let models = shown.iter().map(|Analysis { summary, style, .. }| {
            (style, summary.intensity.iter().filter(|point| point.side == side).copied().collect())
        });
        intensity::bands(&models.collect::<Vec<_>>(), &density(&observed), &info.words, side)
    };
    let panels: Vec<_> = info.structure.sides.iter().zip(stored.observed()).map(panel).collect();
    let (things, count) = (info.words.things, info.words.count);
    let repeats = info.words.intensity_note.map_or(String::new(), |note| format!(" {note}"));
    let caption = format!(
        "The posterior median and pointwise 95% band of the Lévy intensity ρ. A weight is shown as the \
         {count} that it gives on average. The points are the fitted {things} per unit of ln {count}; they \
         follow the intensity only roughly, as chance blurs low counts.{repeats} Below 1 and past the last \
         point the band shows the model's assumptions, not the data."
    );
    page.heading("Intensity");
    page.figure(panels.len(), &panels, &caption);
}

/// Nodes per unit of ln degree, in ranges that each grow by about a quarter.
fn density(degrees: &Degrees) -> Vec<[f64; 2]> {
    let next = |first: usize| first + first.div_ceil(4);
    let firsts = std::iter::successors(Some(1), |&first| Some(next(first)));
    let point = |first: usize| {
        let [low, high] = [first, next(first)].map(|degree| degree as f64 - 0.5);
        let count = degrees.share(first, next(first) - 1) * degrees.nodes() as f64;
        [(low * high).sqrt(), count / (high / low).ln()]
    };
    firsts
        .take_while(|&first| first <= degrees.max_degree())
        .map(point)
        .filter(|point| point[1] > 0.0)
        .collect()
}
