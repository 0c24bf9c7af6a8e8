//! `fit.json`: what was fitted, and how. Later releases must read it as it is.

use super::{
    files::Folder,
    names::MANIFEST,
    staging::Staged,
    version::{oldest_for_model, read_versioned, unstored_origin},
};
use crate::{
    checksum,
    error::{Error, Result},
    model::{ModelSpec, NamedModel, StoredFamily},
    options::{Options, PredictiveOptions},
    summary::{Dataset, Origin, Settings},
};
use graphex_io::Argument;
use graphex_mcmc::Spectrum;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::{fs, io};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format_version: u64,
    pub program_version: String,
    /// Ties each chain's files to this fit.
    pub fit_id: String,
    pub seed: u64,
    pub settings: Settings,
    /// Not in format 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub family: Option<StoredFamily>,
    pub input: Dataset,
    /// Not in formats 1 and 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    origin: Option<Origin>,
    /// The nodes of `w.1`, `w.2`, …
    pub traced: Vec<u32>,
    pub predictive: PredictiveOptions,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub further: Vec<u64>,
    /// Of data about species: each frequency, with its number of species.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spectrum: Vec<(u64, u64)>,
}

/// One thing that chains must share to be merged.
enum Shared {
    /// A value short enough to show, under this name.
    Shown(String, Value),
    /// A checksum or a long list, of which a message gives only the name.
    Named(&'static str, Value),
}

impl Shared {
    fn text(&self) -> String {
        let (Self::Shown(_, value) | Self::Named(_, value)) = self;
        // Another crate can turn on serde_json's `preserve_order`, and that must not change a `fit_id`.
        let mut value = value.clone();
        value.sort_all_objects();
        value.to_string()
    }
}

impl Manifest {
    pub(crate) fn new(
        spec: &ModelSpec,
        options: &Options,
        input: Dataset,
        traced: Vec<u32>,
        spectrum: Option<&Spectrum>,
    ) -> Self {
        let format_version = input.shape.info().format_version.max(oldest_for_model(&spec.name));
        let mut manifest = Self {
            format_version,
            program_version: env!("CARGO_PKG_VERSION").into(),
            fit_id: String::new(),
            seed: options.seed,
            settings: Settings::new(spec, options),
            family: (format_version > 1).then(|| spec.stored_family.clone()),
            origin: (format_version > 2).then_some(input.source.origin),
            input,
            traced,
            predictive: options.predictive,
            further: options.further.clone(),
            spectrum: spectrum.iter().flat_map(|spectrum| spectrum.pairs()).collect(),
        };
        manifest.fit_id = manifest.identify();
        manifest
    }

    /// What chains must share to be merged. `fit_id` is its checksum, so each format fixes this list.
    fn identity(&self) -> Vec<Shared> {
        let Settings { model, priors, sampler, loops, warmup, draws, thin, ladders } =
            &self.settings;
        let priors: Vec<_> = priors.iter().map(|(name, prior)| format!("{name}={prior}")).collect();
        let option = |name, value| Shared::Shown(Argument::named(name).to_string(), value);
        let shape = &self.input.shape;
        let mut entries = vec![
            Shared::Named("data", shape.as_kind().identity()),
            option("seed", json!(self.seed)),
            option("model", json!(model)),
        ];
        if self.family.is_some() {
            // These set the parameters and so the priors, and must be named before them.
            entries.push(Shared::Shown("sides".into(), json!(shape.info().structure.sides.len())));
            entries.push(Shared::Named("ladders", json!(ladders)));
        }
        entries.extend([
            Shared::Shown("priors".into(), json!(priors)),
            option("sampler", json!(sampler)),
            option("loops", json!(loops)),
            option("warmup", json!(warmup)),
            option("draws", json!(draws)),
            option("thin", json!(thin)),
            Shared::Named(
                "node labels",
                json!(shape.network().map(|network| &network.nodes_sha256)),
            ),
            Shared::Named("traced nodes", json!(self.traced)),
        ]);
        entries.extend(
            self.family.iter().map(|family| Shared::Named("parameters", json!(family.sides))),
        );
        entries
    }

    fn identify(&self) -> String {
        let values: Vec<_> = self.identity().iter().map(Shared::text).collect();
        checksum::of_bytes(values.join("\n").as_bytes())
    }

    /// Why chains of the two are not of one fit, if they are not.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let mut pairs = self.identity().into_iter().zip(other.identity());
        let (ours, theirs) = pairs.find(|(ours, theirs)| ours.text() != theirs.text())?;
        Some(match &ours {
            Shared::Named(what, _) => format!("they differ in their {what}"),
            Shared::Shown(what, _) => {
                format!("they differ in {what}: {} and {}", ours.text(), theirs.text())
            }
        })
    }

    pub(super) fn read(folder: &Folder) -> Result<Self> {
        let path = folder.file(MANIFEST);
        if !folder.is_fit() {
            let path = folder.path();
            fs::read_dir(path.absolute()).map_err(path.cannot("read the folder"))?;
            return Err(path.unusable("it has no fit.json, so it is not a fit folder"));
        }
        let mut manifest: Self = read_versioned(&path)?;
        let source = &mut manifest.input.source;
        source.origin = manifest.origin.unwrap_or_else(|| unstored_origin(source));
        // Data that have no nodes are kept as a spectrum.
        let has_data = manifest.input.shape.network().is_some() != manifest.spectrum().is_some();
        if manifest.fit_id != manifest.identify() || !has_data {
            return Err(path.unusable("it was changed after the fit"));
        }
        Ok(manifest)
    }

    /// Puts the staged manifest in place unless the folder has one, which must then be of this fit.
    pub(super) fn establish(&self, folder: &Folder, staged: Staged) -> Result {
        match staged.create() {
            Err(Error::File { cause, .. })
                if cause.kind() == io::ErrorKind::AlreadyExists && folder.is_fit() =>
            {
                self.check_joins(folder)
            }
            result => result,
        }
    }

    pub(super) fn check_joins(&self, folder: &Folder) -> Result {
        Self::read(folder)?.difference(self).map_or(Ok(()), |difference| {
            let reason = format!("it holds another fit ({difference}); choose another folder");
            Err(folder.path().unusable(reason))
        })
    }

    /// Its model, which has no members unless it is built in or among those `given`.
    pub(super) fn model(&self, given: &[NamedModel]) -> Result<ModelSpec, String> {
        let Settings { model, priors, loops, ladders, .. } = self.settings.clone();
        let structure = self.input.shape.info().structure;
        NamedModel::restore(&model, given, structure, self.family.as_ref(), ladders, priors, loops)
    }

    /// The species counts that were fitted; `None` for other data, or if they are not as stored.
    pub(super) fn spectrum(&self) -> Option<Spectrum> {
        let spectrum = Spectrum::new(self.spectrum.iter().copied()).ok()?;
        (checksum::of_spectrum(&spectrum) == self.input.shape.as_kind().checksum())
            .then_some(spectrum)
    }
}
