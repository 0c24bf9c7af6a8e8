use crate::{Draw, Error, Prior, derived::Derived};
use crm_core::{Domain, Family, Parameter, internal::intern};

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

/// The kind of data that a model is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(crate) enum Kind {
    Graph,
    Species,
    TwoMode,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Graph => "a one-mode graph",
            Self::Species => "species counts",
            Self::TwoMode => "a two-mode network",
        }
    }
}

/// A family of CRMs with a [`Prior`] for each parameter, as a model of a Caron–Fox graph, of
/// [species counts](Self::species) or of a [two-mode network](Self::two_mode).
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
    /// The model of a graph, with the [default priors](Prior::default_for) and loops ignored.
    pub fn new(family: F) -> Self {
        let (priors, derived) = (default_priors(&family, Kind::Graph), counts(&family, "degree"));
        Self { family, priors, loops: Loops::default(), kind: Kind::Graph, derived }
    }

    /// The model of species counts: items are drawn from the normalised CRM.
    ///
    /// Such data say nothing of the unit of weight, so the family's [scale](Parameter::scale) is held
    /// at 1. The rate's default prior is `lognormal(0,10)`, since 1/η would leave the posterior
    /// improper.
    pub fn species(family: F) -> Self {
        let own = ["coverage", "chance_new"].map(Derived::reported);
        let derived = [&own[..], &counts(&family, "frequency"), &[Derived::kept("ln_u")]].concat();
        let priors = default_priors(&family, Kind::Species);
        Self { family, priors, loops: Loops::default(), kind: Kind::Species, derived }
    }

    /// The CRM at a draw's parameter values.
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn crm(&self, draw: &Draw) -> Result<F::Crm, Error> {
        Ok(self.family.build(&self.all_values(draw)?)?)
    }
}

impl<A: Family, B: Family> Model<(A, B)> {
    /// The model of a two-mode network, with a family for each side: nodes of weights w and w′ are
    /// joined with probability 1 − e^{−λww′}, and p(λ) ∝ 1/λ.
    ///
    /// Each side's priors are those of [`species`](Model::species), and its parameters are named with
    /// `_1` or `_2`. [`prior`](Self::prior) and [`estimate`](Self::estimate) take a name without
    /// either to mean both sides.
    pub fn two_mode(first: A, second: B) -> Self {
        let suffixed = |name: &str, side: usize| intern(&format!("{name}_{side}"));
        let sides = [
            (default_priors(&first, Kind::TwoMode), counts(&first, "degree")),
            (default_priors(&second, Kind::TwoMode), counts(&second, "degree")),
        ];
        let (mut priors, mut derived) = (Vec::new(), Vec::new());
        for (side, (own_priors, counts)) in (1..).zip(sides) {
            priors.extend(own_priors.into_iter().map(|(mut parameter, prior)| {
                parameter.name = suffixed(parameter.name, side);
                (parameter, prior)
            }));
            let own =
                [&[Derived::reported("w_star")], &counts[..], &[Derived::kept("ln_u")]].concat();
            derived.extend(
                own.into_iter().map(|own| Derived { name: suffixed(own.name, side), ..own }),
            );
        }
        derived.push(Derived::kept("ln_lambda"));
        Self {
            family: (first, second),
            priors,
            loops: Loops::default(),
            kind: Kind::TwoMode,
            derived,
        }
    }

    /// Each side's CRM at a draw's parameter values.
    ///
    /// # Errors
    /// The draw is not one of this model.
    pub fn crms(&self, draw: &Draw) -> Result<(A::Crm, B::Crm), Error> {
        let values = self.all_values(draw)?;
        let (first, second) = values.split_at(self.family.0.parameters().len());
        Ok((self.family.0.build(first)?, self.family.1.build(second)?))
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
    /// | `frequency_4` | The same for species seen 4 times |
    /// | `coverage` | The share of the population that belongs to the species seen |
    /// | `chance_new` | The rest: the chance that the next item is of a new species |
    /// | `ln_u` | The log of the latent tilt u of a partition |
    /// | `ln_lambda` | ln λ of a two-mode network |
    ///
    /// A two-mode network has `w_star`, `degree_4` and `ln_u` for each side, ending in `_1` or `_2`.
    pub fn derived(&self) -> Vec<&'static str> {
        self.derived.iter().map(|derived| derived.name).collect()
    }

    /// A draw's value of a derived quantity.
    pub(crate) fn derived_value(&self, draw: &Draw, name: &str) -> Result<f64, Error> {
        let place = self.derived.iter().position(|derived| derived.name == name);
        let value = place.and_then(|k| draw.derived.get(k)).copied();
        value.ok_or(Error::Chains { reason: "a draw lacks a quantity that the model derives" })
    }

    /// Refuses another kind of data, and names that a posterior could not tell apart.
    pub(crate) fn check(&self, kind: Kind) -> Result<(), Error> {
        if self.kind != kind {
            return Err(Error::Kind { model: self.kind.name(), data: kind.name() });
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

    fn all_values(&self, draw: &Draw) -> Result<Vec<f64>, Error> {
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
        let means_both = self.kind == Kind::TwoMode && !names.contains(&name);
        let is_meant = |own: &str| name == if means_both { &own[..own.len() - 2] } else { own };
        if !names.iter().any(|own| is_meant(own)) {
            return Err(Error::UnknownParameter { name: name.into(), known: names.join(", ") });
        }
        for (parameter, slot) in self.priors.iter_mut().filter(|(own, _)| is_meant(own.name)) {
            *slot = prior(parameter).check(parameter)?;
            if self.kind != Kind::Graph && parameter.is_scale && !matches!(slot, Prior::Fixed(_)) {
                let rule = "it sets the unit of weight, which species counts and two-mode networks do not identify; leave it fixed";
                return Err(Error::Parameter { name: parameter.name, rule });
            }
        }
        Ok(self)
    }
}

fn default_priors(family: &impl Family, kind: Kind) -> Vec<(Parameter, Prior)> {
    let default = |parameter: &Parameter| {
        let unit = (parameter.is_scale && kind != Kind::Graph).then_some(1.0);
        parameter.fixed.or(unit).map_or(free_prior(parameter, kind), Prior::Fixed)
    };
    family.parameters().iter().map(|parameter| (*parameter, default(parameter))).collect()
}

fn free_prior(parameter: &Parameter, kind: Kind) -> Prior {
    match parameter.domain {
        Domain::Unit => Prior::default_for(Domain::Unit),
        _ if parameter.is_coefficient => Prior::Improper,
        Domain::Rate if kind != Kind::Graph || parameter.is_proper => {
            Prior::default_for(Domain::Positive)
        }
        domain => Prior::default_for(domain),
    }
}

fn counts(family: &impl Family, word: &str) -> Vec<Derived> {
    let named = |degree| Derived::reported(intern(&format!("{word}_{degree}")));
    family.reported_degrees().into_iter().map(named).collect()
}
