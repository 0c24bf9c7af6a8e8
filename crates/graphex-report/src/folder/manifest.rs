//! `fit.json`: what was fitted, and how. Later releases must read it as it is.

use super::{
    files::Folder,
    names::MANIFEST,
    staging::Staged,
    version::{FIRST_MODELS, read_versioned},
};
use crate::{
    checksum,
    dataset::Dataset,
    error::{Error, Result},
    kind::Kind,
    model::{
        NamedModel, StoredLadder,
        engine::Engine,
        outline::{Outline, check_model_name},
        variant::Variant,
    },
    options::{LoopsName, Options, PredictiveOptions, SamplerName},
};
use graphex_mcmc::Spectrum;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::{fs, io};

/// All that decides a chain's draws, besides the data, the seed and its number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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
    /// The ladder of a flexible model, or that of each side. No other model has this key.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ladders: Vec<StoredLadder>,
}

impl Settings {
    pub(crate) fn new(model: &Variant, options: &Options) -> Result<Self> {
        let &Options { sampler, loops, warmup, draws, thin, .. } = options;
        Ok(Self {
            model: model.name.clone(),
            ladders: model.ladders.clone(),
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub further: Vec<u64>,
    /// Of species counts: each frequency, with its number of species.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spectrum: Vec<(u64, u64)>,
}

impl Manifest {
    pub(crate) fn new(
        model: &Variant,
        options: &Options,
        settings: Settings,
        input: Dataset,
        traced: Vec<u32>,
    ) -> Self {
        let is_first_format = FIRST_MODELS.contains(&&*model.name) && model.kind == Kind::Network;
        let mut manifest = Self {
            format_version: if is_first_format { 1 } else { 2 },
            program_version: env!("CARGO_PKG_VERSION").into(),
            fit_id: String::new(),
            seed: options.seed,
            settings,
            family: (!is_first_format).then(|| model.outline.clone()),
            input,
            traced,
            predictive: options.predictive,
            further: options.further.clone(),
            spectrum: Vec::new(),
        };
        manifest.fit_id = manifest.identify();
        manifest
    }

    /// What chains must share to be merged. `fit_id` is its checksum, so each format fixes this list.
    fn identity(&self) -> Vec<(&'static str, String)> {
        let Settings { model, priors, sampler, loops, warmup, draws, thin, ladders } =
            &self.settings;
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
        if let Some(outline) = &self.family {
            // These set the parameters and so the priors, and must be named before them.
            let sides = self.input.shape.kind().sides().len();
            entries.splice(3..3, [("sides", json!(sides)), ("ladders", json!(ladders))]);
            entries.push(("parameters", json!(outline.sides)));
        }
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
            "data" | "node labels" | "traced nodes" | "ladders" | "parameters" => {
                format!("they differ in their {what}")
            }
            _ => format!("they differ in {what}: {ours} and {theirs}"),
        })
    }

    pub(super) fn read(folder: &Folder) -> Result<Self> {
        let path = folder.file(MANIFEST);
        if !folder.is_fit() {
            let path = folder.path();
            fs::read_dir(path.absolute()).map_err(path.cannot("read the folder"))?;
            return Err(path.unusable("it has no fit.json, so it is not a fit folder"));
        }
        let manifest: Self = read_versioned(&path)?;
        let is_species = manifest.input.shape.kind() == Kind::Species;
        if manifest.fit_id != manifest.identify() || is_species != manifest.spectrum().is_some() {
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

    /// The model's outline, and its engine if it is built in or among those `given`.
    pub(super) fn model(&self, given: &[NamedModel]) -> Result<(Outline, Option<Engine>), String> {
        let (Settings { model: name, priors, loops, ladders, .. }, kind) =
            (&self.settings, self.input.shape.kind());
        check_model_name(name)?;
        let stored =
            self.family.as_ref().filter(|outline| outline.sides.len() == kind.sides().len());
        let Some(model) =
            given.iter().cloned().chain(NamedModel::builtins()).find(|model| model.name() == name)
        else {
            return Ok((stored.ok_or("it does not describe its model")?.clone(), None));
        };
        let mut variant =
            model.variant(kind, ladders.clone()).map_err(|error| error.to_string())?;
        for (stored, own) in
            stored.iter().flat_map(|outline| &outline.sides).zip(&mut variant.outline.sides)
        {
            if stored.parameters != own.parameters {
                return Err(format!(
                    "its model `{name}` has other parameters than the family of that name"
                ));
            }
            own.reported_degrees.clone_from(&stored.reported_degrees);
        }
        let engine = variant.engine(priors, *loops).map_err(|error| error.to_string())?;
        Ok((variant.outline, Some(engine)))
    }

    /// The species counts that were fitted; `None` for other data, or if they are not as stored.
    pub(crate) fn spectrum(&self) -> Option<Spectrum> {
        let spectrum = Spectrum::new(self.spectrum.iter().copied()).ok()?;
        (checksum::of_spectrum(&spectrum) == self.input.shape.checksum()).then_some(spectrum)
    }
}
