//! A model for data of one kind, with its ladders if it needs any.

use super::{
    engine::{Engine, KindModel},
    family::AnyFamily,
    ladder::StoredLadder,
    outline::Outline,
    priors::{self, Priors},
};
use crate::{
    error::{Error, Result},
    kind::Kind,
    options::{LoopsName, Options, SamplerName},
};
use crm_core::{Domain, Parameter};
use graphex_mcmc::Draw;
use std::sync::Arc;

pub(crate) struct Variant {
    pub name: String,
    pub kind: Kind,
    pub outline: Outline,
    pub ladders: Vec<StoredLadder>,
    /// One for each side.
    pub(super) families: Vec<Arc<dyn AnyFamily>>,
    pub(super) is_builtin: bool,
}

impl Variant {
    pub(crate) fn engine(
        &self,
        priors: &Priors,
        loops: LoopsName,
    ) -> Result<Engine, graphex_mcmc::Error> {
        let degrees = |side: usize| &self.outline.sides[side].reported_degrees;
        let model = KindModel::new(self.kind, loops.into(), |side| {
            self.families[side].boxed(degrees(side))
        });
        let on_graph = (self.kind == Kind::Network)
            .then(|| self.families[0].graph_model(priors, loops.into(), degrees(0)));
        Ok(Engine { model: model.with_priors(priors)?, on_graph: on_graph.transpose()?.flatten() })
    }

    /// One prior for each parameter, once they are known to suit the model and the sampler.
    pub(crate) fn priors(&self, options: &Options) -> Result<Priors> {
        let parameters: Vec<_> =
            self.families.iter().flat_map(|family| family.names().parameters).collect();
        let priors = match KindModel::new(self.kind, options.loops.into(), |side| {
            self.families[side].names()
        }) {
            KindModel::OneSided(model) => priors::resolve(&self.name, model, &parameters, options),
            KindModel::TwoSided(model) => priors::resolve(&self.name, model, &parameters, options),
        }?;
        let model = self.engine(&priors, options.loops).map_err(Error::usage)?.model;
        let estimated = model.estimated();
        if self.is_builtin {
            // One CRM is built, with each estimated parameter where it constrains the fixed ones least.
            let lenient = |(_, parameter): (_, &Parameter)| match parameter.domain {
                Domain::BelowOne => 0.5,
                Domain::Unit => parameter.fixed.unwrap_or(1e-6),
                _ => 2.0,
            };
            let free = priors
                .keys()
                .zip(&parameters)
                .filter(|(name, _)| estimated.contains(&name.as_str()));
            let mut draw = Draw::default();
            draw.values = free.map(lenient).collect();
            model.admits(&draw).map_err(Error::usage)?;
        }
        match (options.sampler, self.families[0].fixed_under_hmc()) {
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
