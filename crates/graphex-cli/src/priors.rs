//! From the flags about priors to one prior for each parameter.

use crate::{
    error::{Error, Result},
    model::{AnyModel, ModelName, Priors, with_model},
};
use crm_core::{Domain, Parameter};
use graphex_mcmc::{Draw, Loops, Prior};
use std::str::FromStr;

/// A prior as the user writes it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Spec {
    /// The parameter is estimated under its default prior.
    Default,
    Given(Prior),
}

impl FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "default" | "estimate" => Ok(Self::Default),
            _ => text.parse().map(Self::Given).map_err(|error| format!("{error}, or estimate")),
        }
    }
}

/// `NAME=SPEC`.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub name: String,
    pub spec: Spec,
}

impl FromStr for Assignment {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, spec) = text.split_once('=').ok_or("write a name, `=` and a prior")?;
        Ok(Self { name: name.trim().into(), spec: spec.parse()? })
    }
}

/// Refuses a parameter that belongs to another model, or to none.
pub(crate) fn check_name(model: ModelName, name: &str) -> Result {
    let known: Vec<_> = model.parameters().iter().map(|parameter| parameter.name).collect();
    if known.contains(&name) {
        return Ok(());
    }
    let known = known.join(", ");
    Err(Error::Usage(format!("the model {model} has no parameter `{name}`: it has {known}")))
}

/// With `improper`, that prior replaces the default of every parameter without an upper bound.
pub(crate) fn resolve(model: ModelName, given: &[Assignment], improper: bool) -> Result<Priors> {
    for (k, Assignment { name, .. }) in given.iter().enumerate() {
        check_name(model, name)?;
        if given[..k].iter().any(|earlier| earlier.name == *name) {
            return Err(Error::Usage(format!("`{name}` is given a value or a prior twice")));
        }
    }
    let choose = |parameter: &Parameter| {
        let spec = given.iter().find(|given| given.name == parameter.name).map(|given| given.spec);
        let prior = match (spec, parameter.fixed) {
            (Some(Spec::Given(prior)), _) => prior,
            (None, Some(value)) => Prior::Fixed(value),
            (None, None) if improper && parameter.domain != Domain::Unit => Prior::Improper,
            _ => Prior::default_for(parameter.domain),
        };
        let text = match prior {
            Prior::Fixed(value) => crate::number::exact(value),
            _ => prior.to_string(),
        };
        (parameter.name.to_owned(), text)
    };
    let priors = model.parameters().iter().map(choose).collect();
    check_fixed_values(model, &priors).map_err(Error::usage)?;
    Ok(priors)
}

/// Builds one CRM, with each estimated parameter where it constrains the fixed ones least.
fn check_fixed_values(name: ModelName, priors: &Priors) -> Result<(), graphex_mcmc::Error> {
    let model = AnyModel::new(name, priors, Loops::Ignore)?;
    let estimated = model.estimated();
    let lenient = |parameter: &Parameter| match parameter.domain {
        Domain::BelowOne => 0.5,
        _ => parameter.fixed.unwrap_or(1.0),
    };
    let free = name.parameters().iter().filter(|parameter| estimated.contains(&parameter.name));
    let mut draw = Draw::default();
    draw.values = free.map(lenient).collect();
    with_model!(&model, model => model.crm(&draw).map(drop))
}
