//! One split of a comparison, from its fits to its summary.

use super::{
    ranking::SplitPredictions,
    summary::{Size, SplitSummary},
};
use crate::{
    analysis::{Analysis, CheckOptions},
    check::Target,
    error::{Error, Result},
    fit::Fit,
    folder::{experiment::Experiment, files::Folder, stored_fit::StoredFit},
    model::NamedModel,
    summary::Summary,
};
use graphex_mcmc::Degrees;
use indexmap::IndexMap;
use serde_json::Value;

/// One split's experiment, with its fits in memory or in a folder.
pub(super) struct FittedSplit {
    pub experiment: Experiment,
    pub folder: Option<Folder>,
    /// The fits that began: each in memory, or `None` if it is in the folder.
    pub fits: IndexMap<String, Option<StoredFit>>,
}

impl FittedSplit {
    /// `None` if the model's fit never began.
    fn take(&mut self, name: &str, models: &[NamedModel]) -> Result<Option<StoredFit>> {
        let part = match (self.fits.shift_remove(name), &self.folder) {
            (Some(None), Some(folder)) => folder.part(name),
            (stored, _) => return Ok(stored.flatten()),
        };
        let (stored, Experiment { p, seed, input, .. }) =
            (StoredFit::open(&part, models)?, &self.experiment);
        let (manifest, source) = (&stored.manifest, &stored.manifest.input.source);
        let is_of_kind = stored.info().structure.sides.len() == self.experiment.test().len();
        let expected = (name, *seed, &input.sha256, &input.side("training", *p).name);
        if !is_of_kind
            || (&*manifest.settings.model, manifest.seed, &source.sha256, &source.name) != expected
        {
            return Err(part.path().unusable("it is not a fit of this comparison"));
        }
        Ok(Some(stored))
    }
}

/// A split that has been summarised. Of the splits in folders, only the first keeps its fits in memory.
#[derive(Debug)]
pub(super) struct SummarisedSplit {
    pub experiment: Experiment,
    pub fits: IndexMap<String, Fit>,
    pub on_disk: IndexMap<String, OnDisk>,
}

/// A fit that was summarised and then left in its folder.
#[derive(Debug)]
pub(super) struct OnDisk {
    folder: Folder,
    fingerprint: String,
}

impl OnDisk {
    /// Reads it again, and refuses whatever else may have taken its place.
    pub(super) fn read(&self, models: &[NamedModel]) -> Result<StoredFit> {
        let refuse = |what: &str| {
            self.folder.path().unusable(format_args!(
                "{what}. A comparison keeps the fits of its later splits only in its folder; if that was moved, open it there"
            ))
        };
        if !self.folder.is_fit() {
            return Err(refuse("it no longer holds a fit"));
        }
        let stored = StoredFit::open(&self.folder, models)?;
        if stored.fingerprint() != self.fingerprint {
            return Err(refuse("it has changed since the comparison was made or opened"));
        }
        Ok(stored)
    }
}

pub(super) fn no_model(failures: &IndexMap<String, String>) -> Error {
    let causes: Vec<_> =
        failures.iter().map(|(model, cause)| format!("{model}: {cause}")).collect();
    Error::NoModel(causes.join("; "))
}

/// Checks each fit on the test side. A later split that has no fit gets no summary.
pub(super) fn summarise(
    mut split: FittedSplit,
    index: usize,
    models: &[NamedModel],
    checking: CheckOptions<'_>,
) -> Result<(Option<(SplitSummary, SplitPredictions)>, SummarisedSplit)> {
    let Experiment { p, seed, parts, mut failures, .. } = split.experiment.clone();
    let test = split.experiment.test();
    let earlier = earlier_split(checking.earlier, index);
    let (mut summaries, mut fits) = (IndexMap::<_, Summary>::new(), IndexMap::new());
    let (mut predictions, mut on_disk, mut own_models) = (IndexMap::new(), IndexMap::new(), 0);
    for name in parts.models {
        if failures.contains_key(&name) {
            continue;
        }
        let Some(stored) = split.take(&name, models)? else {
            failures.insert(name, "the run ended before its fit began".into());
            continue;
        };
        let target = Some(Target::HeldOut { p, degrees: &test });
        let mut analysis = Analysis::new(
            stored,
            CheckOptions { target, earlier: &earlier["models"][&name], ..checking },
            own_models,
        );
        own_models += usize::from(NamedModel::place_of(&name).is_none());
        predictions.insert(name.clone(), std::mem::take(&mut analysis.predictions));
        summaries.insert(name.clone(), analysis.summary.clone());
        if let Some(folder) = split.folder.as_ref().filter(|_| index > 0) {
            // By then the working directory may be another, so messages give the whole path.
            let folder = Folder::new(folder.part(&name).path().absolute());
            on_disk.insert(name, OnDisk { folder, fingerprint: analysis.stored.fingerprint() });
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
        summary.zip(Some(SplitPredictions { observed, predictions })),
        SummarisedSplit { experiment: split.experiment, fits, on_disk },
    ))
}

/// The part of a comparison's earlier summary that is of one split.
pub(super) fn earlier_split(earlier: &Value, index: usize) -> &Value {
    if index == 0 { earlier } else { &earlier["later_splits"][index - 1] }
}
