//! What is to be fitted: a family of CRMs, a prior for each parameter, and a kind of data.
//!
//! This file has [`Model`], whose constructors are with their kinds of data, in `kinds`. `prior` has the
//! priors of single parameters, and `derived` the quantities that a draw holds beside the parameters.
//! The samplers do not move the parameters themselves: `coordinates` maps those that are estimated to
//! a `point` with no bounds, and gives the prior there.

mod coordinates;
mod derived;
mod point;
mod prior;

pub(crate) use coordinates::{Axis, Coordinates};
pub(crate) use derived::{Derived, EXPOSURE, expected_counts, ln_expected_count};
pub(crate) use point::{MAX_LN_TILT, Point};
pub use prior::Prior;

use crate::{Draw, Error};
use crm_core::{Domain, Family, Parameter};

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

/// What a model and its posterior must know of their kind of data. Each kind declares its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Kind {
    /// Its name in messages.
    pub name: &'static str,
    /// Whether the data identify the unit of weight. If not, a family's scale is held at 1.
    pub identifies_scale: bool,
    /// Whether summaries show [`Draw::w_star`].
    pub reports_w_star: bool,
    /// How many CRMs the model has. With two, their parameters' names end in `_1` and `_2`.
    pub sides: usize,
}

/// A family of CRMs with a [`Prior`] for each parameter, as a model of a Caron–Fox graph, of
/// a [multigraph](Self::multigraph), of a [two-mode network](Self::two_mode), of
/// [species counts](Self::species) or of [presence and absence](Self::incidence).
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
    pub(crate) kind: Kind,
    pub(crate) derived: Vec<Derived>,
}

impl<F: Family> Model<F> {
    /// The model of a kind of data that has one CRM, with the default priors.
    pub(crate) fn of_kind(kind: Kind, family: F, derived: Vec<Derived>) -> Self {
        let priors = default_priors(&family, kind);
        Self { family, priors, loops: Loops::default(), kind, derived }
    }

    /// The CRM at a draw's parameter values.
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn crm(&self, draw: &Draw) -> Result<F::Crm, Error> {
        Ok(self.family.build(&self.all_values(draw)?)?)
    }
}

impl<F> Model<F> {
    /// Sets a parameter's prior, or fixes it.
    ///
    /// # Errors
    /// The family has no such parameter, the prior is not valid for it, or it frees a scale that
    /// this kind of data cannot identify.
    pub fn prior(self, name: &str, prior: Prior) -> Result<Self, Error> {
        self.set(name, |_| prior)
    }

    /// Gives a parameter the default prior of its domain, even if the family holds it fixed.
    ///
    /// # Errors
    /// The family has no such parameter, or it is a scale that this kind of data cannot identify.
    pub fn estimate(self, name: &str) -> Result<Self, Error> {
        let kind = self.kind;
        self.set(name, |parameter| free_prior(parameter, kind))
    }

    /// Sets the treatment of a graph's loops.
    pub fn loops(self, loops: Loops) -> Self {
        Self { loops, ..self }
    }

    /// The family, or the pair of them.
    pub fn family(&self) -> &F {
        &self.family
    }

    /// The same model without its family. It still gives its names and priors, and
    /// [`Posterior::from_chains`](crate::Posterior::from_chains) takes it, so code that only handles
    /// results need not be generic. It cannot be fitted, and builds no CRM.
    pub fn without_family(self) -> Model<()> {
        let Self { priors, loops, kind, derived, .. } = self;
        Model { family: (), priors, loops, kind, derived }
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

    /// The names of the quantities in [`Draw::derived`].
    ///
    /// | Name | Meaning |
    /// |---|---|
    /// | `degree_4` | The expected number of nodes with 4 edges, counting the repeats that a graph hides, for each of the family's [reported degrees](Family::reported_degrees) |
    /// | `frequency_4` | The same for species seen 4 times, or features that are in 4 units |
    /// | `coverage` | The share of the population that belongs to the species seen |
    /// | `chance_new` | The rest: the chance that the next item is of a new species |
    /// | `new_per_unit` | The expected number of features of the next unit that are new |
    /// | `exposure` | The number of units of presence and absence |
    /// | `ln_u` | The log of the latent tilt u of a partition |
    /// | `ln_lambda` | ln λ of a two-mode network |
    ///
    /// A two-mode network has `w_star`, `degree_4` and `ln_u` for each side, ending in `_1` or `_2`.
    pub fn derived(&self) -> Vec<&'static str> {
        self.derived.iter().map(|derived| derived.name).collect()
    }

