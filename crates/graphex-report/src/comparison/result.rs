//! A comparison's fits, summarised.

use super::{
    design::{claims, seed_of},
    page,
    ranking::{self, Contest},
    summary::{ComparisonSummary, Rank, Size, SplitSummary},
};
use crate::{
    analysis::{Analysis, Checking},
    check::Target,
    error::{Error, Result},
    fit::Fit,
    folder::{
        claim::Claim, derived::Derived, experiment::Experiment, files::Folder, record::Record,
    },
    html::page::Page,
    model::NamedModel,
    plot::Figure,
    summary::Summary,
    warning::{Warning, WarningKind},
};
use graphex_mcmc::Degrees;
use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;

/// One split's experiment, with its fits in memory or in a folder.
pub(super) struct Split {
    pub experiment: Experiment,
    pub folder: Option<Folder>,
    /// The fits that began: each in memory, or `None` if it is in the folder.
    pub records: IndexMap<String, Option<Record>>,
}

impl Split {
    /// `None` if the model's fit never began.
    fn take(&mut self, name: &str, models: &[NamedModel]) -> Result<Option<Record>> {
        let part = match (self.records.shift_remove(name), &self.folder) {
            (Some(None), Some(folder)) => folder.part(name),
            (record, _) => return Ok(record.flatten()),
        };
        let (record, Experiment { p, seed, input, .. }) =
            (Record::open(&part, models)?, &self.experiment);
        let (manifest, source) = (&record.manifest, &record.manifest.input.source);
        let is_of_kind = record.kind().sides().len() == self.experiment.test().len();
        let expected = (name, *seed, &input.sha256, &input.side("training", *p).name);
        if !is_of_kind
            || (&*manifest.settings.model, manifest.seed, &source.sha256, &source.name) != expected
        {
            return Err(part.path().unusable("it is not a fit of this comparison"));
        }
        Ok(Some(record))
    }
}

/// A split that has been summarised. Of the splits in folders, only the first keeps its fits in memory.
#[derive(Debug)]
struct Held {
    experiment: Experiment,
    fits: IndexMap<String, Fit>,
    on_disk: IndexMap<String, OnDisk>,
}

/// A fit that was summarised and then left in its folder.
#[derive(Debug)]
struct OnDisk {
    folder: Folder,
    fingerprint: String,
}

impl OnDisk {
    /// Reads it again, and refuses whatever else may have taken its place.
    fn read(&self, models: &[NamedModel]) -> Result<Record> {
        let refuse = |what: &str| {
            self.folder.path().unusable(format_args!(
                "{what}. A comparison keeps the fits of its later splits only in its folder; if that was moved, open it there"
            ))
        };
        if !self.folder.is_fit() {
            return Err(refuse("it no longer holds a fit"));
        }
        let record = Record::open(&self.folder, models)?;
        if record.fingerprint() != self.fingerprint {
            return Err(refuse("it has changed since the comparison was made or opened"));
        }
        Ok(record)
    }
}

/// Models scored on held-out data, from [`compare`](crate::compare) or [`open`](crate::open).
#[derive(Debug)]
pub struct Comparison {
    summary: ComparisonSummary,
    splits: Vec<Held>,
    models: Vec<NamedModel>,
    pub(crate) notices: Vec<Warning>,
}

pub(super) fn no_model(failures: &IndexMap<String, String>) -> Error {
    let causes: Vec<_> =
        failures.iter().map(|(model, cause)| format!("{model}: {cause}")).collect();
    Error::NoModel(causes.join("; "))
}

