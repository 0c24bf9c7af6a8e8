use super::{
    builtin::{BUILTINS, Builtin},
    engine::{AnyFamily, Engine, erased, erased_with_hmc},
    outline::{Outline, check_model_name},
    priors::{self, Priors},
};
use crate::{
    error::{Error, Result},
    options::{LoopsName, Options, SamplerName},
};
use crm_core::{Domain, Family, GammaMixture, Parameter};
use graphex::{Simulation, Simulator};
use graphex_mcmc::Draw;
use std::{fmt, str::FromStr, sync::Arc};

/// A family of CRMs with a name: a built-in one, parsed from its name, or your own.
///
/// ```
/// let model: graphex_report::NamedModel = "ggp".parse()?;
/// assert_eq!(model.title(), "GGP");
/// # Ok::<(), graphex_report::Error>(())
/// ```
#[derive(Clone)]
pub struct NamedModel {
    name: String,
    title: String,
    about: &'static str,
    family: Arc<dyn AnyFamily>,
}

impl NamedModel {
    /// The built-in models.
    pub fn builtins() -> impl Iterator<Item = Self> {
        BUILTINS.iter().map(|&Builtin { name, title, about, family }| Self {
            name: name.into(),
            title: title.into(),
            about,
            family: family(),
        })
    }

    /// A family of your own. Its folders know it by this name and by its parameters, so give a
    /// changed family a new name.
    ///
    /// # Errors
    /// The name is built in, or is not 1 to 64 of `a` to `z`, digits and `_`; or a parameter's name
    /// cannot head a column.
    pub fn new(name: &str, family: impl Family + Clone + Send + 'static) -> Result<Self> {
        Self::own(name, erased(family))
    }

    /// As [`new`](Self::new), for a family that [`SamplerName::Hmc`] can fit too.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_hmc(
        name: &str,
        family: impl Family<Crm: GammaMixture> + Clone + Send + 'static,
    ) -> Result<Self> {
        Self::own(name, erased_with_hmc(family, &[]))
    }

    fn own(name: &str, family: Arc<dyn AnyFamily>) -> Result<Self> {
        check_model_name(name).map_err(Error::Usage)?;
        if Self::place_of(name).is_some() {
            return Err(Error::Usage(format!(
                "`{name}` is a built-in model; give yours another name"
            )));
        }
        let model = Self { name: name.into(), title: name.into(), about: "", family };
        model.outline().check().map_err(Error::Usage)?;
        Ok(model)
    }

    /// Sets its name in prose and figures.
    #[must_use]
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Its name in options and files.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name in prose and figures.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// One line of help for a built-in model; empty for any other.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Every parameter with its value, in the family's order: the value given, or else its default.
    ///
    /// # Errors
    /// A name is unknown or repeated, or a parameter with no default has no value.
    pub fn values(&self, given: &[(&str, f64)]) -> Result<Vec<(&'static str, f64)>> {
        let parameters = self.family.parameters();
        let names: Vec<_> = given.iter().map(|given| given.0).collect();
        priors::check_names(&self.name, parameters, &names)?;
        let value = |&Parameter { name, fixed, .. }| {
            let value = given.iter().find(|given| given.0 == name).map(|given| given.1).or(fixed);
            let missing = || Error::Usage(format!("the model {self} needs --{name}"));
            Ok((name, value.ok_or_else(missing)?))
        };
        parameters.iter().map(value).collect()
    }

    /// The graph that `graphex simulate` draws with these [`values`](Self::values) and this seed.
    ///
    /// # Errors
    /// The values name no member of the family, or the simulator refuses the graph.
    pub fn simulate(
        &self,
        given: &[(&str, f64)],
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Simulation> {
        let values: Vec<_> = self.values(given)?.into_iter().map(|(_, value)| value).collect();
        Ok(self.family.simulate(&values, simulator, seed).map_err(Error::usage)??)
    }

    /// Where a built-in model is in their list.
    pub(crate) fn place_of(name: &str) -> Option<usize> {
        BUILTINS.iter().position(|builtin| builtin.name == name)
    }

    pub(crate) fn outline(&self) -> Outline {
        Outline::new(&self.title, self.family.parameters())
    }

    pub(crate) fn engine(
        &self,
        priors: &Priors,
        loops: LoopsName,
    ) -> Result<Arc<dyn Engine>, graphex_mcmc::Error> {
        self.family.engine(priors, loops.into())
    }

    /// One prior for each parameter, once they are known to suit the model and the sampler.
    pub(crate) fn priors(&self, options: &Options) -> Result<Priors> {
        let parameters = self.family.parameters();
        let priors =
            priors::resolve(&self.name, parameters, &options.priors, options.improper_priors)?;
        let engine = self.engine(&priors, options.loops).map_err(Error::usage)?;
        let estimated = engine.joiner().estimated();
        if Self::place_of(&self.name).is_some() {
            // One CRM is built, with each estimated parameter where it constrains the fixed ones least.
            let lenient = |parameter: &Parameter| match parameter.domain {
                Domain::BelowOne => 0.5,
                _ => parameter.fixed.unwrap_or(1.0),
            };
            let free = parameters.iter().filter(|parameter| estimated.contains(&parameter.name));
            let mut draw = Draw::default();
            draw.values = free.map(lenient).collect();
            engine.admits(&draw).map_err(Error::usage)?;
        }
        match (options.sampler, self.family.fixed_under_hmc()) {
            (SamplerName::Hmc, None) => Err(Error::Usage(format!(
                "--sampler hmc does not apply to the model {self}; use the collapsed sampler"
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

impl FromStr for NamedModel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::builtins().find(|model| model.name == name).ok_or_else(|| {
            let known: Vec<_> = BUILTINS.iter().map(|builtin| builtin.name).collect();
            Error::Usage(format!("there is no model `{name}`: the models are {}", known.join(", ")))
        })
    }
}

impl fmt::Display for NamedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl fmt::Debug for NamedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("NamedModel").field(&self.name).finish()
    }
}
