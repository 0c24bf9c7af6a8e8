//! The findings in plain words, for the terminal and the top of the report.

use super::advice::NextCommand;
use crate::{
    kind::{KindOption, Statistic},
    number::counted,
    summary::{Finding, Summary, Tone},
    words::Words,
};
use graphex_io::Argument;

impl Summary {
    /// Whether the chains have converged and the model fits, in plain words.
    pub fn verdict(&self) -> Vec<Finding> {
        findings(self).into_iter().chain(self.forecast_caution()).chain(self.advice()).collect()
    }

    /// The checks are of the species that were seen, and so say little of the others.
    fn forecast_caution(&self) -> Option<Finding> {
        let further = Argument::list("further", self.new_species.iter().map(|new| new.further));
        (!self.new_species.is_empty()).then(|| {
            self.next_command("forecast", &[further], "forecast").advise(
                "Passing the checks does not validate a forecast.",
                "One model can fit the species seen and still be far off about the rest. A forecast \
                 tests several models on parts of the sample, and combines them.",
            )
        })
    }

    fn next_command<'a>(
        &'a self,
        subcommand: &'a str,
        options: &[Argument],
        purpose: &'a str,
    ) -> NextCommand<'a> {
        NextCommand {
            subcommand,
            source: &self.input.source,
            typed_input: self.arguments.as_deref(),
            options: [options, &self.repeated_options()].concat(),
            purpose,
        }
    }

    /// What to try if the model fails its check. It is the last line of the verdict.
    pub fn advice(&self) -> Option<Finding> {
        if self.is_held_out || !self.fails_check() {
            return None;
        }
        let info = self.input.shape.info();
        if self.settings.ladders.is_empty() {
            let command =
                self.next_command(info.command, &[Argument::text("model", "flexible")], "flexible");
            return Some(
                command
                    .advise("Try the flexible model,", "which learns the intensity from the data."),
            );
        }
        let options =
            [Argument::number("p", 0.5), Argument::list("models", ["mgg", "ggp", "flexible"])];
        info.takes(KindOption::Compare).then(|| {
            self.next_command("compare", &options, "compare").advise(
                "See which model predicts best.",
                "No CRM has a bump in its degrees that is narrower than a Poisson law, so none may pass.",
            )
        })
    }

    /// The options that a command must repeat to be about the same data.
    pub(crate) fn repeated_options(&self) -> Vec<Argument> {
        self.input.shape.as_kind().arguments(&self.settings)
    }

    /// The statistics that fail the predictive check.
    pub(crate) fn failing(&self) -> impl Iterator<Item = &'static Statistic> {
        let statistics = self.input.shape.info().statistics.iter();
        statistics.filter(|statistic| self.misfits().contains(&statistic.key()))
    }
}

pub(crate) fn findings(summary: &Summary) -> Vec<Finding> {
    let incomplete = (!summary.complete).then(|| {
        Finding::new(
            Tone::Bad,
            "The fit is incomplete.",
            "It was stopped or is still running; the warnings say what is missing.",
        )
    });
    let own = summary.input.shape.as_kind().findings(summary);
    incomplete.into_iter().chain([convergence(summary), adequacy(summary)]).chain(own).collect()
}

fn convergence(summary: &Summary) -> Finding {
    let estimates = || summary.parameters.values();
    let rhat = estimates().map(|estimate| estimate.rhat).reduce(|a, b| Some(a?.max(b?)));
    let sizes = estimates().flat_map(|estimate| [estimate.ess_bulk, estimate.ess_tail]);
    let (Some(rhat), Some(ess)) = (rhat.flatten(), sizes.flatten().reduce(f64::min)) else {
        let detail = "The chains are too short, or one never moved. Do not report these estimates.";
        return Finding::new(Tone::Bad, "Convergence cannot be judged.", detail);
    };
    let figures = format!(
        "The largest R-hat is {rhat:.3}, and the smallest effective sample size {:.0}.",
        ess.floor()
    );
    match (summary.converged, summary.chains.iter().filter(|chain| chain.draws > 0).count()) {
        (true, 1) => Finding::new(
            Tone::Good,
            "The chain has converged, as far as one chain can show.",
            figures,
        ),
        (true, _) => Finding::new(Tone::Good, "The chains have converged.", figures),
        (false, _) => Finding::new(
            Tone::Bad,
            "The chains have not passed the convergence checks.",
            figures + " Read the warnings before you use an estimate.",
        ),
    }
}

pub(crate) fn adequacy(summary: &Summary) -> Finding {
    let words = &summary.input.shape.info().words;
    let Words { counts, checked, .. } = words;
    let target =
        format!("the {}{}", if summary.is_held_out { "held-out " } else { "" }, words.noun);
    let Some(predictive) = &summary.predictive else {
        return Finding::new(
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
        return Finding::new(
            Tone::Bad,
            "The model's fit could not be checked.",
            format!("There were {graphs}.{over}"),
        );
    };
    let misfits: Vec<_> = summary.failing().map(Statistic::title).collect();
    let count = check.statistics.len();
    if misfits.is_empty() {
        let detail = format!("All {count} checks of {checked} pass, against {graphs}.{over}");
        if summary.converged && predictive.warnings().next().is_none() {
            Finding::new(
                Tone::Good,
                format!("The model reproduces the {counts} of {target}."),
                detail,
            )
        } else {
            let headline =
                format!("No misfit to {target} was found, but the warnings weaken this check.");
            Finding::new(Tone::Neutral, headline, detail)
        }
    } else {
        let detail = format!(
            "Against {graphs} it fails {} of {count} checks: {}.{over}",
            misfits.len(),
            misfits.join(", ")
        );
        Finding::new(
            Tone::Bad,
            format!("The model does not reproduce all of {target}'s {} statistics.", words.count),
            detail,
        )
    }
}
