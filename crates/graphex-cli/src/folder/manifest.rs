//! `fit.json` and `compare.json`: what was fitted, and how. Later releases must read these as they are.

use super::{EXPERIMENT, Folder, MANIFEST};
use crate::{
    checksum, console,
    error::{Error, Result},
    model::{AnyModel, ModelName, Priors},
    summary::PredictiveFlags,
};
use graphex_mcmc::Loops;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::json;
use std::{fs, io, path::Path};

pub(crate) const FORMAT_VERSION: u64 = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SamplerName {
    /// Integrates the weights out; about one effective draw per sweep
    Collapsed,
    /// The paper's Hamiltonian sampler, far slower; a check on the other
    Hmc,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LoopsName {
    /// Loops are unobserved, and any in the input are dropped
    Ignore,
    /// A node without a loop is known to have none, as in the paper
    Model,
}

/// All that decides a chain's draws, besides the data, the seed and its number.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub model: ModelName,
    pub priors: Priors,
    pub sampler: SamplerName,
    pub loops: LoopsName,
    pub warmup: usize,
    pub draws: usize,
    pub thin: Option<usize>,
}

impl Settings {
    pub(crate) fn build_model(&self) -> Result<AnyModel, graphex_mcmc::Error> {
        let loops = match self.loops {
            LoopsName::Ignore => Loops::Ignore,
            LoopsName::Model => Loops::Model,
        };
        AnyModel::new(self.model, &self.priors, loops)
    }
}

/// The file that was read.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Source {
    pub name: String,
    pub sha256: String,
    pub description: String,
    pub warnings: Vec<String>,
}

impl Source {
    /// The source of a comparison's fits.
    pub(crate) fn training_side(&self, p: f64) -> Self {
        Self { name: format!("{} (training side, p = {p})", self.name), ..self.clone() }
    }
}

/// The graph that was fitted.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Dataset {
    #[serde(flatten)]
    pub source: Source,
    pub graph_sha256: String,
    pub nodes_sha256: String,
    pub nodes: usize,
    pub edges: usize,
    pub self_loops: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format_version: u64,
    pub program_version: String,
    /// Ties each chain's files to this fit.
    pub fit_id: String,
    pub seed: u64,
    pub settings: Settings,
    pub input: Dataset,
    /// The nodes of `w.1`, `w.2`, …
    pub traced: Vec<u32>,
    pub predictive: PredictiveFlags,
}

impl Manifest {
    pub(crate) fn new(
        seed: u64,
        settings: Settings,
        input: Dataset,
        traced: Vec<u32>,
        predictive: PredictiveFlags,
    ) -> Self {
        let mut manifest = Self {
            format_version: FORMAT_VERSION,
            program_version: env!("CARGO_PKG_VERSION").into(),
            fit_id: String::new(),
            seed,
            settings,
            input,
            traced,
            predictive,
        };
        manifest.fit_id = manifest.identify();
        manifest
    }

    /// What chains must share to be merged. `fit_id` is its checksum, so format 1 fixes this list.
    fn identity(&self) -> [(&'static str, String); 11] {
        let Settings { model, priors, sampler, loops, warmup, draws, thin } = &self.settings;
        let priors: Vec<_> = priors.iter().map(|(name, prior)| format!("{name}={prior}")).collect();
        [
            ("data", json!(self.input.graph_sha256)),
            ("--seed", json!(self.seed)),
            ("--model", json!(model)),
            ("priors", json!(priors)),
            ("--sampler", json!(sampler)),
            ("--loops", json!(loops)),
            ("--warmup", json!(warmup)),
            ("--draws", json!(draws)),
            ("--thin", json!(thin)),
            ("node labels", json!(self.input.nodes_sha256)),
            ("traced nodes", json!(self.traced)),
        ]
        .map(|(what, value)| (what, value.to_string()))
    }

    fn identify(&self) -> String {
        checksum::of_bytes(self.identity().map(|(_, value)| value).join("\n").as_bytes())
    }

    /// Why chains of the two are not of one fit, if they are not.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let mut pairs = self.identity().into_iter().zip(other.identity());
        let ((what, ours), (_, theirs)) = pairs.find(|(ours, theirs)| ours != theirs)?;
        Some(match what {
            "data" | "node labels" | "traced nodes" => format!("they differ in their {what}"),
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

    /// Writes the manifest unless the folder has one, which must then be of the same fit.
    pub(super) fn establish(&self, folder: &Folder) -> Result {
        let path = folder.file(MANIFEST);
        let staged = folder.stage(|output| console::write_json(output, self));
        match staged.and_then(|staged| Ok(staged.persist_noclobber(&path)?)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && folder.is_fit() => {
                Self::read(folder)?.difference(self).map_or(Ok(()), |difference| {
                    let reason =
                        format!("it holds another fit ({difference}); choose another folder");
                    Err(Error::stored(folder.path(), reason))
                })
            }
            result => result.map(drop).map_err(Error::file("write", &path)),
        }
    }
}

/// A held-out experiment, whose fits are in the folders named for their models.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Experiment {
    pub format_version: u64,
    pub p: f64,
    pub seed: u64,
    pub input: Source,
    /// Each degree on the test side, with its number of nodes.
    pub test_degrees: Vec<(usize, usize)>,
    pub failures: IndexMap<ModelName, String>,
}

impl Experiment {
    pub(crate) fn read(folder: &Folder) -> Result<Self> {
        read_versioned(&folder.file(EXPERIMENT))
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result {
        folder.write(EXPERIMENT, |output| console::write_json(output, self))
    }
}

pub(super) fn check_version(path: &Path, version: u64) -> Result {
    if (1..=FORMAT_VERSION).contains(&version) {
        return Ok(());
    }
    let reason = format!(
        "it has format version {version}, and this graphex reads versions 1 to {FORMAT_VERSION}; upgrade graphex"
    );
    Err(Error::stored(path, reason))
}

/// The version is judged first, since a later format may have other fields.
fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u64,
    }
    let bytes = fs::read(path).map_err(Error::file("read", path))?;
    let damaged = |error| Error::stored(path, error);
    check_version(
        path,
        serde_json::from_slice::<Versioned>(&bytes).map_err(damaged)?.format_version,
    )?;
    serde_json::from_slice(&bytes).map_err(damaged)
}
