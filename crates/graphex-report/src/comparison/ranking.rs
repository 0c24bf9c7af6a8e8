//! The models in order of score, and a comparison's verdict.

use super::summary::{ComparisonSummary, Rank};
use crate::{
    kind::Measure,
    model::NamedModel,
    number::significant,
    summary::{FEW_GRAPHS, Finding, Summary, Tone},
    text::{
        advice::NextCommand,
        verdict::{adequacy, findings},
    },
    text_table::{TextRow, TextTable},
};
use graphex_io::Argument;
use graphex_mcmc::{Degrees, Prediction, Score};
use indexmap::{IndexMap, IndexSet};

/// One split's observed degrees, and each model's prediction of them.
pub(super) struct SplitPredictions {
    pub observed: Vec<Degrees>,
    pub predictions: IndexMap<String, Vec<Prediction>>,
}

/// The models that were scored on every split, best first.
pub(super) fn rank(splits: &[SplitPredictions], names: &[String], p: f64) -> Vec<Rank> {
    let rivals = splits.iter().map(|split| {
        names
            .iter()
            .map(|name| split.predictions.get(name).map_or(&[][..], Vec::as_slice))
            .collect::<Vec<_>>()
    });
    let rivals: Vec<_> = rivals.collect();
    let splits: Vec<_> = rivals
        .iter()
        .zip(splits)
        .map(|(rivals, split)| (&rivals[..], &split.observed[..]))
        .collect();
    let entry = |(name, score): (&String, Option<Score>)| {
        let score @ Score { value, behind, error, .. } = score?;
        Some(Rank {
            model: name.clone(),
            score: value,
            behind,
            error,
            clearly_behind: score.is_clearly_behind(),
        })
    };
    let mut ranks: Vec<_> =
        names.iter().zip(Score::rank_over_splits(&splits, p)).filter_map(entry).collect();
    ranks.sort_by(|a, b| a.score.total_cmp(&b.score));
    ranks
}

/// A model's findings, led by the first fault if there is one, and otherwise by its check.
fn in_one_finding(summary: &Summary) -> Finding {
    let (mut all, check) = (findings(summary), adequacy(summary));
    all.sort_by_key(|found| (found.tone != Tone::Bad, found.tone != Tone::Bad && *found != check));
    let add = |lead: Finding, next: Finding| Finding {
        detail: format!("{} {}", lead.detail, next.headline),
        ..lead
    };
    let lead = all.remove(0);
    all.into_iter().fold(lead, add)
}

impl ComparisonSummary {
    /// Which model predicts best, then one finding for each model, and then any advice, in plain words.
    pub fn verdict(&self) -> Vec<Finding> {
        let of_model = |name: &String| {
            let found = self.first.models.get(name).map_or_else(
                || {
                    Finding::new(
                        Tone::Bad,
                        "The model could not be fitted.",
                        "The warnings say why.",
                    )
                },
                in_one_finding,
            );
            Finding { headline: format!("{}: {}", self.title(name), found.headline), ..found }
        };
        let models = self.names().into_iter().map(of_model);
        self.headline().into_iter().chain(models).chain(self.advice()).collect()
    }

    /// The ranked models, best first, and then the others.
    fn names(&self) -> IndexSet<&String> {
        let ranked = self.ranking.iter().map(|rank| &rank.model);
        ranked.chain(self.first.models.keys()).chain(self.first.failures.keys()).collect()
    }

    /// What to try if every model fails its check and the flexible one is not among them.
    pub fn advice(&self) -> Option<Finding> {
        let names: Vec<_> = self.first.models.keys().chain(self.first.failures.keys()).collect();
        if names.iter().any(|name| *name == "flexible")
            || !self.first.models.values().all(Summary::fails_check)
        {
            return None;
        }
        let builtin = names.into_iter().filter(|name| NamedModel::place_of(name).is_some());
        let models = Argument::list("models", builtin.map(String::as_str).chain(["flexible"]));
        let mut options =
            vec![Argument::number("p", self.p), models, Argument::number("seed", self.first.seed)];
        options.extend(self.first.models.first()?.1.repeated_options());
        let command = NextCommand {
            subcommand: "compare",
            source: &self.input,
            typed_input: self.arguments.as_deref(),
            options,
            purpose: "compare-flexible",
        };
        Some(
            command
                .advise("Try the flexible model too,", "which learns the intensity from the data."),
        )
    }

