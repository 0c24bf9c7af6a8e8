//! `fit.json`: what was fitted, and how. Later releases must read it as it is.

use super::{
    files::{Folder, MANIFEST},
    staging::Staged,
    version::{FIRST_MODELS, read_versioned},
};
use crate::{
    checksum,
    dataset::Dataset,
    error::{Error, Result},
    model::{
        NamedModel,
        engine::Engine,
        outline::{Outline, check_model_name},
    },
    options::{LoopsName, Options, PredictiveOptions, SamplerName},
};
use crm_core::Domain;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::{fs, io, sync::Arc};

/// All that decides a chain's draws, besides the data, the seed and its number.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The model's name.
    pub model: String,
    /// Each parameter's prior as text, in the family's order.
    pub priors: IndexMap<String, String>,
    /// The Markov chain.
    pub sampler: SamplerName,
    /// The treatment of loops.
    pub loops: LoopsName,
    /// Warm-up steps per chain.
    pub warmup: usize,
    /// Draws per chain, as planned.
    pub draws: usize,
    /// Sweeps per draw, if they were set.
    pub thin: Option<usize>,
}

impl Settings {
    pub(crate) fn new(model: &NamedModel, options: &Options) -> Result<Self> {
        let &Options { sampler, loops, warmup, draws, thin, .. } = options;
        Ok(Self {
            model: model.name().into(),
            priors: model.priors(options)?,
            sampler,
            loops,
            warmup,
            draws,
            thin,
        })
    }
}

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
    pub family: Option<Outline>,
    pub input: Dataset,
    /// The nodes of `w.1`, `w.2`, …
    pub traced: Vec<u32>,
    pub predictive: PredictiveOptions,
}

impl Manifest {
    pub(crate) fn new(
        model: &NamedModel,
        options: &Options,
        settings: Settings,
        input: Dataset,
        traced: Vec<u32>,
    ) -> Self {
        let is_first_format = FIRST_MODELS.contains(&model.name());
        let mut manifest = Self {
            format_version: if is_first_format { 1 } else { 2 },
            program_version: env!("CARGO_PKG_VERSION").into(),
            fit_id: String::new(),
            seed: options.seed,
            settings,
            family: (!is_first_format).then(|| model.outline()),
            input,
            traced,
            predictive: options.predictive,
        };
        manifest.fit_id = manifest.identify();
        manifest
    }

    /// What chains must share to be merged. `fit_id` is its checksum, so each format fixes this list.
    fn identity(&self) -> Vec<(&'static str, String)> {
        let Settings { model, priors, sampler, loops, warmup, draws, thin } = &self.settings;
        let priors: Vec<_> = priors.iter().map(|(name, prior)| format!("{name}={prior}")).collect();
        let mut entries = vec![
            ("data", json!(self.input.shape.checksum())),
            ("--seed", json!(self.seed)),
            ("--model", json!(model)),
            ("priors", json!(priors)),
            ("--sampler", json!(sampler)),
            ("--loops", json!(loops)),
            ("--warmup", json!(warmup)),
            ("--draws", json!(draws)),
            ("--thin", json!(thin)),
            ("node labels", json!(self.input.shape.nodes_checksum())),
            ("traced nodes", json!(self.traced)),
        ];
        entries.extend(self.family.iter().map(|outline| ("parameters", json!(outline.parameters))));
        entries.into_iter().map(|(what, value)| (what, value.to_string())).collect()
    }

    fn identify(&self) -> String {
        let values: Vec<_> = self.identity().into_iter().map(|(_, value)| value).collect();
        checksum::of_bytes(values.join("\n").as_bytes())
    }

    /// Why chains of the two are not of one fit, if they are not.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let mut pairs = self.identity().into_iter().zip(other.identity());
        let ((what, ours), (_, theirs)) = pairs.find(|(ours, theirs)| ours != theirs)?;
        Some(match what {
            "data" | "node labels" | "traced nodes" | "parameters" => {
                format!("they differ in their {what}")
            }
            _ => format!("they differ in {what}: {ours} and {theirs}"),
        })
    }

    pub(super) fn read(folder: &Folder) -> Result<Self> {
        let path = folder.file(MANIFEST);
        if !folder.is_fit() {
            fs::read_dir(folder.path()).map_err(Error::file("read the folder", folder.path()))?;
            return Err(Error::stored(
                folder.path(),
                "it has no fit.json, so it is not a fit folder",
            ));
        }
        let manifest: Self = read_versioned(&path)?;
        if manifest.fit_id != manifest.identify() {
            return Err(Error::stored(&path, "it was changed after the fit"));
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
            Err(Error::stored(folder.path(), reason))
        })
    }

    /// Whether the parameter is an index that may be any number below 1, as the GGP's σ is.
    pub(crate) fn is_below_one(&self, name: &str) -> bool {
        self.family
            .as_ref()
            .map_or(name == "sigma", |outline| outline.domain(name) == Some(Domain::BelowOne))
    }

    /// The model's title, and its engine if it is built in or among those `given`.
    pub(super) fn model(
        &self,
        given: &[NamedModel],
    ) -> Result<(String, Option<Arc<dyn Engine>>), String> {
        let Settings { model: name, priors, loops, .. } = &self.settings;
        check_model_name(name)?;
        let stored = self.family.as_ref();
        let Some(model) =
            given.iter().cloned().chain(NamedModel::builtins()).find(|model| model.name() == name)
        else {
            return Ok((stored.map_or(name, |outline| &outline.title).clone(), None));
        };
        if stored.is_some_and(|outline| outline.parameters != model.outline().parameters) {
            return Err(format!(
                "its model `{name}` has other parameters than the family of that name"
            ));
        }
        let engine = model.engine(priors, *loops).map_err(|error| error.to_string())?;
        Ok((model.title().into(), Some(engine)))
    }
}
