//! A comparison's result: its splits summarised and ranked, and all that can be had from them.

use super::{
    design::{claims, seed_of},
    page, ranking,
    split::{FittedSplit, SummarisedSplit, earlier_split, summarise},
    summary::{ComparisonSummary, Rank, SplitSummary},
};
use crate::{
    analysis::CheckOptions,
    error::{Error, Result},
    fit::Fit,
    folder::{
        claim::Claim, derived::Derived, experiment::Experiment, files::Folder,
        stored_fit::StoredFit,
    },
    html::page::Page,
    model::NamedModel,
    plot::Figure,
    warning::{Warning, WarningKind},
};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;

/// Models scored on held-out data, from [`compare`](crate::compare) or [`open`](crate::open).
#[derive(Debug)]
pub struct Comparison {
    summary: ComparisonSummary,
    splits: Vec<SummarisedSplit>,
    models: Vec<NamedModel>,
    pub(crate) notices: Vec<Warning>,
}

fn warnings_of(split: &SplitSummary, place: &str) -> Vec<Warning> {
    let failures = split.failures.iter().map(|(model, cause)| {
        WarningKind::Failure
            .saying(format!("{model}{place}: The model could not be fitted: {cause}."))
    });
    let of_models = split.models.iter().flat_map(|(model, summary)| {
        let own = summary.warnings.iter().filter(|warning| warning.kind != WarningKind::Input);
        own.map(move |warning| warning.of(&format!("{model}{place}")))
    });
    failures.chain(of_models).collect()
}

/// A model without its family cannot be scored again, but an earlier ranking holds if no check has changed.
fn earlier_ranking(splits: &[SplitSummary], earlier: &Value) -> Option<Vec<Rank>> {
    let mut warnings =
        splits.iter().flat_map(|split| split.models.values()).flat_map(|summary| &summary.warnings);
    let is_unchanged = |(index, split): (usize, &SplitSummary)| {
        let earlier = &earlier_split(earlier, index)["models"];
        split
            .models
            .iter()
            .all(|(name, summary)| json!(summary.predictive) == earlier[name]["predictive"])
    };
    let holds = warnings.any(|warning| warning.kind == WarningKind::NoFamily)
        && earlier_split(earlier, splits.len()).is_null()
        && splits.iter().enumerate().all(is_unchanged);
    Vec::deserialize(&earlier["ranking"]).ok().filter(|_| holds)
}

impl Comparison {
    pub(crate) fn open(
        root: &Folder,
        models: &[NamedModel],
        checking: CheckOptions<'_>,
    ) -> Result<Self> {
        let (first, mut splits) = (Experiment::read(root)?, Vec::new());
        let folders = (0..first.parts.splits).map(|index| root.split(index));
        for (index, folder) in folders.take_while(Folder::is_comparison).enumerate() {
            let experiment = Experiment::read(&folder)?;
            let expected = (first.p, seed_of(first.seed, index), &first.input, &first.parts.models);
            if (experiment.p, experiment.seed, &experiment.input, &experiment.parts.models)
                != expected
            {
                return Err(folder.path().unusable("it is not a split of this comparison"));
            }
            let begun = first.parts.models.iter().filter(|name| folder.part(name).is_fit());
            let fits = begun.map(|name| (name.clone(), None)).collect();
            splits.push(FittedSplit { experiment, folder: Some(folder), fits });
        }
        Self::new(splits, models, checking)
    }

