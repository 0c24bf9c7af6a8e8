//! From the priors that a user gives to one prior for each parameter.

use crate::{
    error::{Error, Result},
    number::exact,
};
use crm_core::{Domain, Family, Parameter};
use graphex_mcmc::{Model, Prior};
use indexmap::IndexMap;

/// Each parameter's prior as text, in the family's order.
pub(crate) type Priors = IndexMap<String, String>;

pub(super) fn apply<F: Family>(
    model: Model<F>,
    priors: &Priors,
) -> Result<Model<F>, graphex_mcmc::Error> {
    priors.iter().try_fold(model, |model, (name, text)| model.prior(name, text.parse()?))
}

/// Refuses a name that is given twice, or that belongs to another model or to none.
pub(super) fn check_names(model: &str, parameters: &[Parameter], names: &[&str]) -> Result {
    let known: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
    for (k, name) in names.iter().enumerate() {
        if !known.contains(name) {
            let known = known.join(", ");
            return Err(Error::Usage(format!(
                "the model {model} has no parameter `{name}`: it has {known}"
            )));
        }
        if names[..k].contains(name) {
            return Err(Error::Usage(format!("`{name}` is given a value or a prior twice")));
        }
    }
    Ok(())
}

/// With `improper`, that prior replaces the default of every parameter without an upper bound.
pub(super) fn resolve(
    model: &str,
    parameters: &[Parameter],
    given: &[(String, String)],
    improper: bool,
) -> Result<Priors> {
    check_names(
        model,
        parameters,
        &given.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(),
    )?;
    let choose = |&Parameter { name, domain, fixed, .. }| {
        let text = given.iter().find(|given| given.0 == name).map(|given| given.1.trim());
        let prior = match (text, fixed) {
            (Some(text), _) if !["default", "estimate"].contains(&&*text.to_lowercase()) => text
                .parse()
                .map_err(|error| Error::Usage(format!("{name}: {error}, or estimate")))?,
            (None, Some(value)) => Prior::Fixed(value),
            (None, None) if improper && domain != Domain::Unit => Prior::Improper,
            _ => Prior::default_for(domain),
        };
        let text = match prior {
            Prior::Fixed(value) => exact(value),
            _ => prior.to_string(),
        };
        Ok((name.to_owned(), text))
    };
    parameters.iter().map(choose).collect()
}