    /// A draw's value of one of the [derived quantities](Self::derived).
    ///
    /// # Errors
    /// The model derives no such quantity, or the draw is not one of it.
    pub fn derived_value(&self, draw: &Draw, name: &str) -> Result<f64, Error> {
        let place = self.derived.iter().position(|derived| derived.name == name);
        let value = place.and_then(|k| draw.derived.get(k)).copied();
        value.ok_or(Error::Chains { reason: "a draw lacks a quantity that the model derives" })
    }

    /// Refuses another kind of data, and names that a posterior could not tell apart.
    pub(crate) fn check(&self, kind: Kind) -> Result<(), Error> {
        if self.kind != kind {
            return Err(Error::Kind { model: self.kind.name, data: kind.name });
        }
        let mut names: std::collections::BTreeSet<_> =
            self.derived().into_iter().chain(["w_star", "w_sum"]).collect();
        match self.priors().find(|(name, _)| !names.insert(name)) {
            Some((name, _)) => {
                Err(Error::Parameter { name, rule: "another quantity has that name" })
            }
            None => Ok(()),
        }
    }

    /// A draw's value of every parameter, those that are fixed included, in the order of
    /// [`priors`](Self::priors).
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn all_values(&self, draw: &Draw) -> Result<Vec<f64>, Error> {
        if draw.values.len() != self.estimated().len() {
            return Err(Error::Chains {
                reason: "a draw has another number of parameters than the model estimates",
            });
        }
        let mut estimated = draw.values.iter().copied();
        let value = |(_, prior)| {
            if let Prior::Fixed(value) = prior { Some(value) } else { estimated.next() }
        };
        Ok(self.priors().filter_map(value).collect())
    }

    fn set(mut self, name: &str, prior: impl Fn(&Parameter) -> Prior) -> Result<Self, Error> {
        let names: Vec<_> = self.priors().map(|(name, _)| name).collect();
        let means_both = self.kind.sides == 2 && !names.contains(&name);
        let is_meant = |own: &str| name == if means_both { &own[..own.len() - 2] } else { own };
        if !names.iter().any(|own| is_meant(own)) {
            return Err(Error::UnknownParameter { name: name.into(), known: names.join(", ") });
        }
        for (parameter, slot) in self.priors.iter_mut().filter(|(own, _)| is_meant(own.name)) {
            *slot = prior(parameter).check(parameter)?;
            if !self.kind.identifies_scale && parameter.is_scale && !matches!(slot, Prior::Fixed(_))
            {
                let rule = "it sets the unit of weight, which species counts and two-mode networks do not identify; leave it fixed";
                return Err(Error::Parameter { name: parameter.name, rule });
            }
        }
        Ok(self)
    }
}

pub(crate) fn default_priors(family: &impl Family, kind: Kind) -> Vec<(Parameter, Prior)> {
    let default = |parameter: &Parameter| {
        let unit = (parameter.is_scale && !kind.identifies_scale).then_some(1.0);
        parameter.fixed.or(unit).map_or(free_prior(parameter, kind), Prior::Fixed)
    };
    family.parameters().iter().map(|parameter| (*parameter, default(parameter))).collect()
}

fn free_prior(parameter: &Parameter, kind: Kind) -> Prior {
    match parameter.domain {
        Domain::Unit => Prior::default_for(Domain::Unit),
        _ if parameter.is_coefficient => Prior::Improper,
        Domain::Rate if !kind.identifies_scale || parameter.is_proper => {
            Prior::default_for(Domain::Positive)
        }
        domain => Prior::default_for(domain),
    }
}
