//! A model whose family is settled, as a flexible one's is only once it has its ladder.

use super::{
    engine::{AnyFamily, Engine},
    ladder::StoredLadder,
    outline::Outline,
    priors::{self, Priors},
};
use crate::{
    error::{Error, Result},
    options::{LoopsName, Options, SamplerName},
};
use crm_core::{Domain, Parameter};
use graphex_mcmc::{Draw, Model};
use std::sync::Arc;

pub(crate) struct Variant {
    pub name: String,
    pub outline: Outline,
    pub ladder: Option<StoredLadder>,
    pub(super) family: Arc<dyn AnyFamily>,
    pub(super) is_builtin: bool,
}

impl Variant {
    pub(crate) fn engine(
        &self,
        priors: &Priors,
        loops: LoopsName,
    ) -> Result<Arc<dyn Engine>, graphex_mcmc::Error> {
        self.family.engine(priors, loops.into(), &self.outline.reported_degrees)
    }

    /// One prior for each parameter, once they are known to suit the model and the sampler.
    pub(crate) fn priors(&self, options: &Options) -> Result<Priors> {
        let parameters = self.family.names().parameters;
        let names: Vec<_> = options.priors.iter().map(|(name, _)| name.as_str()).collect();
        priors::check_names(&self.name, &parameters, &names)?;
        let priors = priors::resolve(Model::new(self.family.names()), &parameters, options)?;
        let engine = self.engine(&priors, options.loops).map_err(Error::usage)?;
        let estimated = engine.joiner().estimated();
        if self.is_builtin {
            // One CRM is built, with each estimated parameter where it constrains the fixed ones least.
            let lenient = |parameter: &Parameter| match parameter.domain {
                Domain::BelowOne => 0.5,
                Domain::Unit => parameter.fixed.unwrap_or(1e-6),
                _ => 2.0,
            };
            let free = parameters.iter().filter(|parameter| estimated.contains(&parameter.name));
            let mut draw = Draw::default();
            draw.values = free.map(lenient).collect();
            engine.admits(&draw).map_err(Error::usage)?;
        }
        match (options.sampler, self.family.fixed_under_hmc()) {
            (SamplerName::Hmc, None) => Err(Error::Usage(format!(
                "--sampler hmc does not apply to the model {}; use the collapsed sampler",
                self.name
            ))),
            (SamplerName::Hmc, Some(fixed))
                if estimated.iter().any(|name| fixed.contains(name)) =>
            {
                Err(Error::usage(graphex_mcmc::Error::MovingInterval))
            }
            _ => Ok(priors),
        }
    }
}
