//! The findings in plain words, for the terminal and the top of the report.

use super::{advice, fit::Summary};
use crate::{
    dataset::Source,
    kind::{Kind, Words, statistic},
    number::{counted, significant},
};

/// Whether a [`Finding`] is welcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// A check is passed.
    Good,
    /// Something is wrong.
    Bad,
    /// Neither.
    Neutral,
}

/// One line of a verdict, in words that may change between releases.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it is welcome.
    pub tone: Tone,
    /// The finding in a sentence.
    pub headline: String,
    /// What it rests on.
    pub detail: String,
    /// A command to try next.
    pub command: Option<String>,
}

impl Finding {
    /// Data that had no file get no command.
    pub(crate) fn advice(headline: &str, detail: &str, source: &Source, command: String) -> Self {
        Self {
            command: (!source.is_in_memory()).then_some(command),
            ..finding(Tone::Neutral, headline, detail)
        }
    }
}

impl std::fmt::Display for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.headline, self.detail)?;
        self.command.iter().try_for_each(|command| write!(f, "\n    {command}"))
    }
}

pub(crate) fn finding(
    tone: Tone,
    headline: impl Into<String>,
    detail: impl Into<String>,
) -> Finding {
    Finding { tone, headline: headline.into(), detail: detail.into(), command: None }
}

impl Summary {
    /// Whether the chains have converged and the model fits, in plain words.
    pub fn verdict(&self) -> Vec<Finding> {
        findings(self).into_iter().chain(self.advice()).collect()
    }

    /// What to try if the model fails its check. It is the last line of the verdict.
    pub fn advice(&self) -> Option<Finding> {
        let verb = if self.input.shape.kind() == Kind::Species { "species" } else { "fit" };
        let (headline, detail, verb, flags, purpose) = match self.input.shape.kind() {
            _ if self.is_held_out || !self.fails_check() => return None,
            _ if self.settings.ladders.is_empty() => (
                "Try the flexible model,",
                "which learns the intensity from the data.",
                verb,
                "--model flexible",
                "flexible",
            ),
            Kind::Species => return None,
            Kind::Network | Kind::TwoMode => (
                "See which model predicts best.",
                "No CRM has a bump in its degrees that is narrower than a Poisson law, so none may pass.",
                "compare",
                "--p 0.5 --models mgg,ggp,flexible",
                "compare",
            ),
        };
        let (source, flags) = (&self.input.source, format!("{flags}{}", self.kept_flags()));
        let command = advice::command(verb, source, self.arguments.as_deref(), &flags, purpose);
        Some(Finding::advice(headline, detail, source, command))
    }
}

pub(crate) fn findings(summary: &Summary) -> Vec<Finding> {
    let incomplete = (!summary.complete).then(|| {
        finding(
            Tone::Bad,
            "The fit is incomplete.",
            "It was stopped or is still running; the warnings say what is missing.",
        )
    });
    let sparsity = summary
        .prob_sigma_nonnegative
        .filter(|_| summary.input.shape.kind() == Kind::Network)
        .map(|probability| {
            let detail = "This is the share of the draws in which the model's graphs are sparse.";
            finding(Tone::Neutral, format!("P(σ ≥ 0) = {probability:.3}."), detail)
        });
    incomplete
        .into_iter()
        .chain([convergence(summary), adequacy(summary)])
        .chain(sparsity)
        .chain(coverage(summary))
        .collect()
}

fn coverage(summary: &Summary) -> Option<Finding> {
    let is_sample = summary.input.shape.kind() == Kind::Species;
    let new = summary.parameters.get("chance_new").filter(|_| is_sample)?;
    // The predictive probability is the posterior mean of the unseen share, which can be very skewed.
    let [lower, mean, upper] = [new.lower, new.mean, new.upper].map(|x| significant(x, 3));
    let headline = format!("The next item is of a new species with probability {mean}.");
    let detail = format!(
        "That is the mean share of the species not yet seen, whose 95% interval is {lower} to {upper}. \
         The sample's coverage is the rest."
    );
    Some(finding(Tone::Neutral, headline, detail))
}

fn convergence(summary: &Summary) -> Finding {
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

fn adequacy(summary: &Summary) -> Finding {
    let words = summary.input.shape.words();
    let Words { counts, checked, .. } = words;
    let target =
        format!("the {}{}", if summary.is_held_out { "held-out " } else { "" }, words.noun);
    let Some(predictive) = &summary.predictive else {
        return finding(
            Tone::Neutral,
            "The model's fit was not checked.",
            format!("No {}s were drawn.", words.replicate),
        );
    };
    let over = match predictive.over_limit {
        0 => String::new(),
        count => format!(" Another {count} were over the size limit."),
    };
    let graphs = counted(predictive.drawn(), words.replicate);
    let Some(check) = &predictive.check else {
        return finding(
            Tone::Bad,
            "The model's fit could not be checked.",
            format!("There were {graphs}.{over}"),
        );
    };
    let misfits: Vec<_> = check.misfits.iter().map(|name| statistic(name).0).collect();
    let count = check.statistics.len();
    if misfits.is_empty() {
        let detail = format!("All {count} checks of {checked} pass, against {graphs}.{over}");
        if summary.converged && predictive.warnings().next().is_none() {
            finding(Tone::Good, format!("The model reproduces the {counts} of {target}."), detail)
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
            format!("The model does not reproduce all of {target}'s {} statistics.", words.count),
            detail,
        )
    }
}