fn summarise(
    mut split: Split,
    index: usize,
    models: &[NamedModel],
    checking: Checking<'_>,
) -> Result<(Option<(SplitSummary, Contest)>, Held)> {
    let Experiment { p, seed, parts, mut failures, .. } = split.experiment.clone();
    let test = split.experiment.test();
    let earlier = earlier_split(checking.earlier, index);
    let (mut summaries, mut fits) = (IndexMap::<_, Summary>::new(), IndexMap::new());
    let (mut predictions, mut on_disk, mut own_models) = (IndexMap::new(), IndexMap::new(), 0);
    for name in parts.models {
        if failures.contains_key(&name) {
            continue;
        }
        let Some(record) = split.take(&name, models)? else {
            failures.insert(name, "the run ended before its fit began".into());
            continue;
        };
        let target = Some(Target::HeldOut { p, degrees: &test });
        let mut analysis = Analysis::new(
            record,
            Checking { target, earlier: &earlier["models"][&name], ..checking },
            own_models,
        );
        own_models += usize::from(NamedModel::place_of(&name).is_none());
        predictions.insert(name.clone(), std::mem::take(&mut analysis.predictions));
        summaries.insert(name.clone(), analysis.summary.clone());
        if let Some(folder) = split.folder.as_ref().filter(|_| index > 0) {
            // By then the working directory may be another, so messages give the whole path.
            let folder = Folder::new(folder.part(&name).path().absolute());
            on_disk.insert(name, OnDisk { folder, fingerprint: analysis.record.fingerprint() });
        } else {
            fits.insert(name, Fit::new(analysis));
        }
    }
    if index == 0 && summaries.is_empty() {
        return Err(no_model(&failures));
    }
    let train = summaries.first().and_then(|(_, summary)| summary.input.shape.network());
    let train = train.map(|network| Size { nodes: network.nodes, edges: network.edges });
    let (test, observed) =
        (Size { nodes: test.iter().map(Degrees::nodes).sum(), edges: test[0].edges() }, test);
    let summary =
        train.map(|train| SplitSummary { seed, train, test, models: summaries, failures });
    Ok((
        summary.zip(Some(Contest { observed, predictions })),
        Held { experiment: split.experiment, fits, on_disk },
    ))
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

fn earlier_split(earlier: &Value, index: usize) -> &Value {
    if index == 0 { earlier } else { &earlier["later_splits"][index - 1] }
}

impl Comparison {
    pub(crate) fn open(
        root: &Folder,
        models: &[NamedModel],
        checking: Checking<'_>,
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
            let records = begun.map(|name| (name.clone(), None)).collect();
            splits.push(Split { experiment, folder: Some(folder), records });
        }
        Self::new(splits, models, checking)
    }

    pub(super) fn new(
        splits: Vec<Split>,
        models: &[NamedModel],
        checking: Checking<'_>,
    ) -> Result<Self> {
        let Experiment { format_version, p, input, parts, .. } =
            splits.first().ok_or(Error::Cancelled)?.experiment.clone();
        let (mut summaries, mut held, mut warnings) =
            (Vec::new(), Vec::new(), input.typed_warnings());
        for (index, split) in splits.into_iter().enumerate() {
            let (summary, split) = summarise(split, index, models, checking)?;
            let place = if index == 0 { String::new() } else { format!(", split {}", index + 1) };
            warnings.extend(summary.iter().flat_map(|(summary, _)| warnings_of(summary, &place)));
            summaries.extend(summary);
            held.push(split);
        }
        if summaries.len() < parts.splits {
            warnings.push(WarningKind::Incomplete.saying(format!(
                "Only {} of {} splits have a fit: the run was stopped, or no model could be fitted to the others.",
                summaries.len(),
                parts.splits
            )));
        }
        let (mut summaries, contests): (Vec<_>, Vec<_>) = summaries.into_iter().unzip();
        let ranking = earlier_ranking(&summaries, checking.earlier)
            .unwrap_or_else(|| ranking::rank(&contests, &parts.models, p));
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
        Ok(Self { summary, splits: held, models: models.into(), notices: Vec::new() })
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
            let mut stage = |name: &str, record: &Record| {
                let claim = Claim::whole(output.part(name), force);
                fits.push((record.stage(&claim.folder)?, record.manifest.clone(), claim));
                Ok::<_, Error>(())
            };
            split.fits.iter().try_for_each(|(name, fit)| stage(name, &fit.analysis.record))?;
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
            derived.tables(&root.part(name), &fit.analysis.record)?;
        }
        derived.summary(root, &self.summary, Some(&self.report()))?;
        Ok(derived)
    }

    fn page(&self) -> Page {
        let Held { experiment, fits, .. } = &self.splits[0];
        let analyses: Vec<_> = fits.values().map(|fit| &fit.analysis).collect();
        page::new(&self.summary, &experiment.test(), &analyses)
    }
}
