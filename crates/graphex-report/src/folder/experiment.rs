//! `compare.json`: a held-out experiment, whose fits are in the folders named for their models.

use super::{
    files::Folder,
    names::EXPERIMENT,
    staging::Staged,
    version::{FIRST_MODELS, oldest_for_model, read_versioned, unstored_origin},
};
use crate::{error::Result, model::check_model_name, summary::Source};
use graphex_io::Argument;
use graphex_mcmc::Degrees;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(crate) const MAX_SPLITS: usize = 100;

/// Which folders a comparison has. The default is that of format 1, which does not store it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Parts {
    pub models: Vec<String>,
    /// Each split after the first is a comparison of its own, in a folder inside.
    pub splits: usize,
}

impl Default for Parts {
    fn default() -> Self {
        Self { models: FIRST_MODELS.map(String::from).into(), splits: 1 }
    }
}

impl Parts {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// The oldest format that can hold a comparison of these parts.
    pub(crate) fn format_version(&self) -> u64 {
        let own = if self.is_default() { 1 } else { 2 };
        self.models.iter().map(|name| oldest_for_model(name)).fold(own, u64::max)
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        let models = Argument::named("models");
        for (k, name) in self.models.iter().enumerate() {
            check_model_name(name)?;
            if self.models[..k].contains(name) {
                return Err(format!("{models} names `{name}` twice"));
            }
        }
        match self.splits {
            _ if self.models.is_empty() => Err(format!("{models} names no model")),
            1..=MAX_SPLITS => Ok(()),
            splits => Err(format!(
                "{}: it must be from 1 to {MAX_SPLITS}",
                Argument::number("splits", splits)
            )),
        }
    }

    /// The folders of the later splits and of all fits, each before those inside it.
    pub(crate) fn folders(&self, root: &Folder) -> Vec<Folder> {
        let of_split = |k| {
            let split = root.split(k);
            let fits: Vec<_> = self.models.iter().map(|model| split.part(model)).collect();
            (k > 0).then_some(split).into_iter().chain(fits)
        };
        (0..self.splits).flat_map(of_split).collect()
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Experiment {
    pub format_version: u64,
    pub p: f64,
    pub seed: u64,
    pub input: Source,
    #[serde(default, skip_serializing_if = "Parts::is_default")]
    pub parts: Parts,
    /// Each degree on the test side, with its number of nodes.
    pub test_degrees: Vec<(usize, usize)>,
    /// In a two-mode network those are of side 1, and these of side 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub test_degrees_2: Option<Vec<(usize, usize)>>,
    pub failures: IndexMap<String, String>,
}

impl Experiment {
    /// The test side's distribution, or that of each of its two sides.
    pub(crate) fn test(&self) -> Vec<Degrees> {
        let first = self.test_degrees.iter().copied();
        match &self.test_degrees_2 {
            Some(second) => {
                vec![Degrees::of_partition(first), Degrees::of_partition(second.iter().copied())]
            }
            None => vec![Degrees::from_counts(first)],
        }
    }

    pub(crate) fn read(folder: &Folder) -> Result<Self> {
        let path = folder.file(EXPERIMENT);
        let mut experiment: Self = read_versioned(&path)?;
        experiment.input.origin = unstored_origin(&experiment.input);
        experiment.parts.check().map_err(|reason| path.unusable(reason))?;
        Ok(experiment)
    }

    pub(crate) fn stage(&self, folder: &Folder) -> Result<Staged> {
        folder.stage_json(EXPERIMENT, self)
    }
}
