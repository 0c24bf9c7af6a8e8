//! A model that is fully specified: a family for each side of the data, and a prior for each parameter.

use super::{
    family::AnyFamily,
    ladder::StoredLadder,
    priors::{self, Priors},
    stored_family::StoredFamily,
};
use crate::{
    error::{Error, Result},
    options::LoopsName,
};
use crm_core::{BoxedCrm, Domain, Family, Parameter};
use graphex::Graph;
use graphex_io::Argument;
use graphex_mcmc::{Draw, Model, Posterior, Prior, Sampler};

/// How a kind of data puts families together into a model.
#[derive(Clone, Copy)]
pub(crate) struct Structure {
    /// One entry for each CRM of the model: the number of its side, if there are two.
    pub sides: &'static [Option<u8>],
    /// The model's parameters, default priors and derived quantities, given each side's family.
    pub model: fn(&[AnyFamily]) -> Model<()>,
}

/// What the samplers and the predictions need, and what a chain file's columns are named for.
pub(crate) struct ModelSpec {
    pub name: String,
    pub stored_family: StoredFamily,
    pub ladders: Vec<StoredLadder>,
    pub priors: Priors,
    pub loops: LoopsName,
    /// The model with those priors and no family, which is enough to make chains into a posterior.
    pub parameters: Model<()>,
    /// The names of each draw's values.
    pub estimated: Vec<&'static str>,
    /// The names of each draw's derived quantities.
    pub derived: Vec<&'static str>,
    families: Vec<AnyFamily>,
}

impl ModelSpec {
    pub(super) fn new(
        [name, title]: [&str; 2],
        structure: Structure,
        families: Vec<AnyFamily>,
        ladders: Vec<StoredLadder>,
        priors: Priors,
        loops: LoopsName,
    ) -> Result<Self, graphex_mcmc::Error> {
        let parameters = priors::apply((structure.model)(&families).loops(loops.into()), &priors)?;
        Ok(Self {
            name: name.into(),
            stored_family: StoredFamily::new(title, &families),
            ladders,
            priors,
            loops,
            estimated: parameters.estimated(),
            derived: parameters.derived(),
            parameters,
            families,
        })
    }

    /// Whether its CRMs can be built. They cannot for a stored family that is neither built in nor given.
    pub(crate) fn has_members(&self) -> bool {
        self.families.iter().all(AnyFamily::has_members)
    }

    /// The samplers' model, which `make` builds from each side's family.
    pub(crate) fn model<F>(
        &self,
        make: impl FnOnce(&[AnyFamily]) -> Model<F>,
    ) -> Result<Model<F>, graphex_mcmc::Error> {
        priors::apply(make(&self.families).loops(self.loops.into()), &self.priors)
    }

    /// A draw's value of every parameter of one side's family.
    pub(crate) fn values(&self, draw: &Draw, side: usize) -> Result<Vec<f64>> {
        let count = |family: &AnyFamily| family.parameters().len();
        let before = self.families[..side].iter().map(count).sum();
        let all = self.parameters.all_values(draw)?;
        Ok(all.into_iter().skip(before).take(count(&self.families[side])).collect())
    }

    /// One side's CRM at a draw.
    pub(crate) fn crm(&self, draw: &Draw, side: usize) -> Result<BoxedCrm> {
        let member = self.families[side].build(&self.values(draw, side)?);
        Ok(member.map_err(graphex_mcmc::Error::from)?)
    }

    pub(crate) fn run_hmc(
        &self,
        sampler: &Sampler,
        graph: &Graph,
    ) -> Result<Posterior, graphex_mcmc::Error> {
        let reason = "the Hamiltonian sampler does not apply to this model";
        let hamiltonian =
            self.families[0].hamiltonian.as_ref().ok_or(graphex_mcmc::Error::Chains { reason })?;
        (hamiltonian.run)(sampler, graph, &self.priors, self.loops.into())
    }

    /// Refuses the Hamiltonian sampler for a family that lacks it, or for a parameter that it cannot move.
    pub(super) fn check_hmc(&self) -> Result {
        let Some(hamiltonian) = &self.families[0].hamiltonian else {
            let (option, name) = (Argument::text("sampler", "hmc"), &self.name);
            return Err(Error::Usage(format!(
                "{option} does not apply to the model {name}; use the collapsed sampler"
            )));
        };
        if self.estimated.iter().any(|name| hamiltonian.fixed.contains(name)) {
            return Err(Error::usage(graphex_mcmc::Error::MovingInterval));
        }
        Ok(())
    }

    /// Refuses fixed values that no member of a built-in family has. It builds one member, with each
    /// estimated parameter where it constrains the fixed ones least.
    pub(super) fn check_fixed_values(&self) -> Result {
        let mut priors = self.parameters.priors().map(|(_, prior)| prior);
        let lenient = |(parameter, prior): (&Parameter, Prior)| match (prior, parameter.domain) {
            (Prior::Fixed(value), _) => value,
            (_, Domain::BelowOne) => 0.5,
            (_, Domain::Unit) => parameter.fixed.unwrap_or(1e-6),
            _ => 2.0,
        };
        self.families.iter().try_for_each(|family| {
            let values: Vec<_> = family.parameters().iter().zip(&mut priors).map(lenient).collect();
            family.build(&values).map(drop).map_err(Error::usage)
        })
    }
}