    pub(super) fn new(
        splits: Vec<FittedSplit>,
        models: &[NamedModel],
        checking: CheckOptions<'_>,
    ) -> Result<Self> {
        let Experiment { format_version, p, input, parts, .. } =
            splits.first().ok_or(Error::Cancelled)?.experiment.clone();
        let (mut summaries, mut summarised, mut warnings) =
            (Vec::new(), Vec::new(), input.typed_warnings());
        for (index, split) in splits.into_iter().enumerate() {
            let (summary, split) = summarise(split, index, models, checking)?;
            let place = if index == 0 { String::new() } else { format!(", split {}", index + 1) };
            warnings.extend(summary.iter().flat_map(|(summary, _)| warnings_of(summary, &place)));
            summaries.extend(summary);
            summarised.push(split);
        }
        if summaries.len() < parts.splits {
            warnings.push(WarningKind::Incomplete.saying(format!(
                "Only {} of {} splits have a fit: the run was stopped, or no model could be fitted to the others.",
                summaries.len(),
                parts.splits
            )));
        }
        let (mut summaries, predictions): (Vec<_>, Vec<_>) = summaries.into_iter().unzip();
        let ranking = earlier_ranking(&summaries, checking.earlier)
            .unwrap_or_else(|| ranking::rank(&predictions, &parts.models, p));
        let first = summaries.remove(0);
        let program_version = first.models[0].program_version.clone();
        let summary = ComparisonSummary {
            format_version,
            program_version,
            p,
            input,
            ranking,
            arguments: None,
            first,
            later_splits: summaries,
            warnings,
        };
        Ok(Self { summary, splits: summarised, models: models.into(), notices: Vec::new() })
    }

    /// The ranking, each model's summary and the warnings.
    pub fn summary(&self) -> &ComparisonSummary {
        &self.summary
    }

    /// Warnings about the folder that the call wrote to, which are in no summary.
    pub fn notices(&self) -> &[Warning] {
        &self.notices
    }

    /// A model's fit to the training side of the first split; `None` if it has none. Its summary
    /// has the check of the test side.
    pub fn fit(&self, model: &str) -> Option<&Fit> {
        self.splits[0].fits.get(model)
    }

    /// The text of `report.html`.
    pub fn report(&self) -> String {
        self.page().finish()
    }

    /// Every figure of the report, in its order.
    pub fn figures(&self) -> Vec<Figure> {
        self.page().figures
    }

    /// One figure as SVG, such as `"degrees"`.
    ///
    /// # Errors
    /// The report has no such figure. The message lists those it has.
    pub fn figure(&self, name: &str) -> Result<String> {
        self.page().into_figure(name)
    }

    /// Writes the whole folder that a comparison with [`Options::output`](crate::Options::output)
    /// writes, and returns any [`notices`](Self::notices) about it. If it came from a folder, the
    /// splits after the first are read from there.
    ///
    /// # Errors
    /// The folder holds a result and `force` is not set; a later split has been moved or changed; or a
    /// file cannot be read or written. Nothing is removed until every part has been read and copied.
    pub fn save(&self, folder: impl AsRef<Path>, force: bool) -> Result<Vec<Warning>> {
        let root = Folder::new(folder.as_ref());
        let room = claims(&root, &self.splits[0].experiment.parts, force);
        room.iter().try_for_each(|claim| claim.check(None))?;
        let (mut experiments, mut fits) = (Vec::new(), Vec::new());
        for (index, split) in self.splits.iter().enumerate() {
            let output = root.split(index);
            experiments.push(split.experiment.stage(&output)?);
            let mut stage = |name: &str, stored: &StoredFit| {
                let claim = Claim::whole(output.part(name), force);
                fits.push((stored.stage(&claim.folder)?, stored.manifest.clone(), claim));
                Ok::<_, Error>(())
            };
            split.fits.iter().try_for_each(|(name, fit)| stage(name, &fit.analysis.stored))?;
            split
                .on_disk
                .iter()
                .try_for_each(|(name, fit)| stage(name, &fit.read(&self.models)?))?;
        }
        let derived = self.derive(&root)?;
        room.iter().try_for_each(Claim::make_room)?;
        fits.into_iter().try_for_each(|(staged, manifest, claim)| claim.take(&manifest, staged))?;
        // The first split comes last, since its manifest is what makes the folder a comparison.
        experiments.into_iter().rev().try_for_each(|staged| staged.replace())?;
        derived.publish()
    }

    pub(crate) fn derive(&self, root: &Folder) -> Result<Derived> {
        let mut derived = Derived::default();
        for (name, fit) in &self.splits[0].fits {
            derived.tables(&root.part(name), &fit.analysis.stored)?;
        }
        derived.summary(root, &self.summary, Some(&self.report()))?;
        Ok(derived)
    }

    fn page(&self) -> Page {
        let SummarisedSplit { experiment, fits, .. } = &self.splits[0];
        let analyses: Vec<_> = fits.values().map(|fit| &fit.analysis).collect();
        page::new(&self.summary, &experiment.test(), &analyses)
    }
}
