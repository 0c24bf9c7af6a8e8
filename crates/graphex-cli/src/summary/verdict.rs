//! The findings in plain words, for the terminal and the top of the report.

use super::{Comparison, FitSummary, table::statistic_title};
use crate::number::{counted, significant};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tone {
    Good,
    Bad,
    Neutral,
}

#[derive(Debug)]
pub(crate) struct Finding {
    pub tone: Tone,
    pub headline: String,
    pub detail: String,
}

fn finding(tone: Tone, headline: impl Into<String>, detail: impl Into<String>) -> Finding {
    Finding { tone, headline: headline.into(), detail: detail.into() }
}

pub(crate) fn of_fit(summary: &FitSummary) -> Vec<Finding> {
    findings(summary, "the network")
}

pub(crate) fn of_comparison(comparison: &Comparison) -> Vec<Finding> {
    let mut all: Vec<_> = ranking(comparison).into_iter().collect();
    for (model, analysis) in &comparison.models {
        let named = |found: Finding| Finding {
            headline: format!("{}: {}", model.title(), found.headline),
            ..found
        };
        all.extend(findings(&analysis.summary, "the held-out network").into_iter().map(named));
    }
    all.extend(comparison.failures.keys().map(|model| {
        finding(
            Tone::Bad,
            format!("{}: The model could not be fitted.", model.title()),
            "The warnings say why.",
        )
    }));
    all
}

fn findings(summary: &FitSummary, target: &str) -> Vec<Finding> {
    let incomplete = (!summary.complete).then(|| {
        finding(
            Tone::Bad,
            "The fit is incomplete.",
            "It was stopped or is still running; the warnings say what is missing.",
        )
    });
    let sparsity = summary.prob_sigma_nonnegative.map(|probability| {
        let detail = "This is the share of the draws in which the model's graphs are sparse.";
        finding(Tone::Neutral, format!("P(σ ≥ 0) = {probability:.3}."), detail)
    });
    incomplete
        .into_iter()
        .chain([convergence(summary), adequacy(summary, target)])
        .chain(sparsity)
        .collect()
}

fn convergence(summary: &FitSummary) -> Finding {
    let estimates = || summary.parameters.values();
    let rhat = estimates().map(|estimate| estimate.rhat).reduce(|a, b| Some(a?.max(b?)));
    let sizes = estimates().flat_map(|estimate| [estimate.ess_bulk, estimate.ess_tail]);
    let (Some(rhat), Some(ess)) = (rhat.flatten(), sizes.flatten().reduce(f64::min)) else {
        let detail = "The chains are too short, or one never moved. Do not report these estimates.";
        return finding(Tone::Bad, "Convergence cannot be judged.", detail);
    };
    let figures = format!(
        "The largest R-hat is {rhat:.3}, and the smallest effective sample size {:.0}.",
        ess.floor()
    );
    match (summary.converged, summary.chains.iter().filter(|chain| chain.draws > 0).count()) {
        (true, 1) => {
            finding(Tone::Good, "The chain has converged, as far as one chain can show.", figures)
        }
        (true, _) => finding(Tone::Good, "The chains have converged.", figures),
        (false, _) => finding(
            Tone::Bad,
            "The chains have not passed the convergence checks.",
            figures + " Read the warnings before you use an estimate.",
        ),
    }
}

fn adequacy(summary: &FitSummary, target: &str) -> Finding {
    let Some(predictive) = &summary.predictive else {
        return finding(
            Tone::Neutral,
            "The model's fit was not checked.",
            "No predictive graphs were drawn.",
        );
    };
    let over = match predictive.over_limit {
        0 => String::new(),
        count => format!(" Another {count} were over the size limit."),
    };
    let graphs = counted(predictive.drawn(), "predictive graph");
    let Some(check) = &predictive.check else {
        return finding(
            Tone::Bad,
            "The model's fit could not be checked.",
            format!("There were {graphs}.{over}"),
        );
    };
    let misfits: Vec<_> = check.misfits.iter().map(|name| statistic_title(name)).collect();
    let count = check.statistics.len();
    if misfits.is_empty() {
        let detail =
            format!("All {count} checks of size and degrees pass, against {graphs}.{over}");
        if summary.converged && predictive.warnings().next().is_none() {
            finding(Tone::Good, format!("The model reproduces the degrees of {target}."), detail)
        } else {
            let headline =
                format!("No misfit to {target} was found, but the warnings weaken this check.");
            finding(Tone::Neutral, headline, detail)
        }
    } else {
        let detail = format!(
            "Against {graphs} it fails {} of {count} checks: {}.{over}",
            misfits.len(),
            misfits.join(", ")
        );
        finding(
            Tone::Bad,
            format!("The model does not reproduce all of {target}'s degree statistics."),
            detail,
        )
    }
}

fn ranking(comparison: &Comparison) -> Option<Finding> {
    let mut distances = Vec::new();
    for (model, analysis) in &comparison.models {
        let check = analysis.summary.predictive.as_ref()?.check.as_ref()?;
        distances.push((
            model.title(),
            check.statistics.get("ks")?.observed,
            check.misfits.contains(&"ks"),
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
    if !comparison
        .models
        .values()
        .all(|analysis| analysis.summary.converged && analysis.summary.complete)
    {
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