    /// A row for each model. The checks are those of the first split.
    pub(super) fn ranking_table(&self) -> TextTable {
        let header = [
            "",
            "score",
            "behind the best",
            "standard error",
            "clearly behind",
            "checks passed",
            "converged",
        ];
        let yes_no = |yes: bool| String::from(if yes { "yes" } else { "no" });
        let row = |(place, name): (usize, &String)| {
            let mut cells: [String; 6] = Default::default();
            if let Some(rank) = self.ranking.get(place) {
                cells[0] = significant(rank.score, 3);
                if place > 0 {
                    (cells[1], cells[2]) =
                        (significant(rank.behind, 3), significant(rank.error, 2));
                    cells[3] = yes_no(rank.clearly_behind);
                }
            }
            let summary = self.first.models.get(name);
            if let Some(check) = summary.and_then(|fit| fit.predictive.as_ref()?.check.as_ref()) {
                let count = check.statistics.len();
                cells[4] = format!("{} of {count}", count - check.misfits.len());
            }
            let has_converged = self.fits_of(name).all(|fit| fit.converged && fit.complete);
            cells[5] = summary.map_or("not fitted".into(), |_| yes_no(has_converged));
            TextRow {
                fails: summary.is_none() || !has_converged,
                ..TextRow::new(self.title(name), cells)
            }
        };
        TextTable::new(&header, self.names().into_iter().enumerate().map(row))
    }

    fn fits_of(&self, name: &str) -> impl Iterator<Item = &Summary> {
        self.splits().filter_map(move |split| split.models.get(name))
    }

    fn title(&self, name: &str) -> String {
        let builtin = || name.parse().map_or(name.into(), |model: NamedModel| model.title().into());
        self.fits_of(name).next().map_or_else(builtin, |summary| summary.title.clone())
    }

    fn titles<'a>(&self, names: impl Iterator<Item = &'a String>) -> String {
        let titles: Vec<_> = names.map(|name| format!("the {}", self.title(name))).collect();
        match &titles[..] {
            [others @ .., last] if !others.is_empty() => {
                format!("{} and {last}", others.join(", "))
            }
            _ => titles.concat(),
        }
    }

    /// Why the ranking may not hold.
    fn doubts(&self) -> Vec<&'static str> {
        let fits = || self.ranking.iter().flat_map(|rank| self.fits_of(&rank.model));
        let checks = || fits().filter_map(|summary| summary.predictive.as_ref());
        let doubts = [
            (
                checks().any(|check| check.drawn() < FEW_GRAPHS),
                "there are too few predictive graphs",
            ),
            (
                checks().any(|check| check.over_limit > 0),
                "some predictive graphs were over the size limit",
            ),
            (
                fits().any(|summary| !summary.converged || !summary.complete),
                "a fit has not passed its convergence checks",
            ),
        ];
        doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).collect()
    }

    pub(super) fn headline(&self) -> Option<Finding> {
        let [best, others @ ..] = &self.ranking[..] else {
            return self.unranked();
        };
        let Some(next) = others.first() else { return self.unranked() };
        let (title, doubts) = (self.title(&best.model), self.doubts());
        let level =
            self.titles(others.iter().filter(|rank| !rank.clearly_behind).map(|rank| &rank.model));
        let misses = |summary: &Summary| {
            summary.failing().any(|statistic| statistic.measure == Measure::Distance)
        };
        let headline = match (doubts.is_empty(), level.is_empty()) {
            (false, _) => format!("The ranking is tentative: {}.", doubts.join(", and ")),
            (true, false) => format!(
                "The held-out degree distribution does not separate the {title} from {level}."
            ),
            (true, true) if self.fits_of(&best.model).all(misses) => {
                format!(
                    "The {title} comes closest to the held-out degree distribution, but misses it too."
                )
            }
            (true, true) => format!("The {title} predicts the held-out degree distribution best."),
        };
        let splits = self.splits().count();
        let mut detail = format!(
            "{} the {title} has the lowest score, {}; the {} is {} behind, with a standard error of {}.",
            if splits == 1 { "On this one split".into() } else { format!("Over {splits} splits") },
            significant(best.score, 3),
            self.title(&next.model),
            significant(next.behind, 3),
            significant(next.error, 2)
        );
        let is_unranked = |name: &&String| self.ranking.iter().all(|rank| rank.model != **name);
        let unranked = self.titles(self.first.models.keys().filter(is_unranked));
        if !unranked.is_empty() {
            detail += &format!(" There is no score for {unranked}; the warnings say why.");
        }
        Some(Finding::new(Tone::Neutral, headline, detail))
    }

    fn unranked(&self) -> Option<Finding> {
        let detail = "Fewer than two have predictive graphs on every split.";
        (self.first.models.len() > 1)
            .then(|| Finding::new(Tone::Neutral, "The models cannot be ranked.", detail))
    }
}
