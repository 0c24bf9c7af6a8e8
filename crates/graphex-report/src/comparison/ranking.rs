//! A comparison's verdict.

use super::summary::ComparisonSummary;
use crate::{
    model::NamedModel,
    number::significant,
    summary::verdict::{Finding, Tone, finding, findings},
};

impl ComparisonSummary {
    /// Which model predicts best, and then the verdict on each, in plain words.
    pub fn verdict(&self) -> Vec<Finding> {
        let mut all: Vec<_> = ranking(self).into_iter().collect();
        for summary in self.first.models.values() {
            let named = |found: Finding| Finding {
                headline: format!("{}: {}", summary.title, found.headline),
                ..found
            };
            all.extend(findings(summary).into_iter().map(named));
        }
        all.extend(self.first.failures.keys().map(|name| {
            let title = name.parse().map_or(name.clone(), |model: NamedModel| model.title().into());
            finding(
                Tone::Bad,
                format!("{title}: The model could not be fitted."),
                "The warnings say why.",
            )
        }));
        all
    }
}

fn ranking(comparison: &ComparisonSummary) -> Option<Finding> {
    let mut distances = Vec::new();
    for summary in comparison.first.models.values() {
        let check = summary.predictive.as_ref()?.check.as_ref()?;
        distances.push((
            &summary.title,
            check.statistics.get("ks")?.observed,
            check.misfits.iter().any(|name| name == "ks"),
        ));
    }
    distances.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [(closer, least, closer_fails), (other, most, other_fails)] = distances[..] else {
        return None;
    };
    let mut detail = format!(
        "The reweighted KS distance is {} for the {closer} and {} for the {other}, on this one split.",
        significant(least, 3),
        significant(most, 3)
    );
    if !comparison.first.models.values().all(|summary| summary.converged && summary.complete) {
        detail += " A fit has not passed its checks, so this may change.";
    }
    let headline = match (closer_fails, other_fails) {
        (false, false) => "The held-out degree distribution rules out neither model.".into(),
        (true, true) => "Neither model predicts the held-out degree distribution.".into(),
        (false, true) => format!(
            "The {closer} predicts the held-out degree distribution, and the {other} does not."
        ),
        (true, false) => format!(
            "The {closer} is closer to the held-out degree distribution, but only the wider prediction of the {other} covers it."
        ),
    };
    Some(finding(Tone::Neutral, headline, detail))
}
