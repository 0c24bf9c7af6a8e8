//! What to compare, and the options of each fit that it takes.

use crate::{
    error::{Error, Result},
    folder::{claim::Claim, experiment::Parts, files::Folder, version::FIRST_MODELS},
    kind::KindOption,
    model::NamedModel,
    options::Options,
    summary::Kind,
};
use graphex_io::Argument;

/// What [`compare`](crate::compare) compares, and on which splits.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Design {
    /// The probability that a node goes to the training side.
    pub p: f64,
    /// The models; `mgg` and `ggp` by default.
    pub models: Vec<NamedModel>,
    /// The number of splits, from 1, the default, to 100. Each takes the next seed.
    pub splits: usize,
}

impl Design {
    /// The default models on one split.
    pub fn new(p: f64) -> Self {
        let models = NamedModel::builtins().filter(|model| FIRST_MODELS.contains(&model.name()));
        Self { p, models: models.collect(), splits: 1 }
    }

    /// Refuses what [`compare`](crate::compare) would refuse of any data of this kind, so that they need
    /// not be read first.
    ///
    /// # Errors
    /// The design or the options are not valid, or the folder holds a result that must not be replaced.
    pub fn check(&self, options: &Options, kind: Kind) -> Result {
        let info = kind.info();
        if !info.takes(KindOption::Compare) {
            return Err(Error::Usage(format!(
                "models are compared on networks, not on {}",
                info.name
            )));
        }
        if !(self.p > 0.0 && self.p < 1.0) {
            return Err(Error::option(
                Argument::number("p", self.p),
                "it must be strictly between 0 and 1",
            ));
        }
        self.parts().check().map_err(Error::Usage)?;
        kind.check_options(options)?;
        options.check_limits(true)?;
        if options.first_chain.is_some() || !options.trace.is_empty() || !options.report {
            let [first, trace, report] = ["first-chain", "trace", "no-report"].map(Argument::named);
            return Err(Error::Usage(format!(
                "a comparison takes no {first}, {trace} or {report}"
            )));
        }
        let is_stray =
            |name: &&String| self.models.iter().all(|model| own_name(model, name).is_none());
        if let Some(name) = options.priors.iter().map(|(name, _)| name).find(is_stray) {
            let starts: Vec<_> = self.models.iter().map(|model| format!("`{model}.`")).collect();
            let rule = format!("start with {}", starts.join(" or "));
            return Err(Error::option(Argument::text("prior", name), rule));
        }
        for model in &self.models {
            model.check(info.structure, &options_of(model, options, 0))?;
        }
        if options.ladder.is_some() && !self.models.iter().any(NamedModel::has_ladder) {
            let [ladder, models] = ["ladder", "models"].map(Argument::named);
            return Err(Error::Usage(format!(
                "{ladder} is for the flexible model, which {models} does not name"
            )));
        }
        let mut claims = options
            .output
            .iter()
            .flat_map(|path| claims(&Folder::new(path), &self.parts(), options.force));
        claims.try_for_each(|claim| claim.check(options.input.as_deref()))
    }

    pub(super) fn parts(&self) -> Parts {
        Parts {
            models: self.models.iter().map(|model| model.name().into()).collect(),
            splits: self.splits,
        }
    }
}

/// The claims to a comparison's folder, and to each that it will have inside.
pub(super) fn claims(root: &Folder, parts: &Parts, force: bool) -> Vec<Claim> {
    let folders = [root.clone()].into_iter().chain(parts.folders(root));
    folders.map(|folder| Claim::whole(folder, force)).collect()
}

fn own_name<'a>(model: &NamedModel, qualified: &'a str) -> Option<&'a str> {
    qualified.strip_prefix(model.name())?.strip_prefix('.')
}

pub(super) fn seed_of(first: u64, split: usize) -> u64 {
    first.wrapping_add(split as u64)
}

/// The options of one model's fit on one split.
pub(super) fn options_of(model: &NamedModel, options: &Options, split: usize) -> Options {
    let own =
        |(name, prior): &(String, String)| Some((own_name(model, name)?.into(), prior.clone()));
    Options {
        seed: seed_of(options.seed, split),
        priors: options.priors.iter().filter_map(own).collect(),
        ladder: options.ladder.clone().filter(|_| model.has_ladder()),
        ..options.clone()
    }
}
