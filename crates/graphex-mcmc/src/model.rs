use crate::{Draw, Error, Prior};
use crm_core::{Family, Parameter};

/// How a graph's loops are treated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Loops {
    /// Loops are unobserved, as real networks rarely record them. Any in the graph are dropped, and
    /// each node's are imputed. This leaves out the atoms whose only edge is a loop: about κ(2, 2W)
    /// of them for the total mass W, which is below 1 and usually far below.
    #[default]
    Ignore,
    /// Loops are data, as in the paper: a node without one is known to have none.
    Model,
}

/// A Caron–Fox graph model: a family of CRMs, a [`Prior`] for each parameter, and a treatment of
/// [`Loops`].
///
/// ```
/// use crm_mgg::MggFamily;
/// use graphex_mcmc::{Model, Prior};
///
/// let model = Model::new(MggFamily).estimate("alpha")?.prior("beta", Prior::Fixed(1.0))?;
/// assert_eq!(model.estimated(), ["alpha", "c", "eta"]);
/// # Ok::<(), graphex_mcmc::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Model<F> {
    pub(crate) family: F,
    pub(crate) priors: Vec<(Parameter, Prior)>,
    pub(crate) loops: Loops,
}

impl<F: Family> Model<F> {
    /// The model with the [default priors](Prior::default_for), and loops ignored.
    pub fn new(family: F) -> Self {
        let default = |parameter: &Parameter| {
            parameter.fixed.map_or(Prior::default_for(parameter.domain), Prior::Fixed)
        };
        let priors =
            family.parameters().iter().map(|parameter| (*parameter, default(parameter))).collect();
        Self { family, priors, loops: Loops::default() }
    }

    /// Sets a parameter's prior, or fixes it.
    ///
    /// # Errors
    /// The family has no such parameter, or the prior is not valid for it.
    pub fn prior(mut self, name: &str, prior: Prior) -> Result<Self, Error> {
        let (parameter, slot) = self.find(name)?;
        *slot = prior.check(parameter)?;
        Ok(self)
    }

    /// Gives a parameter the default prior of its domain, even if the family holds it fixed.
    ///
    /// # Errors
    /// The family has no such parameter.
    pub fn estimate(mut self, name: &str) -> Result<Self, Error> {
        let (parameter, slot) = self.find(name)?;
        *slot = Prior::default_for(parameter.domain);
        Ok(self)
    }

    /// Sets the treatment of loops.
    pub fn loops(self, loops: Loops) -> Self {
        Self { loops, ..self }
    }

    /// Every parameter's name and prior, in the family's order.
    pub fn priors(&self) -> impl Iterator<Item = (&'static str, Prior)> {
        self.priors.iter().map(|(parameter, prior)| (parameter.name, *prior))
    }

    /// The names of the parameters that are not fixed, in the order of [`Draw::values`].
    pub fn estimated(&self) -> Vec<&'static str> {
        self.priors()
            .filter(|(_, prior)| !matches!(prior, Prior::Fixed(_)))
            .map(|(name, _)| name)
            .collect()
    }

    /// The CRM at a draw's parameter values.
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn crm(&self, draw: &Draw) -> Result<F::Crm, Error> {
        if draw.values.len() != self.estimated().len() {
            return Err(Error::Chains {
                reason: "a draw has another number of parameters than the model estimates",
            });
        }
        let mut estimated = draw.values.iter().copied();
        let value = |(_, prior)| {
            if let Prior::Fixed(value) = prior { Some(value) } else { estimated.next() }
        };
        Ok(self.family.build(&self.priors().filter_map(value).collect::<Vec<_>>())?)
    }

    fn find(&mut self, name: &str) -> Result<&mut (Parameter, Prior), Error> {
        let known = self.priors().map(|(name, _)| name).collect::<Vec<_>>().join(", ");
        let found = self.priors.iter_mut().find(|(parameter, _)| parameter.name == name);
        found.ok_or_else(|| Error::UnknownParameter { name: name.into(), known })
    }
}
