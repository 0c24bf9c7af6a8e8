//! From the priors that a user gives to one prior for each parameter.

use crate::{
    error::{Error, Result},
    number::exact,
    options::Options,
};
use crm_core::{Domain, Parameter};
use graphex_mcmc::{Model, Prior};
use indexmap::IndexMap;

/// Each parameter's prior as text, in the family's order.
pub(crate) type Priors = IndexMap<String, String>;

pub(super) fn apply<F>(model: Model<F>, priors: &Priors) -> Result<Model<F>, graphex_mcmc::Error> {
    priors.iter().try_fold(model, |model, (name, text)| model.prior(name, text.parse()?))
}

/// Refuses a name that is given twice, or that is not among those `known`.
pub(super) fn check_names(model: &str, known: &[&str], names: &[&str]) -> Result {
    for (k, name) in names.iter().enumerate() {
        // Without its side's number, a name means both sides.
        let on_both = [1, 2].iter().all(|side| known.contains(&&*format!("{name}_{side}")));
        if !known.contains(name) && !on_both {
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

/// The priors of `model`, whose parameters these are, once the options have changed its defaults.
pub(super) fn resolve(
    name: &str,
    mut model: Model<()>,
    parameters: &[Parameter],
    options: &Options,
) -> Result<Priors> {
    let known: Vec<_> = model.priors().map(|(name, _)| name).collect();
    let mut given: Vec<_> = options.priors.iter().collect();
    check_names(name, &known, &given.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>())?;
    // A prior for one side overrides one for both.
    given.sort_by_key(|(name, _)| known.contains(&name.as_str()));
    let defaults: Vec<_> = model.priors().zip(parameters).collect();
    for ((name, prior), parameter) in defaults {
        let is_unbounded = !matches!(parameter.domain, Domain::Unit | Domain::Real);
        if options.improper_priors && is_unbounded && !matches!(prior, Prior::Fixed(_)) {
            model = model.prior(name, Prior::Improper)?;
        }
    }
    for (name, text) in given {
        let changed = match &*text.trim().to_lowercase() {
            "default" | "estimate" => model.estimate(name),
            _ => model.prior(
                name,
                text.parse()
                    .map_err(|error| Error::Usage(format!("{name}: {error}, or estimate")))?,
            ),
        };
        model = changed.map_err(Error::usage)?;
    }
    let text =
        |prior| if let Prior::Fixed(value) = prior { exact(value) } else { prior.to_string() };
    Ok(model.priors().map(|(name, prior)| (name.into(), text(prior))).collect())
}
